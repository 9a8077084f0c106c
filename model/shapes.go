package model

import (
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/expression"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// build makes a curve if all that went into it is sound, and reports its faults below n.
func (e *evaluator) build(n *node, sound func() bool, construct func() (curve.Curve, error)) shape {
	if !sound() {
		return shape{}
	}
	c, err := construct()
	e.check(n, err)
	return shape{Curve: c}
}

func (e *evaluator) polyline(n *node) shape {
	sound := e.watch(n)
	points, round := e.points(n.get("polyline")), e.number(n.get("round"), 0)
	// A polygon is rounded once it is whole, so that the corners where its parts meet are too.
	later := 0.0
	if n.get("closed").flag() {
		round, later = 0, round
	}
	s := e.build(n, sound, func() (curve.Curve, error) { return curve.Polyline(round, points...) })
	s.spatial, s.round = in3D(n.get("polyline")), later
	return s
}

var radiusField = field{key: "radius", rule: lengthRule, required: true, doc: "The radius."}

func (e *evaluator) circle(n *node) shape {
	n = n.get("circle")
	sound := e.watch(n)
	radius := e.number(n.nearest("radius"), 0)
	return e.build(n, sound, func() (curve.Curve, error) { return curve.Circle(radius) })
}

func arcRule() *rule {
	return record(radiusField,
		field{key: "from", rule: angleRule, doc: "The angle from +x at which it starts; 0 by default."},
		field{key: "to", rule: angleRule, required: true, doc: "The angle at which it ends."})
}

func (e *evaluator) arc(n *node) shape {
	n = n.get("arc")
	sound := e.watch(n)
	radius, from, to := e.number(n.get("radius"), 0), e.number(n.get("from"), 0), e.number(n.get("to"), 0)
	return e.build(n, sound, func() (curve.Curve, error) { return curve.Arc(radius, from, to) })
}

func helixRule() *rule {
	return record(radiusField,
		field{key: "pitch", rule: lengthRule, required: true, doc: "The rise in each turn."},
		field{key: "turns", rule: numberRule, required: true, doc: "The number of turns, counter-clockwise."})
}

func (e *evaluator) helix(n *node) shape {
	n = n.get("helix")
	sound := e.watch(n)
	radius, pitch, turns := e.number(n.get("radius"), 0), e.number(n.get("pitch"), 0), e.number(n.get("turns"), 0)
	return e.build(n, sound, func() (curve.Curve, error) { return curve.Helix(radius, pitch, turns) })
}

func (e *evaluator) apex(n *node) shape {
	return shape{Curve: curve.Point(e.point(n.get("point"))), spatial: len(n.get("point").items) == 3}
}

func formulaRule() *rule {
	return record(
		field{key: "x", rule: numberRule, doc: "An expression in t, which runs from 0 to 1; 0 by default."},
		field{key: "y", rule: numberRule, doc: "An expression in t; 0 by default."},
		field{key: "z", rule: numberRule, doc: "An expression in t, or in a beside r; 0 by default."},
		field{key: "r", rule: numberRule, doc: "The radius as an expression in the angle a, which runs from 0 to 360."})
}

func (e *evaluator) formula(n *node) shape {
	n = n.get("formula")
	sound := e.watch(n)
	var f func(t float64) r3.Vec
	if n.get("r") == nil {
		x, y, z := e.function(n.get("x"), "t"), e.function(n.get("y"), "t"), e.function(n.get("z"), "t")
		f = func(t float64) r3.Vec { return r3.Vec{X: x(t), Y: y(t), Z: z(t)} }
	} else {
		r, z := e.function(n.get("r"), "a"), e.function(n.get("z"), "a")
		f = func(t float64) r3.Vec {
			sin, cos := vec.Sincos(360 * t)
			radius := r(360 * t)
			return r3.Vec{X: radius * cos, Y: radius * sin, Z: z(360 * t)}
		}
	}
	switch {
	case n.bad:
	case len(n.entries) == 0:
		e.fail(n, "the formula is empty; give x and y in t, or r in a")
	case n.get("r") != nil && (n.get("x") != nil || n.get("y") != nil):
		e.fail(n, "the formula has r as well as x or y; keep one kind")
	}
	s := e.build(n, sound, func() (curve.Curve, error) { return curve.Func(f) })
	s.spatial = n.get("z") != nil
	return s
}

// function returns an expression as a function of one variable, which hides any param of that name.
func (e *evaluator) function(n *node, variable string) func(float64) float64 {
	if n == nil || n.expr == nil || !slices.Contains(n.expr.Names, variable) {
		constant := e.number(n, 0)
		return func(float64) float64 { return constant }
	}
	env := expression.Env{Values: e.bind(n, variable), Unit: e.design.Unit}
	slot := slices.Index(n.expr.Names, variable)
	return func(x float64) float64 {
		env.Values[slot] = x
		return n.expr.Eval(env)
	}
}
