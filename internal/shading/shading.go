// Package shading holds what still pictures and the viewer colour alike.
package shading

import (
	"image/color"
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

var partColors = [...]color.NRGBA{{0x5b, 0x9b, 0xc8, 255}, {0xe0, 0xa4, 0x58, 255}, {0x6f, 0xb5, 0x9b, 255}, {0xc9, 0x8b, 0xab, 255}, {0x9a, 0xa3, 0xad, 255}}

// PartColor returns the colour of part i, for one that has none of its own.
func PartColor(i int) color.NRGBA { return partColors[i%len(partColors)] }

// Gaussian returns the Gaussian curvature, or 0 if a principal curvature is
// below flat. A scale would stretch such rounding error over all its colours.
func Gaussian(c surface.Curvature, flat float64) float64 {
	if math.Abs(c.Gaussian) <= flat*max(flat, c.Tightest()) {
		return 0
	}
	return c.Gaussian
}

// Mean returns the mean curvature, or 0 if it is below flat.
func Mean(c surface.Curvature, flat float64) float64 {
	if math.Abs(c.Mean) <= flat {
		return 0
	}
	return c.Mean
}

// Overhang returns the degrees from vertical by which a face at p looks down,
// or 0 if it lies on the bed, which is the bottom of the box.
func Overhang(p, normal r3.Vec, box vec.Box) float64 {
	if normal.Z < -0.9999 && p.Z-box.Min.Z < 1e-6*box.Size() {
		return 0
	}
	return math.Asin(vec.Clamp(-normal.Z, -1, 1)) * 180 / math.Pi
}

// Areas returns the area that each point stands for: a third of its triangles'.
func Areas(points []r3.Vec, triangles [][3]uint32) []float64 {
	areas := make([]float64, len(points))
	for _, t := range triangles {
		third := vec.Len(vec.Normal(points[t[0]], points[t[1]], points[t[2]])) / 6
		for _, k := range t {
			areas[k] += third
		}
	}
	return areas
}
