package model

import (
	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"github.com/fbsurf/fbsurf/tensor"
	"gonum.org/v1/gonum/spatial/r3"
)

// guide is a curve that a builder uses, with the map that lays it on the skin.
type guide struct {
	curve curve.Curve
	onto  vec.Affine
}

// guides returns the curves of the builder n that lie on or inside the part's skin.
func (e *evaluator) guides(n *node, p Part) []guide {
	if len(p.Skin) == 0 || len(e.faults) > 0 {
		return nil
	}
	if r, ok := p.Skin[0].(surface.Revolver); ok && p.Builder == "revolve" {
		if turn, ok := r.Revolution(); ok {
			return []guide{{turn.Profile, vec.Affine{X: turn.X, Y: turn.Z}}}
		}
	}
	built := func(n *node) curve.Curve {
		if m := e.shapes[n]; m != nil {
			return m.value.Curve
		}
		return curve.Curve{}
	}
	if p.Builder == "swung" {
		profile, path, mu := built(n.get("profile")), built(n.get("path")), e.number(n.get("scale"), 1)
		foot := profile.At(0)
		upright := vec.Affine{X: r3.Scale(mu, path.At(0)), Y: vec.Z}
		if !profile.Flat() {
			upright.Y, upright.Z, foot.Y = r3.Vec{}, vec.Z, foot.Z
		}
		return []guide{{profile, upright}, {path, vec.Scaling(r3.Vec{X: mu * foot.X, Y: mu * foot.X}).Then(vec.Translation(r3.Vec{Z: foot.Y}))}}
	}
	var all []guide
	for _, entry := range n.all() {
		if p.Builder == "sweep" && entry.name == "profile" {
			continue // a section has no one place
		}
		for _, item := range append([]*node{entry.value}, entry.value.items...) {
			if c := built(item); c.Pieces() > 0 {
				all = append(all, guide{c, vec.Identity})
			}
		}
	}
	return all
}

// ControlNet returns the control polygons of the part's curves, or the rows and
// columns of its patches, computed points included. They are placed, in the model's units.
func (p Part) ControlNet() [][]r3.Vec {
	var lines [][]r3.Vec
	by := p.placement()
	for _, g := range p.guides {
		for _, s := range g.curve.Segments() {
			lines = append(lines, g.onto.Then(by).Points(s.Points))
		}
	}
	for _, sf := range p.Skin {
		patch, ok := sf.(tensor.Patch)
		if !ok {
			continue
		}
		rows := patch.Points()
		columns := make([][]r3.Vec, len(rows[0]))
		for _, row := range rows {
			row = by.Points(row)
			lines = append(lines, row)
			for j, point := range row {
				columns[j] = append(columns[j], point)
			}
		}
		lines = append(lines, columns...)
	}
	return lines
}
