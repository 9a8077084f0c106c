package facets

import (
	"errors"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/parallel"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// tooMany reports, before any meshing, whether the shell is past its budget of triangles.
func (m *mesher) tooMany() bool {
	if m.estimate(4) > m.Triangles/4 && m.estimate(max(20_000/len(m.faces), 4)) > m.Triangles {
		return true
	}
	for i := range m.faces {
		if m.sliceOverflows(&m.faces[i]) {
			return true
		}
	}
	return false
}

// estimate sets how many triangles to expect, from so many samples of each face.
func (m *mesher) estimate(samples int) int {
	parallel.Each(len(m.faces), func(i int) {
		if f := &m.faces[i]; f.Role != brep.Bridge {
			f.expected = int(min(f.estimate(samples), 1e12))
		}
	})
	m.expected = 0
	for i := range m.faces {
		m.expected += m.faces[i].expected
	}
	return m.expected
}

// A face of more than largeFace triangles and longFace chords has a slice of sliceChords meshed on trial.
const (
	largeFace   = 200_000
	longFace    = 1000
	sliceChords = 10
)

// sliceOverflows reports whether a slice of a very long face takes twice its share
// of the budget. Samples miss crests as thin as a razor, as on flutes that are
// twisted by hundreds of turns.
func (m *mesher) sliceOverflows(f *face) bool {
	if f.expected < largeFace {
		return false
	}
	var chords r2.Vec
	for i := range 8 {
		nd := f.chart.node(scatter(i + 1))
		chords = r2.Add(chords, r2.Vec{X: sqrt(nd.xx) / 8, Y: sqrt(nd.yy) / 8})
	}
	if max(chords.X, chords.Y) < longFace {
		return false
	}
	share := sliceChords / max(chords.X, chords.Y)
	slice := brep.Face{Flip: f.Flip, Role: f.Role, At: func(u, v float64) (r3.Vec, r3.Vec) {
		if chords.X > chords.Y {
			return f.At(0.5+share*u, v)
		}
		return f.At(u, 0.5+share*v)
	}}
	shell, budget := &brep.Shell{}, m.Budget
	for side := range 4 {
		slice.Uses = append(slice.Uses, brep.Use{Edge: shell.NewEdge(true), From: brep.Corners[side], To: brep.Corners[side+1]})
	}
	shell.Faces, budget.Triangles = []brep.Face{slice}, int(2*share*float64(m.Triangles))
	_, err := mesherOf(m.ctx, shell, f.size, f.depth, budget).run()
	return errors.Is(err, brep.ErrTooMany)
}
