package curve

import (
	"errors"
	"slices"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// maxPieces bounds the segments of one curve, copies included.
const maxPieces = 100_000

var errEmpty = errors.New("the curve is empty; build it with a constructor such as Chain")

func (c Curve) mapped(m vec.Affine) Curve {
	pieces := slices.Clone(c.pieces)
	for i := range pieces {
		p := &pieces[i]
		p.shape = p.shape.mapped(m)
		if p.source != nil {
			s := *p.source
			s.Points = m.Points(s.Points)
			p.source = &s
		}
	}
	return Curve{pieces}
}

// Scale returns the curve with each coordinate multiplied by its factor.
func (c Curve) Scale(factors r3.Vec) Curve { return c.mapped(vec.Scaling(factors)) }

// Rotate returns the curve turned about x, then y, then z.
func (c Curve) Rotate(degrees r3.Vec) Curve { return c.mapped(vec.Rotation(degrees)) }

// Translate returns the curve moved by d.
func (c Curve) Translate(d r3.Vec) Curve { return c.mapped(vec.Translation(d)) }

// Reverse returns the curve with t running backward.
func (c Curve) Reverse() Curve {
	pieces := slices.Clone(c.pieces)
	slices.Reverse(pieces)
	for i, p := range pieces {
		pieces[i] = p.between(p.to, p.from)
	}
	return inSequence(pieces)
}

// reverse makes an uncut segment with all its shape parameters run backward.
func (s *Segment) reverse() {
	slices.Reverse(s.Points)
	if s.Basis != Fractional {
		s.Shape[0], s.Shape[1] = s.Shape[1], s.Shape[0]
		return
	}
	slices.Reverse(s.Shape)
	for i, a := range s.Shape {
		s.Shape[i] = -a
	}
}

// Split returns the curve before and after t. Each part's t starts at 0 and
// keeps the original's pace. A part that has no length is empty.
func (c Curve) Split(t float64) (before, after Curve) {
	var left, right []piece
	for _, p := range c.pieces {
		switch {
		case p.t1 <= t+1e-12:
			left = append(left, p)
		case p.t0 >= t-1e-12:
			right = append(right, p)
		default:
			a, b := p.between(p.from, p.own(t)), p.between(p.own(t), p.to)
			a.t1, b.t0 = t, t
			left, right = append(left, a), append(right, b)
		}
	}
	return inSequence(left), inSequence(right)
}

// StartAt returns a closed curve with its start moved to t.
func (c Curve) StartAt(t float64) Curve {
	before, after := c.Split(t)
	return after.then(before)
}

func (c Curve) then(next Curve) Curve { return inSequence(slices.Concat(c.pieces, next.pieces)) }

// Axis names a coordinate axis.
type Axis int

// The axes. Z comes first because it is the usual axis of a revolved body.
const (
	Z Axis = iota
	X
	Y
)

func (a Axis) String() string {
	if a < Z || a > Y {
		return "unknown"
	}
	return "zxy"[a : a+1]
}

// Mirror continues the curve with its mirror image in the X or Y axis. The
// curve must end on that axis, or else start on it, and then the image comes first.
func (c Curve) Mirror(axis Axis) (Curve, error) {
	if len(c.pieces) == 0 {
		return Curve{}, errEmpty
	}
	flip := r3.Vec{X: 1, Y: -1, Z: 1}
	if axis == Y {
		flip = r3.Vec{X: -1, Y: 1, Z: 1}
	} else if axis != X {
		return Curve{}, fault.At("mirror", "a curve is mirrored in x or y, not %v", axis)
	}
	image := c.Scale(flip).Reverse()
	switch slack := c.slack(); {
	case vec.Dist(c.last(), image.first()) <= slack:
		return c.then(image), nil
	case vec.Dist(c.first(), image.last()) <= slack:
		return image.then(c), nil
	}
	return Curve{}, fault.At("mirror", "the curve ends at %s, off the %v axis, which leaves a gap of %.4g to its mirror image; end it on the axis",
		pointFormat(c.last())(c.last()), axis, vec.Dist(c.last(), image.first()))
}

// copyTurn returns the turn that takes a curve to copy i of n.
func copyTurn(i, n int) vec.Affine { return vec.Rotation(r3.Vec{Z: 360 * float64(i) / float64(n)}) }

// Repeat returns n copies in a row, each turned 360/n degrees further about
// the z axis. Each must end where the next starts.
func (c Curve) Repeat(n int) (Curve, error) {
	switch {
	case len(c.pieces) == 0:
		return Curve{}, errEmpty
	case n < 1 || n > maxPieces/len(c.pieces):
		return Curve{}, fault.At("repeat", "repeat is %d, but must be from 1 to %d for this curve", n, maxPieces/len(c.pieces))
	case n == 1:
		return c, nil
	}
	next := copyTurn(1, n).Point(c.first())
	if gap := vec.Dist(c.last(), next); gap > c.slack() {
		format := pointFormat(c.last(), next)
		return Curve{}, fault.At("repeat", "the curve ends at %s, but its next copy starts at %s, a gap of %.4g; add closed: true to bridge it, or closed: G1 to bend into it",
			format(c.last()), format(next), gap)
	}
	pieces := make([]piece, 0, n*len(c.pieces))
	for i := range n {
		pieces = append(pieces, c.mapped(copyTurn(i, n)).pieces...)
	}
	return inSequence(pieces), nil
}

// Bridge is Repeat with a straight segment across any gap to the next copy.
// With one copy it closes the curve.
func (c Curve) Bridge(copies int) (Curve, error) {
	if len(c.pieces) > 0 && copies > 0 {
		if next := copyTurn(1, copies).Point(c.first()); vec.Dist(c.last(), next) > c.slack() {
			c = c.then(Curve{[]piece{line(c.last(), next)}})
		}
	}
	return c.Repeat(copies)
}
