package render

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/shading"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// maxCells bounds the grid cells of all skins in a picture.
const maxCells = 400_000

// addSkin samples a skin on a grid that suits a picture of so many pixels.
func (sc *scene) addSkin(p Part, flat float64, pixels, parts int) {
	step := 6 * vec.Box(surface.Bounds(p.Skin...)).Size() / float64(pixels)
	steps := make([]shading.Steps, len(p.Skin))
	for index, sf := range p.Skin {
		steps[index] = stepsOf(sf, step)
	}
	g := shading.Sample(p.Skin, p.Outward, steps, min(shading.Cells(steps), maxCells/float64(parts)))
	sc.addTriangles(g.Triangles, g.Triangles, g.Triangles)
	sc.points, sc.normals = append(sc.points, g.Points...), append(sc.normals, g.Normals...)
	for k, c := range g.Curvatures {
		sc.values = append(sc.values, sc.sampleOf(c, g.Areas[k], flat))
	}
}

// stepsOf returns how many steps each row and each column of pieces needs, for
// none to be longer than step or to turn the surface by more than 3 degrees.
func stepsOf(sf surface.Surface, step float64) shading.Steps {
	const turn, probes = 3 * math.Pi / 180, 24
	ns, nt := sf.Pieces()
	steps := shading.Steps{Rows: make([]float64, ns), Columns: make([]float64, nt)}
	for i := range ns {
		for j := range nt {
			var need [2]float64
			for k := range probes {
				_, t := math.Modf((float64(k) + 0.5) * math.Phi)
				jet := sf.Jet(i, j, (float64(k)+0.5)/probes, t, 2)
				for d, pair := range [2][2]r3.Vec{{jet.S, jet.SS}, {jet.T, jet.TT}} {
					if n := max(vec.Len(pair[0])/step, vec.Len(r3.Cross(pair[0], pair[1]))/r3.Norm2(pair[0])/turn); vec.Finite(n) {
						need[d] += n * n / probes
					}
				}
			}
			steps.Rows[i], steps.Columns[j] = max(steps.Rows[i], math.Sqrt(need[0]), 1), max(steps.Columns[j], math.Sqrt(need[1]), 1)
		}
	}
	return steps
}
