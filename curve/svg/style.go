package svg

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// declaration sets a style property.
type declaration struct {
	name, value string
	// rank settles which wins: importance, then specificity, then order.
	rank int64
}

const (
	rankInline    = 1 << 60
	rankImportant = 1 << 61
)

// properties are those that bear on outlines.
var properties = []string{
	"fill", "fill-rule", "fill-opacity", "stroke", "stroke-opacity", "opacity", "color",
	"display", "visibility", "clip-path", "clip-rule", "mask", "overflow",
	"transform", "transform-origin", "transform-box",
}

func parseDeclarations(text string, rank int64) []declaration {
	var all []declaration
	for part := range strings.SplitSeq(withoutComments(text), ";") {
		name, value, _ := strings.Cut(part, ":")
		value, _, important := strings.Cut(value, "!")
		d := declaration{strings.ToLower(strings.TrimSpace(name)), strings.TrimSpace(value), rank}
		if important {
			d.rank += rankImportant
		}
		if slices.Contains(properties, d.name) {
			all = declare(all, d)
		}
	}
	return all
}

// declare adds a declaration to a list that has each property once.
func declare(all []declaration, d declaration) []declaration {
	i := slices.IndexFunc(all, func(o declaration) bool { return o.name == d.name })
	if i < 0 {
		return append(all, d)
	}
	if d.rank >= all[i].rank {
		all[i] = d
	}
	return all
}

func withoutComments(text string) string {
	var kept strings.Builder
	for text != "" {
		before, after, _ := strings.Cut(text, "/*")
		kept.WriteString(before)
		_, text, _ = strings.Cut(after, "*/")
	}
	return kept.String()
}

// compound is what a selector asks of one element: names such as "rect",
// ".big" and "#logo". With child set, it must be the parent of the next.
type compound struct {
	names []string
	child bool
}

type rule struct {
	selector     []compound
	declarations []declaration
}

// sheet holds CSS rules by the last name in their selectors.
type sheet struct {
	rules map[string][]rule
	// skipped is the first selector that is more than names and nesting.
	skipped string
	// work counts tests of an element against a compound.
	work int
}

// maxStyleWork bounds the time that matching selectors takes.
const maxStyleWork = 10_000_000

func parseSheet(text string) sheet {
	s := sheet{rules: map[string][]rule{}}
	text = withoutComments(text)
	for order := int64(0); order < maxElements; {
		head, rest, found := strings.Cut(text, "{")
		if !found {
			break
		}
		end := 0
		for depth := 1; end < len(rest) && depth > 0; end++ {
			depth += strings.Count(rest[end:end+1], "{") - strings.Count(rest[end:end+1], "}")
		}
		text, head = rest[end:], strings.TrimSpace(head[strings.LastIndex(head, ";")+1:])
		// Rules for print or for dark screens would not apply in any case.
		if strings.HasPrefix(head, "@") && !strings.Contains(head, "print") && !strings.Contains(head, "dark") && strings.Contains(rest[:end], "none") {
			s.skipped = cmp.Or(s.skipped, head)
		}
		declarations := parseDeclarations(strings.TrimSuffix(rest[:end], "}"), 0)
		if strings.HasPrefix(head, "@") || len(declarations) == 0 {
			continue
		}
		for one := range strings.SplitSeq(head, ",") {
			if order++; order < maxElements {
				s.add(strings.TrimSpace(one), declarations, order)
			}
		}
	}
	return s
}

func (s *sheet) add(selector string, declarations []declaration, order int64) {
	if strings.ContainsAny(selector, ":[+~|\\") || len(selector) > 1000 {
		s.skipped = cmp.Or(s.skipped, selector)
		return
	}
	r := rule{declarations: slices.Clone(declarations)}
	rank := order
	for _, word := range strings.Fields(strings.ReplaceAll(selector, ">", " > ")) {
		if word == ">" {
			if n := len(r.selector); n > 0 {
				r.selector[n-1].child = true
			}
			continue
		}
		names := strings.Fields(strings.ReplaceAll(strings.ReplaceAll(word, ".", " ."), "#", " #"))
		for _, name := range names {
			rank += cmp.Or(map[byte]int64{'#': 1 << 48, '.': 1 << 38, '*': 1}[name[0]], 1<<28)
		}
		r.selector = append(r.selector, compound{names: names})
	}
	if len(r.selector) == 0 {
		return
	}
	for i := range r.declarations {
		r.declarations[i].rank += rank
	}
	names := r.selector[len(r.selector)-1].names
	s.rules[names[len(names)-1]] = append(s.rules[names[len(names)-1]], r)
}

// names returns the names by which selectors can ask for an element.
func (e *element) names() []string {
	names := []string{"*", e.name, "#" + e.attr("id")}
	for class := range strings.FieldsSeq(e.attr("class")) {
		names = append(names, "."+class)
	}
	return names
}

func (s *sheet) matches(selector []compound, e *element) bool {
	if s.work > maxStyleWork {
		return false
	}
	last, own := len(selector)-1, e.names()
	s.work += len(own)
	if slices.ContainsFunc(selector[last].names, func(name string) bool { return !slices.Contains(own, name) }) {
		return false
	}
	for up := e.parent; last > 0 && up != nil; up = up.parent {
		if matched := s.matches(selector[:last], up); matched || selector[last-1].child {
			return matched
		}
	}
	return last == 0
}

// property returns an element's own value of a style property, or "".
func (s *sheet) property(e *element, name string) string {
	if !e.styled {
		e.styled, e.declared = true, parseDeclarations(e.attr("style"), rankInline)
		for _, a := range e.attrs {
			if slices.Contains(properties, a.Name.Local) {
				e.declared = declare(e.declared, declaration{a.Name.Local, strings.TrimSpace(a.Value), 0})
			}
		}
		for _, key := range e.names() {
			for _, r := range s.rules[key] {
				if s.work > maxStyleWork {
					break
				}
				if s.matches(r.selector, e) {
					for _, d := range r.declarations {
						e.declared = declare(e.declared, d)
					}
				}
			}
		}
	}
	for _, d := range e.declared {
		if d.name == name && d.value != "inherit" {
			return d.value
		}
	}
	return ""
}

// keyword is property for values in which case does not matter.
func (s *sheet) keyword(e *element, name string) string {
	if value := s.property(e, name); len(value) < 200 {
		return strings.ToLower(value)
	}
	return ""
}

// style holds the properties that children inherit.
type style struct {
	fill, fillRule, fillOpacity, stroke, strokeOpacity, color, visibility, clipRule string
}

func (s *sheet) inherit(st style, e *element) style {
	own := func(name, inherited string) string { return cmp.Or(s.keyword(e, name), inherited) }
	return style{
		own("fill", st.fill), own("fill-rule", st.fillRule), own("fill-opacity", st.fillOpacity),
		own("stroke", st.stroke), own("stroke-opacity", st.strokeOpacity),
		own("color", st.color), own("visibility", st.visibility), own("clip-rule", st.clipRule),
	}
}

func (st style) visible() bool { return st.visibility != "hidden" && st.visibility != "collapse" }
func (st style) filled() bool  { return st.shows(st.fill, st.fillOpacity) }
func (st style) stroked() bool { return st.stroke != "" && st.shows(st.stroke, st.strokeOpacity) }

func (st style) shows(paint, opacity string) bool {
	if paint == "currentcolor" {
		paint = st.color
	}
	// A colour's alpha is the fourth of its numbers or of its groups of digits.
	parts := strings.FieldsFunc(paint, func(r rune) bool { return strings.ContainsRune("(), /", r) })
	clear := len(parts) == 5 && isZero(parts[4]) ||
		strings.HasPrefix(paint, "#") && (len(paint) == 9 && paint[7:] == "00" || len(paint) == 5 && paint[4] == '0')
	return paint != "none" && paint != "transparent" && !clear && !isZero(opacity)
}

func (st style) white() bool {
	return slices.Contains([]string{"white", "#fff", "#ffffff", "rgb(255,255,255)", "rgb(100%,100%,100%)"}, strings.ReplaceAll(st.fill, " ", ""))
}

func isZero(opacity string) bool {
	x, err := strconv.ParseFloat(strings.TrimSuffix(opacity, "%"), 64)
	return err == nil && x <= 0
}
