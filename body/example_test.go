package body_test

import (
	"fmt"
	"log"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/revolve"
	"gonum.org/v1/gonum/spatial/r3"
)

// A cylinder becomes a cup, which holds pi 28^2 78 cubic mm.
func Example() {
	side, err := curve.Polyline(0, r3.Vec{X: 30}, r3.Vec{X: 30, Y: 80})
	if err != nil {
		log.Fatal(err)
	}
	skin, err := revolve.New(side, revolve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	cup, err := body.New(body.Options{Wall: 2}, skin)
	if err != nil {
		log.Fatal(err)
	}
	material, cavity, _ := cup.Volume()
	fmt.Printf("%.2f cm3 of material holds %.2f ml\n", material/1000, cavity/1000)
	// Output: 34.08 cm3 of material holds 192.11 ml
}
