package trim

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// tidier removes slivers, which rounding to float32 would flatten or turn over.
type tidier struct {
	*soup
	// around has the triangles at each vertex that may change.
	around map[uint32][]int32
	border map[uint32]bool
	merged map[uint32]uint32
	queue  []int32
}

// thinness returns a triangle's least height, and its longest and shortest edges.
func (s *soup) thinness(v [3]uint32) (height float64, longest, shortest int) {
	p := [3]r3.Vec{s.vertices[v[0]], s.vertices[v[1]], s.vertices[v[2]]}
	lengths := [3]float64{r3.Norm2(r3.Sub(p[1], p[0])), r3.Norm2(r3.Sub(p[2], p[1])), r3.Norm2(r3.Sub(p[0], p[2]))}
	for k, l := range lengths {
		if l > lengths[longest] {
			longest = k
		} else if l < lengths[shortest] {
			shortest = k
		}
	}
	return vec.Len(vec.Normal(p[0], p[1], p[2])) / (vec.Dist(p[longest], p[(longest+1)%3]) + 1e-300), longest, shortest
}

// tidy collapses the edges that are shorter than fine, and flips away the
// triangles that are thinner. Neither moves the surface by more than that.
func (s *soup) tidy() {
	for range 6 {
		t := &tidier{soup: s, around: map[uint32][]int32{}, border: map[uint32]bool{}, merged: map[uint32]uint32{}}
		tracked := make([]bool, len(s.vertices))
		for i := range s.triangles {
			v := s.triangles[i].v
			if height, _, _ := s.thinness(v); height < s.fine {
				t.queue = append(t.queue, int32(i))
				tracked[v[0]], tracked[v[1]], tracked[v[2]] = true, true, true
			}
		}
		if len(t.queue) == 0 {
			return
		}
		for i := range s.triangles {
			for _, v := range s.triangles[i].v {
				if tracked[v] {
					t.around[v] = append(t.around[v], int32(i))
				}
			}
		}
		for _, e := range s.open(all) {
			a, _ := s.ends(e)
			t.border[a] = true
		}
		changed := false
		for k, limit := 0, 20*len(t.queue); k < min(len(t.queue), limit); k++ {
			changed = t.mend(t.queue[k]) || changed
		}
		for i := range s.creases {
			for k := range 2 {
				for to, ok := t.merged[s.creases[i][k]]; ok; to, ok = t.merged[to] {
					s.creases[i][k] = to
				}
			}
		}
		if s.remove(dead); !changed {
			return
		}
	}
}

func (t *tidier) mend(i int32) bool {
	tri := &t.triangles[i]
	if dead(tri) || slices.ContainsFunc(tri.v[:], func(v uint32) bool { return t.around[v] == nil }) {
		return false
	}
	height, longest, shortest := t.thinness(tri.v)
	if height >= t.fine {
		return false
	}
	a, b := tri.edge(shortest)
	length := vec.Dist(t.vertices[a], t.vertices[b])
	return length < t.fine && t.collapse(a, b) || t.flip(i, longest, height) || length < 2*t.fine && t.collapse(a, b)
}

// with returns the living triangles that have both vertices.
func (t *tidier) with(a, b uint32) (found []int32) {
	for _, i := range t.around[a] {
		if tri := &t.triangles[i]; !dead(tri) && slices.Contains(tri.v[:], a) && slices.Contains(tri.v[:], b) && !slices.Contains(found, i) {
			found = append(found, i)
		}
	}
	return found
}

// collapse merges two vertices, if the surface stays a surface. One on a cut stays there.
func (t *tidier) collapse(keep, drop uint32) bool {
	if t.border[drop] && !t.border[keep] || t.border[drop] == t.border[keep] && drop < keep {
		keep, drop = drop, keep
	}
	shared, moved := t.with(keep, drop), t.with(drop, drop)
	if t.border[drop] && len(shared) != 1 {
		return false
	}
	for _, i := range moved {
		for _, v := range t.triangles[i].v {
			if v != keep && v != drop && len(t.with(keep, v)) > 0 && !slices.ContainsFunc(shared, func(j int32) bool { return slices.Contains(t.triangles[j].v[:], v) }) {
				return false
			}
		}
	}
	for _, i := range moved {
		v := &t.triangles[i].v
		if v[slices.Index(v[:], drop)] = keep; slices.Contains(shared, i) {
			*v = [3]uint32{}
		}
	}
	t.around[keep], t.merged[drop], t.queue = append(t.around[keep], moved...), keep, append(t.queue, moved...)
	return true
}

// flip turns a sliver's long edge, which splits its neighbour at the sliver's tip.
func (t *tidier) flip(i int32, k int, height float64) bool {
	tri := &t.triangles[i]
	a, b := tri.edge(k)
	c := tri.v[(k+2)%3]
	beside := slices.DeleteFunc(t.with(a, b), func(j int32) bool { return j == i })
	if len(beside) != 1 {
		if len(beside) > 0 || t.border[c] && len(t.with(c, c)) > 1 {
			return false
		}
		tri.v, t.border[c] = [3]uint32{}, true
		return true
	}
	other := &t.triangles[beside[0]]
	d := other.v[0] ^ other.v[1] ^ other.v[2] ^ a ^ b
	left, right := [3]uint32{a, d, c}, [3]uint32{d, b, c}
	first, _, _ := t.thinness(left)
	second, _, _ := t.thinness(right)
	before, _, _ := t.thinness(other.v)
	normal := func(v [3]uint32) r3.Vec { return vec.Normal(t.vertices[v[0]], t.vertices[v[1]], t.vertices[v[2]]) }
	if c == d || len(t.with(c, d)) > 0 || min(first, second) <= min(height, before) && before > t.fine || before > t.fine && r3.Dot(normal(left), normal(right)) <= 0 {
		return false
	}
	// Between two slivers, a shorter edge is progress.
	if before <= t.fine && vec.Dist(t.vertices[c], t.vertices[d]) >= vec.Dist(t.vertices[a], t.vertices[b]) {
		return false
	}
	*tri = *other
	tri.v, other.v = left, right
	t.around[c], t.queue = append(t.around[c], beside[0]), append(t.queue, i, beside[0])
	if t.around[d] != nil {
		t.around[d] = append(t.around[d], i)
	}
	return true
}
