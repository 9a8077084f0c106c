package curve_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

var spread = r3.Vec{X: 2, Y: 4, Z: 4}

// byLength returns the point and three derivatives by arc length, which do
// not depend on the parameter.
func byLength(j curve.Jet) [4]r3.Vec {
	v := vec.Len(j[1])
	tangent := r3.Scale(1/v, j[1])
	dv := r3.Dot(tangent, j[2])
	ddv := (r3.Norm2(j[2]) + r3.Dot(j[1], j[3]) - dv*dv) / v
	bend := r3.Scale(1/(v*v), vec.Reject(j[2], tangent))
	return [4]r3.Vec{j[0], tangent, bend, r3.Scale(1/(v*v*v), r3.Sub(j[3], vec.Mix(3*v*dv, bend, ddv, tangent)))}
}

// meets checks that piece i of c runs into piece k to an order.
func meets(t *testing.T, c curve.Curve, i, k, order int) {
	t.Helper()
	x, y := byLength(c.PieceJet(i, 1, 3)), byLength(c.PieceJet(k, 0, 3))
	for d := range order + 1 {
		st.Same(t, fmt.Sprintf("derivative %d by length after piece %d", d, i), y[d], x[d], 1e-8*(1+vec.Len(x[d])))
	}
}

func TestJoinsHoldTheirEquations(t *testing.T) {
	r := st.Seeded(2)
	for range 400 {
		order := r.IntN(4)
		first := r.Segment(2+r.IntN(5), r3.Vec{}, r3.Vec{X: 30}, spread)
		second := r.Segment(max(order, 2)+r.IntN(3), r3.Vec{X: 30}, r3.Vec{X: 60}, spread)
		a := []float64{r.Between(0.4, 2.5), r.Between(-1, 1), r.Between(-1, 1)}
		second.Join, second.Points = &curve.Join{Order: order, Alpha: a}, second.Points[order+1:]
		c := st.Must(curve.Chain(first, second))
		meets(t, c, 0, 1, order)

		uncut := c.Segments()[1]
		uncut.V = 0
		x, y := st.Must(curve.Chain(first)).Derivatives(1), st.Must(curve.Chain(uncut)).Derivatives(0)
		want := []r3.Vec{y[0], r3.Scale(a[0], y[1]), vec.Mix(a[0]*a[0], y[2], a[1], y[1]),
			vec.AddScaled(vec.Mix(a[0]*a[0]*a[0], y[3], 3*a[0]*a[1], y[2]), a[2], y[1])}
		for d := range order + 1 {
			st.Same(t, fmt.Sprint("equation ", d), x[d], want[d], 1e-9*(1+vec.Len(x[d])))
		}
	}
}

func TestClosingJoinsHoldTheirOrder(t *testing.T) {
	r := st.Seeded(3)
	for range 300 {
		closing := curve.Closing{Order: r.IntN(4), Copies: 1 + r.IntN(3)}
		var segments []curve.Segment
		if r.IntN(2) == 0 {
			segments = append(segments, r.Segment(3+r.IntN(2), r3.Vec{X: 30}, r3.Vec{X: 30, Y: 30}, spread))
		}
		last := r.Segment(4+closing.Order+1, r3.Vec{X: 30, Y: 30}, r3.Vec{X: -30}, spread)
		last.Points, last.V = last.Points[:5], 0
		if len(segments) > 0 {
			last.Join = &curve.Join{Order: r.IntN(4)}
			last.Points = last.Points[last.Join.Order+1:]
		}
		c := st.Must(curve.Loop(closing, append(segments, last)...))
		n := len(segments) + 1
		if !c.Closed() || c.Pieces() != n*closing.Copies {
			t.Fatalf("%+v: closed %v with %d pieces", closing, c.Closed(), c.Pieces())
		}
		meets(t, c, n-1, n%c.Pieces(), closing.Order)
		if last.Join != nil {
			meets(t, c, 0, 1, last.Join.Order)
		}
	}
}

func TestCloseKeepsEveryJoinOfAFinishedCurve(t *testing.T) {
	r := st.Seeded(4)
	for trial := range 400 {
		closing := curve.Closing{Order: r.IntN(4), Copies: 1 + r.IntN(2)}
		var open curve.Curve
		inner := -1
		switch trial % 4 {
		case 0:
			open = st.Must(curve.Arc(10, 0, 100))
		case 1:
			open = st.Must(curve.Chain(r.Segment(2+r.IntN(3), r3.Vec{X: 30}, r3.Vec{Y: 30}, spread)))
		default:
			inner = r.IntN(4)
			second := r.Segment(4, r3.Vec{Y: 30}, r3.Vec{X: -30}, spread)
			second.Join, second.Points = &curve.Join{Order: inner}, second.Points[inner+1:]
			open = st.Must(curve.Chain(r.Segment(3, r3.Vec{X: 30}, r3.Vec{Y: 30}, spread), second))
		}
		if r.IntN(2) == 0 {
			open = open.Reverse()
		}
		c := st.Must(open.Close(closing))
		n := c.Pieces() / closing.Copies
		meets(t, c, n-1, n%c.Pieces(), closing.Order)
		if inner >= 0 {
			meets(t, c, 0, 1, inner)
		}
		if n > open.Pieces() {
			meets(t, c, n-2, n-1, closing.Order)
		}
		if t.Failed() {
			t.Fatalf("trial %d: %+v", trial, closing)
		}
	}
}

func TestBadInputIsLocated(t *testing.T) {
	chain := func(s ...curve.Segment) error { _, err := curve.Chain(s...); return err }
	second := func(_ curve.Curve, err error) error { return err }
	first := curve.Segment{Points: arch}
	end := st.XY(9, 9)
	for _, c := range []struct {
		err        error
		path, word string
	}{
		{chain(), "segments", "has 0"},
		{chain(curve.Segment{Points: arch[:1]}), "segments/0/points", "at least 2"},
		{chain(curve.Segment{Points: make([]r3.Vec, 62)}), "segments/0/points", "limit is 60"},
		{chain(curve.Segment{Points: arch[:2], Basis: curve.GHT}), "segments/0/points", "at least 3"},
		{chain(curve.Segment{Points: arch, Basis: 7}), "segments/0/basis", "unknown"},
		{chain(curve.Segment{Points: arch, Shape: []float64{1}, V: -1}), "segments/0/shape", "takes 3"},
		{chain(curve.Segment{Points: arch, Shape: []float64{1}, V: -1}), "segments/0/v", "v is -1"},
		{chain(curve.Segment{Points: arch, V: math.NaN()}), "segments/0/v", "NaN"},
		{chain(curve.Segment{Points: st.XY(0, 0, math.Inf(1), 1)}), "segments/0/points", "not finite"},
		{chain(first, curve.Segment{Points: st.XY(6, 1, 9, 9)}), "segments/1/points/0", "a gap of 1"},
		{chain(curve.Segment{Points: arch, Join: &curve.Join{}}), "segments/0/join", "nothing to join"},
		{chain(first, curve.Segment{Points: end, Join: &curve.Join{Order: 4}}), "segments/1/join", "0 to 3"},
		{chain(first, curve.Segment{Points: end, Join: &curve.Join{Order: 1, Alpha: []float64{0}}}), "segments/1/alpha", "positive"},
		{chain(first, curve.Segment{Points: end, Join: &curve.Join{Order: 2}, Shape: []float64{-3, 0, 0}}), "segments/1/shape", "a1 = -3"},
		{chain(first, curve.Segment{Points: end, Join: &curve.Join{Order: 2}, Shape: []float64{0, -2, 0}}), "segments/1/shape", "a2 = -2"},
		{chain(first, curve.Segment{Points: end, Join: &curve.Join{Order: 1}, Basis: curve.GBBF, Shape: []float64{0, 2}}), "segments/1/shape", "lambda = 0"},
		{second(curve.Loop(curve.Closing{Order: 1}, curve.Segment{Points: arch, V: 1})), "segments/0/v", "set it to 0"},
		{second(curve.Loop(curve.Closing{Order: 3}, curve.Segment{Points: arch[:3]})), "segments/0/points", "add points"},
		{second(curve.Circle(0)), "radius", "positive"},
		{second(curve.Helix(1, 1, 1e6)), "", "at most 1000"},
		{second(curve.Polyline(6, st.XY(0, 0, 10, 0, 10, 10, 0, 10)...)), "round", "at most 5"},
		{second(curve.Polyline(0, st.XY(1, 1, 1, 1)...)), "polyline", "has 1"},
		{second(st.Bezier(st.XY(1, 1, 2, 2)).Mirror(curve.X)), "mirror", "gap of 4"},
		{second(st.Bezier(st.XY(1, 0, 0, 2)).Repeat(4)), "repeat", "gap of 1"},
		{second(curve.Func(func(t float64) r3.Vec { return r3.Vec{X: t, Y: math.Sqrt(t - 0.5)} })), "", "not finite"},
		{second(curve.Func(func(t float64) r3.Vec { return r3.Vec{X: t, Y: math.Floor(t + 0.7)} })), "", "jumps by 1 at t = 0.3"},
		{second(curve.Func(func(t float64) r3.Vec { return r3.Vec{X: t, Y: t / (t * t)} })), "", "not finite at t = 0"},
		{second(curve.Func(func(float64) r3.Vec { return vec.X })), "", "one point"},
	} {
		st.Refused(t, c.err, c.path, c.word)
	}
}

func TestShapeParametersOutsideTheHullWarn(t *testing.T) {
	if w := (curve.Segment{Points: arch, Shape: []float64{-3, 2, 3}}).Warnings(); len(w) != 0 {
		t.Errorf("the ends of the ranges warn: %q", w)
	}
	if w := (curve.Segment{Points: arch, Shape: []float64{1.1, 0, -1.1}}).Warnings(); len(w) != 2 {
		t.Errorf("want two warnings, got %q", w)
	}
}
