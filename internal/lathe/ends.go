package lathe

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Steep is the sine of the least angle, 5 degrees, at which a skin must meet
// its rim's plane for a flat cut. A shallower one would feather out.
const Steep = 0.0871

// end says how the faces of a wall finish at one end of a path.
type end struct {
	rim, open bool
	cut       vec.Plane // what lies in front of it is cut off, if it has a normal
	square    bool      // the cut is along the normal
}

func (b *walling) findEnds() error {
	if b.arch(b.path) {
		loop := vec.Dist(b.path.First().P, b.path.Last().P) <= b.slack()
		if b.closed = loop || b.Open == [2]bool{}; b.closed {
			b.path = b.joined(b.path, b.path.First().P)
			if b.Drain > 0 || b.Floor != b.Thickness {
				return fault.At(map[bool]string{true: "drain", false: "floor"}[b.Drain > 0], "a ring has no closed end on the axis for a floor or a drain; remove the key")
			}
			return nil
		}
		b.Open = [2]bool{true, true}
	}
	for k, outward := range [2]r3.Vec{{Y: -1}, {Y: 1}} {
		var err error
		if b.ends[k], err = b.startEnd(b.Open[k], outward); err != nil {
			return err
		}
		b.path = b.path.reversed()
	}
	return nil
}

// startEnd classifies the path's start, where a cap would face outward. It may
// add that cap to the path, or take a flat bottom off it.
func (b *walling) startEnd(open bool, outward r3.Vec) (end, error) {
	slope := func(p Path) float64 { return -r3.Dot(p.First().Tangent, outward) }
	level := func(q r3.Vec) vec.Plane { return vec.Plane{Normal: outward, Offset: r3.Dot(outward, q)} }
	start := b.path.First()
	if open && !b.onAxis(start.P) {
		e := end{rim: true, open: true, cut: level(start.P)}
		// Run on to a flat cut, a low dome would shut a mouth that is far wider than the wall.
		rise, trailing := math.Abs(slope(b.path)), 1-b.Outside
		if slope(b.path) < 0 {
			e.cut, trailing = e.cut.Flipped(), b.Outside
		}
		shuts := start.Tangent.X > 0 && start.P.X > 2*b.Thickness && start.P.X*rise <= trailing*b.Thickness
		if e.square = rise < Steep || shuts || !b.clears(e.cut, -outward.Y); e.square {
			e.cut = vec.Plane{Normal: vec.Neg(start.Tangent), Offset: -r3.Dot(start.Tangent, start.P)}
		}
		return e, nil
	}
	side := b.path
	for len(side) > 1 && math.Abs(side[0].Position(0.5).Y-start.P.Y)+math.Abs(side[0].Position(1).Y-start.P.Y) <= b.slack() && side[0].Position(1).X > side[0].Position(0).X {
		side = side[1:]
	}
	if slope(side) >= Steep && !b.onAxis(side.First().P) {
		b.path = side
		return end{rim: true, cut: level(start.P)}, nil
	}
	b.path = b.capped(b.path)
	switch {
	case b.Floor < b.Thickness:
		return end{}, fault.At("floor", "the closed end curves into the side, so its floor cannot be thinner than the wall: floor is %g mm and wall %g mm; raise floor, or start the profile at a corner", b.Floor, b.Thickness)
	case b.Floor > b.Thickness:
		return end{cut: level(start.P)}, nil
	}
	return end{}, nil
}

// clears reports whether the wall at the path's start gets wholly behind a cut
// before the skin comes back through it. On the dimple of a pumpkin it does
// not, and the cut would slice through the body. Sense is -1 if the path is turned round.
func (b *walling) clears(cut vec.Plane, sense float64) bool {
	var behind [2]bool
	for _, s := range b.path {
		for x := 1. / 64; x <= 1; x += 1. / 64 {
			if cut.Height(s.Position(x)) > b.slack() {
				return false
			}
			for k, share := range [2]float64{-b.Outside, 1 - b.Outside} {
				behind[k] = behind[k] || cut.Height(s.offset(sense*share*b.Thickness).Position(x)) < 0
			}
			if behind[0] && behind[1] {
				return true
			}
		}
	}
	return true
}

// curl returns an open rim that the skin comes to from beyond its end.
func (b *walling) curl() (at r3.Vec, found bool) {
	for k, p := range [2]Point{b.path.First(), b.path.Last()} {
		if b.ends[k].open && p.Tangent.Y < -Steep {
			return p.P, true
		}
	}
	return at, false
}

// finish closes end k, at which the faces now start.
func (b *walling) finish(k int) error {
	outer, inner := &b.outer[0], &b.inner[0]
	connect := func(connector Span) {
		if k == 1 {
			connector = connector.between(1, 0)
		}
		b.connectors = append(b.connectors, Path{connector})
	}
	if e := b.ends[k]; e.open && b.reaches(*outer) && b.reaches(*inner) {
		if !b.RoundLip {
			connect(line(inner.First().P, outer.First().P))
			return nil
		}
		lip, err := b.lip(k, outer, inner)
		connect(lip)
		return err
	}
	for _, p := range []*Path{outer, inner} {
		if b.reaches(*p) {
			*p = b.capped(*p)
		}
	}
	if b.Drain == 0 || k != b.DrainEnd {
		return nil
	}
	hole := vec.Plane{Normal: vec.Neg(vec.X), Offset: -b.Drain / 2}
	widest := vec.Bounds(inner.flatten(100 * b.fine())...).Max.X
	if b.ends[k].rim {
		widest = (*inner)[0].Position(1).X
	}
	if b.Drain/2 >= widest-100*b.slack() || b.loop(*inner) {
		return fault.At("drain", "a drain of %g mm does not fit the floor, which is %.4g mm across; make it smaller", b.Drain, 2*widest)
	}
	*outer, *inner = b.enter(*outer, hole), b.enter(*inner, hole)
	connect(line(inner.First().P, outer.First().P))
	return nil
}

// lip shortens the faces at their start, and returns the half circle between
// them that just touches the rim's plane.
func (b *walling) lip(k int, outer, inner *Path) (Span, error) {
	middle, err := b.face(0.5 - b.Outside)
	if err != nil {
		return Span{}, err
	}
	if k == 1 {
		middle = reversedAll(middle)
	}
	core := b.enter(middle[0], b.ends[k].cut.Raised(-b.Thickness/2))
	if core != nil {
		*outer, *inner = outer.from(outer.nearest(core.First().P)), inner.from(inner.nearest(core.First().P))
	}
	if core == nil || len(*outer) == 0 || len(*inner) == 0 {
		return Span{}, fault.At("lip", "the wall is too short for a round lip of radius %g mm; remove lip, or make the wall thinner", b.Thickness/2)
	}
	from, to := inner.First().P, outer.First().P
	radius, away := vec.Dist(from, to)/2, vec.Unit(r3.Cross(vec.Z, r3.Sub(from, to)))
	if k == 1 {
		return pivot(vec.Lerp(from, to, 0.5), vec.Neg(away), -math.Pi).offset(radius), nil
	}
	return pivot(vec.Lerp(from, to, 0.5), away, math.Pi).offset(-radius), nil
}
