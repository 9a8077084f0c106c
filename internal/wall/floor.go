package wall

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/skin"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// closeRim closes a rim, which may be alone at its end, with a flat floor.
func (b *builder) closeRim(rim *skin.Rim, alone bool) error {
	if at, warp := rim.Warp(); !rim.Flat {
		return fault.At("open", "a flat floor cannot close the rim at %s, which leaves its plane by %.3g mm; open that end too, with open: both", vec.Format(at), warp)
	}
	outward := rim.Outward()
	cuts := [2]int{b.cut(outward.Raised(b.Outside * b.Floor)), b.cut(outward.Raised((b.Outside - 1) * b.Floor))}
	if plane, ok := b.facing(rim.Refs, outward); ok && plane == outward && !(alone && b.shuts(rim, plane, b.Outside*b.Floor, 0)) {
		rise := b.clearance(rim.Refs, true, outward.Normal) + b.Outside*b.Floor
		b.extend(rim.Refs, true, outward.Normal, rise, cuts)
		b.cutBeneath(rim.Refs, outward, b.Thickness+b.Floor, cuts)
		return nil
	}
	if b.Floor < b.Thickness {
		return b.thinFloor()
	}
	// Under a foot ring, or outside a level bottom, no plane parts the floor from the side.
	if b.Outside > 0 || !b.clears(rim.Refs, outward, b.Floor+b.skin.Slack) {
		if !alone || !b.round(rim) {
			return fault.At("open", "a floor cannot close the rim round %s: the skin does not rise steeply from it, and it has holes or deep bays; start the profile at a corner or on the axis, or use open: both", vec.Format(rim.Centre))
		}
		var thick []int
		if b.Floor > b.Thickness {
			thick = []int{b.cut(outward.Raised(b.out.Distance[brep.Outer] - b.Floor))}
		}
		b.span(rim, thick)
		return nil
	}
	// The skin runs into its cap almost level, so the floor alone cuts the cavity.
	for _, r := range rim.Refs {
		b.capped[b.base.Use(r).Edge] = true
		b.plies[r.Face].cuts[brep.Inner] = append(b.plies[r.Face].cuts[brep.Inner], cuts[brep.Inner])
	}
	return nil
}

func (b *builder) thinFloor() error {
	return fault.At("floor", "the closed end curves into the side, so its floor cannot be thinner than the wall: floor is %g mm and wall %g mm; raise floor, or start the profile at a corner", b.Floor, b.Thickness)
}

// round reports whether all of a rim can be seen from its centre.
func (b *builder) round(rim *skin.Rim) bool {
	points := b.skin.Outline(rim.Refs)
	for k := 1; k < len(points); k++ {
		if r3.Dot(vec.Normal(rim.Centre, points[k-1], points[k]), rim.Plane.Normal) > 0 {
			return false
		}
	}
	return true
}

// span closes a rim with faces from its edges to its centre, which are offset like the rest of the skin.
func (b *builder) span(rim *skin.Rim, cuts []int) {
	spokes := make([]int, len(rim.Refs))
	for i := range spokes {
		spokes[i] = b.base.NewEdge(false)
	}
	for i, r := range rim.Refs {
		sides := [2]int{spokes[i], spokes[(i+1)%len(spokes)]}
		if !b.base.Forward(r) {
			slices.Reverse(sides[:])
		}
		at := func(x, y float64) (r3.Vec, r3.Vec) {
			p, _ := b.base.At(r, x)
			return vec.Lerp(p, rim.Centre, y), rim.Plane.Normal
		}
		face := strip(&b.base, r, brep.Face{At: at}, sides, brep.Collapsed).Face
		b.base.Edges[b.base.Use(r).Edge].Crease = b.base.Bend(r, brep.Ref{Face: face, Use: brep.SideV0}) > brep.CreaseAngle
		b.plies = append(b.plies, ply{cuts: [2][]int{brep.Inner: cuts}})
	}
}
