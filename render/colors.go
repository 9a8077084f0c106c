package render

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
)

// Mode is what the colours of a picture show.
type Mode int

// The modes, each with the value that its Scale takes.
const (
	Solid     Mode = iota // the parts' own colours; no value
	Gaussian              // Gaussian curvature
	Mean                  // mean curvature
	Class                 // a surface.Class
	Zebra                 // reflected stripes, which kink where curvature jumps; 0 is dark and 1 light
	Overhang              // degrees from vertical, positive where a face looks down
	Thickness             // of the wall, in mm
)

var modeNames = [...]string{"solid", "gaussian", "mean", "class", "zebra", "overhang", "thickness"}

func (m Mode) String() string {
	if m < 0 || int(m) >= len(modeNames) {
		return "unknown"
	}
	return modeNames[m]
}

// UsesSkin reports whether the mode shows a part's skin, with its exact normals
// and curvature, in preference to its mesh.
func (m Mode) UsesSkin() bool { return m == Gaussian || m == Mean || m == Class || m == Zebra }

// ParseMode returns the mode of a name such as "gaussian", in any case.
func ParseMode(name string) (Mode, error) {
	if i := slices.Index(modeNames[:], strings.ToLower(name)); i >= 0 {
		return Mode(i), nil
	}
	return 0, fmt.Errorf("there is no colour mode %q; use one of %s", name, strings.Join(modeNames[:], ", "))
}

// ramp is evenly spaced colours, as 0xRRGGBB.
type ramp []uint32

// All of these can be told apart with any common colour blindness.
var (
	// RdBu, YlOrRd and YlGnBu of ColorBrewer (Cynthia Brewer, Penn State).
	signed = ramp{0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b}
	alarm  = ramp{0xfeb24c, 0xfd8d3c, 0xf03b20, 0xbd0026}
	amount = ramp{0xffffcc, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x2c7fb8, 0x253494}
	// Grey, and three colours of Okabe and Ito, in the order of surface.Class.
	classes = ramp{0xd0d0d0, 0xf0e442, 0xd55e00, 0x0072b2}
	safe    = ramp{0xe4e7ea, 0x92c5de}
	stripes = ramp{0x1a1c20, 0xf8f8f8}
)

const unknown = 0xb0b0b0

func rgb(c uint32) color.NRGBA { return color.NRGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 255} }

// at returns the colour a share of the way along the ramp.
func (r ramp) at(share float64) color.NRGBA {
	x := vec.Clamp(share, 0, 1) * float64(len(r)-1)
	i := min(int(x), len(r)-2)
	a, b, w := rgb(r[i]), rgb(r[i+1]), x-float64(i)
	mix := func(a, b uint8) uint8 { return uint8(float64(a)*(1-w) + float64(b)*w + 0.5) }
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}
}

// Scale maps a mode's values to colours.
type Scale struct {
	Mode Mode
	// Limit is the magnitude at which the colours of Gaussian, Mean and
	// Thickness stop changing. For Overhang it is the steepest safe angle.
	Limit float64
}

// NewScale returns the scale that suits values which each stand for an area.
// Its limit is a round number that holds 95% of the area with a value, so one
// extreme point cannot wash the rest out. Nil areas are all equal. For Overhang
// the limit is 45 degrees.
func NewScale(mode Mode, values, areas []float64) Scale {
	if mode == Overhang {
		return Scale{mode, 45}
	}
	type weighted struct{ size, area float64 }
	var all []weighted
	for i := 0; i < len(values); i += 1 + len(values)/100_000 {
		w := weighted{math.Abs(values[i]), 1}
		if areas != nil {
			w.area = areas[i]
		}
		if vec.Finite(w.size, w.area) && w.size > 0 {
			all = append(all, w)
		}
	}
	slices.SortFunc(all, func(a, b weighted) int { return cmp.Compare(a.size, b.size) })
	left := 0.0
	for _, w := range all {
		left += 0.95 * w.area
	}
	for _, w := range all {
		if left -= w.area; left <= 0 {
			if mode == Thickness {
				w.size *= 1.5 // an even wall then takes a colour from the middle
			}
			return Scale{mode, roundUp(w.size)}
		}
	}
	return Scale{mode, 1}
}

func roundUp(x float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(x)))
	for _, step := range []float64{1, 1.2, 1.6, 2, 3, 4, 5, 6, 8} {
		if step*unit >= 0.99*x {
			return step * unit
		}
	}
	return 10 * unit
}

// position returns where a value lies on the legend, from 0 to 1.
func (s Scale) position(value float64) float64 {
	switch x := value / s.Limit; s.Mode {
	case Gaussian:
		// K is a product of two curvatures, so its root spreads as a curvature does.
		return 0.5 + math.Copysign(math.Sqrt(math.Abs(x)), x)/2
	case Mean:
		return 0.5 + x/2
	case Overhang:
		return value / 90
	default:
		return x
	}
}

// Color returns the colour of a value in sRGB. NaN is grey.
func (s Scale) Color(value float64) color.NRGBA {
	switch {
	case math.IsNaN(value) || s.Mode == Solid:
	case s.Mode == Class:
		return rgb(classes[int(vec.Clamp(value, 0, float64(len(classes)-1)))])
	case s.Mode == Zebra:
		return stripes.at(value)
	case !(s.Limit > 0) || math.IsInf(s.Limit, 0):
	case s.Mode == Overhang && value > s.Limit:
		return alarm.at((value - s.Limit) / (90 - s.Limit))
	case s.Mode == Overhang:
		return safe.at(value / s.Limit)
	case s.Mode == Thickness:
		return amount.at(s.position(value))
	default:
		return signed.at(s.position(value))
	}
	return rgb(unknown)
}

// Legend explains a scale. Its Colors fill a bar in equal steps from the low
// end, and it has none if there is nothing to explain.
type Legend struct {
	Title  string
	Colors []color.NRGBA
	Ticks  []Tick
}

// Tick is a label a share of the way along a legend's bar.
type Tick struct {
	At    float64
	Label string
}

// Legend returns the scale's legend.
func (s Scale) Legend() Legend {
	var l Legend
	var ticks []float64
	value := func(x float64) float64 { return x * s.Limit } // the inverse of position
	switch s.Mode {
	case Class:
		l.Title = "Class of point"
		for c, hex := range classes {
			l.Colors = append(l.Colors, rgb(hex))
			l.Ticks = append(l.Ticks, Tick{(float64(c) + 0.5) / float64(len(classes)), surface.Class(c).String()})
		}
		return l
	case Gaussian:
		l.Title, ticks = "Gaussian curvature (1/mm²)", []float64{-s.Limit, -s.Limit / 4, 0, s.Limit / 4, s.Limit}
		value = func(x float64) float64 { return (2*x - 1) * math.Abs(2*x-1) * s.Limit }
	case Mean:
		l.Title, ticks = "Mean curvature (1/mm)", []float64{-s.Limit, -s.Limit / 2, 0, s.Limit / 2, s.Limit}
		value = func(x float64) float64 { return (2*x - 1) * s.Limit }
	case Thickness:
		l.Title, ticks = "Wall thickness (mm)", []float64{0, s.Limit / 4, s.Limit / 2, 3 * s.Limit / 4, s.Limit}
	case Overhang:
		l.Title, ticks = "Overhang (degrees from vertical)", []float64{0, s.Limit, 90}
		value = func(x float64) float64 { return 90 * x }
	default:
		return l
	}
	const steps = 180
	for k := range steps {
		l.Colors = append(l.Colors, s.Color(value((float64(k)+0.5)/steps)))
	}
	for _, v := range ticks {
		label := strings.Replace(fmt.Sprintf("%.3g", v), "-", "−", 1)
		if math.Abs(v) >= 1e-6 && math.Abs(v) < 1e-4 {
			label = strings.Replace(strings.TrimRight(fmt.Sprintf("%.8f", v), "0"), "-", "−", 1)
		}
		if s.Mode != Overhang && v == s.Limit {
			label = "≥ " + label
		} else if v == -s.Limit {
			label = "≤ " + label
		}
		l.Ticks = append(l.Ticks, Tick{s.position(v), label})
	}
	return l
}
