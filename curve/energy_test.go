package curve_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"gonum.org/v1/gonum/spatial/r3"
)

func TestEnergiesOfAHelix(t *testing.T) {
	e := st.Must(curve.Helix(3, 8*math.Pi, 2)).Energies()
	st.Same(t, "the energies", r3.Vec{X: e.Length.Value, Y: e.Bending.Value, Z: e.Variation.Value},
		r3.Vec{X: 20 * math.Pi, Y: 20 * math.Pi * 9 / 625}, 1e-11)
}

// A straight segment is f = D(t), whose energies have closed forms.
func TestParametricEnergiesDivergeJustWhereTheyShould(t *testing.T) {
	for _, v := range []float64{0, 0.01, 0.25, 0.5, 0.501, 0.55, 0.75, 1, 1.2, 1.5, 1.51, 2, 3.5} {
		c := st.Must(curve.Chain(curve.Segment{Points: st.XY(0, 0, 1, 0), V: v}))
		for _, c := range []curve.Curve{c, c.Reverse()} {
			e := c.ParametricEnergies()
			factor := 1 / math.Gamma(v+2)
			for d, got := range []curve.Integral{e.Stretch, e.Bending, e.Variation} {
				factor *= v + 1 - float64(d)
				exponent, what := 2*(v-float64(d))+1, fmt.Sprintf("derivative %d at v = %g", d+1, v)
				switch {
				case factor == 0:
					st.Close(t, what, got.Value, 0, 1e-20)
				case exponent > 0:
					st.Close(t, what, got.Value, factor*factor/exponent, 1e-9*factor*factor/exponent)
				case !got.Diverges():
					t.Errorf("%s: %g, but it diverges", what, got.Value)
				}
			}
		}
	}
}

func TestCuspsDiverge(t *testing.T) {
	cusp := st.Bezier(st.XY(0, 0, 2, 2, 0, 2, 2, 0))
	offCentre, _ := cusp.Split(0.83)
	rest := st.Bezier(st.XY(0, 0, 0, 0, 1, 1, 3, 1))
	for name, c := range map[string]curve.Curve{"cusp": cusp, "off centre": offCentre, "at rest": rest, "ends at rest": rest.Reverse().Translate(spread).Rotate(spread)} {
		if e := c.Energies(); e.Length.Diverges() || !e.Bending.Diverges() || !e.Variation.Diverges() {
			t.Errorf("%s: %+v", name, e)
		}
		if lo, hi := c.CurvatureRange(); !math.IsInf(hi.Curvature-lo.Curvature, 1) {
			t.Errorf("%s: curvature from %v to %v", name, lo, hi)
		}
	}
	line := st.Bezier(st.XY(0.1, 0.3, 0.1, 0.3, 0.7, 2.1, 0.7, 2.1))
	st.Close(t, "the bending of a line at rest", line.Energies().Bending.Value, 0, 0)

	// The parabola y = x^2 from -a to a, with a bend far tighter than its size.
	const a = 1000
	sin := 2 * a / math.Sqrt(1+4*a*a)
	st.Close(t, "a tight bend", st.Bezier(st.XY(-a, a*a, 0, -a*a, a, a*a)).Energies().Bending.Value, 4*(sin-sin*sin*sin/3), 1e-9)
}

func TestJointsAndExtremes(t *testing.T) {
	lo, _ := st.Bezier(arch).CurvatureRange()
	st.Same(t, "the arch's top", r3.Vec{X: lo.T, Y: lo.Curvature}, r3.Vec{X: 0.5, Y: -2.0 / 3}, 1e-7)
	joints := st.Must(st.Must(curve.Polyline(2, st.XY(0, 0, 10, 0, 10, 10)...)).Bridge(1)).Joints()
	joints = append(joints, st.Must(st.Vase(160, 0.6, 0.25)).Joints()...)
	want := []r3.Vec{{X: 1, Z: 0.5}, {X: 1, Z: 0.5}, {Y: 135}, {Y: 135}, {X: 2}}
	if len(joints) != len(want) {
		t.Fatalf("%d joints, want %d", len(joints), len(want))
	}
	for i, j := range joints {
		st.Same(t, "order, angle and jump", r3.Vec{X: float64(j.Order), Y: j.Angle, Z: j.CurvatureJump}, want[i], 1e-12)
	}
}

func TestFormulasWithRootsAreRegular(t *testing.T) {
	quarter := func(t float64) r3.Vec { return r3.Vec{X: 30 * math.Sqrt(1-t*t), Y: 30 * t} }
	for name, f := range map[string]func(float64) r3.Vec{
		"at the end":   quarter,
		"at the start": func(t float64) r3.Vec { return quarter(1 - t) },
		"at both":      func(t float64) r3.Vec { return quarter(2*t - 1) },
	} {
		c := st.Must(curve.Func(f))
		lo, hi := c.CurvatureRange()
		st.Same(t, name+": radii and variation", r3.Vec{X: 1 / math.Abs(lo.Curvature), Y: 1 / math.Abs(hi.Curvature), Z: c.Energies().Variation.Value}, r3.Vec{X: 30, Y: 30}, 1e-5)
		if e := c.ParametricEnergies(); !e.Stretch.Diverges() {
			t.Errorf("%s: the speed in t is unbounded, but the stretch is %v", name, e.Stretch)
		}
		other := st.Must(curve.Chain(curve.Segment{Points: arch, V: 0.5}))
		pair := curve.Match(c, other)
		for _, u := range []float64{0.1, 0.7, float64(pair[0].Pieces()) - 0.1} {
			for i, rail := range []curve.Curve{c, other} {
				j := pair[i].Jet(u, 2)
				st.Same(t, name+": a matched point", j[0], rail.At(pair[0].Param(u)), 1e-9)
				st.Same(t, name+": its derivative", j[2], st.Slope(func(u float64) r3.Vec { return pair[i].Jet(u, 1)[1] }, u), 1e-6)
			}
		}
	}
}
