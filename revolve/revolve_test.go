package revolve_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/revolve"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

func Example() {
	section, err := curve.Circle(8)
	if err != nil {
		log.Fatal(err)
	}
	torus, err := revolve.New(section.Translate(r3.Vec{X: 30}), revolve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", surface.At(torus, 0.25, 0.25))
	// Output: {0.0 30.0 8.0}
}

func TestRandomProfiles(t *testing.T) {
	r := st.Seeded(1)
	for range 100 {
		opts := revolve.Options{Angle: r.Between(-360, 360)}
		side := float64(1 - 2*r.IntN(2))
		from, to := r3.Vec{X: 20 * side}, r3.Vec{X: 20 * side, Y: 80}
		if r.IntN(2) == 0 {
			opts.Axis, from, to = curve.X, r3.Vec{Y: 20 * side}, r3.Vec{X: 80, Y: 20 * side}
		}
		sf := st.Must(revolve.New(r.Curve(from, to, r3.Vec{X: 3, Y: 3}), opts))
		r.Surface(t, sf, 1e-8)

		rev, ok := sf.Revolution()
		s, turn := r.Float64(), r.Float64()
		p := rev.Profile.At(s)
		if !ok || p.X < 0 {
			t.Fatalf("the flat form has the point %v, ok %v", p, ok)
		}
		sin, cos := vec.Sincos(turn * rev.Angle)
		st.Same(t, "the flat form", vec.AddScaled(vec.Mix(p.X*cos, rev.X, p.X*sin, rev.Y), p.Y, rev.Z), surface.At(sf, s, turn), 1e-11)
	}
}

func TestProfileInSpaceMakesAHyperboloid(t *testing.T) {
	sf := st.Must(revolve.New(st.Polyline(st.XYZ(1, -1, -1, 1, 1, 1)), revolve.Options{}))
	st.Seeded(2).Surface(t, sf, 1e-8)
	p := surface.At(sf, 0.8, 0.37)
	st.Close(t, "x^2 + y^2 - z^2", p.X*p.X+p.Y*p.Y-p.Z*p.Z, 1, 1e-14)
	if _, ok := sf.Revolution(); ok {
		t.Error("a skew line has a flat form")
	}
}

func TestNormalsAtPoles(t *testing.T) {
	sphere := st.Must(revolve.New(st.Must(curve.Arc(5, -90, 90)), revolve.Options{}))
	_, n := surface.Normal(sphere, 0, 0, 1, 0.3)
	st.Close(t, "a sphere's normal along the axis", math.Abs(n.Z), 1, 1e-12)
	cone := st.Must(revolve.New(st.Polyline(st.XY(3, 0, 0, 4)), revolve.Options{}))
	_, n = surface.Normal(cone, 0, 0, 1, 0.25)
	st.Same(t, "a cone's normal at its tip", n, r3.Vec{Y: -0.8, Z: -0.6}, 1e-8)
}

func TestBadInput(t *testing.T) {
	_, err := revolve.New(st.Polyline(st.XY(-3, 0, 10, 13)), revolve.Options{Angle: 400, Axis: curve.Y})
	st.Refused(t, err, "profile", "crosses the axis at (0, 3)")
	st.Refused(t, err, "angle", "400")
	st.Refused(t, err, "axis", "z or x")
	_, err = revolve.New(st.Polyline(st.XY(1, 0, 5, 4, 5, 0, 1, 4)), revolve.Options{})
	st.Refused(t, err, "profile", "itself at (3, 2)")
	_, err = revolve.New(st.Polyline(st.XY(0, 0, 0, 4)), revolve.Options{})
	st.Refused(t, err, "profile", "lies on the axis")
	_, err = revolve.New(curve.Curve{}, revolve.Options{})
	st.Refused(t, err, "profile", "missing")
}

func BenchmarkVase(b *testing.B) {
	st.Benchmark(b, st.Must(revolve.New(st.Must(st.Vase(160, 0.6, 0.25)), revolve.Options{})))
}
