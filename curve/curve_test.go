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

func TestDerivativesAgreeWithDifferences(t *testing.T) {
	r := st.Seeded(5)
	curves := []curve.Curve{st.Must(curve.Helix(3, 2, 1.5)), st.Must(curve.Func(func(t float64) r3.Vec {
		return r3.Vec{X: math.Exp(t), Y: math.Sin(5 * t), Z: t * t}
	}))}
	for range 100 {
		c := r.Curve(r3.Vec{}, r3.Vec{X: 30}, spread)
		_, tail := c.Split(r.Between(0.1, 0.4))
		curves = append(curves, c, c.Reverse(), tail.Rotate(spread))
	}
	for _, c := range curves {
		u := r.Between(0.2, 0.5)
		at := c.Param(u)
		st.Close(t, "Regular(Param(u))", c.Regular(at), u, 1e-12)
		for d := 1; d <= 4; d++ {
			want := st.Slope(func(u float64) r3.Vec { return c.Jet(u, d-1)[d-1] }, u)
			st.Same(t, fmt.Sprint("derivative by u ", d), c.Jet(u, 4)[d], want, 1e-7*(1+vec.Len(want)))
			if d < 4 {
				want = st.Slope(func(t float64) r3.Vec { return c.Derivatives(t)[d-1] }, at)
				st.Same(t, fmt.Sprint("derivative by t ", d), c.Derivatives(at)[d], want, 1e-7*(1+vec.Len(want)))
			}
		}
		for _, c := range []curve.Curve{c, c.Scale(r3.Vec{X: 1, Y: 1})} {
			_, rate := c.Curvature(at)
			want := st.Slope(func(t float64) r3.Vec { k, _ := c.Curvature(t); return r3.Vec{X: k} }, at).X
			st.Close(t, "the rate of curvature", rate, want, 1e-5*(1+math.Abs(want)))
		}
		if n := testing.AllocsPerRun(1, func() { c.At(at); c.Jet(u, 4); c.Curvature(at) }); n > 0 {
			t.Errorf("a point allocates %g times", n)
		}
	}
}

func TestSplitAndReverseKeepThePoints(t *testing.T) {
	r := st.Seeded(6)
	for range 100 {
		c := r.Curve(r3.Vec{}, r3.Vec{X: 30}, spread)
		at, share := r.Between(0, c.End()), r.Float64()
		before, after := c.Split(at)
		st.Same(t, "before", before.At(share*at), c.At(share*at), 1e-11)
		st.Same(t, "after", after.At(share*after.End()), c.At(at+share*(c.End()-at)), 1e-11)
		st.Close(t, "the parts' lengths", before.Length()+after.Length(), c.Length(), 1e-9)
		st.Same(t, "reversed", c.Reverse().At(at), c.At(c.End()-at), 1e-11)
	}
}

func TestExactShapes(t *testing.T) {
	helix := st.Must(curve.Helix(3, 8*math.Pi, 2))
	k, _ := helix.Curvature(0.3)
	st.Close(t, "a helix's curvature", k, 3.0/25, 1e-14)
	st.Close(t, "its torsion", helix.Torsion(0.3), 4.0/25, 1e-14)
	st.Close(t, "its length", helix.Length(), 20*math.Pi, 1e-11)

	arc := st.Must(curve.Arc(2, 90, 0))
	k, _ = arc.Curvature(0.5)
	st.Close(t, "a clockwise arc's curvature", k, -0.5, 1e-15)
	st.Same(t, "its end", arc.At(1), r3.Vec{X: 2}, 0)

	square := st.Must(curve.Polyline(2, st.XY(0, 0, 10, 0, 10, 10, 10, 10, 0, 10, 0, 0)...))
	st.Close(t, "a rounded square's length", square.Length(), 24+4*math.Pi, 1e-11)
	for i := range square.Pieces() {
		meets(t, square, i, (i+1)%square.Pieces(), 1)
	}

	kite := st.Must(st.Polyline(st.XY(0, 0, 3, 4, 0, 8)).Mirror(curve.Y))
	st.Same(t, "a mirrored corner", kite.At(3), r3.Vec{X: -3, Y: 4}, 0)
	octagon := st.Must(st.Polyline(st.XY(2, -1, 2, 1)).Bridge(4))
	st.Close(t, "an octagon's length", octagon.Length(), 8+4*math.Sqrt2, 1e-12)
	if !square.Closed() || !kite.Closed() || !octagon.Closed() || arc.Closed() || helix.Flat() {
		t.Error("Closed or Flat is wrong")
	}
}

func TestTangentWhereTheCurveRests(t *testing.T) {
	c := st.Bezier(st.XY(0, 0, 0, 0, 1, 1, 3, 1, 3, 1))
	st.Same(t, "the first tangent", c.Tangent(0, 0), vec.Unit(r3.Vec{X: 1, Y: 1}), 1e-15)
	st.Same(t, "the last tangent", c.Tangent(0, 1), vec.X, 1e-15)
}

func TestFuncFollowsItsFormula(t *testing.T) {
	polar := func(radius func(a float64) float64) func(float64) r3.Vec {
		return func(t float64) r3.Vec {
			sin, cos := math.Sincos(2 * math.Pi * t)
			return r3.Scale(radius(2*math.Pi*t), r3.Vec{X: cos, Y: sin})
		}
	}
	for name, c := range map[string]struct {
		f      func(float64) r3.Vec
		pieces int
	}{
		"flutes":      {polar(func(a float64) float64 { return 40 + 2*math.Cos(24*a) }), 1},
		"scallops":    {polar(func(a float64) float64 { return 40 + 5*math.Abs(math.Sin(3*a)) }), 6},
		"corner":      {func(t float64) r3.Vec { return r3.Vec{X: t, Y: math.Abs(t - 0.3)} }, 2},
		"mid corner":  {func(t float64) r3.Vec { return r3.Vec{X: t, Y: math.Abs(t - 0.5)} }, 2},
		"square root": {func(t float64) r3.Vec { return r3.Vec{X: 30 * math.Sqrt(t), Y: 40 * t} }, 1},
		"dome":        {func(t float64) r3.Vec { return r3.Vec{X: 30 * math.Sqrt(1-t*t), Y: 30 * t} }, 1},
		"far away":    {func(t float64) r3.Vec { return r3.Vec{X: 1e4 + t, Y: math.Sin(t)} }, 1},
	} {
		fit, err := curve.Func(c.f)
		if err != nil || fit.Pieces() != c.pieces || fit.End() != 1 {
			t.Errorf("%s: %d pieces, error %v; want %d", name, fit.Pieces(), err, c.pieces)
			continue
		}
		for k := range 98 {
			st.Same(t, name, fit.At(float64(k)/97), c.f(float64(k)/97), 1e-8)
		}
	}
}

func TestMatchKeepsEqualTOpposite(t *testing.T) {
	r := st.Seeded(7)
	for range 200 {
		curves := []curve.Curve{r.Curve(r3.Vec{}, r3.Vec{X: 30}, spread), r.Curve(vec.Y, r3.Vec{X: 30}, spread)}
		for i := range curves {
			if r.IntN(3) == 0 {
				curves[i] = curves[i].Reverse()
			}
		}
		matched := curve.Match(curves...)
		u := r.Between(0, float64(matched[0].Pieces()))
		at := matched[0].Param(u)
		for i, c := range curves {
			if curves[0].End() == curves[1].End() {
				st.Same(t, "the point at equal t", matched[i].Jet(u, 0)[0], c.At(at), 1e-9)
				continue
			}
			before, _ := matched[i].Split(at)
			st.Close(t, "the share of length", before.Length()/c.Length(), at, 1e-9)
		}
	}
}

func TestFlattenAndCrossing(t *testing.T) {
	circle := st.Must(curve.Circle(10))
	points := circle.Flatten(0.01)
	for i := 1; i < len(points); i++ {
		st.Close(t, "a chord's distance from the centre", vec.Len(vec.Lerp(points[i-1], points[i], 0.5)), 10, 0.0101)
	}
	at, found := curve.Crossing(st.Polyline(st.XY(0, 0, 4, 4, 4, 0, 0, 4)))
	if !found || at != (r3.Vec{X: 2, Y: 2}) {
		t.Errorf("a bow tie crosses at %v, %v", at, found)
	}
	heart := st.Must(st.Bezier(st.XY(0, 0, 20, 20, 0, 30, 0, 20)).Mirror(curve.Y))
	if at, found := curve.Crossing(heart, circle.Translate(r3.Vec{X: 40})); found {
		t.Errorf("a heart with a cusp crosses at %v", at)
	}
	if _, found := curve.Crossing(circle, circle.Translate(vec.X)); !found {
		t.Error("overlapping circles do not cross")
	}
}

// BenchmarkPoint measures a point with its tangent.
func BenchmarkPoint(b *testing.B) {
	for _, basis := range st.Bases {
		for degree := 3; degree <= 15; degree++ {
			s := st.Seeded(1).Segment(degree, r3.Vec{}, vec.X, spread)
			c := st.Must(curve.Chain(curve.Segment{Points: s.Points, Basis: basis, V: 0.5}))
			b.Run(fmt.Sprint(basis, "/", degree), func(b *testing.B) {
				b.ReportAllocs()
				for k := 0; b.Loop(); k++ {
					c.PieceJet(0, float64(k&1023)/1023, 1)
				}
			})
		}
	}
}

func TestFormulaTakesItsLimitAtALoneNaN(t *testing.T) {
	sinc := st.Must(curve.Func(func(t float64) r3.Vec { return r3.Vec{X: t, Y: math.Sin(8*t-4) / (8*t - 4)} }))
	st.Same(t, "sin(x)/x at 0", sinc.At(0.5), r3.Vec{X: 0.5, Y: 1}, 1e-9)
	dome := st.Must(curve.Func(func(t float64) r3.Vec {
		z := float64(t*0.1) * 3 // a rounding past 0.3 at the top
		return r3.Vec{X: math.Sqrt(0.3*0.3 - float64(z*z)), Y: z}
	}))
	st.Close(t, "a quarter circle's length", dome.Length(), 0.15*math.Pi, 1e-7)
}

func TestTooManyWavesAreRefusedAfterFewSamples(t *testing.T) {
	calls := 0
	waves := func(n float64) error {
		calls = 0
		_, err := curve.Func(func(t float64) r3.Vec {
			calls++
			return r3.Vec{X: 100 * t, Y: math.Sin(2 * math.Pi * n * t)}
		})
		return err
	}
	if err := waves(10_000); err != nil {
		t.Errorf("the stated 10,000 waves give %v", err)
	}
	if st.Refused(t, waves(1e6), "", "limit"); calls > 30_000 {
		t.Errorf("the refusal took %d samples", calls)
	}
}
