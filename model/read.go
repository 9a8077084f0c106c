package model

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/internal/expression"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/suggest"
	"go.yaml.in/yaml/v4"
)

// reader checks a YAML tree against the grammar.
type reader struct {
	*document
	faults Faults
	// seen makes an alias the same node as its anchor, so each number has one key.
	seen map[reading]*node
}

type reading struct {
	yaml *yaml.Node
	rule *rule
}

// read returns the file's document, unless it is not YAML, and its faults.
func read(path string, data []byte) (*document, Faults) {
	src, err := newSource(path, data)
	if err != nil {
		return nil, Faults{src.fault(position{}, err)}
	}
	y, faults := parseYAML(src)
	if y == nil {
		return nil, faults
	}
	budget := maxValues
	if at, err := measure(y, 0, &budget); err != nil {
		return nil, Faults{src.fault(at, err)}
	}
	r := reader{document: &document{src: src}, seen: map[reading]*node{}}
	r.root = r.value(y, grammar(), "", positionOf(y))
	if len(r.faults) == 0 && len(r.root.get("curves").all())+len(r.root.get("parts").all()) == 0 {
		r.fail(r.root, "the model has no curves and no parts; add some, or start from one that `fbsurf new` writes")
	}
	return r.document, r.faults
}

func (r *reader) report(at position, err error) {
	if len(r.faults) <= maxFaults {
		r.faults = append(r.faults, r.src.fault(at, err))
	}
}

func (r *reader) fail(n *node, format string, args ...any) {
	n.bad = true
	r.report(n.at, fmt.Errorf(format, args...))
}

// value reads y by a rule. Messages about a block or a missing value point at its key.
func (r *reader) value(y *yaml.Node, by *rule, key string, keyAt position) *node {
	y = resolve(y)
	if n := r.seen[reading{y, by}]; n != nil {
		return n
	}
	n := &node{rule: by.pick(y), yaml: y, key: key, at: positionOf(y)}
	if y.Kind != yaml.ScalarNode && !isFlow(y) || isNull(y) {
		n.at = keyAt
	}
	if len(r.faults) > maxFaults {
		n.bad = true
		return n
	}
	switch k := n.rule.kind; {
	case isNull(y) && k == namedKind:
	case isNull(y) && label(key) == "color":
		r.fail(n, `color has no value, since # starts a comment; put it in quotes, as in "#c86432"`)
	case isNull(y):
		r.fail(n, "%s has no value; give %s, or remove it", label(key), by.describe())
	case !n.rule.takes(y):
		r.mismatch(n, by)
	case k == listKind:
		r.list(n)
	case k == recordKind || k == namedKind:
		r.mapping(n)
	default:
		r.scalar(n)
	}
	r.seen[reading{y, by}] = n
	return n
}

// pick returns the option of an either that suits y, and any other rule as it is.
func (by *rule) pick(y *yaml.Node) *rule {
	for i, o := range by.options {
		if o = o.pick(y); !o.takes(y) {
			continue
		}
		_, spelled := o.spell(y.Value)
		later := slices.ContainsFunc(by.options[i+1:], func(o *rule) bool { return o.takes(y) })
		if o.kind != choiceKind || spelled || !later {
			return o
		}
	}
	return by
}

// takes reports whether y has the rule's outward form.
func (by *rule) takes(y *yaml.Node) bool {
	switch by.kind {
	case eitherKind:
		return false
	case listKind:
		return y.Kind == yaml.SequenceNode || by.lone && y.Kind == yaml.ScalarNode
	case recordKind, namedKind:
		return y.Kind == yaml.MappingNode
	}
	return y.Kind == yaml.ScalarNode
}

func (by *rule) describe() string {
	switch {
	case by.what != "":
		return by.what
	case by.kind == choiceKind:
		return suggest.Or(by.words)
	case by.kind == namedKind:
		return "names, each with a colon and its value"
	}
	return "keys such as " + suggest.Or(by.keys(anyField))
}

// synonyms are other spellings of keys and words, which are taken in silence.
var synonyms = map[string]string{
	"yes": "true", "on": "true", "no": "false", "off": "false",
	"colour": "color", "centre": "center", "unit": "units", "inch": "in", "inches": "in",
}

// spell returns a choice's word or a record's key as the rule spells it.
func (by *rule) spell(typed string) (string, bool) {
	typed = strings.ToLower(strings.TrimSpace(typed))
	for _, word := range []string{typed, synonyms[typed]} {
		if by.field(word) != nil {
			return word, true
		}
		if i := slices.IndexFunc(by.words, func(w string) bool { return strings.EqualFold(w, word) }); i >= 0 {
			return by.words[i], true
		}
	}
	return "", false
}

func (r *reader) mismatch(n *node, by *rule) {
	found := map[yaml.Kind]string{yaml.SequenceNode: "a list", yaml.MappingNode: "keys and values"}[n.yaml.Kind]
	if text := n.yaml.Value; found == "" {
		if tightColon(text) {
			r.fail(n, "a space is missing after the colon in %s; add one", quote(text))
			return
		}
		found = quote(text)
	}
	r.fail(n, "%s cannot be %s; give %s", label(n.key), found, by.describe())
}

// quote shows the start of a user's text in a message.
func quote(text string) string {
	if letters := []rune(text); len(letters) > 60 {
		text = string(letters[:57]) + "..."
	}
	return strconv.Quote(text)
}

func (r *reader) scalar(n *node) {
	n.text = scalarText(n.yaml)
	switch n.rule.kind {
	case numberKind:
		r.number(n)
	case fileKind:
		if strings.IndexAny(n.text, curlyQuotes) == 0 {
			r.fail(n, "%w", errCurlyQuotes)
		} else if path := r.locate(n.text); !slices.Contains(r.files, path) {
			r.files = append(r.files, path)
		}
	case choiceKind:
		word, ok := n.rule.spell(n.text)
		switch {
		case ok:
			n.text = word
		case strings.ContainsAny(n.text, curlyQuotes):
			r.fail(n, "%w", errCurlyQuotes)
		default:
			r.fail(n, "%s cannot be %s; use %s", label(n.key), quote(n.text), suggest.Or(n.rule.words))
		}
	}
}

func (r *reader) number(n *node) {
	var ok bool
	if n.literal, ok = expression.ParseLiteral(n.text); ok {
		if has, want := n.literal.Unit.Of, n.rule.quantity; has != want && has != expression.Any && want != expression.Any {
			r.fail(n, "%s has the wrong kind of unit; give %s", quote(n.text), n.rule.what)
		}
		return
	}
	switch strings.ToLower(strings.TrimLeft(n.text, "+-")) {
	case ".nan", ".inf", "nan", "infinity":
		r.fail(n, "%s is %s, which is not a finite number; give an ordinary one", label(n.key), n.text)
		return
	}
	var err error
	if n.expr, err = expression.Parse(n.text); err != nil {
		r.fail(n, "cannot read %s as a number: %w", quote(n.text), err)
	}
}

func (r *reader) list(n *node) {
	by, items := n.rule, rejoinCalls(n.yaml)
	if n.yaml.Kind == yaml.ScalarNode {
		items = []*yaml.Node{n.yaml}
	}
	if by.item.kind == numberKind && isFlow(n.yaml) {
		if i, spaced := decimalComma(items); i >= 0 && (spaced || by.max > 0 && len(items) > by.max) {
			n.bad = true
			r.report(positionOf(items[i]), errDecimalComma(items[i], items[i+1]))
			return
		}
	}
	if by.item == pointRule && len(items) > 0 && resolve(items[0]).Kind == yaml.ScalarNode {
		r.fail(n, "each point needs brackets of its own; give %s", by.what)
		return
	}
	for i, y := range items {
		item := r.value(y, by.item, subkey(n.key, strconv.Itoa(i)), positionOf(y))
		n.items, n.bad = append(n.items, item), n.bad || item.bad
	}
	switch {
	case n.bad:
	case len(items) < by.min || by.max > 0 && len(items) > by.max:
		r.fail(n, "this list has %s; give %s", fault.Count(len(items), "item"), by.what)
	case by.item == pointRule:
		r.mixedPoints(n)
	}
}

// mixedPoints refuses [1,5,2] among points in 2D, where it may mean [1.5, 2].
func (r *reader) mixedPoints(n *node) {
	if !slices.ContainsFunc(n.items, func(p *node) bool { return len(p.items) == 2 }) {
		return
	}
	for _, p := range n.items {
		if i, _ := decimalComma(p.yaml.Content); i >= 0 && len(p.items) == 3 {
			n.bad = true
			r.report(p.at, errDecimalComma(p.yaml.Content[i], p.yaml.Content[i+1]))
		}
	}
}
