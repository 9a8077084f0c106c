package step

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/spline"
	"github.com/fbsurf/fbsurf/internal/trim"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r2"
)

// wall is the faces of a wall on their way to a shape. A trimmed mesh tells
// which pieces of them are kept and how those meet; the edges are then solved
// on the true surfaces.
type wall struct {
	brep.Solid
	ctx  context.Context
	goal spline.Goal
	// tolerance is how far the shape may lie from the faces, and rough how far the mesh may.
	tolerance, rough float64
	surfaces         []func() *patch // fitted when first needed
	curves           []func() *finder
	users            [][]brep.Ref
	folded           []bool // for each face
}

type patch struct {
	fitted
	finder *finder
}

// trimmed makes a shape of the faces of a wall.
func trimmed(ctx context.Context, solid *brep.Solid, goal spline.Goal, tolerance float64) (best *shape, failure error) {
	size, thickness := solid.Bounds.Size(), solid.Wall.Thickness
	rough := min(max(tolerance/2, size/50_000), size/10_000, thickness/40)
	// Another mesh gets round a place that one happens to lay out badly.
	for try, scale := range []float64{1, 3, 0.4, 2, 0.7} {
		w := &wall{Solid: *solid, ctx: ctx, goal: goal, tolerance: tolerance, rough: scale * rough}
		s, err := w.attempt(uint64(try))
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if failure = cmp.Or(failure, err); err == nil && (best == nil || s.miss < best.miss) {
			best = s
		}
		if best != nil && best.miss <= tolerance {
			break
		}
	}
	switch {
	case best != nil:
		return best, nil
	case errors.Is(failure, errOwnOffset):
		return nil, failure
	}
	return nil, fmt.Errorf("its wall cannot be trimmed: %w; change the wall's thickness a little, or export a mesh", failure)
}

// layOut splits the faces that meet themselves, and meshes them all.
func (w *wall) layOut(budget brep.Budget) (*facets.Mesh, error) {
	split := newSplitter(w.Shell)
	split.openSeams(func(brep.Face) bool { return true })
	w.Shell = &split.Shell
	triangles := func() (*facets.Mesh, error) {
		return facets.Shell(w.ctx, w.Shell, w.Bounds.Size(), max(w.Wall.Distance[0], w.Wall.Distance[1]), budget)
	}
	raw, err := triangles()
	if err != nil {
		return nil, err
	}
	w.folded = foldedFaces(raw, w.Shell)
	for f, folded := range w.folded {
		if folded {
			split.splitFolds(f)
		}
	}
	if len(split.Faces) > len(w.folded) {
		if raw, err = triangles(); err != nil {
			return nil, err
		}
		w.folded = foldedFaces(raw, w.Shell)
	}
	return raw, nil
}

// foldedFaces tells the faces that run backward in part. One that does so all
// over is trimmed away whole.
func foldedFaces(raw *facets.Mesh, shell *brep.Shell) []bool {
	forward, folded := make([]bool, len(shell.Faces)), make([]bool, len(shell.Faces))
	for _, s := range raw.Sources {
		forward[s.Face] = forward[s.Face] || !s.Backward
	}
	for _, s := range raw.Sources {
		folded[s.Face] = folded[s.Face] || s.Backward && forward[s.Face] && shell.Faces[s.Face].Role != brep.Bridge
	}
	return folded
}

func (w *wall) keeps(f int) func(r2.Vec) bool {
	if w.folded[f] {
		return unfolded(w.Shell.Faces[f])
	}
	return everywhere
}

// prepare sets the faces and edges to be fitted when first needed. With widen,
// the faces past the end of the skin are widened.
func (w *wall) prepare(widen bool) {
	w.users, w.surfaces, w.curves = w.Shell.Users(), nil, nil
	for i, f := range w.Shell.Faces {
		w.surfaces = append(w.surfaces, sync.OnceValue(func() *patch {
			at := position(f)
			if widen && f.Role == brep.Extension {
				at = widened(at)
			}
			surface := fitSurface(at, w.goal)
			return &patch{surface, surfaceFinder(surface.spline, w.keeps(i))}
		}))
	}
	for _, refs := range w.users {
		w.curves = append(w.curves, sync.OnceValue(func() *finder {
			keeps, use := w.keeps(refs[0].Face), w.Shell.Use(refs[0])
			return curveFinder(spline.FitCurve(along(w.Shell, refs, w.goal), w.goal), func(x r2.Vec) bool { return keeps(use.UV(x.X)) })
		}))
	}
}

func (w *wall) attempt(try uint64) (*shape, error) {
	size, spec := w.Bounds.Size(), w.Wall
	budget := brep.Budget{Tolerance: w.rough, Grain: min(w.rough/100, 1e-7*size), Triangles: 5_000_000}
	raw, err := w.layOut(budget)
	if err != nil {
		return nil, err
	}
	backward := slices.ContainsFunc(raw.Sources, func(s facets.Source) bool { return s.Backward })
	if len(spec.Cuts) == 0 && spec.Drain.Radius == 0 && !backward && raw.Validate() == nil {
		return whole(w.ctx, w.Shell, w.Bounds.Center(), w.goal)
	}
	var skin *facets.Mesh
	if spec.Distance[0] > 0 && spec.Distance[1] > 0 {
		coarse := budget
		coarse.Tolerance = trim.SkinTolerance(budget, spec.Thickness)
		if skin, err = facets.Shell(w.ctx, spec.Skin, size, 0, coarse); err != nil {
			return nil, err
		}
	}
	cut, err := trim.Wall(raw, skin, &w.Solid, budget, try)
	if err != nil {
		return nil, err
	}
	if t := cut.Mesh.Topology(); t.OpenEdges+t.NonManifoldEdges+t.FlippedEdges+t.PinchedVertices > 0 {
		return nil, cut.Mesh.Validate()
	}
	m, sources := newHalfEdges(cut.Mesh), w.sources(cut)
	if err := w.checkOffsets(m, sources); err != nil {
		return nil, err
	}
	l := m.part(func(s, t int) bool { return sources[s] != sources[t] })
	kinds := make([]source, len(l.regions))
	for i, r := range l.regions {
		kinds[i] = sources[r.triangles[0]]
	}
	return w.join(cut.Mesh, l, kinds)
}

// canWiden reports whether faces past the end of the skin are kept, and none of those folds.
func (w *wall) canWiden(kinds []source) (can bool) {
	for _, k := range kinds {
		if k.face >= 0 && w.Shell.Faces[k.face].Role == brep.Extension {
			if w.folded[k.face] {
				return false
			}
			can = true
		}
	}
	return can
}

// join makes a shape of the regions of a trimmed mesh, in the first way that meets the tolerance.
func (w *wall) join(m *mesh.Mesh, l layout, kinds []source) (*shape, error) {
	shapeWith := func(speck float64) (*shape, error) {
		return (&joiner{wall: w, mesh: m, layout: l, kinds: kinds, speck: speck}).shape()
	}
	w.prepare(false)
	best, err := shapeWith(w.rough / 2)
	retry := func(speck float64) {
		if s, err := shapeWith(speck); err == nil && s.miss < best.miss {
			best = s
		}
	}
	// Where a ridge turns into a groove, faces touch, and their meshes cross at random for a stretch.
	if err == nil && best.miss > w.tolerance {
		retry(25 * w.rough)
	}
	// Where a crease fades out at a rim, the faces past the rim part by a slit, which the mesh has closed.
	if err == nil && best.miss > w.tolerance && w.canWiden(kinds) {
		w.prepare(true)
		retry(w.rough / 2)
	}
	return best, err
}
