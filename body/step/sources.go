package step

import (
	"errors"
	"fmt"
	"math"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/trim"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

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

// errOwnOffset names the kind of wall that has no STEP form here.
var errOwnOffset = errors.New("the offset of one face crosses itself")

func crossesItself(w *brep.Wall, at r3.Vec) error {
	return fmt.Errorf("%w near %s, where the skin bends or narrows too tightly for a wall of %g mm; thin the wall, export it with --filled and hollow it in CAD, or export a mesh",
		errOwnOffset, vec.Format(at), w.Thickness)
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
