package printcheck

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Options describe the printer and the print. Lengths are in mm. A field that
// is zero takes the default given here.
type Options struct {
	// Bed is the space to print in: 220 x 220 x 250.
	Bed r3.Vec
	// Nozzle is the nozzle's diameter, and so the thinnest wall: 0.4.
	Nozzle float64
	// Overhang is the angle from vertical, in degrees, that prints without support: 45.
	Overhang float64
	// Density is the material's, in g/cm³: 1.24, as for PLA.
	Density float64
	// Filament is the filament's diameter: 1.75.
	Filament float64
	// Tolerance is how far the mesh may lie from the true shape: 0.01. A wall
	// may measure twice that less than it is.
	Tolerance float64

	// Spiral adds the checks for printing in one rising line.
	Spiral bool
	// Layer is the height of a layer, 0.2, and Line its width, 9/8 of the nozzle.
	Layer, Line float64
}

func (o Options) withDefaults() (Options, error) {
	o.Bed = cmp.Or(o.Bed, r3.Vec{X: 220, Y: 220, Z: 250})
	for _, field := range []struct {
		name     string
		value    *float64
		fallback float64
	}{
		{"bed's width", &o.Bed.X, 0}, {"bed's depth", &o.Bed.Y, 0}, {"bed's height", &o.Bed.Z, 0},
		{"nozzle", &o.Nozzle, 0.4}, {"overhang", &o.Overhang, 45}, {"density", &o.Density, 1.24},
		{"filament", &o.Filament, 1.75}, {"tolerance", &o.Tolerance, 0.01},
		{"layer", &o.Layer, 0.2}, {"line", &o.Line, cmp.Or(o.Nozzle, 0.4) * 9 / 8},
	} {
		if *field.value = cmp.Or(*field.value, field.fallback); !(*field.value > 0) || !vec.Finite(*field.value) {
			return o, fmt.Errorf("the %s is %v, and must be a number above 0", field.name, *field.value)
		}
	}
	if o.Overhang > 90 {
		return o, fmt.Errorf("the overhang is %v degrees from vertical, and can be at most 90", o.Overhang)
	}
	return o, nil
}

// Typical densities in g/cm³. Brands differ by a few percent.
var materials = [...]struct {
	name    string
	density float64
}{{"pla", 1.24}, {"petg", 1.27}, {"abs", 1.04}, {"asa", 1.07}, {"tpu", 1.21}, {"nylon", 1.14}, {"pc", 1.20}}

// Density returns the density in g/cm³ of a material such as "PETG". It also
// takes the number itself.
func Density(material string) (float64, error) {
	var names []string
	for _, m := range materials {
		if strings.EqualFold(m.name, material) {
			return m.density, nil
		}
		names = append(names, m.name)
	}
	if x, err := strconv.ParseFloat(material, 64); err == nil && x > 0 && x < 25 {
		return x, nil
	}
	return 0, fmt.Errorf("the material %q is not known; use %s, or a density in g/cm³ such as 1.3", material, strings.Join(names, ", "))
}
