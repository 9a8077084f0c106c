package step_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/body/step"
	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/revolve"
	"gonum.org/v1/gonum/spatial/r3"
)

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func ExampleWrite() {
	side := must(curve.Polyline(0, r3.Vec{X: 30}, r3.Vec{X: 40, Y: 80}))
	cup := must(body.New(body.Options{Wall: 2}, must(revolve.New(side, revolve.Options{}))))
	var file strings.Builder
	if err := step.Write(context.Background(), &file, "Cup", 0.01, step.Part{Name: "cup", Body: cup}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Count(file.String(), "CONICAL_SURFACE"), "cones and", strings.Count(file.String(), "=PLANE"), "planes")
	// Output: 2 cones and 3 planes
}
