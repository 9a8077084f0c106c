package curve

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Segment describes one Bézier segment of a chain.
type Segment struct {
	// Points are the control points that no join computes.
	Points []r3.Vec
	// Basis, Shape and V are as in Form.
	Basis Basis
	Shape []float64
	V     float64
	// Join, if set, computes the first Order+1 control points from the
	// segment before. Without it the segment must start where that one ends.
	Join *Join
}

func (s Segment) form() Form { return Form{s.Basis, s.Shape, s.V} }

// Warnings describes the shape parameters that lie outside their limits, in
// a segment that lists all its points, as those of Curve.Segments do.
func (s Segment) Warnings() []string { return s.form().Warnings(len(s.Points) - 1) }

func (s Segment) clone() Segment {
	s.Points, s.Shape = slices.Clone(s.Points), slices.Clone(s.Shape)
	return s
}

// piece returns the piece of a checked segment that lists all its points.
func (s Segment) piece() piece {
	form := s.form().withDefaults(len(s.Points) - 1)
	p := whole(form.blend(s.Points), s.V)
	p.source = &Segment{Points: s.Points, Basis: s.Basis, Shape: form.Shape, V: s.V}
	return p
}

// computed returns how many control points the segment's join computes.
func (s Segment) computed() int {
	if s.Join == nil {
		return 0
	}
	return s.Join.Order + 1
}

// check returns the faults of a segment that a closing join lengthens by extra points.
func (s Segment) check(first bool, extra int) error {
	if s.Join != nil {
		if first {
			return fault.At("join", "the first segment has nothing to join; remove join and list all its points")
		}
		if err := s.Join.check(); err != nil {
			return err
		}
	}
	err := s.form().check(s.computed() + len(s.Points) + extra - 1)
	if !vec.AllFinite(s.Points...) {
		err = errors.Join(err, fault.At("points", "a control point is not finite; give ordinary numbers"))
	}
	return err
}

// Chain joins segments end to end into a curve. The error lists every fault found.
func Chain(segments ...Segment) (Curve, error) { return chain(segments, nil) }

// Closing describes a smooth join from a curve's end back to its start.
type Closing struct {
	// Order is the number of derivatives that agree, from 0 to 3.
	Order int
	// Copies above 1 repeat the curve round the z axis, and the end of each
	// copy then meets the start of the next.
	Copies int
}

// Loop is Chain for a closed curve. The closing join appends Order+1 computed
// points to the last segment, and they count toward its degree and Shape.
func Loop(closing Closing, segments ...Segment) (Curve, error) {
	if err := closing.check(); err != nil {
		return Curve{}, err
	}
	c, err := chain(segments, &closing)
	if err != nil {
		return Curve{}, err
	}
	return c.Repeat(max(closing.Copies, 1))
}

func chain(segments []Segment, closing *Closing) (Curve, error) {
	if len(segments) == 0 || len(segments) > maxPieces {
		return Curve{}, fault.At("segments", "a curve needs from 1 to %d segments, and this has %d", maxPieces, len(segments))
	}
	last := len(segments) - 1
	under := func(i int, err error) error { return fault.Under(fmt.Sprint("segments/", i), err) }
	var errs []error
	box := vec.Bounds()
	for i, s := range segments {
		extra := 0
		if closing != nil && i == last {
			extra = closing.Order + 1
			if s.V > 0 {
				errs = append(errs, under(i, fault.At("v", "v is %g on a segment that must reach the curve's start; set it to 0, or add a segment after it", s.V)))
			}
		}
		errs = append(errs, under(i, s.check(i == 0, extra)))
		for _, p := range s.Points {
			box.Add(p)
		}
	}
	if err := errors.Join(errs...); err != nil {
		return Curve{}, err
	}

	pieces := make([]piece, 0, len(segments))
	for i, s := range segments {
		s.Points = append(make([]r3.Vec, s.computed()), s.Points...)
		known := len(s.Points)
		closes := closing != nil && i == last
		if closes {
			s.Points = append(s.Points, make([]r3.Vec, closing.Order+1)...)
		}
		if s.Join != nil {
			if err := s.solve(0, s.Join.rates(pieces[i-1].derivatives(1))); err != nil {
				return Curve{}, errors.Join(append(errs, under(i, err))...)
			}
		} else if i > 0 && known > 0 {
			errs = append(errs, under(i, s.snapTo(pieces[i-1].jet(1, 0)[0], typedSlack*box.Size())))
		}
		if closes {
			if err := closing.solve(s, known, pieces); err != nil {
				return Curve{}, errors.Join(append(errs, under(i, err))...)
			}
		}
		pieces = append(pieces, s.piece())
	}
	if err := errors.Join(errs...); err != nil {
		return Curve{}, err
	}
	return inSequence(pieces), nil
}

// typedSlack is the gap, as a share of a curve's size, that is put down to
// typing a computed point to six or seven digits.
const typedSlack = 2e-6

// snapTo moves the first control point onto the end of the segment before.
func (s Segment) snapTo(end r3.Vec, slack float64) error {
	if gap := vec.Dist(end, s.Points[0]); gap > slack {
		format := pointFormat(end, s.Points[0])
		return fault.At("points/0", "this segment starts at %s, but the one before ends at %s, a gap of %.4g; start it there, or use join: C0 and drop its first point",
			format(s.Points[0]), format(end), gap)
	}
	s.Points[0] = end
	return nil
}

// pointFormat picks the way to print points: without z if none has one.
func pointFormat(points ...r3.Vec) func(r3.Vec) string {
	if slices.ContainsFunc(points, func(p r3.Vec) bool { return p.Z != 0 }) {
		return vec.Format
	}
	return vec.Format2
}
