package surface

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Curvature is how a surface bends at a point. It is positive where the
// surface bulges toward its normal, and infinite where it is unbounded.
type Curvature struct {
	K1, K2   float64 // the principal curvatures, K1 >= K2
	Gaussian float64 // K1 K2
	Mean     float64 // (K1 + K2) / 2
}

// Flipped returns the curvature for the opposite normal.
func (c Curvature) Flipped() Curvature { return Curvature{0 - c.K2, 0 - c.K1, c.Gaussian, 0 - c.Mean} }

// Tightest returns the larger magnitude of the principal curvatures.
func (c Curvature) Tightest() float64 { return max(c.K1, -c.K2) }

// Class is the kind of a point of a surface.
type Class int

// The classes of points.
const (
	Planar     Class = iota // flat
	Parabolic               // bent one way only, like a cylinder
	Elliptic                // a dome or a bowl
	Hyperbolic              // a saddle
)

func (c Class) String() string {
	if c < Planar || c > Hyperbolic {
		return "unknown"
	}
	return [...]string{"planar", "parabolic", "elliptic", "hyperbolic"}[c]
}

// Class returns the kind of the point. A principal curvature counts as none
// if its magnitude is at most flat.
func (c Curvature) Class(flat float64) Class {
	switch {
	case c.Tightest() <= flat:
		return Planar
	case min(math.Abs(c.K1), math.Abs(c.K2)) <= flat:
		return Parabolic
	case (c.K1 > 0) == (c.K2 > 0):
		return Elliptic
	}
	return Hyperbolic
}

// curvature returns the curvature toward S_s x S_t, and that vector's length.
// It writes the shape operator in an orthonormal frame, where the principal
// curvatures keep all their digits even when they are nearly equal.
func (j *Jet) curvature() (c Curvature, area float64) {
	n := r3.Cross(j.S, j.T)
	area = vec.Len(n)
	ss, st, tt := -r3.Dot(j.SS, n)/area, -r3.Dot(j.ST, n)/area, -r3.Dot(j.TT, n)/area
	e := r3.Dot(j.S, j.S)
	lean := r3.Dot(j.S, j.T) / e
	along, twist, across := ss/e, (st-lean*ss)/area, (tt-lean*(2*st-lean*ss))*e/(area*area)
	mean, half := (along+across)/2, (along-across)/2
	spread := math.Sqrt(half*half + twist*twist)
	return Curvature{mean + spread, mean - spread, along*across - twist*twist, mean}, area
}

// CurvatureAt returns the curvature of piece (i, j) at (s, t), for the normal
// S_s x S_t. At a pole, or on an edge where a curve is at rest, it is the
// limit from inside the piece. It is NaN where the piece has no area.
func CurvatureAt(sf Surface, i, j int, s, t float64) Curvature {
	jet := sf.Jet(i, j, s, t, 2)
	c, area := jet.curvature()
	regular := vec.Finite(c.K1, c.K2)
	inward := func(x float64) float64 {
		if min(x, 1-x) > 1e-5 {
			return 0
		}
		return math.Copysign(1, 0.5-x)
	}
	ds, dt := inward(s), inward(t)
	if ds == 0 && dt == 0 {
		if regular {
			return c
		}
		ds, dt = 0.5-s+0.125, 0.5-t+0.125
	}
	if regular {
		if inside := sf.Jet(i, j, s+0.01*ds, t+0.01*dt, 1); area > 0.01*vec.Len(r3.Cross(inside.S, inside.T)) {
			return c
		}
	}
	var near [3]Curvature
	for k, step := range [3]float64{1e-3, 5e-4, 2.5e-4} {
		jet = sf.Jet(i, j, s+step*ds, t+step*dt, 2)
		near[k], _ = jet.curvature()
	}
	// Below this, a curvature is rounding error.
	noise := 1e-6*near[0].Tightest() + 1e-6/(vec.Len(jet.S)+vec.Len(jet.T))
	return Curvature{
		K1:       limit(near[0].K1, near[1].K1, near[2].K1, noise),
		K2:       limit(near[0].K2, near[1].K2, near[2].K2, noise),
		Gaussian: limit(near[0].Gaussian, near[1].Gaussian, near[2].Gaussian, noise*max(near[0].Tightest(), 1e6*noise)/1e3),
		Mean:     limit(near[0].Mean, near[1].Mean, near[2].Mean, noise),
	}
}

// limit extrapolates values at distances h, h/2 and h/4 to distance 0
// (Richardson). If their steps do not shrink, they grow without bound.
func limit(a, b, c, noise float64) float64 {
	switch {
	case math.Abs(c) < noise/1e3:
		return 0
	case math.Abs(c-b) > max(0.99*math.Abs(b-a), noise, 1e-3*math.Abs(c)):
		return math.Copysign(math.Inf(1), c-b)
	}
	return (a - 6*b + 8*c) / 3
}
