package wall

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// steady holds the normal still in a thin strip beside each side where the
// curvature has no bound, as between rails of different v. The normal swings
// there within far less than any tolerance, and its offset would be torn.
func (b *builder) steady() {
	for f := range b.base.Faces {
		face := &b.base.Faces[f]
		for side := range 4 {
			from, along := brep.Corners[side], r2.Sub(brep.Corners[side+1], brep.Corners[side])
			inward, at := r2.Vec{X: -along.Y, Y: along.X}, face.At
			inside := func(x, depth float64) (r3.Vec, r3.Vec) {
				uv := r2.Add(from, r2.Add(r2.Scale(x, along), r2.Scale(depth, inward)))
				return at(uv.X, uv.Y)
			}
			// It is worst beside the corner where a rail starts at rest.
			wild := slices.ContainsFunc([]float64{1e-4, 0.5, 1 - 1e-4}, func(x float64) bool {
				_, n := inside(x, 1e-12)
				_, m := inside(x, 1e-6)
				_, farther := inside(x, 1e-4)
				return vec.Dist(n, m) > 2e-3 || vec.Dist(n, farther) > 0.1 && x != 0.5 && vec.Dist(n, m) < 1e-3*vec.Dist(n, farther)
			})
			edges := slices.DeleteFunc(slices.Clone(face.Uses), func(u brep.Use) bool { return u.Side() != side || u.Edge == brep.Collapsed })
			if !wild || len(edges) == 0 {
				continue
			}
			for _, use := range edges {
				b.base.Edges[use.Edge].Crease = true
			}
			// The strip is about as wide in space all along, though one rail starts at rest.
			var margins [2]float64
			for end := range margins {
				start, _ := inside(float64(end), 0)
				short := func(depth float64) float64 {
					p, _ := inside(float64(end), depth)
					return b.Thickness/200 - vec.Dist(start, p)
				}
				if margins[end] = 0.03; short(0.03) < 0 {
					margins[end] = max(quad.Root(short, 0, 0.03), 3*step)
				}
			}
			if b.plies[f].plain == nil {
				b.plies[f].plain = at
			}
			face.At = func(u, v float64) (p, n r3.Vec) {
				p, n = at(u, v)
				d := r2.Sub(r2.Vec{X: u, Y: v}, from)
				x := r2.Dot(d, along)
				if margin := 1 / ((1-x)/margins[0] + x/margins[1]); r2.Dot(d, inward) < margin {
					_, n = inside(x, margin)
				}
				return p, n
			}
		}
	}
}
