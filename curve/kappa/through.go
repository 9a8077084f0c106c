// Package kappa builds curves whose curvature peaks where the designer says:
// at given points ([Through]), or at the joints of a chain ([Peak]).
package kappa

import (
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

const maxPoints = 500

// Through returns the kappa-curve through the points, after Yan, Schiller,
// Wilensky, Carr and Schaefer (SIGGRAPH 2017). Each point but the ends of an
// open curve has one quadratic segment, whose curvature peaks there. Tangent
// and unsigned curvature are continuous, but for the joints of a stretch that
// is straight. Curvature has no local maximum away from the points. A gentle
// bend beside a much sharper one may have none of its own: its point then
// ends its segment, on the flank of the other's peak.
//
// Repeated points count once. The curve is closed if its last point is its first.
func Through(points []r3.Vec, closed bool) (curve.Curve, error) {
	if !vec.AllFinite(points...) {
		return curve.Curve{}, fault.At("through", "a point is not finite; give ordinary numbers")
	}
	box := vec.Bounds(points...)
	same := func(a, b r3.Vec) bool { return vec.Dist(a, b) <= 1e-9*box.Size() }
	p := slices.CompactFunc(slices.Clone(points), same)
	if len(p) > 2 && same(p[0], p[len(p)-1]) {
		p, closed = p[:len(p)-1], true
	}
	switch {
	case len(p) > maxPoints:
		return curve.Curve{}, fault.At("through", "there are %d points, and the limit is %d; put them in a point list and use file, which fits them", len(p), maxPoints)
	case len(p) < 2 || closed && len(p) < 3:
		return curve.Curve{}, fault.At("through", "a curve needs 2 different points, or 3 if closed, and this has %d; add points", len(p))
	case len(p) == 2:
		return curve.Chain(curve.Segment{Points: p})
	}
	if !closed && inLine(p, 1e-9*box.Size()) {
		return curve.Polyline(0, p...)
	}
	s := newSpline(p, closed, box.Size())
	if worst, ok := s.settle(); !ok {
		format := vec.Format
		if box.Min.Z == 0 && box.Max.Z == 0 {
			format = vec.Format2
		}
		return curve.Curve{}, fault.At("through", "no curve was found whose curvature peaks at %s; move that point, or space the points round it more evenly", format(s.points[worst]))
	}
	segments := make([]curve.Segment, len(s.points))
	for i := range segments {
		segments[i].Points = []r3.Vec{s.joint(i - 1), s.control[i], s.joint(i)}
	}
	return curve.Chain(segments...)
}

func inLine(p []r3.Vec, slack float64) bool {
	for i := 2; i < len(p); i++ {
		if vec.SegmentDist(p[i-1], p[i-2], p[i]) > slack {
			return false
		}
	}
	return true
}
