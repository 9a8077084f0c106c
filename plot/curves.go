package plot

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/plot/vg"
)

// Series is a curve and its name in the legend.
type Series struct {
	Label string
	Curve curve.Curve
}

// Show is a set of things to draw.
type Show uint

// The things that a plot of curves can show.
const (
	Shape     Show = 1 << iota // the curves, on equal axes
	Polygon                    // their control polygons, with Shape
	Comb                       // their curvature combs, with Shape
	Curvature                  // curvature against t, with the joins marked
	Basis                      // each segment's basis functions against t
)

// Options are the settings of a plot of curves.
type Options struct {
	// Show, if zero, is all for one curve, and Shape and Curvature for several.
	Show  Show
	Title string
	// Units names the unit of length for the axes.
	Units string
	// Plane is "xy", "xz" or "yz": what a curve in space is projected on. The
	// default is the one in which it is largest.
	Plane string
}

// Curves plots a curve or a family of curves.
func Curves(opts Options, series ...Series) (*Figure, error) {
	if len(series) == 0 || slices.ContainsFunc(series, func(s Series) bool { return s.Curve.Pieces() == 0 }) {
		return nil, errors.New("there is no curve to plot, or one is empty")
	}
	show := opts.Show
	if show == 0 {
		if show = Shape | Curvature; len(series) == 1 {
			show |= Polygon | Comb
			if n := len(series[0].Curve.Segments()); n == series[0].Curve.Pieces() && n <= 8 {
				show |= Basis
			}
		}
	}
	traces := make([]trace, len(series))
	for k, s := range series {
		traces[k] = follow(s.Curve, ink(k, len(series)))
	}
	f := &Figure{Width: 180, Height: 110}
	for k, s := range series {
		f.name(k, len(series), s.Label, newStrokes(traces[k].ink, curveWidth))
	}
	if show&(Shape|Polygon|Comb) != 0 {
		p, err := f.shapePanel(traces, show, opts)
		if err != nil {
			return nil, err
		}
		f.panels = append(f.panels, p)
	}
	if show&Curvature != 0 {
		f.panels = append(f.panels, curvaturePanel(traces, opts.Units))
	}
	if show&Basis != 0 {
		p, err := basisPanel(traces)
		if err != nil {
			return nil, err
		}
		f.panels = append(f.panels, p)
	}
	return f, f.arrange(printable(opts.Title))
}

// arrange puts the first panel on the left, and stacks the others beside it.
func (f *Figure) arrange(title string) error {
	box := func(x0, y0, x1, y1 vg.Length) vg.Rectangle {
		return vg.Rectangle{Min: vg.Point{X: x0, Y: y0}, Max: vg.Point{X: x1, Y: y1}}
	}
	switch p := f.panels; len(p) {
	case 0:
		return errors.New("the plot shows nothing; choose Shape, Curvature or Basis")
	case 1:
		p[0].at, f.Width, f.Height = box(0, 0, 1, 1), 120, 100
	case 2:
		p[0].at, p[1].at, f.Height = box(0, 0, 0.5, 1), box(0.5, 0, 1, 1), 95
	default:
		p[0].at, p[1].at, p[2].at = box(0, 0, 0.52, 1), box(0.52, 0.5, 1, 1), box(0.52, 0, 1, 0.5)
	}
	f.panels[0].title = title
	return nil
}

const curveWidth = 1.4

// projection returns the names of a plane's axes and the map onto them.
func projection(plane string, size r3.Vec) (string, func(r3.Vec) r2.Vec, error) {
	if plane == "" {
		// A tie, as for a straight line, goes to the plane of flat curves.
		switch least := min(size.X, size.Y, size.Z); {
		case size.Z <= least+1e-9*vec.Len(size):
			plane = "xy"
		case size.Y <= least+1e-2*vec.Len(size):
			plane = "xz"
		default:
			plane = "yz"
		}
	}
	onto, known := map[string]func(r3.Vec) r2.Vec{
		"xy": func(p r3.Vec) r2.Vec { return r2.Vec{X: p.X, Y: p.Y} },
		"xz": func(p r3.Vec) r2.Vec { return r2.Vec{X: p.X, Y: p.Z} },
		"yz": func(p r3.Vec) r2.Vec { return r2.Vec{X: p.Y, Y: p.Z} },
	}[plane]
	if !known {
		return "", nil, fmt.Errorf("there is no plane %q; use xy, xz or yz", plane)
	}
	return plane, onto, nil
}

func inUnits(name, format, units string) string {
	if units == "" {
		return name
	}
	return name + " (" + format + printable(units) + ")"
}

// newShapePanel returns equal axes for what lies in a box, and the map onto them.
func newShapePanel(box vec.Box, opts Options) (panel, func(r3.Vec) r2.Vec, error) {
	if !vec.Finite(box.Size()) {
		return panel{}, nil, errors.New("the curve is not finite; use smaller numbers")
	}
	axes, onto, err := projection(opts.Plane, r3.Sub(box.Max, box.Min))
	if err != nil {
		return panel{}, nil, err
	}
	return panel{x: inUnits(axes[:1], "", opts.Units), y: inUnits(axes[1:], "", opts.Units), equal: true}, onto, nil
}

func (f *Figure) shapePanel(traces []trace, show Show, opts Options) (panel, error) {
	box := vec.Bounds()
	for _, tr := range traces {
		for _, n := range slices.Concat(tr.pieces...) {
			box.Add(n.at)
		}
	}
	p, onto, err := newShapePanel(box, opts)
	if err != nil {
		return p, err
	}
	usual := usualCurvature(traces)
	for k, tr := range traces {
		line, joints := newStrokes(tr.ink, curveWidth), newStrokes(color.Black, 0).withGlyph(disc)
		comb, polygon := newStrokes(pale(tr.ink), 0.5), newStrokes(color.Gray{Y: 120}, 0.6, 3, 2).withGlyph(square)
		for _, nodes := range tr.pieces {
			line.add(mapped(nodes, func(n node) r2.Vec { return onto(n.at) })...)
		}
		for _, j := range tr.Joints() {
			joints.add(onto(j.Point))
		}
		if show&Comb != 0 && usual > 0 {
			tr.comb(comb, onto, usual, 0.16*box.Size())
		}
		if show&Polygon != 0 {
			for _, s := range tr.Segments() {
				polygon.add(mapped(s.Points, onto)...)
			}
		}
		p.marks = append(p.marks, comb, polygon, line, joints)
		for _, e := range []entry{{"control polygon", polygon}, {"curvature comb", comb}, {"join", joints}} {
			if k == 0 && len(e.line.runs) > 0 {
				f.legend = append(f.legend, e)
			}
		}
	}
	return p, nil
}

func mapped[T any](all []T, to func(T) r2.Vec) []r2.Vec {
	points := make([]r2.Vec, len(all))
	for i, x := range all {
		points[i] = to(x)
	}
	return points
}

func curvaturePanel(traces []trace, units string) panel {
	p := panel{x: "t", y: inUnits("curvature", "1/", units), yRange: &span{}}
	usual := usualCurvature(traces)
	p.rules = traces[0].joins()
	for _, tr := range traces {
		line := newStrokes(tr.ink, curveWidth)
		for _, nodes := range tr.pieces {
			line.add(mapped(nodes, func(n node) r2.Vec { return r2.Vec{X: n.t, Y: n.curvature} })...)
		}
		_, y := line.spans()
		p.yRange.lo, p.yRange.hi = min(p.yRange.lo, max(y.lo, -usual)), max(p.yRange.hi, min(y.hi, usual))
		p.marks = append(p.marks, line)
	}
	return p
}

// basisPanel draws each segment's functions over its unit of t. One curve's
// have a colour each, and a family's have their curve's.
func basisPanel(traces []trace) (panel, error) {
	const steps = 80
	p := panel{x: "t", y: "basis functions"}
	for _, tr := range traces {
		segments := tr.Segments()
		if len(segments) == 0 {
			return p, errors.New("the curve is made of arcs or a formula, and has no basis functions; leave them out of the plot")
		}
		for index, s := range segments {
			n := len(s.Points)
			functions, err := curve.Form{Basis: s.Basis, Shape: s.Shape, V: s.V}.Functions(n - 1)
			if err != nil {
				return p, err
			}
			lines := make([][]r2.Vec, n)
			for k := range steps + 1 {
				t := float64(k) / steps
				for i, value := range functions.Append(nil, math.Pow(t, s.V+1), 0) {
					lines[i] = append(lines[i], r2.Vec{X: float64(index) + t, Y: value[0]})
				}
			}
			for i, points := range lines {
				line := newStrokes(tr.ink, 1)
				if len(traces) == 1 {
					line.color = ink(i, n)
				}
				line.add(points...)
				p.marks = append(p.marks, line)
			}
			if index > 0 {
				p.rules = append(p.rules, float64(index))
			}
		}
	}
	return p, nil
}
