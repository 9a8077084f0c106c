package curve

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Basis is a family of blending functions with shape parameters.
type Basis int

const (
	// Fractional is the basis of Said Mad Zain, Misro and Miura (Mathematics
	// 9(17):2141, 2021). Degree n has n shape parameters, zero by default.
	Fractional Basis = iota
	// GBBF is the basis of Ameer, Abbas, Abdeljawad and Nazir (2022). Its
	// shape parameters are lambda and mu in [0, 3], both 2 by default.
	GBBF
	// GHT is the trigonometric basis of BiBi, Abbas, Miura and Misro (2020).
	// Its shape parameters are nu, beta and gamma in [-1, 1], zero by default.
	GHT
)

// MaxDegree is the highest degree of a segment, and of a patch in each direction.
const MaxDegree = 60

// maxV keeps D(1) = 1/Gamma(v+2), the share of the curve that is left, above 1e-9.
const maxV = 10

func (b Basis) String() string {
	switch b {
	case Fractional:
		return "fractional"
	case GBBF:
		return "gbbf"
	case GHT:
		return "ght"
	}
	return "Basis(" + strconv.Itoa(int(b)) + ")"
}

// defaults returns the shape parameters that a degree has unless given.
func (b Basis) defaults(degree int) []float64 {
	switch b {
	case GBBF:
		return []float64{2, 2}
	case GHT:
		return make([]float64, 3)
	}
	return make([]float64, degree)
}

// Limits returns the range in which shape parameter i, counted from 0, keeps
// a segment of the given degree inside the hull of its control points.
func (b Basis) Limits(degree, i int) (lo, hi float64) {
	switch b {
	case GBBF:
		return 0, 3
	case GHT:
		return -1, 1
	}
	return -float64(degree - i), float64(i + 1)
}

// shapeName returns the papers' name for shape parameter i, counted from 0.
func (b Basis) shapeName(i int) string {
	switch b {
	case GBBF:
		return []string{"lambda", "mu"}[i]
	case GHT:
		return []string{"nu", "beta", "gamma"}[i]
	}
	return "a" + strconv.Itoa(i+1)
}

// Form is how control points are blended: all of a segment but its points.
// The zero Form gives a classical Bézier curve.
type Form struct {
	Basis Basis
	// Shape holds the shape parameters, or nil for the defaults.
	Shape []float64
	// V is the fractional parameter. It cuts the curve off at 1/Gamma(V+2).
	V float64
}

// check returns every fault of the form at a degree.
func (f Form) check(degree int) error {
	switch {
	case f.Basis < Fractional || f.Basis > GHT:
		return fault.At("basis", "unknown basis %d; use Fractional, GBBF or GHT", f.Basis)
	case degree < 1:
		return fault.At("points", "a segment needs at least 2 control points, and this has %d; add points", degree+1)
	case degree > MaxDegree:
		return fault.At("points", "%d control points make degree %d, and the limit is %d; split the curve into segments", degree+1, degree, MaxDegree)
	case degree < 2 && f.Basis != Fractional:
		return fault.At("points", "the %v basis needs at least 3 control points, and this has 2; add a point or use the fractional basis", f.Basis)
	}
	var errs []error
	if want := len(f.Basis.defaults(degree)); f.Shape != nil && len(f.Shape) != want {
		errs = append(errs, fault.At("shape", "shape has %s, but the %v basis takes %d for %d control points (computed ones count too); give %d or leave shape out",
			fault.Count(len(f.Shape), "value"), f.Basis, want, degree+1, want))
	}
	if !vec.Finite(f.Shape...) {
		errs = append(errs, fault.At("shape", "shape %v is not finite; give ordinary numbers", f.Shape))
	}
	if !(f.V >= 0 && f.V <= maxV) {
		errs = append(errs, fault.At("v", "v is %g, but must be from 0 to %d; 0 keeps the whole curve, and 1 its first half", f.V, maxV))
	}
	return errors.Join(errs...)
}

// withDefaults returns the form with its own copy of every shape parameter.
func (f Form) withDefaults(degree int) Form {
	shape := f.Basis.defaults(degree)
	copy(shape, f.Shape)
	f.Shape = shape
	return f
}

// Warnings describes each shape parameter that lies outside its limits at a
// degree. Such a curve is well defined, but may leave its control polygon's hull.
func (f Form) Warnings(degree int) []string {
	if f.check(degree) != nil {
		return nil
	}
	var all []string
	for i, a := range f.Shape {
		if lo, hi := f.Basis.Limits(degree, i); a < lo || a > hi {
			all = append(all, fmt.Sprintf("shape parameter %s = %g is outside %g to %g, so the curve may leave its control polygon",
				f.Basis.shapeName(i), a, lo, hi))
		}
	}
	return all
}

// cut returns D(1), where v ends the uncut curve.
func (f Form) cut() float64 { return 1 / math.Gamma(f.V+2) }

// blend returns the shape that a checked form, with all its shape parameters,
// makes of the points. Its parameter is the regular one, u = D/D(1).
func (f Form) blend(p []r3.Vec) shape {
	n := len(p) - 1
	if f.Basis == GHT {
		return newGHT(p, f.Shape, f.cut())
	}
	// Both other bases are classical curves of degree n+1 in D.
	q := make([]r3.Vec, n+2)
	q[0], q[n+1] = p[0], p[n]
	for i := 1; i <= n; i++ {
		q[i] = vec.AddScaled(p[i-1], f.share(n, i), r3.Sub(p[i], p[i-1]))
	}
	if f.V > 0 {
		q = leftPart(q, f.cut())
	}
	return newBezier(q)
}

// share returns how far along leg i of the control polygon Q_i lies:
// Q_i = ((i - a_i) P_{i-1} + (n+1-i+a_i) P_i) / (n+1).
func (f Form) share(n, i int) float64 { return (float64(n+1-i) + f.slide(n, i)) / float64(n+1) }

// slide returns a_i, which slides Q_i along leg i of the control polygon.
//
// A gBBF quadratic is the fractional one with a = (lambda-2, 2-mu). Raising it
// to degree n multiplies by Bernstein polynomials of degree n-2, which shares
// those two out over the legs in binomial proportion.
func (f Form) slide(n, i int) float64 {
	if f.Basis == Fractional {
		return f.Shape[i-1]
	}
	share := ((f.Shape[0]-2)*binomial(n-2, i-1) + (2-f.Shape[1])*binomial(n-2, i-2)) / binomial(n+1, i)
	return share * float64(n+1)
}

func binomial(n, k int) float64 {
	if k < 0 || k > n {
		return 0
	}
	c := 1.0
	for i := 1; i <= k; i++ {
		c = c * float64(n-k+i) / float64(i)
	}
	return c
}
