package trim

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// mitre joins the offsets of a slight crease where their tangent planes meet.
// They overlap too little for their triangles to be sure of crossing.
func (s *soup) mitre(bends []facets.Bend, tolerance float64) {
	point := func(a, b uint32) (r3.Vec, bool) {
		if int(max(a, b)) >= len(bends) {
			return r3.Vec{}, false
		}
		p, q, m, n := s.vertices[a], s.vertices[b], bends[a].Normal, bends[b].Normal
		d, turn := r3.Sub(q, p), r3.Sub(n, m)
		length := vec.Len(d)
		// The edge must run straight across the overlap, and be short for the faces' curvature.
		if length > 30*tolerance || length*length > 16*s.fine*min(bends[a].Radius, bends[b].Radius) || r3.Dot(m, n) < 0.9 ||
			length > s.fine && math.Abs(r3.Dot(d, turn)) <= 0.95*length*(vec.Len(turn)+1e-6) {
			return r3.Vec{}, false
		}
		mean := r3.Add(m, n)
		return vec.AddScaled(vec.Lerp(p, q, 0.5), r3.Dot(d, turn)/(2*r3.Dot(mean, mean)), mean), true
	}
	var queue []int32
	for i := range s.triangles {
		if t := &s.triangles[i]; t.Backward {
			_, _, shortest := s.thinness(t.v)
			if _, ok := point(t.edge(shortest)); ok {
				queue = append(queue, int32(i))
			}
		}
	}
	moved := map[uint32]bool{}
	s.edit(queue, func(e *editor, i int32) bool {
		_, _, shortest := s.thinness(s.triangles[i].v)
		a, b := s.triangles[i].edge(shortest)
		at, ok := point(a, b)
		if !ok || !s.triangles[i].Backward || moved[a] || moved[b] {
			return false
		}
		if e.border[b] {
			a, b = b, a
		}
		star := slices.Concat(e.with(a, a), e.with(b, b))
		for _, j := range star {
			t := &s.triangles[j]
			var to [3]r3.Vec
			for k, v := range t.v {
				if to[k] = s.vertices[v]; v == a || v == b {
					to[k] = at
				}
			}
			if !t.Backward && r3.Dot(vec.Normal(to[0], to[1], to[2]), s.normal(t.v)) < 0 {
				return false
			}
		}
		if !e.merge(a, b) {
			return false
		}
		s.vertices[a], moved[a] = at, true
		return true
	})
}
