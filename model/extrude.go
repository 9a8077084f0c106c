package model

import (
	"errors"
	"strings"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/extrude"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/surface"
)

func extrudeRule(curve *rule) *rule {
	return record(
		field{key: "profile", required: true, doc: "A curve, or a list of closed ones that nest into holes and islands.",
			rule: either("a curve or a list of curves", curve, listOf(curve, "a list of curves"))},
		field{key: "height", rule: lengthRule, form: true, doc: "How far it rises along z."},
		field{key: "vector", rule: pointRule, form: true, doc: "From the near end to the far end."},
		twistField, taperField)
}

func (e *evaluator) extrude(n *node) []surface.Surface {
	sound := e.watch(n)
	opts := extrude.Options{Vector: e.vector(n.get("vector"), Other, 0), Twist: e.number(n.get("twist"), 0), Scale: e.numbers(n.get("scale"))}
	opts.Vector.Z += e.number(n.get("height"), 0)

	profile := n.get("profile")
	outlines := e.outlines(profile)
	if !sound() {
		return nil
	}
	var skin []surface.Surface
	var err error
	if profile.is(listKind) || len(outlines) > 1 {
		skin, err = extrude.Region(outlines, opts)
	} else {
		skin, err = single(extrude.New(outlines[0], opts))
	}
	if n.get("height") != nil {
		err = atHeight(err)
	}
	e.check(n, err)
	return skin
}

// outlines evaluates a curve or a list of them. A drawing gives all its outlines.
func (e *evaluator) outlines(n *node) (all []curve.Curve) {
	items := []*node{n}
	if e.watch(n); n.is(listKind) {
		items = n.items
	}
	for _, item := range items {
		if s := e.shapeFor(item, item); len(s.outlines) > 0 {
			all = append(all, s.outlines...)
		} else {
			e.check(item, s.notOne)
			all = append(all, s.Curve)
		}
	}
	return all
}

// atHeight moves the faults of the vector to the height that stands for it.
func atHeight(err error) error {
	var errs []error
	for _, f := range fault.Split(err) {
		errs = append(errs, fault.Under(strings.Replace(f.Path, "vector", "height", 1), f.Err))
	}
	return errors.Join(errs...)
}
