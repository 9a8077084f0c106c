package model

import (
	"errors"
	"strings"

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

	var skin []surface.Surface
	var err error
	if profile := n.get("profile"); profile.is(listKind) {
		if outlines := e.curves(profile); sound() {
			skin, err = extrude.Region(outlines, opts)
		}
	} else if c := e.curve(profile); sound() {
		skin, err = single(extrude.New(c, opts))
	}
	if n.get("height") != nil {
		err = atHeight(err)
	}
	e.check(n, err)
	return skin
}

// atHeight moves the faults of the vector to the height that stands for it.
func atHeight(err error) error {
	var errs []error
	for _, f := range fault.Split(err) {
		errs = append(errs, fault.Under(strings.Replace(f.Path, "vector", "height", 1), f.Err))
	}
	return errors.Join(errs...)
}
