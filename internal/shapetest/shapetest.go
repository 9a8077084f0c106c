// Package shapetest holds the inputs and checks that the tests of curves and
// builders share.
package shapetest

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Bases lists every basis.
var Bases = []curve.Basis{curve.Fractional, curve.GBBF, curve.GHT}

// Must returns v, and panics on a fault in a test's own input.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// XY makes flat points of pairs of numbers.
func XY(c ...float64) (points []r3.Vec) {
	for ; len(c) > 0; c = c[2:] {
		points = append(points, r3.Vec{X: c[0], Y: c[1]})
	}
	return points
}

// XYZ makes points of triples of numbers.
func XYZ(c ...float64) (points []r3.Vec) {
	for ; len(c) > 0; c = c[3:] {
		points = append(points, r3.Vec{X: c[0], Y: c[1], Z: c[2]})
	}
	return points
}

// Bezier returns a classical Bézier curve.
func Bezier(points []r3.Vec) curve.Curve { return Must(curve.Chain(curve.Segment{Points: points})) }

// Polyline returns straight segments through the points.
func Polyline(points []r3.Vec) curve.Curve { return Must(curve.Polyline(0, points...)) }

// Rectangle returns a closed rectangle centred on the origin.
func Rectangle(width, height float64) curve.Curve {
	x, y := width/2, height/2
	return Polyline(XY(-x, -y, x, -y, x, y, -x, y, -x, -y))
}

// Vase returns the profile of the reference vase.
func Vase(height, belly, cut float64) (curve.Curve, error) {
	return curve.Chain(
		curve.Segment{Points: XY(30, 0, 62, 25, 58, 70, 30, 100), Shape: []float64{0.5, belly, 0}, V: cut},
		curve.Segment{Points: XY(14, height-22, 31, height), Join: &curve.Join{Order: 2, Alpha: []float64{1.8}}})
}

// Random makes seeded inputs.
type Random struct{ *rand.Rand }

// Seeded returns the same sequence of inputs for the same seed.
func Seeded(seed uint64) Random { return Random{rand.New(rand.NewPCG(seed, 1))} }

// Between returns a number from lo to hi.
func (r Random) Between(lo, hi float64) float64 { return lo + (hi-lo)*r.Float64() }

// Near returns a point within spread of p along each axis.
func (r Random) Near(p, spread r3.Vec) r3.Vec {
	return r3.Add(p, r3.Vec{X: r.Between(-spread.X, spread.X), Y: r.Between(-spread.Y, spread.Y), Z: r.Between(-spread.Z, spread.Z)})
}

// Form returns any basis with shape parameters well inside their limits, and
// half of the time a v.
func (r Random) Form(degree int) curve.Form {
	f := curve.Form{Basis: Bases[r.IntN(len(Bases))]}
	count := map[curve.Basis]int{curve.Fractional: degree, curve.GBBF: 2, curve.GHT: 3}[f.Basis]
	for range count {
		a := r.Between(-0.45, 0.45)
		if f.Basis == curve.GBBF {
			a += 2
		}
		f.Shape = append(f.Shape, a)
	}
	if r.IntN(2) == 0 {
		f.V = r.Between(0, 1.2)
	}
	return f
}

// Segment returns a segment of any form whose points stray from the line
// between from and to by at most spread.
func (r Random) Segment(degree int, from, to, spread r3.Vec) curve.Segment {
	f := r.Form(degree)
	s := curve.Segment{Basis: f.Basis, Shape: f.Shape, V: f.V}
	for i := range degree + 1 {
		s.Points = append(s.Points, r.Near(vec.Lerp(from, to, float64(i)/float64(degree)), spread))
	}
	return s
}

// Curve returns one or two such segments, with a corner between them.
func (r Random) Curve(from, to, spread r3.Vec) curve.Curve {
	if r.IntN(2) == 0 {
		return Must(curve.Chain(r.Segment(3+r.IntN(3), from, to, spread)))
	}
	mid := vec.Lerp(from, to, 0.5)
	first, second := r.Segment(3, from, mid, spread), r.Segment(3+r.IntN(2), mid, to, spread)
	second.Join, second.Points = &curve.Join{}, second.Points[1:]
	return Must(curve.Chain(first, second))
}

// Close fails the test unless got is within tol of want.
func Close(t testing.TB, what string, got, want, tol float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tol) {
		t.Errorf("%s = %.12g, want %.12g within %g", what, got, want, tol)
	}
}

// Same fails the test unless the vector got is within tol of want.
func Same(t testing.TB, what string, got, want r3.Vec, tol float64) {
	t.Helper()
	if !(vec.Dist(got, want) <= tol) {
		t.Errorf("%s = %v, want %v within %g", what, got, want, tol)
	}
}

// Refused fails the test unless err has a fault at path that says all the words.
func Refused(t testing.TB, err error, path string, words ...string) {
	t.Helper()
	var paths []string
	for _, e := range fault.Split(err) {
		paths = append(paths, e.Path)
		found := e.Path == path
		for _, w := range words {
			found = found && strings.Contains(e.Error(), w)
		}
		if found {
			return
		}
	}
	t.Errorf("want a fault at %q that says %q, got %v at %q", path, words, err, paths)
}

// Slope returns the derivative of f at x by central differences of fourth order.
func Slope(f func(float64) r3.Vec, x float64) r3.Vec {
	const h = 1e-4
	return vec.Mix(8/(12*h), r3.Sub(f(x+h), f(x-h)), -1/(12*h), r3.Sub(f(x+2*h), f(x-2*h)))
}
