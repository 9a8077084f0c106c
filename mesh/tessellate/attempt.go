package tessellate

import (
	"context"
	"errors"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/rings"
	"github.com/fbsurf/fbsurf/internal/trim"
)

// spareTriangles scales the limit of each mesh that is made only because others have failed,
// so that a refusal comes in seconds.
const spareTriangles = 600_000

// attempts meshes a solid until it is valid. If it never is, it returns the
// first failure, and that mesh if there is one.
func attempts(ctx context.Context, solid *brep.Solid, budget brep.Budget) (failed *Result, failure error) {
	if solid.Wall != nil {
		// Trimming tells loops from true offsets by their depth, so it must resolve the wall.
		budget.Tolerance = min(budget.Tolerance, max(solid.Wall.Thickness/12, 3*budget.Grain))
	}
	spent := 0
	for try := 0; try < 6 && (try < 2 || spent < spareTriangles); try++ {
		// Odd tries keep the tolerance, and only lay the triangles differently.
		if try == 2 || try == 4 {
			budget.Tolerance = max(min(budget.Tolerance, solid.Bounds.Size()/200)/3, 2*budget.Grain)
			budget.Triangles = 4 * spareTriangles / try
		}
		result, err := attempt(ctx, solid, budget, try)
		if err == nil {
			if err = validate(result, solid, budget, try); err == nil {
				return result, nil
			}
			spent += len(result.Mesh.Triangles)
		} else {
			spent += spareTriangles / 6
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if failure == nil {
			failed, failure = result, err
		}
		if errors.Is(err, brep.ErrTooMany) || errors.Is(err, trim.ErrNoCavity) || fault.About(err, "drain") {
			break
		}
		if try == 1 && solid.Wall != nil {
			if err := skinCrossing(ctx, solid, budget); err != nil {
				return failed, err
			}
		}
	}
	return failed, failure
}

func attempt(ctx context.Context, solid *brep.Solid, budget brep.Budget, try int) (*Result, error) {
	if solid.Lathe != nil {
		m, proof, err := rings.Mesh(solid.Lathe, solid.Sheet, budget, try%2 == 1)
		if err != nil {
			return nil, err
		}
		return &Result{Mesh: m, proof: proof}, nil
	}
	if solid.Wall != nil {
		return trimmed(ctx, solid, budget, try)
	}
	m, err := facets.Shell(ctx, solid.Shell, solid.Bounds.Size(), 0, leaving(budget, float64(min(try, 1))*2*trim.Fine(budget)))
	if err != nil {
		return nil, err
	}
	return &Result{Mesh: &m.Mesh}, nil
}

// leaving returns a budget that leaves some of the tolerance for later steps.
func leaving(budget brep.Budget, rest float64) brep.Budget {
	budget.Tolerance = max(budget.Tolerance-rest, budget.Tolerance/3)
	return budget
}

func trimmed(ctx context.Context, solid *brep.Solid, budget brep.Budget, try int) (*Result, error) {
	// A slightly thicker wall makes offsets that would just touch overlap.
	extra := 0.0
	if try%2 == 1 {
		if thicker, err := solid.Wall.Thinner(solid.Wall.Thickness + budget.Tolerance/20); err == nil {
			solid, extra = thicker, budget.Tolerance/20
		}
	}
	w, size := solid.Wall, solid.Bounds.Size()
	raw, err := facets.Shell(ctx, solid.Shell, size, max(w.Distance[0], w.Distance[1]), leaving(budget, extra+2*trim.Fine(budget)))
	if err != nil {
		return nil, err
	}
	for i := 0; i < len(raw.Sources) && extra > 0; i++ {
		raw.Sources[i].Gap -= float32(extra * w.Distance[solid.Shell.Faces[raw.Sources[i].Face].Layer] / w.Thickness)
	}
	var skin *facets.Mesh
	if w.Distance[0] > 0 && w.Distance[1] > 0 {
		coarse := budget
		coarse.Tolerance = trim.SkinTolerance(budget, w.Thickness)
		if skin, err = facets.Shell(ctx, w.Skin, size, 0, coarse); err != nil {
			return nil, err
		}
	}
	t, err := trim.Wall(raw, skin, solid, budget, uint64(try))
	if err != nil {
		return nil, err
	}
	result := &Result{Mesh: t.Mesh, Volume: t.Volume, Capacity: t.Capacity}
	for _, top := range t.Sealed {
		if !w.Shut || len(t.Sealed) > 1 {
			result.Warnings = append(result.Warnings, brep.Sealed(top))
		}
	}
	return result, nil
}

// validate rounds a result's mesh and judges it. It mends blemishes first if
// the attempt left some of the tolerance for that.
func validate(r *Result, solid *brep.Solid, budget brep.Budget, try int) error {
	judge := func() error {
		if !solid.Sheet {
			return r.Mesh.Validate()
		}
		warnings, err := r.Mesh.ValidateSheet()
		r.Warnings = append(r.Warnings, warnings...)
		return err
	}
	r.Mesh.Round()
	if r.proof.Holds(r.Mesh) {
		return nil
	}
	err := judge()
	if err != nil && solid.Shell != nil && (solid.Wall != nil || try > 0) {
		r.Mesh = trim.Mend(r.Mesh, budget, !solid.Sheet, uint64(try))
		err = judge()
	}
	return err
}
