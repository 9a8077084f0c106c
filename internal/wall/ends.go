package wall

import (
	"math"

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
			finish := b.closeRim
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

func (b *builder) thinFloor() error {
	return fault.At("floor", "the closed end curves into the side, so its floor cannot be thinner than the wall: floor is %g mm and wall %g mm; raise floor, or start the profile at a corner", b.Floor, b.Thickness)
}

// openRim cuts a rim flat if it can. If not, it is left for a skirt.
func (b *builder) openRim(rim *skin.Rim) error {
	if plane, ok := b.facing(rim.Refs, rim.Plane); ok && rim.Flat {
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
	return nil
}

func (b *builder) closeRim(rim *skin.Rim) error {
	if at, warp := rim.Warp(); !rim.Flat {
		return fault.At("open", "a flat floor cannot close the rim at %s, which leaves its plane by %.3g mm; open that end too, with open: both", vec.Format(at), warp)
	}
	outward := rim.Outward()
	cuts := [2]int{b.cut(outward.Raised(b.Outside * b.Floor)), b.cut(outward.Raised((b.Outside - 1) * b.Floor))}
	if plane, ok := b.facing(rim.Refs, outward); ok && plane == outward {
		rise := b.clearance(rim.Refs, true, outward.Normal) + b.Outside*b.Floor
		b.extend(rim.Refs, true, outward.Normal, rise, cuts)
		return nil
	}
	// The skin runs into its cap almost level, so the floor alone cuts the cavity.
	if b.Floor < b.Thickness {
		return b.thinFloor()
	} else if b.Outside > 0 {
		return fault.At("side", "the skin meets its flat floor at under 5 degrees near %s, so a wall outside it has no edge; use side: inside, or start the profile at a corner", vec.Format(rim.Centre))
	}
	for _, r := range rim.Refs {
		b.capped[b.base.Use(r).Edge] = true
		b.plies[r.Face].cuts[brep.Inner] = append(b.plies[r.Face].cuts[brep.Inner], cuts[brep.Inner])
	}
	return nil
}

// finishSlab leaves the rim of a slab for skirts, but for flat sides where the
// offsets fold or cross. A skirt could not follow those, so they are cut flat.
func (b *builder) finishSlab([2]End) error {
	var runs [][]brep.Ref
	var closed []bool
	side := func(r brep.Ref) int { return b.base.Use(r).Side() }
	for _, rim := range b.skin.Rims {
		refs, first := rim.Refs, len(runs)
		for i, r := range refs {
			if i == 0 || side(r) != side(refs[i-1]) {
				runs, closed = append(runs, nil), append(closed, false)
			}
			runs[len(runs)-1] = append(runs[len(runs)-1], r)
		}
		if last := len(runs) - 1; last == first {
			closed[last] = true
		} else if side(refs[0]) == side(refs[len(refs)-1]) {
			runs[first], runs, closed = append(runs[last], runs[first]...), runs[:last], closed[:last]
		}
	}
	across := -1 // sides that meet cannot both be cut
	for i, run := range runs {
		if !b.troubled(run, closed[i]) || across >= 0 && side(run[0])%2 != across {
			continue
		}
		points := b.skin.Outline(run)
		n := vec.Unit(widest(points))
		plane, ok := b.facing(run, vec.Plane{Normal: n, Offset: r3.Dot(n, points[0])})
		for _, p := range points {
			ok = ok && math.Abs(plane.Height(p)) < 4*b.skin.Slack
		}
		if ok {
			across = side(run[0]) % 2
			if err := b.cutFlat(run, plane, closed[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// widest returns the normal of a large triangle on the points.
func widest(points []r3.Vec) (normal r3.Vec) {
	a, b := points[0], points[0]
	for _, p := range points {
		if vec.Dist(a, p) > vec.Dist(a, b) {
			b = p
		}
	}
	for _, p := range points {
		if n := vec.Normal(a, b, p); vec.Len(n) > vec.Len(normal) {
			normal = n
		}
	}
	return normal
}

// troubled reports whether a run of the rim has a crease, or a bend that an offset nearly folds in.
func (b *builder) troubled(run []brep.Ref, closed bool) bool {
	for i, r := range run {
		if _, folds := b.fold(r, 1.05); folds || (i > 0 || closed) && vec.Angle(b.meeting(run, i)) > smooth {
			return true
		}
	}
	return false
}

// meeting returns the two normals where a run's edge i starts.
func (b *builder) meeting(run []brep.Ref, i int) (m, n r3.Vec) {
	last := run[(i+len(run)-1)%len(run)]
	_, m = b.base.At(last, 1-b.startOf(last))
	_, n = b.base.At(run[i], b.startOf(run[i]))
	return m, n
}

// startOf returns the parameter at which a face starts to run along an edge.
func (b *builder) startOf(r brep.Ref) float64 {
	if b.base.Forward(r) {
		return 0
	}
	return 1
}

// fold returns a point of an edge where an offset, made thicker by a factor, runs backward.
func (b *builder) fold(r brep.Ref, factor float64) (at r3.Vec, found bool) {
	const n = 512
	p, m := b.base.At(r, 0)
	for i := 1.0; i <= n; i++ {
		q, normal := b.base.At(r, i/n)
		d := r3.Sub(q, p)
		if turn := factor * r3.Dot(d, r3.Sub(normal, m)); max(-turn*b.out.Distance[brep.Outer], turn*b.out.Distance[brep.Inner]) > r3.Dot(d, d) {
			return q, true
		}
		p, m = q, normal
	}
	return r3.Vec{}, false
}
