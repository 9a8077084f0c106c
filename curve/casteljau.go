package curve

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// DeCasteljau returns the levels of the fractional de Casteljau scheme at t
// in [0, 1]. The first level is the control points, each next one is a point
// shorter, and the last is the point of the curve. The segment must list all
// its points, and its basis must be polynomial, which GHT is not.
//
// The scheme is Eq. 8 of the 2021 paper with its first level corrected: as
// printed it matches the basis only up to degree 2.
func (s Segment) DeCasteljau(t float64) ([][]r3.Vec, error) {
	n := len(s.Points) - 1
	if err := s.form().check(n); err != nil {
		return nil, err
	}
	if s.Basis == GHT {
		return nil, fault.At("basis", "the ght basis is not polynomial and has no de Casteljau scheme; evaluate it with Curve.At")
	}
	form := s.form().withDefaults(n)
	d := math.Pow(vec.Clamp(t, 0, 1), s.V+1) * form.cut()
	levels := [][]r3.Vec{slices.Clone(s.Points)}
	for level := 1; level <= n; level++ {
		above := levels[level-1]
		row := make([]r3.Vec, len(above)-1)
		for i := range row {
			w := d
			if level == 1 {
				a := form.slide(n, i+1) * float64(n) / float64((i+1)*(n-i))
				w = d * (1 + a*(1-d))
			}
			row[i] = vec.Lerp(above[i], above[i+1], w)
		}
		levels = append(levels, row)
	}
	return levels, nil
}
