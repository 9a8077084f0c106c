package fit

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// joint is an end of a segment: a point, with the derivatives there that the
// segment must match up to order.
type joint struct {
	p, d1, d2 r3.Vec
	order     int
}

// span is the task of fitting one segment from a joint along samples.
//
// Its unknowns are, in this order: the degree's shape parameters; the speed at
// the start and its rate, as far as the joint's order goes; and the free
// control points. Lengths among them are in units of the span's length.
type span struct {
	start joint
	// end is where the segment must end, or nil if at the last sample.
	end     *joint
	samples samples
	dim     int
	length  float64
	x       []float64
	// feet holds the t of the curve's point nearest to each sample.
	feet []float64
}

// Speeds at the start, in lengths of the span, beyond which a segment would hook.
const slowest, fastest = 0.2, 3

// degree is 3, unless joins compute more than four points.
func (s *span) degree() int {
	if s.end != nil {
		return max(3, s.start.order+s.end.order+1)
	}
	return 3
}

// free returns the range of the control points that no joint settles.
func (s *span) free() (first, end int) {
	if s.end != nil {
		return s.start.order + 1, s.degree() - s.end.order
	}
	return s.start.order + 1, s.degree() + 1
}

// limits returns the range of unknown k. Shape parameters keep well inside
// theirs, toward whose ends the control points fly off and a join has no solution.
func (s *span) limits(k int) (lo, hi float64) {
	switch n := s.degree(); {
	case k < n:
		return 0.6 * float64(max(k-n, -2)), 0.6 * float64(min(k+1, 2))
	case k == n && s.start.order > 0:
		return slowest, fastest
	}
	return -20, 20
}

// startRates returns the segment's first two derivatives at its start.
func (s *span) startRates(x []float64) (d1, d2 r3.Vec) {
	n, tangent := s.degree(), vec.Unit(s.start.d1)
	d1 = r3.Scale(x[n]*s.length, tangent)
	if s.start.order > 1 {
		across := r3.Scale(r3.Dot(d1, d1)/r3.Dot(s.start.d1, s.start.d1), vec.Reject(s.start.d2, tangent))
		d2 = vec.AddScaled(across, x[n+1]*s.length, tangent)
	}
	return d1, d2
}

// polygon is the control points of a segment.
type polygon [6]r3.Vec

// slide returns the share of leg i at which the classical control point Q_i lies.
func slide(n, i int, a float64) float64 { return (float64(n+1-i) + a) / float64(n+1) }

// polygon returns the control points for the unknowns x.
func (s *span) polygon(x []float64) (p polygon) {
	n := s.degree()
	m := float64(n + 1)
	// fromEnd sets the points next to an end, given the derivatives that lead
	// away from it and the shares of the first two legs.
	fromEnd := func(j joint, d1, d2 r3.Vec, at, step int, w1, w2 float64) {
		p[at] = j.p
		if j.order > 0 {
			p[at+step] = vec.AddScaled(j.p, 1/(m*w1), d1)
		}
		if j.order > 1 {
			q2 := r3.Add(j.p, vec.Mix(2/m, d1, 1/(m*(m-1)), d2))
			p[at+2*step] = vec.Lerp(p[at+step], q2, 1/w2)
		}
	}
	d1, d2 := s.startRates(x)
	fromEnd(s.start, d1, d2, 0, 1, slide(n, 1, x[0]), slide(n, 2, x[1]))
	if s.end != nil {
		fromEnd(*s.end, vec.Neg(s.end.d1), s.end.d2, n, -1, 1-slide(n, n, x[n-1]), 1-slide(n, n-1, x[n-2]))
	}
	rest := x[n+s.start.order:]
	for i, end := s.free(); i < end; i, rest = i+1, rest[s.dim:] {
		var c [3]float64
		copy(c[:s.dim], rest)
		p[i] = vec.AddScaled(s.start.p, s.length, r3.Vec{X: c[0], Y: c[1], Z: c[2]})
	}
	return p
}

// appendPoint appends the unknowns of a free control point.
func (s *span) appendPoint(x []float64, p r3.Vec) []float64 {
	d := r3.Scale(1/s.length, r3.Sub(p, s.start.p))
	return append(x, []float64{d.X, d.Y, d.Z}[:s.dim]...)
}

// classical appends the classical Bézier curve, one degree higher, that a
// fractional segment with v = 0 is.
func classical(q bez.Curve, p []r3.Vec, shape []float64) bez.Curve {
	n := len(p) - 1
	q = append(q, p[0])
	for i := 1; i <= n; i++ {
		q = append(q, vec.Lerp(p[i-1], p[i], slide(n, i, shape[i-1])))
	}
	return append(q, p[n])
}

func (s *span) curve(q bez.Curve, x []float64) bez.Curve {
	p := s.polygon(x)
	return classical(q, p[:s.degree()+1], x)
}

// measure moves the feet to the curve, and returns each sample's distance from
// it as a share of its tolerance.
func (s *span) measure(q bez.Curve) (shares []float64, worst float64) {
	shares = make([]float64, len(s.samples))
	for i, sm := range s.samples {
		if i < len(s.samples)-1 {
			s.feet[i] = q.Nearest(sm.p, s.feet[i])
		}
		shares[i] = vec.Dist(q.At(s.feet[i]), sm.p) / sm.tol
	}
	return shares, slices.Max(shares)
}

// behaves reports whether a measured curve stays by the samples between their
// feet, and has no cusp or curl.
func (s *span) behaves(q bez.Curve) bool {
	const steps = 32
	from, t := sample{p: s.start.p}, 0.0
	for i, to := range s.samples {
		for t += 1.0 / steps; t < s.feet[i]; t += 1.0 / steps {
			if vec.SegmentDist(q.At(t), from.p, to.p) > 1.4*max(from.tol, to.tol) {
				return false
			}
		}
		from, t = to, s.feet[i]
	}
	total := 0.0
	_, last, _ := q.Jet(0)
	for k := 1.0; k <= steps; k++ {
		_, d1, _ := q.Jet(k / steps)
		angle := vec.Angle(last, d1)
		if total, last = total+angle, d1; !(angle < vec.Radians(40)) || vec.Len(d1) < 0.03*s.length {
			return false
		}
	}
	return total < vec.Radians(300)
}
