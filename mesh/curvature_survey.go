package mesh

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/surface"
)

// Survey returns the extremes among the fans, and the share of area in each class.
func (c *Curvature) Survey() (s surface.Survey) {
	first := slices.IndexFunc(c.Fans, func(f Fan) bool { return f.Area > 0 })
	for i, f := range c.Fans {
		if f.Area == 0 {
			continue
		}
		if math.Abs(f.Gaussian*f.Area) < 1e-12 {
			f.Gaussian = 0 // the angles' rounding
		}
		k := f.Principal()
		s.Share[k.Class(c.Flat)] += f.Area / c.Area
		keep := func(e *surface.Extreme, value, sign float64) {
			if i == first || sign*value > sign*e.Value {
				*e = surface.Extreme{Value: value, At: c.vertices[f.Vertex]}
			}
		}
		keep(&s.Gaussian.Min, k.Gaussian, -1)
		keep(&s.Gaussian.Max, k.Gaussian, 1)
		keep(&s.Mean.Min, k.Mean, -1)
		keep(&s.Mean.Max, k.Mean, 1)
		keep(&s.Tightest, k.Tightest(), 1)
	}
	return s
}
