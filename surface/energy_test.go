package surface_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/extrude"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/revolve"
	"github.com/fbsurf/fbsurf/ruled"
	"github.com/fbsurf/fbsurf/surface"
	"github.com/fbsurf/fbsurf/sweep"
	"github.com/fbsurf/fbsurf/tensor"
	"gonum.org/v1/gonum/spatial/r3"
)

// Of all tori, the one with R/r = sqrt 2 has the least Willmore energy, 2 pi^2.
func Example() {
	section, err := curve.Circle(1)
	if err != nil {
		log.Fatal(err)
	}
	torus, err := revolve.New(section.Translate(r3.Vec{X: math.Sqrt2}), revolve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	inside := surface.CurvatureAt(torus, 0, 0, 0.5, 0)
	fmt.Printf("%.8f, %v inside\n", surface.Measure(torus).Willmore.Value, inside.Class(surface.Flat(torus)))
	// Output: 19.73920880, hyperbolic inside
}

func turned(profile curve.Curve) revolve.Surface {
	return st.Must(revolve.New(profile, revolve.Options{}))
}

func energies(t *testing.T, what string, got surface.Energies, want [4]float64, tol float64) {
	t.Helper()
	for k, e := range []curve.Integral{got.Area, got.Bending, got.Willmore, got.TotalGaussian} {
		if math.IsInf(want[k], 1) && e.Diverges() {
			continue
		}
		st.Close(t, fmt.Sprint(what, ": energy ", k), e.Value, want[k], tol*max(1, math.Abs(want[k])))
		st.Close(t, fmt.Sprint(what, ": the error estimate of energy ", k), e.Error, 0, 100*tol*max(1, math.Abs(want[k])))
	}
}

func TestEnergiesOfClassicalSurfaces(t *testing.T) {
	const pi = math.Pi
	inf, circle, meridian := math.Inf(1), st.Must(curve.Circle(3)), st.Must(curve.Arc(3, -90, 90))
	sphere, torus := [4]float64{36 * pi, 8 * pi, 4 * pi, 4 * pi}, [4]float64{36 * math.Sqrt2 * pi * pi, 8 * pi * pi, 2 * pi * pi, 0}
	cone := [4]float64{15 * pi, inf, inf, 0}
	for name, c := range map[string]struct {
		sf   surface.Surface
		want [4]float64
	}{
		"sphere":        {turned(meridian), sphere},
		"swung sphere":  {st.Must(sweep.NewSwung(meridian, circle, sweep.SwungOptions{Scale: 1.0 / 3, Twist: 70})), sphere},
		"torus":         {turned(circle.Translate(r3.Vec{X: 3 * math.Sqrt2})), torus},
		"swept torus":   {st.Must(sweep.New(circle, st.Must(curve.Circle(3*math.Sqrt2)), sweep.Options{Twist: 360})), torus},
		"cylinder":      {st.Must(extrude.New(circle, extrude.Options{Vector: r3.Vec{Z: 6}, Twist: 50})), [4]float64{36 * pi, 4 * pi, pi, 0}},
		"cone":          {turned(st.Polyline(st.XY(3, 0, 0, 4))), cone},
		"ruled cone":    {st.Must(ruled.New([]curve.Curve{curve.Point(r3.Vec{Z: 4}), circle}, ruled.Options{})), cone},
		"extruded cone": {st.Must(extrude.New(circle, extrude.Options{Vector: r3.Vec{Z: 4}, Scale: []float64{0}})), cone},
		"blunt cone":    {turned(st.Polyline(st.XY(1, 0, 0, 0.002))), [4]float64{pi * math.Hypot(1, 0.002), inf, inf, 0}},
		"disc":          {turned(st.Polyline(st.XY(0, 1, 3, 1))), [4]float64{9 * pi}},
	} {
		energies(t, name, surface.Measure(c.sf), c.want, 1e-9)
		alone := surface.Energies{Area: surface.Area.Of(1e-6, c.sf), Bending: surface.Bending.Of(1e-6, c.sf),
			Willmore: surface.Willmore.Of(1e-6, c.sf), TotalGaussian: surface.TotalGaussian.Of(1e-6, c.sf)}
		energies(t, name+", one by one", alone, c.want, 1e-6)
	}
	ball := surface.Func(func(s, t float64) r3.Vec {
		return r3.Scale(3, r3.Vec{X: math.Sin(pi*s) * math.Cos(2*pi*t), Y: math.Sin(pi*s) * math.Sin(2*pi*t), Z: math.Cos(pi * s)})
	})
	energies(t, "sphere from a function", surface.Measure(ball), sphere, 1e-7)
}

// On a surface of revolution, the total is 2 pi times the change in the
// normal's height, which is Gauss-Bonnet with the turning of the two rims.
func TestGaussBonnet(t *testing.T) {
	r := st.Seeded(1)
	for range 20 {
		profile, _ := r.Curve(r3.Vec{X: 20}, r3.Vec{X: 20, Y: 80}, r3.Vec{X: 9, Y: 3}).Split(1)
		want := 2 * math.Pi * (profile.Tangent(0, 0).X - profile.Tangent(0, 1).X)
		st.Close(t, "revolved", surface.Measure(turned(profile)).TotalGaussian.Value, want, 1e-9)
	}
	egg := st.Bezier(st.XY(0, 0, 34, 0, 26, 52, 0, 52))
	lobes := st.Must(curve.Loop(curve.Closing{Order: 1, Copies: 5}, curve.Segment{Points: st.XY(1, 0, 1, 0.2, 0.7, 0.4)}))
	st.Close(t, "a lobed egg", surface.Measure(st.Must(sweep.NewSwung(egg, lobes, sweep.SwungOptions{Twist: 40}))).TotalGaussian.Value, 4*math.Pi, 1e-8)
}

func TestCurvatureAtPolesAndTips(t *testing.T) {
	// Near its pole this profile is z = x^2/8, and v changes only its pace.
	bowl := turned(st.Must(curve.Chain(curve.Segment{Points: st.XY(0, 0, 2, 0, 4, 2), V: 0.7})))
	for _, s := range []float64{0, 1e-12, 1e-6} {
		c := surface.CurvatureAt(bowl, 0, 0, s, 0.3)
		st.Same(t, "k1, k2 and K at the pole", r3.Vec{X: c.K1, Y: c.K2, Z: c.Gaussian}, r3.Vec{X: -0.25, Y: -0.25, Z: 1.0 / 16}, 1e-8)
	}
	tip := surface.CurvatureAt(turned(st.Polyline(st.XY(0, 4, 3, 0))), 0, 0, 0, 0.3)
	if !math.IsInf(tip.K1, 1) || !math.IsInf(tip.Mean, 1) || tip.K2 != 0 || tip.Gaussian != 0 {
		t.Errorf("a cone's tip has %+v", tip)
	}
}

func TestSurveyOfATorus(t *testing.T) {
	torus := turned(st.Must(curve.Circle(8)).Translate(r3.Vec{X: 30}))
	s := surface.Inspect([]surface.Surface{torus}, func(_, _, _ int) bool { return false })
	st.Close(t, "least K", s.Gaussian.Min.Value, -1.0/(8*22), 1e-12)
	st.Close(t, "its radius", math.Hypot(s.Gaussian.Min.At.X, s.Gaussian.Min.At.Y), 22, 1e-6)
	st.Close(t, "greatest K", s.Gaussian.Max.Value, 1.0/(8*38), 1e-12)
	st.Close(t, "least H", s.Mean.Min.Value, (1.0/8-1.0/22)/2, 1e-12)
	st.Close(t, "greatest H", s.Mean.Max.Value, (1.0/8+1.0/38)/2, 1e-12)
	st.Close(t, "the tightest curvature", s.Tightest.Value, 1.0/8, 1e-12)
	st.Close(t, "the elliptic share", s.Share[surface.Elliptic], 0.5+8/(30*math.Pi), 1e-3)

	cusp, _ := st.Bezier(st.XY(5, 0, 7, 2, 5, 2, 7, 0)).Split(0.83)
	if s := surface.Inspect([]surface.Surface{turned(cusp)}, nil); !math.IsInf(s.Tightest.Value, 1) || !surface.Measure(turned(cusp)).Bending.Diverges() {
		t.Errorf("a revolved cusp has the tightest curvature %v, or finite bending", s.Tightest)
	}
}

// The flat patch (D(s), D(t), 0) has closed forms.
func TestParametricEnergies(t *testing.T) {
	for _, v := range []float64{0.25, 0.5, 0.6, 1.3} {
		patch := st.Must(tensor.New([][]r3.Vec{st.XY(0, 0, 0, 1), st.XY(1, 0, 1, 1)}, curve.Form{V: v}, curve.Form{V: v}))
		e, rate := surface.MeasureParametric(patch), 1/math.Gamma(v+1)
		st.Close(t, "stretch", e.Stretch.Value, 2*rate*rate/(2*v+1), 1e-8)
		if v > 0.5 {
			st.Close(t, "bending", e.Bending.Value, 2*rate*rate*v*v/(2*v-1), 1e-8)
		} else if !e.Bending.Diverges() {
			t.Errorf("bending at v = %g is %g, but diverges", v, e.Bending.Value)
		}
	}
}

func TestSeams(t *testing.T) {
	measures := func(s surface.Seam) r3.Vec { return r3.Vec{X: s.Gap, Y: s.Angle, Z: s.CurvatureJump} }
	cup := st.Must(curve.Polyline(4, st.XY(0, 0, 30, 0, 30, 50)...))
	square := func(c ...float64) surface.Surface {
		p := st.XYZ(c...)
		return st.Must(tensor.New([][]r3.Vec{p[:len(p)/2], p[len(p)/2:]}, curve.Form{}, curve.Form{}))
	}
	for name, c := range map[string]struct {
		skin []surface.Surface
		want []r3.Vec
	}{
		"a rounded cup, and its three wraps": {[]surface.Surface{turned(cup)}, []r3.Vec{{Z: 0.25}, {Z: 0.25}, {}, {}, {}}},
		"a fold between patches of unlike pace": {[]surface.Surface{
			square(0, 0, 0, 0, 9, 0, 5, 0, 0, 5, 9, 0), square(5, 9, 1e-4, 5, 7, 1e-4, 5, 0, 1e-4, 5, 9, 4, 5, 7, 4, 5, 0, 4),
		}, []r3.Vec{{X: 1e-4, Y: 90}}},
	} {
		seams := surface.Seams(c.skin...)
		if len(seams) != len(c.want) {
			t.Fatalf("%s: %d seams, want %d", name, len(seams), len(c.want))
		}
		for k, s := range seams {
			st.Same(t, name, measures(s), c.want[k], 1e-9)
		}
	}
}
