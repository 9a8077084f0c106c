package tessellate_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/mesh/stl"
	"github.com/fbsurf/fbsurf/mesh/tessellate"
	"github.com/fbsurf/fbsurf/revolve"
	"gonum.org/v1/gonum/spatial/r3"
)

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

// From two curve segments to the STL of a hollow vase.
func Example() {
	profile := must(curve.Chain(
		curve.Segment{Points: []r3.Vec{{X: 30}, {X: 62, Y: 25}, {X: 58, Y: 70}, {X: 30, Y: 100}}, Shape: []float64{0.5, 0.6, 0}, V: 0.25},
		curve.Segment{Join: &curve.Join{Order: 2, Alpha: []float64{1.8}}, Points: []r3.Vec{{X: 14, Y: 138}, {X: 31, Y: 160}}},
	))
	skin := must(revolve.New(profile, revolve.Options{}))
	vase := must(body.New(body.Options{Wall: 2}, skin))
	result := must(tessellate.Body(context.Background(), vase, 0.01))
	if err := stl.Write(io.Discard, "vase", result.Mesh); err != nil { // or to a file
		log.Fatal(err)
	}
	fmt.Printf("%.1f cm3 of material holds %.1f ml\n", result.Volume/1000, result.Capacity/1000)
	// Output: 86.3 cm3 of material holds 696.4 ml
}
