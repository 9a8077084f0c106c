package step

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/spline"
	"github.com/fbsurf/fbsurf/internal/trim"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// errOwnOffset names the kind of wall that has no STEP form here.
var errOwnOffset = errors.New("the offset of one face crosses itself")

func crossesItself(w *brep.Wall, at r3.Vec) error {
	return fmt.Errorf("%w near %s, where the skin bends or narrows too tightly for a wall of %g mm; thin the wall, export it with --filled and hollow it in CAD, or export a mesh",
		errOwnOffset, vec.Format(at), w.Thickness)
}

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

// prepare sets the faces and edges to be fitted when first needed.
func (w *wall) prepare() {
	w.users = w.Shell.Users()
	for i, f := range w.Shell.Faces {
		w.surfaces = append(w.surfaces, sync.OnceValue(func() *patch {
			surface := fitSurface(position(f), w.goal)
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
	w.prepare()
	s, err := (&joiner{wall: w, mesh: cut.Mesh, layout: l, kinds: kinds, speck: w.rough / 2}).shape()
	if err != nil || s.miss <= w.tolerance {
		return s, err
	}
	// Where a ridge turns into a groove, faces touch, and their meshes cross at random for a stretch.
	coarse, err := (&joiner{wall: w, mesh: cut.Mesh, layout: l, kinds: kinds, speck: 25 * w.rough}).shape()
	if err == nil && coarse.miss < s.miss {
		return coarse, nil
	}
	return s, err
}

// The faces that are not the shell's.
const (
	onCut   = -1
	inDrain = -2
)

// source is where a triangle lies.
type source struct {
	face int
	cut  int // if it is on one
}

func corners(m *mesh.Mesh, t int) (a, b, c r3.Vec) {
	return m.Vertices[m.Triangles[t][0]], m.Vertices[m.Triangles[t][1]], m.Vertices[m.Triangles[t][2]]
}

func (w *wall) sources(cut *trim.Result) []source {
	sources := make([]source, len(cut.Faces))
	for t, f := range cut.Faces {
		s := &sources[t]
		if s.face = int(f); f == onCut {
			a, b, c := corners(cut.Mesh, t)
			off := func(p vec.Plane) float64 {
				return math.Abs(p.Height(a)) + math.Abs(p.Height(b)) + math.Abs(p.Height(c))
			}
			for k, p := range w.Wall.Cuts {
				if off(p) < off(w.Wall.Cuts[s.cut]) {
					s.cut = k
				}
			}
		}
	}
	return sources
}

// checkOffsets refuses a face that was trimmed against itself.
func (w *wall) checkOffsets(m halfEdges, sources []source) error {
	creased := map[[2]uint32]bool{}
	for _, c := range m.Creases {
		creased[c], creased[[2]uint32{c[1], c[0]}] = true, true
	}
	// Where faces meet almost flat, the mesh's own error makes creases that are slight or short.
	const slight, short = 0.15, 50
	lengths := make([]float64, len(w.Shell.Faces))
	for h, g := range m.twin {
		f, from, to := sources[h/3].face, m.tail(h), m.tail(g)
		if f >= 0 && f == sources[g/3].face && creased[[2]uint32{from, to}] && vec.Angle(vec.Normal(corners(m.Mesh, h/3)), vec.Normal(corners(m.Mesh, g/3))) > slight {
			lengths[f] += vec.Dist(m.Vertices[from], m.Vertices[to])
		}
		if f >= 0 && (lengths[f] > short*w.rough || w.Shell.Faces[f].Role == brep.Bridge) {
			return crossesItself(w.Wall, m.Vertices[from])
		}
	}
	return nil
}
