// Package facets meshes faces that share edges. Each edge is cut into chords
// once, for all its faces, and each face is then filled with triangles that
// are shaped and turned by its curvature.
package facets

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// Mesh is a mesh that knows where its triangles came from.
type Mesh struct {
	mesh.Mesh
	// Sources has an entry for each triangle.
	Sources []Source
	// Bends has an entry for each vertex, if there are offset faces.
	Bends []Bend
}

// Bend is the shape of an offset at a vertex.
type Bend struct {
	Normal r3.Vec
	// Radius is the least radius of curvature, negative where the offset is folded.
	Radius float64
}

// Torn is the error for a place that no triangles can follow.
type Torn struct{ At r3.Vec }

func (t Torn) Error() string {
	return fmt.Sprintf("the tolerance cannot be met at %s, where the surface is pinched or torn", vec.Format(t.At))
}

// Source ties a triangle to the true surface.
type Source struct {
	Face int32 // -1 on a cap
	// Gap is how far the face lies in front of the triangle, on average.
	Gap float32
	// U and V are the face's parameters at the triangle's middle.
	U, V float32
	// Backward says that the triangle faces against its face's normal, as in the loop of an offset.
	Backward bool
	// Rough says that it misses the tolerance, and so must be trimmed away.
	Rough bool
}

type mesher struct {
	brep.Budget
	ctx    context.Context
	shell  *brep.Shell
	users  [][]brep.Ref
	paces  []pace // by the edge that sets them
	faces  []face
	probes float64 // the least number of samples across a face
	// expected is roughly how many triangles there will be.
	expected int
	nodes    atomic.Int64
}

// Shell meshes a shell of the given size. Its offset faces lie depth from their skin.
func Shell(ctx context.Context, shell *brep.Shell, size, depth float64, budget brep.Budget) (*Mesh, error) {
	m := mesherOf(ctx, shell, size, depth, budget)
	if m.tooMany() {
		return nil, brep.ErrTooMany
	}
	return m.run()
}

func mesherOf(ctx context.Context, shell *brep.Shell, size, depth float64, budget brep.Budget) *mesher {
	m := &mesher{Budget: budget, ctx: ctx, shell: shell, users: shell.Users(), paces: make([]pace, len(shell.Edges)), faces: make([]face, len(shell.Faces))}
	// The more pieces a skin has, the less each can hide.
	m.probes = vec.Clamp(200/sqrt(float64(len(shell.Faces))), 5, 48)
	for e, edge := range shell.Edges {
		if len(m.users[e]) > 0 {
			m.paces[edge.Pace].edges = append(m.paces[edge.Pace].edges, e)
		}
	}
	for i := range m.faces {
		m.faces[i].chart, m.faces[i].probes = newChart(&shell.Faces[i], m.Tolerance, size, depth), m.probes
	}
	return m
}

func (m *mesher) run() (*Mesh, error) {
	if err := parallel.For(len(m.paces), func(i int) error { return m.cut(&m.paces[i]) }); err != nil {
		return nil, err
	}
	if err := m.fill(); err != nil {
		return nil, err
	}
	return m.assemble()
}

func (m *mesher) cuts(edge int) []float64 { return m.paces[m.shell.Edges[edge].Pace].cuts }

// spend counts new nodes. The limit was held against the estimate, so that a
// refusal comes at once; this only stops a mesh that far outgrows that.
func (m *mesher) spend(nodes int) error {
	if 2*m.nodes.Add(int64(nodes)) > int64(m.Triangles)*3/2 {
		return brep.ErrTooMany
	}
	return m.ctx.Err()
}

// fill meshes the faces, and cuts their edges finer for as long as one asks for that.
func (m *mesher) fill() error {
	err := parallel.For(len(m.faces), func(i int) error {
		f := &m.faces[i]
		if f.most = math.MaxInt; f.Role != brep.Skin {
			f.most = 100_000 + 10*m.expected
		}
		f.outline(m.cuts)
		if err := f.start(f.expected/max(m.expected/mostBands, leastBand), m.spend); err != nil {
			return err
		}
		return f.refine(m.spend)
	})
	for round := 0; err == nil && round < 24; round++ {
		changed := m.grant()
		if len(changed) == 0 {
			break
		}
		err = parallel.For(len(changed), func(i int) error {
			f := &m.faces[changed[i]]
			f.splitBorder(func(edge int, x float64) bool { _, found := slices.BinarySearch(m.cuts(edge), x); return found })
			return f.refine(m.spend)
		})
	}
	return err
}

// grant halves the chords that faces wished to, and returns the faces along them.
func (m *mesher) grant() (changed []int) {
	var paces []int
	for i := range m.faces {
		for _, c := range m.faces[i].wishes {
			k := m.shell.Edges[c.use.Edge].Pace
			paces, m.paces[k].cuts = append(paces, k), append(m.paces[k].cuts, (c.from+c.to)/2)
		}
		m.faces[i].wishes = nil
	}
	slices.Sort(paces)
	for _, k := range slices.Compact(paces) {
		p := &m.paces[k]
		slices.Sort(p.cuts)
		p.cuts = slices.Compact(p.cuts)
		for _, e := range p.edges {
			for _, r := range m.users[e] {
				changed = append(changed, r.Face)
			}
		}
	}
	slices.Sort(changed)
	return slices.Compact(changed)
}
