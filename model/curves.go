package model

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/curve/fit"
	"github.com/fbsurf/fbsurf/internal/suggest"
)

// curveRule lists the keys of a curve. A form is a field with a function that builds it.
func curveRule() *rule {
	named := &rule{kind: textKind, what: "the name of a curve"}
	forms := []field{
		{key: "points", curve: (*evaluator).chain, rule: pointsRule, doc: "The control points of one segment."},
		{key: "segments", curve: (*evaluator).chain, rule: listOf(segmentRule(), "a list of segments"), doc: "A chain of segments."},
		{key: "polyline", curve: (*evaluator).polyline, rule: pointsRule, doc: "Straight segments through the points."},
		{key: "circle", curve: (*evaluator).circle, rule: either("a radius", lengthRule, record(radiusField)), doc: "A circle of this radius about the origin."},
		{key: "arc", curve: (*evaluator).arc, rule: arcRule(), doc: "An arc about the origin."},
		{key: "helix", curve: (*evaluator).helix, rule: helixRule(), doc: "A helix about the z axis."},
		{key: "formula", curve: (*evaluator).formula, rule: formulaRule(), doc: "x, y and z in t (0 to 1), or r in the angle a (0 to 360)."},
		{key: "through", curve: (*evaluator).through, rule: pointsRule, doc: "A kappa-curve through the points, whose curvature peaks at them."},
		{key: "path", curve: (*evaluator).path, rule: textRule, doc: "SVG path data, in model units, with y up."},
		{key: "file", curve: (*evaluator).file, rule: fileRule, doc: "An SVG drawing, a point list or a picture, relative to the model file."},
		{key: "point", curve: (*evaluator).apex, rule: pointRule, doc: "A single point, as the first or last rail of a ruled surface."},
		{key: "curve", curve: (*evaluator).copy, rule: named, doc: "Another curve, to be transformed."},
	}
	for i := range forms {
		forms[i].form = true
	}
	written := record(slices.Concat(forms,
		only([]string{"points"}, segmentFormFields()...),
		fileFields(),
		[]field{
			{key: "round", rule: lengthRule, with: []string{"polyline"}, doc: "Rounds a polyline's corners with arcs of this radius."},
			{key: "mirror", rule: choice("x", "y"), doc: "Continues the curve with its mirror image in this axis."},
			{key: "closed", rule: closedRule(), doc: "true closes a gap with a straight segment; a join such as G1 appends computed points."},
			{key: "repeat", rule: numberRule, doc: "Makes this many copies round the origin."},
			{key: "reverse", rule: flagRule, doc: "Makes t run backward."},
		},
		placementFields("curve"),
	)...)
	r := either("the name of a curve, or one written in place such as {points: [[0, 0], [10, 20]]}", named, written)
	r.name = "curve"
	return r
}

func closedRule() *rule { return choice(append([]string{"true", "false"}, joins...)...) }

// shape is an evaluated curve. It means nothing if its evaluation had a fault.
type shape struct {
	curve.Curve
	// spatial is whether it was written in 3D, even if it lies in the xy-plane.
	spatial bool
	// looped is whether its form has already seen to closed and repeat.
	looped bool
	// round is the radius for the corners of a polyline that is yet to be closed.
	round float64
	// written is the curve before reverse, scale, rotate and translate.
	written curve.Curve
	// outlines are all the closed curves of a drawing, which extrude takes in place of Curve.
	outlines []curve.Curve
	// notOne, if set, says why the drawing cannot serve as one curve. Curve is then its first.
	notOne error
	// fit is set if it was fitted to points.
	fit *fit.Result
}

// mapped returns the shape with each of its curves changed.
func (s shape) mapped(change func(curve.Curve) curve.Curve) shape {
	s.Curve, s.outlines = change(s.Curve), slices.Clone(s.outlines)
	for i, c := range s.outlines {
		s.outlines[i] = change(c)
	}
	return s
}

// count returns the number of pieces in all the shape's curves.
func (s shape) count() int {
	n := s.Pieces()
	for _, c := range s.outlines[min(1, len(s.outlines)):] {
		n += c.Pieces()
	}
	return n
}

// curve evaluates a curve that is named or written in place.
func (e *evaluator) curve(n *node) curve.Curve { return e.shape(n).Curve }

func (e *evaluator) curves(n *node) []curve.Curve {
	sound := e.watch(n)
	var all []curve.Curve
	var shapes []shape
	for _, item := range n.list() {
		s := e.shape(item)
		all, shapes = append(all, s.Curve), append(shapes, s)
	}
	if n != nil && sound() && label(n.key) == "rails" {
		return byLength(all, shapes)
	}
	return all
}

// shape evaluates a curve where it is defined, or where just one is wanted.
func (e *evaluator) shape(n *node) shape {
	s := e.shapeFor(n, n)
	if s.notOne != nil && e.root.get("curves").get(ownName(n.key)) != n {
		e.check(n, s.notOne)
	}
	return s
}

func (e *evaluator) shapeFor(n, use *node) shape {
	if n == nil {
		e.broken++ // a required key is missing, which has been reported
		return shape{}
	}
	if e.segments > maxSegments || e.ctx.Err() != nil {
		e.broken++ // so that nothing more is built
		return shape{}
	}
	return once(e, e.shapes, n, use, func() shape {
		sound, form := e.watch(n), n.form()
		switch {
		case n.is(textKind) && sound():
			return e.lookUp(n)
		case form == nil:
			e.broken++
			return shape{}
		}
		s := form.curve(e, n)
		copies, at := e.copies(n), e.placement(n)
		if sound() {
			s = e.extend(n, s, copies)
			s.written = s.Curve
		}
		if e.segments += s.count(); e.segments > maxSegments {
			e.fail(n, "the curves so far have %d segments, and the limit is %d; lower repeat, or split the model", e.segments, maxSegments)
		}
		if !sound() {
			return s
		}
		return s.mapped(func(c curve.Curve) curve.Curve { return transform(n, c, at) })
	})
}

func (e *evaluator) lookUp(name *node) shape {
	curves := e.root.get("curves")
	switch n := curves.get(name.text); {
	case n != nil:
		return e.shapeFor(n, name)
	case name.bad || len(e.faults) > maxFaults || curves != nil && curves.byName == nil && curves.bad:
		e.broken++
	case strings.ContainsAny(name.text, curlyQuotes):
		e.check(name, errCurlyQuotes)
	case strings.Contains(name.text, "."):
		e.fail(name, "unknown curve %s; if that is a file, write {file: %s}", quote(name.text), name.text)
	case len(curves.all()) == 0:
		e.fail(name, "unknown curve %s; add it under curves, or write it in place", quote(name.text))
	default:
		e.fail(name, "unknown curve %s; %s", quote(name.text), suggest.Remedy(name.text, curves.names()))
	}
	return shape{}
}

func (e *evaluator) copy(n *node) shape {
	s := e.lookUp(n.get("curve"))
	s.looped = false
	return s
}

var axes = map[string]curve.Axis{"x": curve.X, "y": curve.Y, "z": curve.Z}

// in3D reports whether a list of points has one with a z.
func in3D(points *node) bool {
	return slices.ContainsFunc(points.list(), func(p *node) bool { return len(p.items) == 3 })
}

// listCurves puts the curves that were built into the design.
func (e *evaluator) listCurves() {
	add := func(name string, n *node) {
		if m := e.shapes[n]; m != nil && m.ok {
			e.design.Curves = append(e.design.Curves, Curve{
				Curve: m.value.Curve, Written: m.value.written, Name: name, Key: n.key, Spatial: m.value.spatial || !m.value.Flat(),
			})
			for i, c := range m.value.outlines {
				if i > 0 {
					e.design.Curves = append(e.design.Curves, Curve{Curve: c, Written: c, Name: name + "." + strconv.Itoa(i+1), Key: n.key})
				}
			}
		}
	}
	for _, c := range e.root.get("curves").all() {
		add(c.name, c.value)
	}
	for _, n := range slices.SortedFunc(maps.Keys(e.shapes), func(a, b *node) int {
		return cmp.Or(cmp.Compare(a.at.line, b.at.line), cmp.Compare(a.at.column, b.at.column))
	}) {
		// The key is parts/NAME/BUILDER/ROLE, and an index if there are several.
		steps := strings.Split(n.key, "/")
		if steps[0] != "parts" || !n.is(recordKind) || n.get("point") != nil {
			continue
		}
		name := ownName(n.key) + "." + steps[3]
		if i, err := strconv.Atoi(steps[len(steps)-1]); err == nil {
			name += "." + strconv.Itoa(i+1)
		}
		add(name, n)
	}
}
