package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/internal/suggest"
)

// unknown reports a key. It goes on as if the nearest known key had been
// typed, so that the faults which follow are real ones.
func (r *reader) unknown(n *node, p pair) {
	typed, at, known := p.key.Value, positionOf(p.key), n.rule.keys(anyField)
	near, isNear := suggest.Nearest(strings.Trim(typed, curlyQuotes), known)
	advice := n.rule.translate(strings.ToLower(typed))
	home := grammar().home(strings.ToLower(typed), n.rule)
	switch {
	case strings.ContainsAny(typed, curlyQuotes):
		r.report(at, errCurlyQuotes)
	case tightColon(typed):
		r.report(at, fmt.Errorf("a space is missing after the colon in %s; add one", quote(typed)))
		isNear, n.bad = false, true
	case advice != "":
		r.report(at, fmt.Errorf("unknown key %s in %s; %s", quote(typed), label(n.key), advice))
		isNear, n.bad = false, true
	case home != "" && !isNear:
		r.report(at, fmt.Errorf("unknown key %s in %s; it belongs %s, so check the indentation and braces", quote(typed), label(n.key), home))
	default:
		r.report(at, fmt.Errorf("unknown key %s in %s; %s", quote(typed), label(n.key), suggest.Remedy(typed, known)))
	}
	if isNear && n.get(near) == nil {
		told := len(r.faults)
		r.add(n, near, p, n.rule.field(near).rule)
		r.faults = r.faults[:told]
	}
}

// home says where a key belongs that was put one level too high or too low.
func (top *rule) home(key string, in *rule) string {
	part := top.field("parts").rule.item
	isBuilder := slices.ContainsFunc(part.fields, func(f field) bool { return f.form && f.rule == in })
	switch {
	case isBuilder && part.field(key) != nil:
		return "to the part, beside its builder"
	case in == top && part.field(key) != nil:
		return "to a part, under parts"
	case in != top && top.field(key) != nil:
		return "at the top of the file"
	case in == part:
		if builders := part.keys(func(f field) bool { return f.form && f.rule.field(key) != nil }); builders != nil {
			return "inside " + suggest.Or(builders)
		}
	}
	return ""
}

// foreign holds the words of other modellers, each with a key that must be
// known where it was typed, and what to write there.
var foreign = []struct{ words, key, advice string }{
	{"lathe revolution rotate_extrude spin", "revolve", "use revolve"},
	{"loft", "ruled", "use ruled, with smooth: true for a smooth loft"},
	{"pipe tube", "sweep", "use sweep"},
	{"cylinder box cube prism linear_extrude", "extrude", "extrude a circle or a closed polyline"},
	{"sphere cone torus", "revolve", "revolve an arc, a polyline or a circle"},
	{"union difference subtract intersection cut holes", "extrude", "parts cannot be combined, but slicers unite them, and a list of curves as the profile of extrude makes holes"},
	{"thickness wall_thickness shell hollow", "wall", "use wall, with a thickness"},
	{"position center centre origin offset move at", "translate", "use translate"},
	{"rotation", "rotate", "use rotate"},
	{"depth length distance thickness", "vector", "use height"},
	{"hole holes", "vector", "give profile a list of closed curves, which nest into holes"},
	{"bezier control_points", "points", "use points"},
	{"spline", "through", "use through for a curve through the points, or points for control points"},
	{"polygon rectangle rect square", "polyline", "use polyline, with closed: true"},
	{"line lines", "polyline", "use polyline"},
	{"fillet", "round", "use round"},
	{"ellipse", "circle", "use circle: 1, with scale: [x, y]"},
	{"svg image csv import", "file", "use file"},
	{"diameter", "radius", "use radius"},
	{"polyline line arc circle helix formula", "alpha", "segments are Bézier segments, of which one with two points is a line; to mix lines and arcs, use a polyline with round, or path"},
}

// translate says what to write in a record for a word of another modeller, or returns "".
func (by *rule) translate(word string) string {
	for _, f := range foreign {
		if by.field(f.key) != nil && slices.Contains(strings.Fields(f.words), word) {
			return f.advice
		}
	}
	return ""
}
