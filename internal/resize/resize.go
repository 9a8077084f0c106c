// Package resize applies the width and height that a user gives an outline.
package resize

import (
	"cmp"
	"errors"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Check refuses sizes that are neither zero, for "not given", nor a sensible length.
func Check(width, height float64) error {
	check := func(key string, size float64) error {
		if size != 0 && !(size >= 1e-9 && size <= 1e9) {
			return fault.At(key, "the %s is %g; make it a positive length, from 1e-9 to 1e9", key, size)
		}
		return nil
	}
	return errors.Join(check("width", width), check("height", height))
}

// Factors returns the scaling that gives a box a width along x and a height
// along y. Either alone keeps the proportions.
func Factors(box vec.Box, width, height float64) (r3.Vec, error) {
	factor := func(key string, size, extent float64) (float64, error) {
		if size == 0 {
			return 0, nil
		}
		if !(extent > 1e-9*box.Size()) {
			return 0, fault.At(key, "the outline has no %s to scale; give its other size", key)
		}
		return size / extent, nil
	}
	x, errX := factor("width", width, box.Max.X-box.Min.X)
	y, errY := factor("height", height, box.Max.Y-box.Min.Y)
	return r3.Vec{X: cmp.Or(x, y, 1), Y: cmp.Or(y, x, 1), Z: cmp.Or(x, y, 1)}, errors.Join(Check(width, height), errX, errY)
}
