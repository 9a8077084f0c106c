package model

import (
	"fmt"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/suggest"
)

// Design is an evaluated model. Its lists are in the file's order.
type Design struct {
	Name string
	// Units is "mm", "cm", "m" or "in", and Unit is that length in mm.
	Units string
	Unit  float64
	// Tolerance is how far a mesh may lie from the true surface, in mm.
	Tolerance float64
	// Curves holds the named curves, then those written in place in parts.
	Curves []Curve
	Parts  []Part
	// Numbers holds the params, then every other number that the design rests on.
	Numbers  []Number
	Warnings []Fault
}

// Curve is a curve of a model, in the model's units.
type Curve struct {
	// Curve is the curve as parts use it.
	Curve curve.Curve
	// Written is the curve where its points are written: before reverse, scale, rotate and translate.
	Written curve.Curve
	// Name is the curve's name, or for one written in place, such as "vase.profile".
	Name string
	// Key is the curve's place in the file. Its numbers' keys start with it.
	Key string
	// Spatial is whether it is written in 3D or leaves the xy-plane.
	Spatial bool
}

// Curve returns the curve with a name.
func (d *Design) Curve(name string) (Curve, error) {
	var known []string
	for _, c := range d.Curves {
		if c.Name == name {
			return c, nil
		}
		known = append(known, c.Name)
	}
	return Curve{}, fmt.Errorf("the model has no curve %q; %s", name, suggest.Remedy(name, known))
}

// Param returns the param with a name.
func (d *Design) Param(name string) (Number, bool) {
	i := slices.IndexFunc(d.Numbers, func(n Number) bool { return n.Role == Param && n.Name == name })
	if i < 0 {
		return Number{}, false
	}
	return d.Numbers[i], true
}

// Role is what a Number stands for.
type Role int

// The roles of numbers.
const (
	Other      Role = iota // a wall, a radius, a twist and so on
	Param                  // a value under params
	Coordinate             // of a point; its key ends in 0, 1 or 2
	Shape                  // a shape parameter
	V                      // a fractional parameter
	Alpha                  // of a join; its key ends in 0, 1 or 2
)

// Number is one number of a model, which Model.With can change. Shape
// parameters, v and alpha are listed even where the file leaves them out.
type Number struct {
	// Key is its path in the file, such as "curves/profile/segments/0/shape/1".
	Key  string
	Role Role
	// Name is the name of a Param.
	Name  string
	Value float64
	// Min and Max are a param's range, or the range in which a shape parameter
	// keeps its curve in the hull. They are infinite where there is no bound.
	Min, Max float64
	// Step is the step of a param's slider, or 0 if it may take any value.
	Step float64
	// Expression is the text that computes it, or "" if it is a plain number
	// or left at its default. Model.Source never replaces an expression.
	Expression string
	// Line and Column are its place, from 1, or 0 if it is left at its default.
	Line, Column int
}
