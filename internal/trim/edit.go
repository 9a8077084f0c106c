package trim

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// editor makes small changes round some triangles of a soup. Each keeps the
// surface a surface, and moves it by no more than about soup.fine.
type editor struct {
	*soup
	// around has the triangles at each vertex that may change, and perhaps some that have left it.
	around map[uint32][]int32
	border map[uint32]bool
	merged map[uint32]uint32
	queue  []int32
}

// edit offers the triangles, and those that change, to a step. It reports whether any did.
func (s *soup) edit(queue []int32, step func(e *editor, i int32) bool) (changed bool) {
	if len(queue) == 0 {
		return false
	}
	e := &editor{soup: s, around: map[uint32][]int32{}, border: map[uint32]bool{}, merged: map[uint32]uint32{}, queue: queue}
	tracked := make([]bool, len(s.vertices))
	for _, i := range queue {
		for _, v := range s.triangles[i].v {
			tracked[v] = true
		}
	}
	for i := range s.triangles {
		for _, v := range s.triangles[i].v {
			if tracked[v] {
				e.around[v] = append(e.around[v], int32(i))
			}
		}
	}
	for _, edge := range s.open(everything) {
		a, _ := s.ends(edge)
		e.border[a] = true
	}
	for k := 0; k < min(len(e.queue), 8*len(queue)); k++ {
		if t := &s.triangles[e.queue[k]]; !dead(t) && tracked[t.v[0]] && tracked[t.v[1]] && tracked[t.v[2]] {
			changed = step(e, e.queue[k]) || changed
		}
	}
	for i := range s.creases {
		for k := range 2 {
			for to, ok := e.merged[s.creases[i][k]]; ok; to, ok = e.merged[to] {
				s.creases[i][k] = to
			}
		}
	}
	s.remove(dead)
	return changed
}

func (s *soup) normal(v [3]uint32) r3.Vec {
	return vec.Normal(s.vertices[v[0]], s.vertices[v[1]], s.vertices[v[2]])
}

// with returns the triangles that have both vertices.
func (e *editor) with(a, b uint32) (found []int32) {
	for _, i := range e.around[a] {
		if t := &e.triangles[i]; !dead(t) && slices.Contains(t.v[:], a) && slices.Contains(t.v[:], b) && !slices.Contains(found, i) {
			found = append(found, i)
		}
	}
	return found
}

// beside returns the triangle across edge k of another, and its far vertex.
func (e *editor) beside(i int32, k int) (j int32, far uint32, ok bool) {
	a, b := e.triangles[i].edge(k)
	both := e.with(a, b)
	if len(both) != 2 {
		return 0, 0, false
	}
	j = both[0] + both[1] - i
	v := e.triangles[j].v
	return j, v[0] ^ v[1] ^ v[2] ^ a ^ b, true
}

// canJoin reports whether a new edge may join two vertices. Between two on a cut it would lie in the cap.
func (e *editor) canJoin(a, b uint32) bool {
	return a != b && len(e.with(a, b)) == 0 && !(e.border[a] && e.border[b])
}

// collapse merges the ends of an edge into one of them, if that hardly changes the surface.
func (e *editor) collapse(a, b uint32) bool {
	a, b = min(a, b), max(a, b)
	return e.harmless(a, b) && e.merge(a, b) || e.harmless(b, a) && e.merge(b, a)
}

// harmless reports whether moving one vertex onto another keeps its triangles in their planes, and folds none over.
func (e *editor) harmless(keep, drop uint32) bool {
	if e.border[drop] && !e.border[keep] {
		return false
	}
	move := r3.Sub(e.vertices[keep], e.vertices[drop])
	if vec.Len(move) < e.fine {
		return true
	}
	gain, gap := 0.0, math.Inf(1)
	for _, i := range e.with(drop, drop) {
		v := e.triangles[i].v
		before := e.normal(v)
		if height, _, _ := e.thinness(v); height > e.thin && math.Abs(r3.Dot(move, before)) > e.fine*vec.Len(before) {
			return false
		}
		v[slices.Index(v[:], drop)] = keep
		gain += vec.Len(e.normal(v)) - vec.Len(before)
		gap = min(gap, vec.TriangleDist(e.vertices[drop], e.vertices[v[0]], e.vertices[v[1]], e.vertices[v[2]]))
	}
	return gain < e.fine*vec.Len(move) && (gap < e.fine || gain < 0 && !e.border[drop])
}

// merge moves one vertex onto another, if no two edges become one that should not.
func (e *editor) merge(keep, drop uint32) bool {
	shared, moved := e.with(keep, drop), e.with(drop, drop)
	if e.border[drop] && len(shared) != 1 {
		return false
	}
	for _, i := range moved {
		for _, v := range e.triangles[i].v {
			if v == keep || v == drop || slices.ContainsFunc(shared, func(j int32) bool { return slices.Contains(e.triangles[j].v[:], v) }) {
				continue
			}
			if len(e.with(keep, v)) > 0 || e.border[keep] && e.border[v] && !e.border[drop] {
				return false
			}
		}
	}
	if len(moved) == 3 && len(shared) == 2 && len(e.with(keep, keep)) == 3 && !e.border[keep] {
		return false // a tetrahedron would become two faces back to back
	}
	for _, i := range moved {
		v := &e.triangles[i].v
		if v[slices.Index(v[:], drop)] = keep; slices.Contains(shared, i) {
			*v = [3]uint32{}
		}
	}
	e.around[keep], e.merged[drop], e.queue = append(e.with(keep, keep), moved...), keep, append(e.queue, moved...)
	return true
}

// dissolve merges a vertex that has only three triangles into a neighbour, which leaves one.
func (e *editor) dissolve(v, into uint32) bool {
	return !e.border[v] && len(e.with(v, v)) == 3 && e.harmless(into, v) && e.merge(into, v)
}

// replace puts the triangles on a flipped edge in place of a lesser triangle and its neighbour.
func (e *editor) replace(lesser, other int32, left, right [3]uint32) {
	e.triangles[lesser] = e.triangles[other]
	e.triangles[lesser].v, e.triangles[other].v = left, right
	e.queue = append(e.queue, lesser, other)
	for _, v := range [4]uint32{left[0], left[1], left[2], right[1]} {
		if e.around[v] != nil {
			e.around[v] = append(e.with(v, v), lesser, other)
		}
	}
}
