package trim

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/collide"
	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
)

// maxBlemishes is the most crossings that are taken for accidents of rounding and trimming.
const maxBlemishes = 400

// Mend returns a rounded mesh with its slivers gone, and with the triangles
// that cross merged into their neighbours wherever that hardly moves the
// surface. A true crossing stays, for the validator to report.
func Mend(m *mesh.Mesh, budget brep.Budget) *mesh.Mesh {
	s := newSoup(&facets.Mesh{Mesh: *m, Sources: slices.Repeat([]facets.Source{{Face: -1}}, len(m.Triangles))}, nil, budget)
	s.creases = slices.Clone(s.creases)
	s.tidy()
	var suspects []vec.Box // nil at first, for everywhere
	for range 10 {
		var index []int32
		var subset [][3]uint32
		for i := range s.triangles {
			if box := vec.Bounds(s.corners(&s.triangles[i])); suspects == nil || slices.ContainsFunc(suspects, box.Meets) {
				index, subset = append(index, int32(i)), append(subset, s.triangles[i].v)
			}
		}
		pairs := collide.Pairs(s.vertices, subset, maxBlemishes)
		if len(pairs) == maxBlemishes {
			break
		}
		var queue []int32
		crossing := map[[3]uint32]bool{}
		suspects = suspects[:0]
		for _, pair := range pairs {
			for _, k := range pair {
				box := vec.Bounds(s.corners(&s.triangles[index[k]]))
				if queue, crossing[subset[k]] = append(queue, index[k]), true; !slices.ContainsFunc(suspects, box.Meets) {
					suspects = append(suspects, box.Grown(box.Size()))
				}
			}
		}
		if !s.edit(queue, func(e *editor, i int32) bool { return crossing[e.triangles[i].v] && e.dislodge(i) }) {
			break
		}
	}
	return s.mesh()
}

// dislodge does away with a triangle by any harmless means.
func (e *editor) dislodge(i int32) bool {
	t := e.triangles[i]
	height, longest, shortest := e.thinness(t.v)
	return e.unfold(i, 0) || e.unfold(i, 1) || e.unfold(i, 2) ||
		e.collapse(t.edge(shortest)) || e.collapse(t.edge((6-longest-shortest)%3)) || e.collapse(t.edge(longest)) ||
		height < e.fine && e.flip(i, longest, height)
}
