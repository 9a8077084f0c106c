package curve

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Join is a fractional join, F0 to F3. With x the derivatives by t at the end
// of the earlier segment, and y those at the start of the later one taken
// with v = 0:
//
//	x    = y
//	x'   = A1 y'
//	x''  = A1^2 y'' + A2 y'
//	x''' = A1^3 y''' + 3 A1 A2 y'' + A3 y'
//
// It is called G0 to G3 when the earlier segment has v = 0, and C0 to C3 with
// the default Alpha.
type Join struct {
	// Order is the number of derivatives that are tied, from 0 to 3.
	Order int
	// Alpha is A1, A2 and A3. Those left out are 1, 0 and 0.
	Alpha []float64
}

func (j Join) check() error {
	switch {
	case j.Order < 0 || j.Order > 3:
		return fault.At("join", "a join has order 0 to 3, not %d", j.Order)
	case len(j.Alpha) > 3:
		return fault.At("alpha", "alpha has %d values, but a join takes at most 3; remove the rest", len(j.Alpha))
	case !vec.Finite(j.Alpha...):
		return fault.At("alpha", "alpha %v is not finite; give ordinary numbers", j.Alpha)
	case len(j.Alpha) > 0 && j.Alpha[0] <= 0:
		return fault.At("alpha", "the first alpha is %g, which would stop or reverse the curve at the join; make it positive", j.Alpha[0])
	}
	return nil
}

// rates solves the join's equations for y, up to its order.
func (j Join) rates(x [4]r3.Vec) []r3.Vec {
	a := [3]float64{1, 0, 0}
	copy(a[:], j.Alpha)
	y1 := r3.Scale(1/a[0], x[1])
	y2 := r3.Scale(1/(a[0]*a[0]), vec.AddScaled(x[2], -a[1], y1))
	y3 := r3.Scale(1/(a[0]*a[0]*a[0]), r3.Sub(x[3], vec.Mix(3*a[0]*a[1], y2, a[2], y1)))
	return []r3.Vec{x[0], y1, y2, y3}[:j.Order+1]
}

// solve sets the control points at one end of s (0 or 1) so that it has the
// given point and derivatives there, with v = 0. In every basis, derivative d
// at an end depends on the nearest d+1 points only, so they follow one by one.
func (s Segment) solve(end float64, rates []r3.Vec) error {
	n := len(s.Points) - 1
	functions, err := Form{Basis: s.Basis, Shape: s.Shape}.Functions(n)
	if err != nil {
		return err
	}
	weights := functions.Append(nil, end, len(rates)-1)
	index := func(k int) int { return k + int(end)*(n-2*k) }
	for d, rest := range rates {
		for k := range d {
			rest = vec.AddScaled(rest, -weights[index(k)][d], s.Points[index(k)])
		}
		pivot := weights[index(d)][d]
		if math.Abs(pivot) < 1e-9 {
			i := s.Basis.pivotParam(n, d, end)
			return fault.At("shape", "this join is impossible: with shape parameter %s = %g, control point %d has no effect on derivative %d; change %[1]s or lower the join's order",
				s.Basis.shapeName(i), s.form().withDefaults(n).Shape[i], index(d)+1, d)
		}
		s.Points[index(d)] = r3.Scale(1/pivot, rest)
	}
	return nil
}

// pivotParam returns the shape parameter that weighs the control point d
// places from an end in derivative d there.
func (b Basis) pivotParam(degree, d int, end float64) int {
	switch {
	case b != Fractional && d == degree:
		return 1 - int(end)
	case b != Fractional:
		return int(end)
	case end == 0:
		return d - 1
	}
	return degree - d
}

func (c Closing) check() error {
	if c.Order < 0 || c.Order > 3 {
		return fault.At("closed", "a closing join has order 0 to 3, not %d", c.Order)
	}
	return nil
}

// target returns the derivatives with which the copy after first starts,
// taken with v = 0 as the later side of any join is.
func (c Closing) target(first piece) []r3.Vec {
	j := first.jet(0, c.Order)
	rate := 1 / (first.t1 - first.t0)
	if first.from == 0 {
		rate *= math.Gamma(first.power + 1)
	}
	turn := copyTurn(1, max(c.Copies, 1))
	for d := range j {
		j[d] = r3.Scale(math.Pow(rate, float64(d)), turn.Vector(j[d]))
	}
	return j[:c.Order+1]
}

// solve fills in the last points of s, of which the first known are set.
// Before holds the pieces ahead of s.
func (c Closing) solve(s Segment, known int, before []piece) error {
	if len(before) > 0 {
		if known == 0 {
			return fault.At("points", "the last segment has no start; give it points or a join")
		}
		return s.solve(1, c.target(before[0]))
	}
	if known <= c.Order {
		return fault.At("points", "closing with order %d copies the start of the curve, which takes %s, and there are %d; add points or lower the order",
			c.Order, fault.Count(c.Order+1, "point"), known)
	}
	return s.solve(1, c.target(s.piece()))
}

// Close returns the curve closed by a smooth join, as Loop does for segments.
// If the curve ends in an arc or a formula, a new segment makes the join.
func (c Curve) Close(closing Closing) (Curve, error) {
	if err := closing.check(); err != nil {
		return Curve{}, err
	}
	if len(c.pieces) == 0 {
		return Curve{}, errEmpty
	}
	target := closing.target(c.pieces[0])
	keep := len(c.pieces) - 1
	tail := c.pieces[keep]
	var start Jet
	copy(start[:], target)
	slack, size := c.slack(), c.bounds().Size()
	if agreement(tail.jet(1, 3), start, slack, size) >= closing.Order {
		return c.Repeat(max(closing.Copies, 1))
	}
	s, ok := tail.asSegment()
	inner := 0 // the order to which the tail meets the piece before it
	if keep > 0 {
		inner = max(agreement(c.pieces[keep-1].jet(1, 3), tail.jet(0, 3), slack, size), 0)
	}
	// A higher degree changes the tail's derivatives, so its start is solved again.
	held := tail.jet(0, inner)
	if ok = ok && inner < len(s.Points) && (keep > 0 || closing.Order < len(s.Points)); ok {
		s.Points = append(s.Points, make([]r3.Vec, closing.Order+1)...)
		s.Shape = s.form().withDefaults(len(s.Points) - 1).Shape
	} else {
		keep++
		s = Segment{Points: make([]r3.Vec, 2*closing.Order+2)}
		inner, held = closing.Order, tail.jet(1, closing.Order)
	}
	if inner > 1 || !ok {
		if err := s.solve(0, held[:inner+1]); err != nil {
			return Curve{}, fault.Under("closed", err)
		}
	}
	if err := s.solve(1, target); err != nil {
		return Curve{}, fault.Under("closed", err)
	}
	if len(c.pieces) == 1 && ok {
		// Lengthening the only segment moved the start that it must meet.
		if err := closing.solve(s, len(s.Points)-closing.Order-1, nil); err != nil {
			return Curve{}, err
		}
	}
	return inSequence(append(c.pieces[:keep:keep], s.piece())).Repeat(max(closing.Copies, 1))
}

// agreement returns the order, up to 3, to which the jets x and y draw the same
// shape whatever their parameters, or -1 if they are at different points.
// Slack and size are those of the curve.
func agreement(x, y Jet, slack, size float64) int {
	if vec.Dist(x[0], y[0]) > slack {
		return -1
	}
	a, b := x.byLength(), y.byLength()
	for d := 1; d <= 3; d++ {
		if !(vec.Dist(a[d], b[d]) <= 1e-8*(vec.Len(a[d])+math.Pow(size, float64(1-d)))) {
			return d - 1
		}
	}
	return 3
}

// asSegment returns an uncut piece as a segment that runs the piece's way.
func (p piece) asSegment() (Segment, bool) {
	if p.source == nil || p.power != 1 || math.Abs(p.dx) != 1 {
		return Segment{}, false
	}
	s := p.source.clone()
	if p.dx < 0 {
		s.reverse()
	}
	return s, true
}
