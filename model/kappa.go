package model

import (
	"slices"

	"github.com/fbsurf/fbsurf/curve/kappa"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// through builds a kappa-curve. With closed, it goes smoothly through the
// points of all its copies, unless a mirror image comes between.
func (e *evaluator) through(n *node) shape {
	sound := e.watch(n)
	points, copies := e.points(n.get("through")), e.copies(n)
	order, smooth := joinOrder(n.get("closed"))
	s := shape{
		spatial: in3D(n.get("through")),
		looped:  (n.get("closed").flag() || smooth && (order == 1 || order == 2)) && n.get("mirror") == nil,
	}
	if sound() && len(points)*copies > maxSegments {
		e.fail(n.get("repeat"), "%d copies of %d points are past the limit of %d segments; lower repeat", copies, len(points), maxSegments)
	}
	if !sound() {
		return s
	}
	one := slices.Clone(points)
	for i := 1; s.looped && i < copies; i++ {
		points = append(points, vec.Rotation(r3.Vec{Z: 360 * float64(i) / float64(copies)}).Points(one)...)
	}
	var err error
	s.Curve, err = kappa.Through(points, s.looped)
	e.check(n, err)
	return s
}

// segmentFormFields is formFields for a segment of a curve, whose v may be peak.
func segmentFormFields() []field {
	fields := formFields()
	v := &fields[slices.IndexFunc(fields, func(f field) bool { return f.key == "v" })]
	v.rule = either("a number, an expression or peak", choice("peak"), numberRule)
	v.doc += " With peak, it ends where its curvature is highest."
	return fields
}

// peaks lists the segments whose v is peak.
func peaks(segments []*node) (indices []int) {
	for i, n := range segments {
		if n.get("v").is(choiceKind) {
			indices = append(indices, i)
		}
	}
	return indices
}
