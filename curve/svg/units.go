package svg

import (
	"fmt"
	"math"
	"strings"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

const pxPerMM = 96 / 25.4

// pixels returns a length in px. A percentage is a share of whole.
func pixels(text string, whole float64) (float64, error) {
	s := scanner{text: text}
	x := s.number()
	if s.err == nil {
		switch strings.ToLower(strings.TrimSpace(text[s.at:])) {
		case "", "px":
			return x, nil
		case "mm":
			return x * pxPerMM, nil
		case "cm":
			return x * 10 * pxPerMM, nil
		case "q":
			return x / 4 * pxPerMM, nil
		case "in":
			return x * 96, nil
		case "pt":
			return x * 96 / 72, nil
		case "pc", "em", "rem": // with the default font size
			return x * 16, nil
		case "ex":
			return x * 8, nil
		case "%":
			return x / 100 * whole, nil
		}
	}
	return 0, fmt.Errorf("%.40q is not a length; write a number with a decimal point and, if needed, mm, cm, in, pt, pc, px or %%", text)
}

// lengths reads the lengths of one element. Its first error sticks.
type lengths struct {
	e        *element
	viewport r3.Vec
	err      error
}

func (l *lengths) read(name string, whole, fallback float64) float64 {
	text := l.e.attr(name)
	if text == "" || text == "auto" {
		return fallback
	}
	x, err := pixels(text, whole)
	if err != nil && l.err == nil {
		l.err = l.e.errorf("%s: %w", name, err)
	}
	return x
}

// pair reads a length along x and one along y.
func (l *lengths) pair(x, y string, fallback r3.Vec) r3.Vec {
	return r3.Vec{X: l.read(x, l.viewport.X, fallback.X), Y: l.read(y, l.viewport.Y, fallback.Y)}
}

// viewBox returns an element's viewBox. The size is zero if it has none.
func viewBox(e *element) (origin, size r3.Vec, err error) {
	n, err := numbers(e.attr("viewBox"))
	if err == nil && len(n) == 0 {
		return origin, size, nil
	}
	if err != nil || len(n) != 4 || n[2] <= 0 || n[3] <= 0 {
		return origin, size, e.errorf("viewBox is %.60q; it must be four numbers: x, y, and a positive width and height", e.attr("viewBox"))
	}
	return r3.Vec{X: n[0], Y: n[1]}, r3.Vec{X: n[2], Y: n[3]}, nil
}

// fitView returns the map from an element's viewBox into a viewport of the
// given size, and the size that percentages inside it refer to.
func fitView(e *element, viewport r3.Vec) (vec.Affine, r3.Vec, error) {
	origin, size, err := viewBox(e)
	if size.X == 0 {
		return vec.Identity, viewport, err
	}
	aspect := e.attr("preserveAspectRatio")
	scale := r3.Vec{X: viewport.X / size.X, Y: viewport.Y / size.Y, Z: 1}
	if strings.Contains(aspect, "slice") && !strings.Contains(aspect, "none") {
		scale.X = max(scale.X, scale.Y)
		scale.Y = scale.X
	} else if !strings.Contains(aspect, "none") {
		scale.X = min(scale.X, scale.Y)
		scale.Y = scale.X
	}
	align := func(axis string) float64 {
		if strings.Contains(aspect, axis+"Min") {
			return 0
		} else if strings.Contains(aspect, axis+"Max") {
			return 1
		}
		return 0.5
	}
	m := vec.Scaling(scale)
	m.Origin.X = align("x")*(viewport.X-scale.X*size.X) - scale.X*origin.X
	m.Origin.Y = align("Y")*(viewport.Y-scale.Y*size.Y) - scale.Y*origin.Y
	return m, size, nil
}

// pageSize returns the root's size in px, with zero for a side that nothing
// gives, and whether it was given in physical units.
func pageSize(root *element) (size r3.Vec, physical bool, err error) {
	_, box, err := viewBox(root)
	if err != nil {
		return size, false, err
	}
	l := lengths{e: root}
	if size = l.pair("width", "height", r3.Vec{}); l.err != nil {
		return size, false, l.err
	}
	switch {
	case size.X < 0 || size.Y < 0:
		return size, false, root.errorf("the page's width or height is negative; make it positive")
	case box.X == 0:
	case size.X == 0 && size.Y == 0:
		size = box
	case size.X == 0:
		size.X = size.Y * box.X / box.Y
	case size.Y == 0:
		size.Y = size.X * box.Y / box.X
	}
	// With no viewBox, coordinates are pixels whatever the page is measured in,
	// but a physical page shows that their author knows how large those are.
	for _, unit := range []string{"mm", "cm", "q", "in", "pt", "pc"} {
		for _, side := range []string{"width", "height"} {
			physical = physical || strings.HasSuffix(strings.ToLower(root.attr(side)), unit)
		}
	}
	return size, physical, nil
}

// parseTransform reads a transform list, as an attribute or in CSS.
func parseTransform(text string) (vec.Affine, error) {
	m := vec.Identity
	for rest := text; strings.Trim(rest, ", \t\n") != "" && rest != "none"; {
		call, after, closed := strings.Cut(rest, ")")
		name, args, _ := strings.Cut(call, "(")
		values, err := transformArgs(args)
		step, known := transformStep(strings.ToLower(strings.Trim(name, ", \t\n")), values)
		if err != nil || !closed || !known {
			return m, fmt.Errorf("the transform %.60q is malformed; use matrix, translate, scale, rotate, skewX or skewY, each with its numbers in brackets", strings.TrimSpace(call)+")")
		}
		m, rest = step.Then(m), after
	}
	return m, nil
}

// transformArgs reads numbers that may have units, as px and degrees.
func transformArgs(text string) ([]float64, error) {
	var all []float64
	s := scanner{text: text}
	for s.skip() {
		x := s.number()
		start := s.at
		for s.take("abcdefghijklmnopqrstuvwxyz") {
		}
		switch unit := text[start:s.at]; unit {
		case "", "deg":
		case "rad":
			x *= 180 / math.Pi
		case "turn":
			x *= 360
		default:
			size, err := pixels("1"+unit, 0)
			if err != nil {
				return nil, err
			}
			x *= size
		}
		all = append(all, x)
	}
	return all, s.err
}

func transformStep(name string, a []float64) (m vec.Affine, known bool) {
	m = vec.Identity
	switch n := len(a); {
	case name == "matrix" && n == 6:
		m.X, m.Y, m.Origin = r3.Vec{X: a[0], Y: a[1]}, r3.Vec{X: a[2], Y: a[3]}, r3.Vec{X: a[4], Y: a[5]}
	case name == "translate" && n == 2:
		m.Origin = r3.Vec{X: a[0], Y: a[1]}
	case (name == "translate" || name == "translatex") && n == 1:
		m.Origin.X = a[0]
	case name == "translatey" && n == 1:
		m.Origin.Y = a[0]
	case name == "scale" && (n == 1 || n == 2):
		m.X.X, m.Y.Y = a[0], a[n-1]
	case name == "scalex" && n == 1:
		m.X.X = a[0]
	case name == "scaley" && n == 1:
		m.Y.Y = a[0]
	case name == "rotate" && n == 1:
		m = vec.Rotation(r3.Vec{Z: a[0]})
	case name == "rotate" && n == 3:
		m = about(r3.Vec{X: a[1], Y: a[2]}, vec.Rotation(r3.Vec{Z: a[0]}))
	case name == "skewx" && n == 1:
		m.Y.X = math.Tan(vec.Radians(a[0]))
	case name == "skewy" && n == 1:
		m.X.Y = math.Tan(vec.Radians(a[0]))
	default:
		return m, false
	}
	return m, true
}

// about returns m acting about a centre in place of the origin.
func about(centre r3.Vec, m vec.Affine) vec.Affine {
	return vec.Translation(vec.Neg(centre)).Then(m).Then(vec.Translation(centre))
}

// transformOrigin reads that property, within a box.
func transformOrigin(text string, box vec.Box) (r3.Vec, error) {
	words := append(strings.Fields(text), "center", "center")
	if words[0] == "top" || words[0] == "bottom" || words[1] == "left" || words[1] == "right" {
		words[0], words[1] = words[1], words[0]
	}
	named := strings.NewReplacer("left", "0%", "top", "0%", "center", "50%", "right", "100%", "bottom", "100%")
	x, err := pixels(named.Replace(words[0]), box.Max.X-box.Min.X)
	if err != nil {
		return r3.Vec{}, err
	}
	y, err := pixels(named.Replace(words[1]), box.Max.Y-box.Min.Y)
	return r3.Add(box.Min, r3.Vec{X: x, Y: y}), err
}
