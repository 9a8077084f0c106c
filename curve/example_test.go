package curve_test

import (
	"fmt"
	"log"

	"github.com/fbsurf/fbsurf/curve"
	"gonum.org/v1/gonum/spatial/r3"
)

// Example 10 of the 2021 paper: v cuts the first segment short, and the
// second leaves it there with the same tangent and curvature.
func Example() {
	c, err := curve.Chain(
		curve.Segment{Points: []r3.Vec{{}, {X: 2, Y: 4}, {X: 4, Y: 4}, {X: 6}}, Shape: []float64{1, 0, -1}, V: 0.5},
		curve.Segment{
			Join:   &curve.Join{Order: 2, Alpha: []float64{0.75, 0.5}},
			Points: []r3.Vec{{X: 6, Y: -12}}, Shape: []float64{1, 0.75, 2}, V: 0.35,
		})
	if err != nil {
		log.Fatal(err)
	}
	k, _ := c.Curvature(1.5)
	fmt.Printf("length %.3f, curvature %.4f\n", c.Length(), k)
	// Output: length 21.175, curvature -0.0488
}
