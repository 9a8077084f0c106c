package trim

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/collide"
	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
)

// maxBlemishes is the most crossings that are taken for accidents of rounding and trimming.
const maxBlemishes = 400

// Mend returns a rounded mesh without its slivers, and without the crossings
// that lie within the tolerance. A true crossing stays, for the validator to report.
func Mend(m *mesh.Mesh, budget brep.Budget, closed bool, seed uint64) *mesh.Mesh {
	load := func(m *mesh.Mesh) *soup {
		own := mesh.Mesh{Vertices: slices.Clone(m.Vertices), Triangles: m.Triangles, Creases: slices.Clone(m.Creases)}
		return newSoup(&facets.Mesh{Mesh: own, Sources: slices.Repeat([]facets.Source{{Face: -1}}, len(m.Triangles))}, nil, budget)
	}
	s := load(m)
	if s.tidy(); !closed || s.dislodge() {
		return s.mesh()
	}
	m = s.mesh()
	if s = load(m); !s.peel(seed) {
		return m
	}
	m = s.mesh()
	m.Round()
	s = load(m)
	s.tidy()
	s.dislodge()
	return s.mesh()
}

// peel removes the thin pockets between faces that touch, as at a cusp, whose
// triangles cross although they do not. It reports false if any pocket is thick.
func (s *soup) peel(seed uint64) bool {
	shells := len(s.pieces())
	if s.untangle(everything, func(_, _ *triangle) bool { return true }, seed) != nil {
		return false
	}
	s.removePieces(func(piece []int32) bool {
		part, area := s.part(piece), 0.0
		for i := range part.triangles {
			area += part.area(&part.triangles[i])
		}
		return math.Abs(part.enclosed(everything, part.vertices[part.triangles[0].v[0]])) < area*s.tolerance/3
	})
	s.separate()
	s.tidy()
	return len(s.pieces()) == shells
}

// dislodge merges crossing triangles into their neighbours wherever that hardly
// moves the surface, and reports whether none is left.
func (s *soup) dislodge() bool {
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
		if len(pairs) == maxBlemishes || len(pairs) == 0 {
			return len(pairs) == 0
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
	return false
}

// dislodge does away with a triangle by any harmless means.
func (e *editor) dislodge(i int32) bool {
	t := e.triangles[i]
	height, longest, shortest := e.thinness(t.v)
	return e.unfold(i, 0) || e.unfold(i, 1) || e.unfold(i, 2) ||
		e.collapse(t.edge(shortest)) || e.collapse(t.edge((6-longest-shortest)%3)) || e.collapse(t.edge(longest)) ||
		height < e.fine && e.flip(i, longest, height)
}
