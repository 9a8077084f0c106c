package trim

import (
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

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

// tidy removes the slivers that rounding to float32 would flatten or turn over,
// and the flaps that trimming leaves.
func (s *soup) tidy() {
	for range 6 {
		queue := s.folds()
		for i := range s.triangles {
			if height, _, _ := s.thinness(s.triangles[i].v); height < s.thin {
				queue = append(queue, int32(i))
			}
		}
		if !s.edit(queue, (*editor).tidy) {
			return
		}
	}
}

func (e *editor) tidy(i int32) bool {
	if height, longest, shortest := e.thinness(e.triangles[i].v); height < e.thin {
		if e.collapse(e.triangles[i].edge(shortest)) || e.flip(i, longest, height) {
			return true
		}
	}
	return e.unfold(i, 0) || e.unfold(i, 1) || e.unfold(i, 2)
}

// flip turns a sliver's long edge, which splits its neighbour at the sliver's tip.
func (e *editor) flip(i int32, k int, height float64) bool {
	a, b := e.triangles[i].edge(k)
	c := e.triangles[i].v[(k+2)%3]
	j, d, ok := e.beside(i, k)
	if !ok {
		// On a cut the sliver can just go.
		if len(e.with(a, b)) > 1 || e.border[c] && len(e.with(c, c)) > 1 {
			return false
		}
		e.triangles[i].v, e.border[c] = [3]uint32{}, true
		return true
	}
	if !e.canJoin(c, d) {
		return e.dissolve(a, b) || e.dissolve(b, a)
	}
	left, right := [3]uint32{a, d, c}, [3]uint32{d, b, c}
	first, _, _ := e.thinness(left)
	second, _, _ := e.thinness(right)
	if before, _, _ := e.thinness(e.triangles[j].v); before <= e.thin {
		// Between two slivers, a shorter edge is progress.
		ok = vec.Dist(e.vertices[c], e.vertices[d]) < vec.Dist(e.vertices[a], e.vertices[b])
	} else {
		ok = min(first, second) > height && r3.Dot(e.normal(left), e.normal(right)) > 0
	}
	if ok {
		e.replace(i, j, left, right)
	}
	return ok
}

// separate moves apart the vertices that a seam has left in one place, each toward its own triangles.
func (s *soup) separate() {
	used := make([]bool, len(s.vertices))
	for i := range s.triangles {
		for _, v := range s.triangles[i].v {
			used[v] = true
		}
	}
	pull := map[uint32]r3.Vec{}
	for _, twin := range s.twins {
		if used[twin[0]] && used[twin[1]] {
			pull[twin[0]], pull[twin[1]] = r3.Vec{}, r3.Vec{}
		}
	}
	if len(pull) == 0 {
		return
	}
	for i := range s.triangles {
		for k, v := range s.triangles[i].v {
			if sum, ok := pull[v]; ok {
				p, t := s.vertices[v], s.triangles[i].v
				a, b := vec.Unit(r3.Sub(s.vertices[t[(k+1)%3]], p)), vec.Unit(r3.Sub(s.vertices[t[(k+2)%3]], p))
				pull[v] = vec.AddScaled(sum, vec.Angle(a, b), vec.Unit(r3.Add(a, b)))
			}
		}
	}
	for _, e := range s.open(everything) {
		a, _ := s.ends(e)
		delete(pull, a)
	}
	for v, sum := range pull {
		s.vertices[v] = vec.AddScaled(s.vertices[v], s.fine, vec.Unit(sum))
	}
	s.twins = nil
}
