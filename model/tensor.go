package model

import (
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/surface"
	"github.com/fbsurf/fbsurf/tensor"
)

func tensorRule() *rule {
	form := record(formFields()...)
	form.name = "direction"
	directions := []field{
		{key: "s", rule: form, doc: "The basis, shape and v along s, the outer list of points."},
		{key: "t", rule: form, doc: "The basis, shape and v along t, within each row."},
	}
	net := listOf(pointsRule, "a list of rows of points")
	patch := record(append([]field{
		{key: "points", rule: net, doc: "The rows of control points that no join computes."},
		joinField, alphaField,
		{key: "along", doc: "The direction of the join: s (the default), t, or a pair: leave the last patch along one, enter this one along the other.",
			rule: &rule{kind: listKind, item: choice("s", "t"), min: 1, max: 2, lone: true, what: "s, t or a pair such as [s, t]"}},
	}, directions...)...)
	closed := either("a join such as F2, or {join: F2, flip: true}", closedRule(), record(
		field{key: "join", rule: joinField.rule, required: true, doc: "How the last patch joins the first."},
		field{key: "flip", rule: flagRule, doc: "Turns the seam end for end, as in a Möbius strip."}))
	return record(slices.Concat([]field{
		{key: "points", rule: net, form: true, doc: "The control points of one patch. The outer list runs along s."},
		{key: "patches", rule: listOf(patch, "a list of patches"), form: true, doc: "Several patches, joined or apart."},
		{key: "file", rule: fileRule, form: true, doc: "A patch file: .bpt, .bez or Newell's layout."},
		{key: "closed", rule: closed, with: []string{"points", "patches"}, doc: "Joins the last patch to the first."},
	}, only([]string{"points"}, directions...))...)
}

func (e *evaluator) tensor(n *node) []surface.Surface {
	sound := e.watch(n)
	if file := n.get("file"); file != nil {
		patches, _ := loadFile(e, file, struct{}{}, tensor.Read)
		return tensor.Skin(patches)
	}
	nodes := []*node{n}
	if list := n.get("patches"); list != nil {
		nodes = list.items
	}
	closed := n.get("closed")
	order, loops := joinOrder(closed)
	if closed.is(recordKind) {
		order, loops = joinOrder(closed.get("join"))
	}
	loops = loops || closed.flag()

	links := make([]tensor.Link, len(nodes))
	var before [2]int
	for i, item := range nodes {
		appended := 0
		if loops && i == len(nodes)-1 {
			appended = order + 1
		}
		links[i], before = e.link(item, before, appended)
	}
	return e.skin(n, sound, func() ([]surface.Surface, error) {
		if loops {
			patches, err := tensor.Loop(tensor.Closing{Order: order, Flip: closed.get("flip").flag()}, links...)
			return tensor.Skin(patches), err
		}
		patches, err := tensor.Chain(links...)
		return tensor.Skin(patches), err
	})
}

var directions = map[string]tensor.Direction{"s": tensor.S, "t": tensor.T}

// link evaluates a patch, and counts its points along s and t. It is given
// those counts for the patch before, and the lines that a closing join appends.
func (e *evaluator) link(n *node, before [2]int, appended int) (l tensor.Link, size [2]int) {
	l.Join = e.join(n)
	for _, row := range n.get("points").list() {
		l.Points = append(l.Points, e.points(row))
	}
	if along := n.get("along").list(); len(along) > 0 {
		l.Leave, l.Enter = directions[along[0].text], directions[along[len(along)-1].text]
	}
	if len(l.Points) > 0 {
		size = [2]int{len(l.Points), len(l.Points[0])}
	}
	seam := 1 - l.Enter
	if l.Join != nil {
		if l.Enter == tensor.T && size[seam] != before[1-l.Leave] {
			size[0], size[1] = size[1], size[0] // written as rows parallel to the seam
		}
		size[seam] = before[1-l.Leave]
	}
	size[l.Enter] += computed(l.Join) + appended

	for d, form := range []*curve.Form{&l.S, &l.T} {
		d := tensor.Direction(d)
		given := n.get(d.String())
		if given == nil && l.Join != nil && d == seam {
			continue // it is the patch before's
		}
		*form = e.form(given, subkey(n.key, d.String()), size[d]-1, appended > 0 && d == l.Enter)
	}
	return l, size
}
