package trim

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// needle ends a bore that narrows to nothing so slowly that it bends on the
// way, as in a coiled horn, and so has no focus. It returns the triangles where
// the bore is thinner than the tolerance, their border, and a tip for that on
// the bore's axis. It returns none if the band is no such bore.
func (s *soup) needle(band []int32, bends []facets.Bend, owners func() map[[2]uint32]int32, tolerance float64) (tip r3.Vec, border []halfEdge, hole []int32) {
	radius := func(v uint32) float64 { return bends[v].Radius }
	thin := func(v uint32) bool { return radius(v) < tolerance/2 }
	widest, folded := math.Inf(-1), false
	var facing r3.Vec
	for _, i := range band {
		corners := s.triangles[i].v[:]
		if !slices.ContainsFunc(corners, thin) {
			continue
		}
		hole = append(hole, i)
		for k, v := range corners {
			folded = folded || radius(v) < 0
			if a, b := corners[(k+1)%3], corners[(k+2)%3]; thin(v) && !thin(a) && !thin(b) {
				if radius(v) > widest {
					widest, tip = radius(v), vec.AddScaled(s.vertices[v], radius(v), bends[v].Normal)
				}
				border, facing = append(border, halfEdge{i, (k + 1) % 3}), r3.Add(facing, bends[a].Normal)
			}
		}
	}
	if !folded || vec.Len(facing) >= 0.6*float64(len(border)) {
		return tip, nil, nil
	}
	// An edge between two triangles of the hole is no border.
	border = slices.DeleteFunc(border, func(e halfEdge) bool {
		a, b := s.ends(e)
		other, ok := owners()[[2]uint32{b, a}]
		return !ok || slices.ContainsFunc(s.triangles[other].v[:], thin)
	})
	starts := map[uint32]bool{}
	for _, e := range border {
		a, _ := s.ends(e)
		if starts[a] || radius(a) > 10*tolerance || !s.sees(a, tip, bends, 2.5*tolerance) {
			return tip, nil, nil
		}
		starts[a] = true
	}
	if len(border) < 3 {
		return tip, nil, nil
	}
	return tip, border, hole
}
