package kappa

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// edge keeps each point just inside its segment.
const edge = 1e-7

// spline is the unknowns of a kappa-curve. Segment i has the middle control
// point control[i], and passes through points[i] at t[i]. It ends a share
// lambda[i] of the way to the next middle control point.
type spline struct {
	points, control []r3.Vec
	t, lambda       []float64 // the two halves of unknowns
	unknowns        []float64
	closed          bool
	first, last     r3.Vec // of an open curve
	size            float64
}

func newSpline(p []r3.Vec, closed bool, size float64) *spline {
	s := &spline{points: p, closed: closed, first: p[0], last: p[len(p)-1], size: size}
	if !closed {
		s.points = p[1 : len(p)-1]
	}
	s.control = slices.Clone(s.points)
	s.unknowns = make([]float64, 2*len(s.points))
	s.t, s.lambda = s.unknowns[:len(s.points)], s.unknowns[len(s.points):]
	return s
}

func (s *spline) wrap(i int) int { return (i + len(s.points)) % len(s.points) }

// joint returns the end of segment i, for i from -1.
func (s *spline) joint(i int) r3.Vec {
	switch {
	case !s.closed && i < 0:
		return s.first
	case !s.closed && i == len(s.points)-1:
		return s.last
	}
	return vec.Lerp(s.control[s.wrap(i)], s.control[s.wrap(i+1)], s.lambda[s.wrap(i)])
}

// balance returns the lambda that gives segment i and the next the same
// unsigned curvature at their joint.
func (s *spline) balance(i int) float64 {
	a, b := s.control[i], s.control[s.wrap(i+1)]
	// The floor keeps a straight segment from taking all of the leg, and
	// leaving its neighbour a cusp.
	floor := 1e-13 * s.size * s.size
	before := math.Sqrt(vec.Len(vec.Normal(s.joint(i-1), a, b)) + floor)
	after := math.Sqrt(vec.Len(vec.Normal(a, b, s.joint(i+1))) + floor)
	return vec.Clamp(before/(before+after), 1e-5, 1-1e-5)
}

// peakAt returns the t at which a quadratic from a to b passes through p at
// its peak of curvature. It is the one root in [0, 1] of a cubic.
func peakAt(a, p, b r3.Vec) float64 {
	chord, back := r3.Sub(b, a), r3.Sub(a, p)
	c3, c2, c0 := r3.Dot(chord, chord), 3*r3.Dot(chord, back), -r3.Dot(back, back)
	c1 := r3.Dot(vec.AddScaled(vec.Neg(chord), 2, back), back)
	lo, hi := 0.0, 1.0
	for range 50 {
		if t := (lo + hi) / 2; ((c3*t+c2)*t+c1)*t+c0 < 0 {
			lo = t
		} else {
			hi = t
		}
	}
	return vec.Clamp((lo+hi)/2, edge, 1-edge)
}

// vertex returns the t at which a quadratic's curvature is highest.
func vertex(a, control, b r3.Vec) float64 {
	leg := r3.Sub(a, control)
	second := r3.Add(leg, r3.Sub(b, control))
	if vec.Len(second) < 1e-9*vec.Len(leg) {
		return 0.5
	}
	return vec.Clamp(r3.Dot(leg, second)/r3.Dot(second, second), edge, 1-edge)
}

// interpolate solves for the control points that put each point at its t.
// The system is tridiagonal but for two corners, so the solution is a sum of
// those for the points and for each corner (Woodbury's identity).
func (s *spline) interpolate() bool {
	n := len(s.points)
	below, diagonal, above := make([]float64, n), make([]float64, n), make([]float64, n)
	right := mat.NewDense(n, 5, nil)
	for i, p := range s.points {
		t, before, after := s.t[i], s.lambda[s.wrap(i-1)], s.lambda[i]
		start, end := (1-t)*(1-t), t*t
		p = r3.Sub(p, s.first)
		if !s.closed && i == 0 {
			start = 0
		}
		if !s.closed && i == n-1 {
			p, end = vec.AddScaled(p, -end, r3.Sub(s.last, s.first)), 0
		}
		below[i], diagonal[i], above[i] = start*(1-before), start*before+2*t*(1-t)+end*(1-after), end*after
		copy(right.RawRowView(i), []float64{p.X, p.Y, p.Z})
	}
	right.Set(0, 3, below[0])
	right.Set(n-1, 4, above[n-1])
	var x mat.Dense
	if mat.NewTridiag(n, below[1:], diagonal, above[:n-1]).SolveTo(&x, false, right) != nil {
		return false
	}
	plain := func(i int) r3.Vec { return r3.Vec{X: x.At(i, 0), Y: x.At(i, 1), Z: x.At(i, 2)} }
	// control[i] = plain(i) - x[i,3] last - x[i,4] first, also for those two.
	a, b, c, d := 1+x.At(0, 4), x.At(0, 3), x.At(n-1, 4), 1+x.At(n-1, 3)
	det := a*d - b*c
	first, last := vec.Mix(d/det, plain(0), -b/det, plain(n-1)), vec.Mix(a/det, plain(n-1), -c/det, plain(0))
	for i := range s.control {
		s.control[i] = r3.Add(s.first, r3.Sub(plain(i), vec.Mix(x.At(i, 3), last, x.At(i, 4), first)))
	}
	return vec.AllFinite(s.control...)
}
