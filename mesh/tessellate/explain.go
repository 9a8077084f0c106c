package tessellate

import (
	"context"
	"errors"
	"fmt"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/collide"
	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/trim"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
)

// explain turns the failure of all attempts into a cause and a remedy.
func explain(ctx context.Context, err error, solid *brep.Solid, budget brep.Budget) error {
	w := solid.Wall
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case fault.About(err, "drain"):
		return err
	case errors.Is(err, brep.ErrTooMany):
		return fault.At("tolerance", "the mesh would have more than about %d triangles, which is the limit; raise the tolerance", maxTriangles)
	case w == nil || errors.As(err, new(crossedSkin)):
		return fault.At("", "the body is not a valid solid: %w; move its curves or points so that the skin keeps clear of itself there", err)
	case errors.Is(err, trim.ErrNoCavity):
		err = fmt.Errorf("a wall of %.6g mm leaves no cavity: the body round %s is too narrow or too shallow for it", w.Thickness, vec.Format(solid.Bounds.Center()))
	default:
		err = fmt.Errorf("a wall of %.6g mm is not a valid solid: %w", w.Thickness, err)
	}
	return fault.Thickest(err, w.Thickness, 3, func(thickness float64) bool {
		thinner, err := w.Thinner(thickness)
		if err != nil {
			return false
		}
		quick := budget
		quick.Tolerance = max(min(solid.Bounds.Size()/2000, thickness/12), min(budget.Tolerance, thickness/12), 3*budget.Grain)
		quick.Triangles = spareTriangles / 2
		result, err := attempt(ctx, thinner, quick, 0)
		return err == nil && validate(result, thinner, quick, 0) == nil
	})
}

// crossedSkin is the error for a skin that no wall could make a solid of.
type crossedSkin struct{ *mesh.Fault }

func (c crossedSkin) Unwrap() error { return c.Fault }

// skinCrossing returns an error if the skin under a wall runs into itself at
// two fine tolerances, which is then not the mesh's doing.
func skinCrossing(ctx context.Context, solid *brep.Solid, budget brep.Budget) (err error) {
	for _, share := range [2]float64{1e-3, 2e-4} {
		budget.Tolerance = max(share*solid.Bounds.Size(), 3*budget.Grain)
		m, failure := facets.Shell(ctx, solid.Wall.Skin, solid.Bounds.Size(), 0, budget)
		if failure != nil {
			return nil
		}
		pairs := collide.Pairs(m.Vertices, m.Triangles, 1000)
		if len(pairs) < 4 {
			return nil
		}
		at := collide.Where(m.Vertices, m.Triangles[pairs[0][0]], m.Triangles[pairs[0][1]])
		err = crossedSkin{&mesh.Fault{Kind: mesh.Crossing, At: at, Count: 1}}
	}
	return err
}
