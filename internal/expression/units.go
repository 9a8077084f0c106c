package expression

import (
	"math"
	"strings"
)

// Quantity is what a number measures.
type Quantity int

// The quantities.
const (
	Any Quantity = iota
	Length
	Angle
)

// Unit is a suffix of a number, as in 2mm or 90deg. The zero Unit is no suffix.
type Unit struct {
	Of   Quantity
	size float64 // in mm or degrees
}

var radian = Unit{Angle, 180 / math.Pi}

// UnitNamed returns the unit with a name.
func UnitNamed(name string) (Unit, bool) {
	switch strings.ToLower(name) {
	case "mm":
		return Unit{Length, 1}, true
	case "cm":
		return Unit{Length, 10}, true
	case "m":
		return Unit{Length, 1000}, true
	case "in", "inch", "inches":
		return Unit{Length, 25.4}, true
	case "deg", "degree", "degrees", "°":
		return Unit{Angle, 1}, true
	case "rad":
		return radian, true
	}
	return Unit{}, false
}

// Factor converts the unit to degrees, or to lengths whose unit is mm millimetres.
func (u Unit) Factor(mm float64) float64 {
	switch u.Of {
	case Length:
		return u.size / mm
	case Angle:
		return u.size
	}
	return 1
}
