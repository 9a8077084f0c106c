package extrude_test

import (
	"fmt"
	"log"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/extrude"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

func Example() {
	square, err := curve.Polyline(0, r3.Vec{X: 10}, r3.Vec{Y: 10}, r3.Vec{X: -10}, r3.Vec{Y: -10}, r3.Vec{X: 10})
	if err != nil {
		log.Fatal(err)
	}
	tower, err := extrude.New(square, extrude.Options{Vector: r3.Vec{Z: 30}, Twist: 90, Scale: []float64{0.5}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the first corner ends at %.1f\n", surface.At(tower, 1, 0))
	// Output: the first corner ends at {0.0 5.0 30.0}
}

func TestRandomExtrusions(t *testing.T) {
	r := st.Seeded(1)
	for range 100 {
		profile := r.Curve(r3.Vec{}, r3.Vec{X: 80}, r3.Vec{X: 3, Y: 9, Z: float64(5 * r.IntN(2))})
		opts := extrude.Options{Vector: r.Near(r3.Vec{Z: 30}, r3.Vec{X: 9, Y: 9}), Twist: r.Between(-400, 400)}
		k := r3.Vec{X: r.Between(0, 2), Y: r.Between(0, 2), Z: 1}
		if opts.Scale = []float64{k.X, k.Y}; r.IntN(2) == 0 {
			opts.Scale, k = opts.Scale[:1], r3.Vec{X: k.X, Y: k.X, Z: k.X}
		}
		sf := st.Must(extrude.New(profile, opts))
		r.Surface(t, sf, 1e-8)

		w, at := r.Float64(), r.Between(0, profile.End())
		section := profile.Scale(vec.Lerp(r3.Vec{X: 1, Y: 1, Z: 1}, k, w)).Rotate(r3.Vec{Z: w * opts.Twist})
		st.Same(t, "the point", surface.At(sf, w, at), vec.AddScaled(section.At(at), w, opts.Vector), 1e-11)
	}
}

func TestBadInput(t *testing.T) {
	up, square := extrude.Options{Vector: vec.Z}, st.Rectangle(4, 4)
	_, err := extrude.New(st.Polyline(st.XY(0, 0, 4, 4, 4, 0, 0, 4, 0, 0)), extrude.Options{Scale: []float64{-1}, Twist: 1e9})
	st.Refused(t, err, "profile", "itself at (2, 2)")
	st.Refused(t, err, "vector", "no length")
	st.Refused(t, err, "scale", "inside out")
	st.Refused(t, err, "twist", "limit")
	_, err = extrude.New(square, extrude.Options{Vector: vec.X})
	st.Refused(t, err, "vector", "own plane")
	_, err = extrude.Region([]curve.Curve{square, square.Translate(r3.Vec{X: 1, Y: 1})}, up)
	st.Refused(t, err, "profile", "two outlines cross")
	_, err = extrude.Region([]curve.Curve{square, st.Polyline(st.XY(0, 0, 1, 1))}, up)
	st.Refused(t, err, "profile/1", "must be closed")
	if skin, err := extrude.Region([]curve.Curve{square, st.Rectangle(1, 1)}, up); err != nil || len(skin) != 2 {
		t.Errorf("a square with a hole gives %d surfaces, %v", len(skin), err)
	}
}

func BenchmarkTwisted(b *testing.B) {
	st.Benchmark(b, st.Must(extrude.New(st.Bezier(st.XY(0, 0, 20, 20, 10, 30, 0, 20)), extrude.Options{Vector: r3.Vec{Z: 30}, Twist: 60})))
}
