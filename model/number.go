package model

import (
	"math"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/internal/expression"
	"github.com/fbsurf/fbsurf/internal/suggest"
	"gonum.org/v1/gonum/spatial/r3"
)

// paramValue returns the number of a param, which may have a range round it.
func paramValue(n *node) *node {
	if value := n.get("value"); value != nil {
		return value
	}
	return n
}

// ownName returns the user's name in a key such as "params/height/value".
func ownName(key string) string {
	steps := strings.Split(key, "/")
	return stepUnescaper.Replace(steps[min(1, len(steps)-1)])
}

func (e *evaluator) listParams() {
	for _, p := range e.root.get("params").all() {
		if !expression.IsName(p.name) {
			e.fail(&node{at: p.at}, "an expression could not use a param called %s; name it with letters, digits and _, starting with a letter, and not pi", quote(p.name))
		}
		sound, n := e.watch(p.value), paramValue(p.value)
		number := describe(n, Param, e.param(p.value, n))
		number.Name = p.name
		if lo := p.value.get("min"); lo != nil {
			number.Min = e.compute(lo, e.design.Unit)
		}
		if hi := p.value.get("max"); hi != nil {
			number.Max = e.compute(hi, e.design.Unit)
		}
		if step := p.value.get("step"); step != nil {
			number.Step = e.compute(step, e.design.Unit)
		}
		switch {
		case !sound():
		case number.Step < 0:
			e.fail(p.value.get("step"), "step is %g; make it positive, or leave it out", number.Step)
		case number.Min > number.Max:
			e.fail(p.value.get("min"), "min is %g, above the max of %g; swap them", number.Min, number.Max)
		case number.Value < number.Min || number.Value > number.Max:
			e.warn(n, "%s is %g, outside its range of %g to %g", p.name, number.Value, number.Min, number.Max)
		}
		e.listed[n.key] = true
		e.design.Numbers = append(e.design.Numbers, number)
	}
}

func (e *evaluator) param(n, use *node) float64 {
	n = paramValue(n)
	return once(e, e.params, n, use, func() float64 { return e.compute(n, e.design.Unit) })
}

// bind returns the values of an expression's names. The variable of a formula is left at 0.
func (e *evaluator) bind(n *node, variable string) []float64 {
	if n.expr.Radians {
		e.warn(n, "%s looks as if it were in radians, but angles are in degrees; write 180 in place of pi", quote(n.text))
	}
	params := e.root.get("params")
	values := make([]float64, len(n.expr.Names))
	for i, name := range n.expr.Names {
		switch p := params.get(name); {
		case name == variable:
		case p != nil:
			values[i] = e.param(p, n)
		case len(e.faults) > maxFaults || params != nil && params.byName == nil && params.bad:
			e.broken++
		default:
			remedy := "add it under params"
			if near, ok := suggest.Nearest(name, append(params.names(), "pi")); ok {
				remedy = "did you mean " + strconv.Quote(near) + "?"
			} else if strings.Contains(n.key, "/formula/") {
				remedy += ", or use the formula's variable: t for x, y and z, and a beside r"
			}
			e.fail(n, "unknown name %s; %s", quote(name), remedy)
		}
	}
	return values
}

// compute returns a number's value, with lengths in units of mm millimetres.
func (e *evaluator) compute(n *node, mm float64) float64 {
	sound := e.watch(n)
	x, changed := e.changed[n.key]
	switch {
	case changed || n.bad:
	case n.expr == nil:
		x = n.literal.Value * n.literal.Unit.Factor(mm)
	default:
		x = n.expr.Eval(expression.Env{Values: e.bind(n, ""), Unit: mm})
	}
	if cause := unusable(x); cause != "" && sound() {
		e.fail(n, "%s %s", quote(n.text), cause)
	}
	return x
}

func describe(n *node, role Role, value float64) Number {
	number := Number{Key: n.key, Role: role, Value: value, Min: math.Inf(-1), Max: math.Inf(1), Line: n.at.line, Column: n.at.column}
	if n.expr != nil {
		number.Expression = n.text
	}
	return number
}

// list adds a number to the design, once however many aliases it has.
func (e *evaluator) list(number Number) float64 {
	if !e.listed[number.Key] {
		e.listed[number.Key] = true
		e.design.Numbers = append(e.design.Numbers, number)
	}
	return number.Value
}

// number returns the value of n, or fallback if it is left out.
func (e *evaluator) number(n *node, fallback float64) float64 {
	if n == nil {
		return fallback
	}
	return e.list(describe(n, Other, e.compute(n, e.design.Unit)))
}

// positive is number for a value that must be above 0 if it is given.
func (e *evaluator) positive(n *node, remedy string) float64 {
	sound := e.watch(n)
	x := e.number(n, 0)
	if n != nil && sound() && x <= 0 {
		e.fail(n, "%s is %g, but must be positive; %s", label(n.key), x, remedy)
	}
	return x
}

// knob returns the number n, which has a key and a default even if it is left out.
func (e *evaluator) knob(n *node, key string, role Role, fallback float64) Number {
	if n != nil {
		return describe(n, role, e.compute(n, e.design.Unit))
	}
	if x, changed := e.changed[key]; changed {
		fallback = x
	}
	return describe(&node{key: key}, role, fallback)
}

// numbers returns a list's values, or nil if it is left out.
func (e *evaluator) numbers(n *node) []float64 {
	e.watch(n)
	var values []float64
	for _, item := range n.list() {
		values = append(values, e.number(item, 0))
	}
	return values
}

// vector returns up to three numbers as x, y and z. Those left out are rest.
func (e *evaluator) vector(n *node, role Role, rest float64) r3.Vec {
	e.watch(n)
	v := [3]float64{rest, rest, rest}
	for i, item := range n.list()[:min(len(n.list()), 3)] {
		v[i] = e.list(describe(item, role, e.compute(item, e.design.Unit)))
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

func (e *evaluator) point(n *node) r3.Vec { return e.vector(n, Coordinate, 0) }

func (e *evaluator) points(n *node) []r3.Vec {
	e.watch(n)
	points := make([]r3.Vec, len(n.list()))
	for i, item := range n.list() {
		points[i] = e.point(item)
	}
	return points
}

// placement is the scale, rotate and translate of a curve or a part.
type placement struct{ scale, rotate, translate r3.Vec }

func placementFields(what string) []field {
	return []field{
		{key: "scale", rule: scaleRule, doc: "Scales the " + what + ", by one factor or one for each axis."},
		{key: "rotate", rule: rotateRule, doc: "Then turns it, in degrees: about z, or about x, then y, then z."},
		{key: "translate", rule: pointRule, doc: "Then moves it."},
	}
}

func (e *evaluator) placement(n *node) placement {
	var p placement
	scale, rotate := n.get("scale"), n.get("rotate")
	sound := e.watch(scale)
	if p.scale = e.vector(scale, Other, 1); len(scale.list()) == 1 {
		p.scale.Y, p.scale.Z = p.scale.X, p.scale.X
	}
	if sound() && (p.scale.X == 0 || p.scale.Y == 0 || p.scale.Z == 0) {
		e.fail(scale, "a scale of 0 leaves nothing; use 1 to keep the size along an axis")
	}
	if rotate.is(numberKind) {
		p.rotate.Z = e.number(rotate, 0)
	} else {
		p.rotate = e.vector(rotate, Other, 0)
	}
	p.translate = e.vector(n.get("translate"), Other, 0)
	return p
}
