package plot

import (
	"errors"
	"image/color"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// maxDots is how many data points a plot shows. Of more it shows every few.
const maxDots = 5000

// Fit plots curves, with their joins, over the points that they were fitted
// to. It does not use Options.Show.
func Fit(opts Options, points []r3.Vec, curves ...curve.Curve) (*Figure, error) {
	if len(curves) == 0 || slices.ContainsFunc(curves, func(c curve.Curve) bool { return c.Pieces() == 0 }) {
		return nil, errors.New("there is no curve to plot, or one is empty")
	}
	box := vec.Bounds(points...)
	for _, c := range curves {
		for _, p := range c.Flatten(1e-2 * c.Length()) {
			box.Add(p)
		}
	}
	p, onto, err := newShapePanel(box, opts)
	if err != nil {
		return nil, err
	}
	dots, line := newStrokes(ink(1, 2), 0).withGlyph(disc), newStrokes(ink(0, 2), 0.6)
	joints := newStrokes(color.Black, 0).withGlyph(ring)
	dots.radius = 0.9
	for i := 0; i < len(points); i += 1 + (len(points)-1)/maxDots {
		dots.add(onto(points[i]))
	}
	for _, c := range curves {
		line.add(mapped(c.Flatten(1e-4*box.Size()), onto)...)
		for _, j := range c.Joints() {
			joints.add(onto(j.Point))
		}
	}
	p.marks = append(p.marks, dots, line, joints)
	f := &Figure{panels: []panel{p}, legend: []entry{{"points", dots}, {"fit", line}, {"join", joints}}}
	return f, f.arrange(printable(opts.Title))
}
