package model

import (
	"slices"
	"strconv"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/curve/kappa"
)

// formFields are the keys of a curve.Form.
func formFields() []field {
	return []field{
		{key: "basis", rule: choice("fractional", "gbbf", "ght"), doc: "The blending functions; fractional by default."},
		{key: "shape", rule: shapeRule, doc: "The shape parameters: one for each degree (fractional), 2 (gbbf) or 3 (ght)."},
		{key: "v", rule: numberRule, doc: "The fractional parameter, 0 or more, which cuts the segment short."},
	}
}

var (
	shapeRule = &rule{kind: listKind, item: numberRule, min: 1, lone: true, what: "a list of numbers such as [0.5, 0, -0.5]"}
	joinField = field{key: "join", rule: choice(joins...), doc: "How it joins the one before. Order r computes its first r+1 points."}

	alphaField = field{key: "alpha", with: []string{"join"}, doc: "The join's A1, or [A1, A2, A3]; [1, 0, 0] by default.",
		rule: &rule{kind: listKind, item: numberRule, min: 1, max: 3, lone: true, what: "a number, or a list of up to 3"}}

	bases = map[string]curve.Basis{"fractional": curve.Fractional, "gbbf": curve.GBBF, "ght": curve.GHT}
)

func segmentRule() *rule {
	points := field{key: "points", rule: pointsRule, doc: "The control points that no join computes."}
	return record(append([]field{points, joinField, alphaField}, segmentFormFields()...)...)
}

// chain builds the forms points and segments.
func (e *evaluator) chain(n *node) shape {
	sound := e.watch(n)
	nodes := []*node{n}
	if list := n.get("segments"); list != nil {
		nodes = list.items
	}
	// A closing join lengthens the last segment, unless a mirror image comes after that.
	order, loops := joinOrder(n.get("closed"))
	s := shape{looped: loops && n.get("mirror") == nil}

	segments := make([]curve.Segment, len(nodes))
	for i, item := range nodes {
		appended := 0
		if s.looped && i == len(nodes)-1 {
			appended = order + 1
		}
		segments[i] = e.segment(item, appended)
		s.spatial = s.spatial || in3D(item.get("points"))
	}
	closing := curve.Closing{Order: order, Copies: e.copies(n)}
	if !sound() {
		return s
	}
	cut := peaks(nodes)
	if last := len(nodes) - 1; s.looped && slices.Contains(cut, last) {
		e.fail(nodes[last].get("v"), "v is peak on a segment that must reach the curve's start; remove it, or add a segment after it")
		return s
	}
	segments, err := kappa.Peak(segments, cut...)
	if !e.check(n, err) {
		return s
	}
	if s.looped {
		s.Curve, err = curve.Loop(closing, segments...)
	} else {
		s.Curve, err = curve.Chain(segments...)
	}
	e.check(n, err)
	return s
}

// segment evaluates a segment that a closing join lengthens by some appended points.
func (e *evaluator) segment(n *node, appended int) curve.Segment {
	s := curve.Segment{Points: e.points(n.get("points")), Join: e.join(n)}
	f := e.form(n, n.key, len(s.Points)+computed(s.Join)+appended-1, appended > 0)
	s.Basis, s.Shape, s.V = f.Basis, f.Shape, f.V
	return s
}

// computed returns how many points a join computes.
func computed(j *curve.Join) int {
	if j == nil {
		return 0
	}
	return j.Order + 1
}

// join returns the join of a segment or a patch, or nil.
func (e *evaluator) join(n *node) *curve.Join {
	order, joined := joinOrder(n.get("join"))
	if !joined {
		return nil
	}
	j, alpha := &curve.Join{Order: order}, n.get("alpha")
	if name := n.get("join").text; name[0] == 'C' {
		sound := e.watch(alpha)
		if a := e.numbers(alpha); sound() && !slices.Equal(a, []float64{1, 0, 0}[:len(a)]) {
			e.fail(alpha, "a %s join fixes alpha at [1, 0, 0]; remove alpha, or use join: F%d", name, order)
		}
		return j
	}
	e.watch(alpha)
	for i := range max(order, len(alpha.list())) {
		fallback := 0.0
		if i == 0 {
			fallback = 1
		}
		j.Alpha = append(j.Alpha, e.list(e.item(alpha, n.key+"/alpha", i, Alpha, fallback)))
	}
	return j
}

// item returns number i of a list at key, which may be short or left out.
func (e *evaluator) item(list *node, key string, i int, role Role, fallback float64) Number {
	if i < len(list.list()) {
		return e.knob(list.items[i], "", role, 0)
	}
	if list != nil {
		key = list.key
	}
	return e.knob(nil, subkey(key, strconv.Itoa(i)), role, fallback)
}

// form evaluates the basis, shape and v in n, which is at key but may be left
// out. A segment that closes a curve has no v to offer.
func (e *evaluator) form(n *node, key string, degree int, closes bool) curve.Form {
	sound := e.watch(n)
	if n != nil {
		key = n.key
	}
	f := curve.Form{Basis: bases[n.get("basis").word("fractional")]}
	count, fallback := min(degree, curve.MaxDegree), 0.0
	switch f.Basis {
	case curve.GBBF:
		count, fallback = 2, 2
	case curve.GHT:
		count = 3
	}
	shape := n.get("shape")
	fits := shape == nil || len(shape.items) == count
	if !fits {
		count = len(shape.items)
	}
	for i := range count {
		number := e.item(shape, key+"/shape", i, Shape, fallback)
		if fits {
			number.Min, number.Max = f.Basis.Limits(degree, i)
		}
		f.Shape = append(f.Shape, e.list(number))
	}
	if v := n.get("v"); !v.is(choiceKind) && (v != nil || !closes) {
		number := e.knob(v, key+"/v", V, 0)
		number.Min = 0
		f.V = e.list(number)
	}
	if shape != nil && fits && sound() {
		for _, warning := range f.Warnings(degree) {
			e.warn(shape, "%s", warning)
		}
	}
	return f
}
