package printcheck

import (
	"cmp"
	"context"
	"math"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
)

// Thickness returns the thickness of the material at each vertex of m, in mm,
// along the normals of the triangles round it. It is NaN where there is no
// material behind the surface, as on a sheet.
func Thickness(ctx context.Context, m *mesh.Mesh) ([]float64, error) {
	if err := meshfile.Check([]*mesh.Mesh{m}); err != nil {
		return nil, err
	}
	thickness := make([]float64, len(m.Vertices))
	for i := range thickness {
		thickness[i] = math.NaN()
	}
	if m.Sheet {
		return thickness, nil
	}
	o := newObject(m, nil, false)
	chords := make([]chord, len(m.Triangles))
	o.sample(ctx, func() func(int) int {
		return func(i int) (work int) {
			a, b, c := o.corners(i)
			chords[i], work = o.probe(i, centroid(a, b, c), vec.Unit(vec.Normal(a, b, c)), math.Inf(1))
			return work
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// A vertex takes its thinnest wall or, if it has none, its longest chord.
	atVertex := make([]chord, len(m.Vertices))
	var c chord
	for _, i := range o.tree.Order() {
		if c = cmp.Or(chords[i], c); math.IsInf(c.length, 1) { // a skipped triangle takes after the last
			continue
		}
		for _, v := range m.Triangles[i] {
			if old := atVertex[v]; c.wall() && (!old.wall() || c.length < old.length) || !old.wall() && c.length > old.length {
				atVertex[v], thickness[v] = c, c.length
			}
		}
	}
	spreadToRims(m, atVertex, thickness)
	return thickness, nil
}

// spreadToRims gives a rim the thickness of the wall beside it, since its own
// chords run down inside that wall.
func spreadToRims(m *mesh.Mesh, chords []chord, thickness []float64) {
	const none = math.MaxUint32
	source := make([]uint32, len(chords)) // the vertex whose wall each has
	for v, c := range chords {
		if source[v] = none; c.wall() {
			source[v] = uint32(v)
		}
	}
	for round, changed := 0, true; changed && round < 32; round++ {
		changed = false
		for _, t := range m.Triangles {
			for k, v := range t {
				for _, w := range [2]uint32{source[t[(k+1)%3]], source[t[(k+2)%3]]} {
					if w == none || vec.Dist(m.Vertices[v], m.Vertices[w]) > 2*chords[w].length {
						continue
					}
					// Nothing is shown thicker than it measured, and a wall gives way only to a far thinner one.
					if wall := chords[w].length; !(thickness[v] <= wall) && (source[v] == none || thickness[v] > 3*wall) {
						source[v], thickness[v], changed = w, wall, true
					}
				}
			}
		}
	}
}
