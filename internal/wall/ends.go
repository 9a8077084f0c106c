package wall

import (
	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/skin"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// End is where a skin starts or ends: in rims, at a pole, or nowhere.
type End struct {
	Rims []*skin.Rim
	// At is its middle.
	At r3.Vec

	pole    []int  // the faces that meet there
	outward r3.Vec // at the pole
}

// endOf returns 0 for a side of the unit square where a parameter starts, and 1 where one ends.
func endOf(side int) int { return [4]int{0, 1, 1, 0}[side] }

// Ends sorts the rims and poles of a skin into its start and its end.
func Ends(s *skin.Skin) (ends [2]End) {
	for k := range s.Rims {
		e := endOf(s.Use(s.Rims[k].Refs[0]).Side())
		if len(s.Rims) == 2 && len(ends[e].Rims) == 1 {
			e = 1 - e // patches listed apart may run any way
		}
		ends[e].Rims = append(ends[e].Rims, &s.Rims[k])
	}
	for f, face := range s.Faces {
		for k, use := range face.Uses {
			e := &ends[endOf(use.Side())]
			if use.Edge != brep.Collapsed || e.Rims != nil {
				continue
			}
			if p, _ := s.At(brep.Ref{Face: f, Use: k}, 0); e.pole == nil || vec.Dist(p, e.At) < 10*s.Slack {
				e.At, e.pole = p, append(e.pole, f)
				for x := 1. / 48; x < 1; x += 1. / 24 {
					_, n := s.At(brep.Ref{Face: f, Use: k}, x)
					e.outward = r3.Add(e.outward, n)
				}
			}
		}
	}
	for k := range ends {
		if e := &ends[k]; e.Rims != nil {
			e.At = e.Rims[0].Centre
		} else if e.pole == nil {
			e.At = s.Box.Center()
		}
	}
	return ends
}

func (b *builder) finishEnds(ends [2]End) error {
	floored := false // some closed end is a flat cap
	for k, e := range ends {
		floored = floored || e.Rims != nil && !b.Open[k]
		for _, rim := range e.Rims {
			finish := func(rim *skin.Rim) error { return b.closeRim(rim, len(e.Rims) == 1) }
			if b.Open[k] {
				finish = b.openRim
			}
			if err := finish(rim); err != nil {
				return err
			}
		}
	}
	for _, e := range ends {
		if e.pole != nil && b.Floor > b.Thickness {
			n := vec.Unit(e.outward)
			floor := b.cut(vec.Plane{Normal: n, Offset: r3.Dot(n, e.At) + b.out.Distance[brep.Outer] - b.Floor})
			for _, f := range e.pole {
				b.plies[f].cuts[brep.Inner] = append(b.plies[f].cuts[brep.Inner], floor)
			}
		} else if e.pole != nil && b.Floor < b.Thickness && !floored {
			return b.thinFloor()
		}
	}
	if b.Drain == 0 {
		return nil
	}
	e := ends[b.DrainEnd]
	if e.Rims != nil {
		e.outward = e.Rims[0].Outward().Normal
	}
	if e.outward == (r3.Vec{}) {
		return fault.At("drain", "the skin has no flat end or pole for a drain; remove it")
	}
	b.out.Drain = brep.Drain{Origin: e.At, Inward: vec.Unit(vec.Neg(e.outward)), Radius: b.Drain / 2}
	return nil
}

// openRim cuts a rim flat if it can. If not, it is left for a skirt.
func (b *builder) openRim(rim *skin.Rim) error {
	if plane, ok := b.facing(rim.Refs, rim.Plane); ok && rim.Flat && b.clears(rim.Refs, plane, 0) && !b.shuts(rim, plane, 0, 2*b.Thickness) {
		return b.cutFlat(rim.Refs, plane, true)
	}
	return nil
}

func (b *builder) cutFlat(refs []brep.Ref, plane vec.Plane, closed bool) error {
	cut := b.cut(plane)
	if b.RoundLip {
		return b.roundLip(refs, cut, closed)
	}
	b.extend(refs, closed, plane.Normal, b.clearance(refs, closed, plane.Normal), [2]int{cut, cut})
	b.cutBeneath(refs, plane, b.Thickness, [2]int{cut, cut})
	return nil
}
