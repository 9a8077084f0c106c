package wall

import (
	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// steady holds the normal still in a thin strip beside each side where the
// curvature has no bound, as between rails of different v. The normal swings
// there within far less than any tolerance, and its offset would be torn.
func (b *builder) steady() {
	var margins [4]float64
	wild := make([][4]bool, len(b.base.Faces))
	for f, face := range b.base.Faces {
		for k, use := range face.Uses {
			if use.Edge == brep.Collapsed {
				continue
			}
			r := brep.Ref{Face: f, Use: k}
			for _, x := range [...]float64{0.2, 0.5, 0.8} {
				p, n := b.base.Inside(r, x, 1e-12)
				q, m := b.base.Inside(r, x, 1e-6)
				if vec.Dist(n, m) < 1e-3 {
					continue
				}
				margin := 1e-6
				for ; vec.Dist(p, q) < b.Thickness/200 && margin < 0.02; margin *= 1.5 {
					q, _ = b.base.Inside(r, x, margin)
				}
				wild[f][use.Side()], margins[use.Side()] = true, max(margins[use.Side()], margin, 3*step)
				b.base.Edges[use.Edge].Crease = true
			}
		}
	}
	for f, sides := range wild {
		if sides == [4]bool{} {
			continue
		}
		var m [4]float64
		for side, is := range sides {
			if is {
				m[side] = margins[side]
			}
		}
		at := b.base.Faces[f].At
		b.plies[f].plain = at
		b.base.Faces[f].At = func(u, v float64) (p, n r3.Vec) {
			p, n = at(u, v)
			if held := (r2.Vec{X: vec.Clamp(u, m[brep.SideU0], 1-m[brep.SideU1]), Y: vec.Clamp(v, m[brep.SideV0], 1-m[brep.SideV1])}); held != (r2.Vec{X: u, Y: v}) {
				_, n = at(held.X, held.Y)
			}
			return p, n
		}
	}
}
