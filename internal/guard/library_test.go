package guard

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/body/step"
	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/mesh/meshio"
	"github.com/fbsurf/fbsurf/mesh/printcheck"
	"github.com/fbsurf/fbsurf/mesh/tessellate"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// These examples are the excerpts in docs/library.md.

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func Example_model() {
	ctx, w := context.Background(), io.Discard

	m := must(model.Parse("cup.yaml", []byte(`
params: {height: 80}
parts:
  cup: {revolve: {profile: {polyline: [[30, 0], [30, height]]}}, wall: 2}
`)))
	design := must(must(m.Set("height", 102)).Evaluate())
	cup := must(design.Parts[0].Mesh(ctx, design.Tolerance))
	fmt.Printf("%.1f ml\n", cup.Capacity/1000)

	report := must(printcheck.Check(ctx, printcheck.Options{}, cup.Mesh))
	fmt.Println(report.Watertight, report.FitsBed)

	err := errors.Join(
		meshio.Write(w, must(meshio.ParseFormat("3mf")), meshio.Options{Name: "Cup"}, cup.Mesh),
		step.Write(ctx, w, "Cup", design.Tolerance, step.Part{Name: "cup", Body: must(design.Parts[0].Body())}),
	)
	fmt.Println(err)
	// Output:
	// 246.3 ml
	// true true
	// <nil>
}

func Example_curve() {
	arch := must(curve.Chain(curve.Segment{Points: []r3.Vec{{}, {X: 15, Y: 30}, {X: 30}}, V: 1}))
	end := arch.At(arch.End()) // v = 1 keeps the first half
	k, _ := arch.Curvature(arch.End())
	fmt.Printf("ends at (%.0f, %.0f), with radius %.1f\n", end.X, end.Y, 1/math.Abs(k))
	// Output: ends at (15, 15), with radius 7.5
}

func Example_surface() {
	ctx := context.Background()

	torus := surface.Func(func(s, t float64) r3.Vec {
		a, b := 2*math.Pi*s, 2*math.Pi*t
		r := 20 + 5*math.Cos(b)
		return r3.Vec{X: r * math.Cos(a), Y: r * math.Sin(a), Z: 5 * math.Sin(b)}
	})
	ring := must(tessellate.Body(ctx, must(body.New(body.Options{}, torus)), 0.05))
	fmt.Printf("%.0f mm2, %.0f mm3\n", surface.Measure(torus).Area.Value, ring.Volume)
	// Output: 3948 mm2, 9870 mm3
}

func Example_faults() {
	_, err := model.Parse("cup.yaml", []byte("parts:\n  cup: {revolve: {profile: {polyline: [[30, 0], [30, 80]]}}, wal: 2}\n"))
	if faults, ok := errors.AsType[model.Faults](err); ok {
		fmt.Println(faults[0].Line, faults[0].Column)
	}
	// Output: 2 62
}
