package trim

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// gauge tells offsets that keep their distance from the skin from those that
// have come out the other side, and so face the right way again.
type gauge struct {
	vertices  []r3.Vec
	triangles [][3]uint32
	slack     float64
}

// SkinTolerance is the tolerance at which to mesh the skin for Wall.
func SkinTolerance(budget brep.Budget) float64 { return 4 * budget.Tolerance }

func newGauge(s *soup, skin *facets.Mesh, budget brep.Budget) gauge {
	if skin != nil {
		return gauge{skin.Vertices, skin.Triangles, SkinTolerance(budget) + 2*budget.Tolerance}
	}
	g := gauge{vertices: s.vertices, slack: 3 * budget.Tolerance}
	for i := range s.triangles {
		if t := &s.triangles[i]; t.role == brep.Skin {
			g.triangles = append(g.triangles, t.v)
		}
	}
	return g
}

// shallow reports whether a piece comes nearer to the skin than its layer
// should. A piece is all true or all false, so a few samples will do.
func (g gauge) shallow(s *soup, piece []int32, w *brep.Wall) bool {
	offsets := slices.DeleteFunc(slices.Clone(piece), func(i int32) bool { return s.triangles[i].role != brep.Offset })
	const samples = 16
	var points []r3.Vec
	var depths []float64
	for k := range min(samples, len(offsets)) {
		t := &s.triangles[offsets[k*len(offsets)/min(samples, len(offsets))]]
		a, b, c := s.corners(t)
		points, depths = append(points, r3.Scale(1./3, r3.Add(a, r3.Add(b, c)))), append(depths, w.Distance[t.layer]-g.slack)
	}
	all := vec.Bounds(points...)
	for _, v := range g.triangles {
		a, b, c := g.vertices[v[0]], g.vertices[v[1]], g.vertices[v[2]]
		box := vec.Box{Min: a, Max: a}
		box.Add(b)
		box.Add(c)
		if !(vec.Box{Min: r3.Sub(box.Min, all.Max), Max: r3.Sub(box.Max, all.Min)}).Near(r3.Vec{}, w.Thickness) {
			continue
		}
		for k, p := range points {
			if box.Near(p, depths[k]) && vec.TriangleDist(p, a, b, c) < depths[k] {
				return true
			}
		}
	}
	return false
}
