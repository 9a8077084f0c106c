// Package tessellate turns a body into triangles that lie within a tolerance
// of it, and validates them as a file will hold them.
package tessellate

import (
	"context"
	"errors"
	"math"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/rings"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// maxTriangles bounds the memory of one body, to about 2 GB.
const maxTriangles = 20_000_000

// Result is a body as triangles.
type Result struct {
	// Mesh has float32 values, and has been validated on them.
	Mesh *mesh.Mesh
	// Volume is that of the true body's material and Capacity that of its
	// cavity, in cubic mm. Both are 0 for a sheet.
	Volume, Capacity float64
	// Area is that of the triangles, in square mm.
	Area float64
	// Warnings are the body's own, and those that only its mesh shows.
	Warnings []string

	proof *rings.Proof
}

// Body meshes b so that no point of any triangle lies farther than tolerance,
// in mm, from the true surface. Where the mesh alone crosses itself, it is made
// finer. If it stays invalid, the error matches mesh.ErrInvalid and the result
// is returned too. The same input gives the same mesh on any number of cores.
func Body(ctx context.Context, b *body.Body, tolerance float64) (*Result, error) {
	if b == nil || b.Boundary() == nil {
		return nil, errors.New("there is no body to mesh; make one with body.New")
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	solid := b.Boundary()
	budget, err := newBudget(solid, tolerance)
	if err != nil {
		return nil, err
	}
	result, err := attempts(ctx, solid, budget)
	if err != nil {
		err = explain(ctx, err, solid, budget)
	}
	if result == nil {
		return nil, err
	}
	if material, cavity, exact := b.Volume(); exact {
		result.Volume, result.Capacity = material, cavity
	}
	result.Area = result.Mesh.Area()
	result.Warnings = append(b.Warnings(), result.Warnings...)
	return result, err
}

// newBudget takes from the tolerance what rounding to float32 may use up.
func newBudget(solid *brep.Solid, tolerance float64) (brep.Budget, error) {
	if !(tolerance > 0) || !vec.Finite(tolerance) {
		return brep.Budget{}, fault.At("tolerance", "the tolerance is %g mm; give a length above 0, such as 0.01", tolerance)
	}
	box := solid.Bounds
	margin := 0.02 * box.Size()
	if solid.Wall != nil {
		margin += solid.Wall.Thickness
	}
	if !(box.Reach()+margin < 1e30) {
		return brep.Budget{}, fault.At("", "the body reaches %g mm from the origin, which no mesh file can hold; make it smaller", box.Reach())
	}
	step := func(lo, hi float64) float64 {
		x := float32(max(-lo, hi) + margin)
		return float64(math.Nextafter32(x, math.MaxFloat32) - x)
	}
	steps := r3.Vec{X: step(box.Min.X, box.Max.X), Y: step(box.Min.Y, box.Max.Y), Z: step(box.Min.Z, box.Max.Z)}
	grain := max(steps.X, steps.Y, steps.Z)
	if tolerance < 3*grain {
		return brep.Budget{}, fault.At("tolerance", "a tolerance of %g mm cannot be met: mesh files hold 32-bit numbers, which are %.2g mm apart at %.4g mm from the origin; use %.2g or more, or move the part nearer the origin",
			tolerance, grain, box.Reach(), 3.2*grain)
	}
	return brep.Budget{Tolerance: tolerance - vec.Len(steps)/2, Promised: tolerance, Grain: grain, Triangles: maxTriangles}, nil
}
