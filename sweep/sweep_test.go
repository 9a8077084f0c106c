package sweep_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"github.com/fbsurf/fbsurf/sweep"
	"gonum.org/v1/gonum/spatial/r3"
)

func Example() {
	wire, err := curve.Circle(2)
	if err != nil {
		log.Fatal(err)
	}
	coil, err := curve.Helix(15, 8, 3)
	if err != nil {
		log.Fatal(err)
	}
	spring, err := sweep.New(wire, coil, sweep.Options{Frame: sweep.Frenet})
	if err != nil {
		log.Fatal(err)
	}
	p := surface.At(spring, 1, 0)
	fmt.Printf("the inside of the coil ends at x = %.0f, z = %.0f\n", p.X, p.Z)
	// Output: the inside of the coil ends at x = 13, z = 24
}

func TestRandomSweeps(t *testing.T) {
	r := st.Seeded(1)
	for trial := range 150 {
		opts := sweep.Options{Frame: sweep.Frame(trial % 5), Twist: r.Between(-300, 300), Scale: []float64{r.Between(0.3, 1.5), r.Between(0.3, 1.5)}}
		profile := r.Curve(r3.Vec{X: -1}, r3.Vec{X: 1}, r3.Vec{X: 0.05, Y: 0.5})
		path := r.Curve(r3.Vec{}, r3.Vec{X: 200}, r3.Vec{X: 5, Y: 12, Z: 12})
		switch opts.Frame {
		case sweep.Frenet:
			f := r.Form(3)
			path = st.Must(curve.Chain(curve.Segment{Points: st.XYZ(0, 0, 0, 60, 0, 5, 70, 60, 15, 0, 70, 40), Basis: f.Basis, Shape: f.Shape, V: f.V}))
		case sweep.Upright:
			path, _ = path.Split(1) // a corner would tilt the frame
		case sweep.Translational:
			profile = profile.Rotate(r3.Vec{X: 50, Z: 70})
		}
		sf, err := sweep.New(profile, path, opts)
		if err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
		r.Surface(t, sf, 1e-6)
	}
}

func TestRandomSwungSurfaces(t *testing.T) {
	r := st.Seeded(2)
	for range 100 {
		profile := r.Curve(r3.Vec{X: 20}, r3.Vec{X: 20, Y: 80}, r3.Vec{X: 9, Y: 3})
		path := r.Curve(r3.Vec{X: 1, Y: -1}, r3.Vec{X: 1, Y: 1}, r3.Vec{X: 0.3, Y: 0.05})
		opts := sweep.SwungOptions{Scale: r.Between(0.5, 2), Twist: r.Between(-200, 200)}
		sf := st.Must(sweep.NewSwung(profile, path, opts))
		r.Surface(t, sf, 1e-8)

		s, at := r.Float64(), r.Float64()
		p, z0, z1 := profile.At(s), profile.At(0).Y, profile.At(profile.End()).Y
		want := r3.Scale(opts.Scale*p.X, path.Rotate(r3.Vec{Z: opts.Twist * (p.Y - z0) / (z1 - z0)}).At(at))
		want.Z = p.Y
		st.Same(t, "the point", surface.At(sf, s, at), want, 1e-11)
	}
}

// volume closes a sweep of a centred section with its end faces.
func volume(sf sweep.Surface, path curve.Curve, area float64) float64 {
	side := -st.Volume(sf, path.At(0))
	if path.Closed() {
		return side
	}
	return side + area*r3.Dot(path.Tangent(path.Pieces()-1, 1), r3.Sub(path.At(path.End()), path.At(0)))/3
}

func TestVolumesAreAreaTimesLength(t *testing.T) {
	knot := st.Must(curve.Func(func(t float64) r3.Vec {
		a := 2 * math.Pi * t
		return r3.Scale(10, r3.Vec{X: math.Sin(a) + 2*math.Sin(2*a), Y: math.Cos(a) - 2*math.Cos(2*a), Z: -math.Sin(3 * a)})
	}))
	for name, c := range map[string]struct {
		width, height float64
		path          curve.Curve
		twist, want   float64
	}{
		"inflection":   {4, 2, st.Bezier(st.XY(0, 0, 30, 0, 30, 40, 60, 40)), 0, 603.07},
		"helix":        {4, 3, st.Must(curve.Helix(20, 15, 2)), 0, 3037.34},
		"uneven steps": {10, 2, st.Polyline(st.XYZ(0, 0, 0, 0, 0, 10, 0, 0, 20, 0, 0, 20.01)), 90, 400.2},
		"mitres":       {4, 2, st.Polyline(st.XYZ(0, 0, 0, 20, 0, 0, 20, 20, 0, 20, 20, 20)), 0, 480},
		"frame":        {4, 2, st.Rectangle(30, 20), 0, 800},
		"half twist":   {4, 2, st.Must(curve.Circle(20)), 180, 320 * math.Pi},
		"knot":         {2, 1, knot, 0, 2 * knot.Length()},
		"path at rest": {2, 1, st.Bezier(st.XY(0, 0, 0, 0, 9, 0, 9, 0)), 0, 18},
	} {
		sf, err := sweep.New(st.Rectangle(c.width, c.height), c.path, sweep.Options{Twist: c.twist})
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		st.Close(t, name, volume(sf, c.path, c.width*c.height), c.want, 0.005)
		st.Seeded(3).Surface(t, sf, 1e-6)
	}
}

func TestFrames(t *testing.T) {
	helix, hand := st.Must(curve.Helix(20, 15, 2)), st.Polyline(st.XY(1, 0, 0, 1))
	axes := func(path curve.Curve, opts sweep.Options, s float64) (x, y r3.Vec) {
		sf := st.Must(sweep.New(hand, path, opts))
		return r3.Sub(surface.At(sf, s, 0), path.At(s)), r3.Sub(surface.At(sf, s, 1), path.At(s))
	}
	minimal, _ := axes(helix, sweep.Options{}, 0.5)
	frenet, _ := axes(helix, sweep.Options{Frame: sweep.Frenet}, 0.5)
	st.Same(t, "the Frenet normal", frenet, r3.Vec{X: -1}, 1e-12)
	st.Close(t, "the drift in a turn", vec.Angle(minimal, frenet)*180/math.Pi, 42.67, 0.005)
	x, y := axes(helix, sweep.Options{Frame: sweep.Upright}, 0.8)
	if math.Abs(x.Z) > 1e-12 || y.Z < 0.99 {
		t.Errorf("the upright frame is %v, %v", x, y)
	}
	x, _ = axes(helix, sweep.Options{Frame: sweep.Fixed}, 0.8)
	st.Same(t, "the fixed frame", x, r3.Vec{X: -1}, 1e-12)
	x, y = axes(st.Polyline(st.XYZ(0, 0, 0, 0, 0, 10, 0, 0, 40)), sweep.Options{Twist: 360, Scale: []float64{5}}, 1)
	st.Same(t, "X, a quarter of the way up", x, r3.Vec{Y: 2}, 1e-12)
	st.Same(t, "Y there", y, r3.Vec{X: -2}, 1e-12)
}

func TestBadInput(t *testing.T) {
	try := func(profile, path curve.Curve, opts sweep.Options) error {
		_, err := sweep.New(profile, path, opts)
		return err
	}
	round, bar, ring := st.Must(curve.Circle(2)), st.Rectangle(4, 2), st.Must(curve.Circle(20))
	var plain sweep.Options
	frenet := sweep.Options{Frame: sweep.Frenet}
	st.Refused(t, try(round, st.Bezier(st.XY(0, 0, 30, 0, 30, 6, 0, 6)), plain), "path", "radius is 0.45", "reaches 2", "(22.5, 3, 0)")
	st.Refused(t, try(bar, st.Polyline(st.XY(0, 0, 20, 0, 20, 3, 0, 3)), plain), "path", "mitres overlap")
	st.Refused(t, try(bar, st.Polyline(st.XYZ(0, 0, 1, 20, 0, 1, 5, 0, 1)), plain), "path", "doubles back")
	st.Refused(t, try(bar, st.Polyline(st.XY(0, 0, 20, 0)), frenet), "frame", "straight")
	st.Refused(t, try(bar, st.Bezier(st.XY(0, 0, 30, 0, 35, 40, 60, 40)), frenet), "frame", "way of bending")
	st.Refused(t, try(bar, ring.Rotate(r3.Vec{X: 90, Y: 20}), sweep.Options{Frame: sweep.Upright}), "frame", "vertical")
	st.Refused(t, try(bar, ring, sweep.Options{Twist: 90}), "twist", "does not meet")
	st.Refused(t, try(bar, ring, sweep.Options{Scale: []float64{2}}), "scale", "closed")
	st.Refused(t, try(bar.Rotate(r3.Vec{X: 20}), ring, plain), "profile", "must be 2D")
	_, err := sweep.NewSwung(st.Polyline(st.XY(-1, 0, 3, 4)), ring.Rotate(r3.Vec{X: 20}), sweep.SwungOptions{})
	st.Refused(t, err, "profile", "crosses the axis")
	st.Refused(t, err, "path", "must be 2D")
}

func BenchmarkSpring(b *testing.B) {
	st.Benchmark(b, st.Must(sweep.New(st.Must(curve.Circle(2)), st.Must(curve.Helix(15, 8, 3)), sweep.Options{})))
}

func BenchmarkSwung(b *testing.B) {
	st.Benchmark(b, st.Must(sweep.NewSwung(st.Must(st.Vase(160, 0.6, 0.25)), st.Bezier(st.XY(1, 0, 1, 0.2, 0.8, 0.3, 0.7, 0.7)), sweep.SwungOptions{Twist: 90})))
}

// A whole number of waves looks straight at its ends and its middle.
func TestWavyPaths(t *testing.T) {
	for _, waves := range []float64{1, 2, 32} {
		path := st.Must(curve.Func(func(t float64) r3.Vec {
			return r3.Vec{X: 40 * waves * t, Y: 5 * math.Sin(2*math.Pi*waves*t)}
		}))
		sf := st.Must(sweep.New(st.Polyline(st.XY(0, 1, 1, 0)), path, sweep.Options{Scale: []float64{2}}))
		before, _ := path.Split(0.3)
		st.Close(t, "the scale, which goes by length", surface.At(sf, 0.3, 0).Z, 1+before.Length()/path.Length(), 1e-8)
	}
}
