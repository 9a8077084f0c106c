package viewer

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/shading"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// scatter returns the k-th of a sequence of points that fills the unit square evenly (Roberts's R2).
func scatter(k int) (s, t float64) {
	_, s = math.Modf(0.5 + 0.7548776662466927*float64(k))
	_, t = math.Modf(0.5 + 0.5698402909980532*float64(k))
	return s, t
}

// effort returns, for each row and each column of a surface's pieces, its
// length as a share of size plus its turning in radians.
func effort(sf surface.Surface, size float64) (rows, columns []float64) {
	ns, nt := sf.Pieces()
	rows, columns = make([]float64, ns), make([]float64, nt)
	probes := max(200/(ns*nt), 3)
	along := func(first, second r3.Vec) float64 {
		x := 3*vec.Len(first)/size + vec.Len(r3.Cross(first, second))/r3.Norm2(first)
		if !vec.Finite(x) {
			return 0
		}
		return x / float64(probes)
	}
	for i := range rows {
		for j := range columns {
			var a, b float64
			for k := range probes {
				s, t := scatter(k)
				jet := sf.Jet(i, j, s, t, 2)
				a, b = a+along(jet.S, jet.SS), b+along(jet.T, jet.TT)
			}
			rows[i], columns[j] = max(rows[i], a), max(columns[j], b)
		}
	}
	return rows, columns
}

// sample lays about so many cells on a skin.
func sample(skin []surface.Surface, outward surface.Outward, cells int) *shading.Grid {
	box := vec.Bounds()
	growRoughly(&box, skin)
	steps := make([]shading.Steps, len(skin))
	for index, sf := range skin {
		steps[index].Rows, steps[index].Columns = effort(sf, box.Size())
	}
	return shading.Sample(skin, outward, steps, float64(cells))
}

// growRoughly grows a box round a few points of each piece of a skin.
func growRoughly(box *vec.Box, skin []surface.Surface) {
	for _, sf := range skin {
		ns, nt := sf.Pieces()
		for k := range max(ns*nt, 24) {
			s, t := scatter(k)
			box.Add(sf.Jet(k%ns, k/ns%nt, s, t, 0).P)
		}
	}
}
