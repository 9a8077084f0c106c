package fit

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// placeFor returns the last decimal place that coordinates need at a tolerance.
func placeFor(tol float64) int { return magnitude(tol / 4) }

// rounded returns a solved span as a segment with the fewest digits that keep
// it within tolerance, and the curve that this makes. A segment that opens
// the chain lists all its points.
func (s *span) rounded(opens bool) (curve.Segment, bez.Curve) {
	tol := math.Inf(1)
	for _, sm := range s.samples {
		tol = min(tol, sm.tol)
	}
	for extra := 0; ; extra++ {
		// A change of 1 in a shape parameter moves the curve by a 30th of its length or so.
		segment, q := s.roundTo(placeFor(tol)-extra, min(magnitude(4*tol/s.length), -1)-extra, opens)
		if _, worst := s.measure(q); worst <= 0.999 && s.behaves(q) || extra == 8 {
			return segment, q
		}
	}
}

// roundTo rounds lengths and pure numbers at the given powers of ten.
func (s *span) roundTo(lengths, numbers int, opens bool) (curve.Segment, bez.Curve) {
	n, p := s.degree(), s.polygon(s.x)
	x := make([]float64, n, maxUnknowns)
	for k := range x {
		x[k] = round(s.x[k], numbers)
	}
	var segment curve.Segment
	if slices.ContainsFunc(x, func(a float64) bool { return a != 0 }) {
		segment.Shape = slices.Clone(x)
	}
	first, end := s.free()
	if opens {
		first = 1
	}
	for i := first; i < end; i++ {
		p[i] = roundPoint(p[i], lengths)
	}
	if s.end != nil && s.end.order == 0 {
		end++
	}
	if opens {
		segment.Points = slices.Clone(p[:end])
		return segment, classical(nil, p[:n+1], x)
	}
	segment.Points = slices.Clone(p[first:end])
	segment.Join = &curve.Join{Order: s.start.order}
	segment.Join.Alpha, x = s.roundJoin(x, numbers)
	for i, end := s.free(); i < end; i++ {
		x = s.appendPoint(x, p[i])
	}
	return segment, s.curve(nil, x)
}

// roundJoin returns the join's alpha, and appends the unknowns that it stands for.
func (s *span) roundJoin(x []float64, place int) (alpha, _ []float64) {
	if s.start.order == 0 {
		return nil, x
	}
	// Along the tangent, x' = A1 y' and x'' = A1^2 y'' + A2 y'.
	n, speed := s.degree(), vec.Len(s.start.d1)
	a1 := speed / (s.x[n] * s.length)
	a1 = round(a1, magnitude(a1)+place)
	x = append(x, speed/a1/s.length)
	if s.start.order == 1 {
		return []float64{a1}, x
	}
	rate := r3.Dot(s.start.d2, s.start.d1) / speed / s.length
	a2 := round((rate-a1*a1*s.x[n+1])/x[n], magnitude(3*a1*a1)+place)
	return []float64{a1, a2}, append(x, (rate-a2*x[n])/(a1*a1))
}
