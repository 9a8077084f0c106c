package render

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// maxCells bounds the grid cells of all skins in a picture.
const maxCells = 400_000

// addSkin samples each piece on a grid that suits a picture of so many pixels.
// Pieces in a row or a column share their steps, so that they leave no cracks.
func (sc *scene) addSkin(p Part, flat float64, pixels, parts int) {
	step := 6 * vec.Box(surface.Bounds(p.Skin...)).Size() / float64(pixels)
	steps, cells := make([][2][]float64, len(p.Skin)), 0.0
	for index, sf := range p.Skin {
		steps[index] = stepsOf(sf, step)
		cells += sum(steps[index][0]) * sum(steps[index][1])
	}
	thin := min(1, math.Sqrt(maxCells/(cells*float64(parts))))
	for index, sf := range p.Skin {
		for i, rows := range steps[index][0] {
			for j, columns := range steps[index][1] {
				flip := p.Outward != nil && !p.Outward(index, i, j)
				sc.addPiece(sf, i, j, int(math.Ceil(thin*rows)), int(math.Ceil(thin*columns)), flip, flat)
			}
		}
	}
}

func sum(xs []float64) (total float64) {
	for _, x := range xs {
		total += x
	}
	return total
}

// stepsOf returns how many steps each row and each column of pieces needs, for
// none to be longer than step or to turn the surface by more than 3 degrees.
func stepsOf(sf surface.Surface, step float64) [2][]float64 {
	const turn, probes = 3 * math.Pi / 180, 24
	ns, nt := sf.Pieces()
	steps := [2][]float64{make([]float64, ns), make([]float64, nt)}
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
			steps[0][i], steps[1][j] = max(steps[0][i], math.Sqrt(need[0]), 1), max(steps[1][j], math.Sqrt(need[1]), 1)
		}
	}
	return steps
}

func (sc *scene) addPiece(sf surface.Surface, i, j, rows, columns int, flip bool, flat float64) {
	n := (rows + 1) * (columns + 1)
	points, normals, values := make([]r3.Vec, n), make([]r3.Vec, n), make([]sample, n)
	parallel.Each(rows+1, func(a int) {
		for b := range columns + 1 {
			k, s, t := a*(columns+1)+b, float64(a)/float64(rows), float64(b)/float64(columns)
			points[k], normals[k] = surface.Normal(sf, i, j, s, t)
			c := surface.CurvatureAt(sf, i, j, s, t)
			if flip {
				normals[k], c = vec.Neg(normals[k]), c.Flipped()
			}
			values[k] = sc.sampleOf(c, 0, flat)
		}
	})
	add := func(a, b, c int) {
		if flip {
			b, c = c, b
		}
		t := triangle{part: uint32(len(sc.parts))}
		for corner, k := range [3]int{a, b, c} {
			t.points[corner], t.normals[corner], t.values[corner] = uint32(len(sc.points)+k), uint32(len(sc.normals)+k), uint32(len(sc.values)+k)
			values[k].area += vec.Len(vec.Normal(points[a], points[b], points[c])) / 6
		}
		sc.triangles = append(sc.triangles, t)
	}
	for a := range rows {
		for b := range columns {
			k := a*(columns+1) + b
			add(k, k+columns+1, k+columns+2)
			add(k, k+columns+2, k+1)
		}
	}
	sc.points, sc.normals, sc.values = append(sc.points, points...), append(sc.normals, normals...), append(sc.values, values...)
}
