package model

import (
	"github.com/fbsurf/fbsurf/revolve"
	"github.com/fbsurf/fbsurf/ruled"
	"github.com/fbsurf/fbsurf/surface"
	"github.com/fbsurf/fbsurf/sweep"
)

// builderFields lists the builders. Each has a rule, and a function that makes its skin.
func builderFields(curve *rule) []field {
	curves := listOf(curve, "a list of curves")
	profile := func(doc string) field { return field{key: "profile", rule: curve, required: true, doc: doc} }
	path := func(doc string) field { return field{key: "path", rule: curve, required: true, doc: doc} }
	builders := []field{
		{key: "revolve", skin: (*evaluator).revolve, doc: "Turns a profile about an axis.", rule: record(
			profile("The curve (radius, z), or (x, radius) about x."),
			field{key: "angle", rule: angleRule, doc: "How far it turns; 360 by default."},
			field{key: "axis", rule: choice("z", "x"), doc: "The axis; z by default."})},
		{key: "extrude", skin: (*evaluator).extrude, doc: "Pushes a curve along a vector.", rule: extrudeRule(curve)},
		{key: "ruled", skin: (*evaluator).ruled, doc: "Spans straight lines, or a smooth loft, between curves.", rule: record(
			field{key: "rails", rule: curves, required: true, doc: "Two or more curves. The first or last may be {point: [x, y, z]}."},
			field{key: "smooth", rule: flagRule, doc: "Lofts a C2 surface through the rails."},
			field{key: "align", rule: flagRule, doc: "Picks the rails' starts and directions for the least twist."})},
		{key: "coons", skin: (*evaluator).coons, doc: "Spans a patch between four edges.", rule: record(
			field{key: "edges", rule: curves, required: true, doc: "Four curves that meet end to end, in any direction."})},
		{key: "sweep", skin: (*evaluator).sweep, doc: "Carries a section along a path.", rule: record(
			profile("The section."), path("The curve that it follows."),
			field{key: "frame", rule: choice("minimal", "frenet", "upright", "fixed"), doc: "How the section turns as it goes; minimal by default."},
			twistField, taperField)},
		{key: "swung", skin: (*evaluator).swung, doc: "Carries a profile round a flat path.", rule: record(
			profile("The curve (radius, z)."), path("The flat curve that takes the place of a circle of radius 1."),
			field{key: "scale", rule: numberRule, doc: "The factor mu on the radius; 1 by default."},
			twistField)},
		{key: "tensor", skin: (*evaluator).tensor, doc: "Patches on nets of control points.", rule: tensorRule()},
	}
	for i := range builders {
		builders[i].form = true
	}
	return builders
}

var (
	twistField = field{key: "twist", rule: angleRule, doc: "The turn at the far end, in degrees."}
	taperField = field{key: "scale", rule: taperRule, doc: "The size at the far end: a number or [x, y]."}

	frames = map[string]sweep.Frame{"minimal": sweep.Minimal, "frenet": sweep.Frenet, "upright": sweep.Upright, "fixed": sweep.Fixed}
)

// single makes a skin of one surface.
func single[S surface.Surface](sf S, err error) ([]surface.Surface, error) {
	return []surface.Surface{sf}, err
}

// skin makes a skin if all that went into it is sound, and reports its faults below n.
func (e *evaluator) skin(n *node, sound func() bool, construct func() ([]surface.Surface, error)) []surface.Surface {
	if !sound() {
		return nil
	}
	skin, err := construct()
	e.check(n, err)
	return skin
}

func (e *evaluator) revolve(n *node) []surface.Surface {
	sound := e.watch(n)
	profile := e.curve(n.get("profile"))
	opts := revolve.Options{Angle: e.number(n.get("angle"), 360), Axis: axes[n.get("axis").word("z")]}
	if sound() && opts.Angle == 0 {
		e.fail(n.get("angle"), "an angle of 0 leaves nothing; give up to 360, or leave it out for a full turn")
	}
	return e.skin(n, sound, func() ([]surface.Surface, error) { return single(revolve.New(profile, opts)) })
}

func (e *evaluator) ruled(n *node) []surface.Surface {
	sound := e.watch(n)
	rails := e.curves(n.get("rails"))
	opts := ruled.Options{Smooth: n.get("smooth").flag(), Align: n.get("align").flag()}
	return e.skin(n, sound, func() ([]surface.Surface, error) { return single(ruled.New(rails, opts)) })
}

func (e *evaluator) coons(n *node) []surface.Surface {
	sound := e.watch(n)
	edges := e.curves(n.get("edges"))
	return e.skin(n, sound, func() ([]surface.Surface, error) { return single(ruled.NewCoons(edges)) })
}

func (e *evaluator) sweep(n *node) []surface.Surface {
	sound := e.watch(n)
	profile, path := e.shape(n.get("profile")), e.curve(n.get("path"))
	opts := sweep.Options{Frame: frames[n.get("frame").word("minimal")], Twist: e.number(n.get("twist"), 0), Scale: e.numbers(n.get("scale"))}
	if opts.Frame == sweep.Fixed && profile.spatial {
		opts.Frame = sweep.Translational
	}
	return e.skin(n, sound, func() ([]surface.Surface, error) { return single(sweep.New(profile.Curve, path, opts)) })
}

func (e *evaluator) swung(n *node) []surface.Surface {
	sound := e.watch(n)
	profile, path := e.curve(n.get("profile")), e.curve(n.get("path"))
	opts := sweep.SwungOptions{Scale: e.number(n.get("scale"), 1), Twist: e.number(n.get("twist"), 0)}
	if sound() && opts.Scale == 0 {
		e.fail(n.get("scale"), "a scale of 0 leaves nothing; use 1 to keep the size")
	}
	return e.skin(n, sound, func() ([]surface.Surface, error) { return single(sweep.NewSwung(profile, path, opts)) })
}
