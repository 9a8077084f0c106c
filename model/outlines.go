package model

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/curve/fit"
	"github.com/fbsurf/fbsurf/curve/svg"
	"github.com/fbsurf/fbsurf/internal/outline"
	"github.com/fbsurf/fbsurf/internal/resize"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// fileFields are the keys that go with the form file.
func fileFields() []field {
	columns := &rule{kind: listKind, item: textRule, min: 2, max: 3, what: "two or three headers or column numbers, such as [2, 3]"}
	return only([]string{"file"},
		field{key: "id", rule: textRule, doc: "Picks an element of an SVG drawing by its id, or a layer by its name."},
		field{key: "columns", rule: columns, doc: "Picks a point list's columns of x, y and z, by header or by number from 1."},
		field{key: "width", rule: lengthRule, doc: "Scales the outline, about the origin, to this width."},
		field{key: "height", rule: lengthRule, doc: "Scales the outline, about the origin, to this height."},
		field{key: "tolerance", rule: lengthRule, doc: "How far the fitted curve may lie from a point of the file."},
	)
}

// drawn returns the shape of a drawing.
func drawn(d svg.Drawing) shape {
	s := shape{outlines: d.Outlines}
	if s.Curve, s.notOne = d.Profile(); s.notOne != nil {
		s.Curve = slices.Concat(d.Outlines, d.Strokes)[0]
	}
	return s
}

func (e *evaluator) path(n *node) shape {
	sound, data, tolerance := e.watch(n), n.get("path"), e.fineness(n)
	if !sound() {
		return shape{}
	}
	d, err := svg.Path(e.ctx, data.text, tolerance)
	if !e.check(data, err) {
		return shape{}
	}
	return drawn(d)
}

// fineness returns the model's tolerance in the units of a curve, before its scale.
func (e *evaluator) fineness(n *node) float64 {
	stretch := vec.Bounds(e.placement(n).scale).Reach()
	if n.get("scale") == nil || !(stretch > 1) {
		stretch = 1
	}
	return max(e.design.Tolerance, minTolerance) / e.design.Unit / powerOfTwo(stretch)
}

// powerOfTwo rounds up, and leaves 0.
func powerOfTwo(x float64) float64 { return math.Exp2(math.Ceil(math.Log2(x))) }

// fileSettings is all that the reading of a file depends on.
type fileSettings struct {
	id, columns                        string
	width, height, fineness, fitWithin float64
}

// loaded is what was made of a file.
type loaded struct {
	shape shape
	notes []string
}

func (e *evaluator) file(n *node) shape {
	sound := e.watch(n)
	width, height := e.positive(n.get("width"), "give the outline's size"), e.positive(n.get("height"), "give the outline's size")
	// A file is read at the next power of two and scaled down, so that a slider
	// on its size seldom makes it be read again.
	settings := fileSettings{
		id: n.get("id").word(""), width: powerOfTwo(width), height: powerOfTwo(height),
		fineness: e.fineness(n), fitWithin: e.positive(n.get("tolerance"), "or leave it out"),
	}
	if settings.fitWithin > 0 {
		settings.width, settings.height = width, height
	}
	var columns []string
	for _, item := range n.get("columns").list() {
		columns = append(columns, item.text)
	}
	if settings.columns = strings.Join(columns, "\n"); !sound() {
		return shape{}
	}
	name := n.get("file")
	file, ok := loadFile(e, name, settings, func(r io.Reader) (loaded, error) {
		return settings.load(e.ctx, r, name.text, columns, e.design.Unit)
	})
	if !ok {
		return shape{}
	}
	for _, note := range file.notes {
		e.warn(name, "%s: %s", name.text, note)
	}
	factors, err := resize.Factors(vec.Box{Max: r3.Vec{X: settings.width, Y: settings.height}}, width, height)
	e.check(n, err)
	return file.shape.mapped(func(c curve.Curve) curve.Curve { return c.Scale(factors) })
}

// load reads a file, in model units of so many mm.
func (settings fileSettings) load(ctx context.Context, r io.Reader, name string, columns []string, unit float64) (loaded, error) {
	if settings.width > 0 || settings.height > 0 {
		unit = 1 // the file takes on the unit of its new size
	}
	source, err := outline.Read(ctx, r, name, outline.Options{
		ID: settings.id, Columns: columns, Width: settings.width, Height: settings.height, Tolerance: unit * cmp.Or(settings.fitWithin, settings.fineness),
	})
	if err != nil {
		return loaded{}, err
	}
	if !source.Physical() {
		unit = 1
	}
	settings.fitWithin *= unit
	s, err := fitted(ctx, source, settings)
	return loaded{s.mapped(func(c curve.Curve) curve.Curve { return c.Scale(r3.Vec{X: 1 / unit, Y: 1 / unit, Z: 1}) }), source.Notes}, err
}

// fitted returns the shape of a source, fitting it if it is points.
func fitted(ctx context.Context, source outline.Source, settings fileSettings) (shape, error) {
	if source.Drawing != nil {
		return drawn(*source.Drawing), nil
	}
	tolerance := settings.fitWithin
	if usual := fit.DefaultTolerance(source.Data...); tolerance == 0 && source.Data[0].Pixel > 0 {
		tolerance = usual
	} else if tolerance == 0 {
		// An airfoil whose chord is 1 needs far less than the model's tolerance.
		tolerance = min(max(settings.fineness, usual/100), usual/5)
	}
	results, err := fit.Curves(ctx, source.Data, fit.Options{Tolerance: tolerance})
	if err != nil {
		return shape{}, err
	}
	s := shape{Curve: results[0].Curve, spatial: !results[0].Curve.Flat(), fit: &results[0]}
	if len(results) > 1 {
		s.notOne = fmt.Errorf("the picture has %d outlines, but one curve is needed here; extrude it, or make a profile of it with fbsurf fit --revolve", len(results))
		for _, r := range results {
			s.outlines = append(s.outlines, r.Curve)
		}
	}
	return s, nil
}

// byLength puts rails in step by their lengths if any was fitted: where a fit
// has its joints, and how many, says nothing about which points belong together.
// Rails that are all one fit are in step already.
func byLength(rails []curve.Curve, shapes []shape) []curve.Curve {
	shapes = slices.DeleteFunc(slices.Clone(shapes), func(s shape) bool { return s.Pieces() == 0 || s.Length() == 0 })
	fits := slices.ContainsFunc(shapes, func(s shape) bool { return s.fit != nil })
	if !fits || !slices.ContainsFunc(shapes, func(s shape) bool { return s.fit != shapes[0].fit }) {
		return rails
	}
	return curve.MatchLengths(rails...)
}
