package model

import (
	"errors"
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

// pair is a key and its value. Merged ones come from a YAML merge key, and yield to others.
type pair struct {
	key, value *yaml.Node
	merged     bool
}

func (r *reader) pairs(n *node, y *yaml.Node) []pair {
	var own, merged []pair
	content := rejoinCalls(y)
	for i := 0; i+1 < len(content); i += 2 {
		key, value := resolve(content[i]), content[i+1]
		switch {
		case key.Kind != yaml.ScalarNode:
			n.bad = true
			r.report(positionOf(key), errors.New("a key must be a word; remove the brackets round it"))
		case i > 0 && isNull(value) && splitDecimal(content[i-1], key):
			n.bad = true
			r.report(positionOf(content[i-1]), fmt.Errorf("%s,%s has a decimal comma; write %[1]s.%[2]s", content[i-1].Value, key.Value))
		case isPlain(key) && key.Value == "<<":
			sources := []*yaml.Node{value}
			if value.Kind == yaml.SequenceNode {
				sources = value.Content
			}
			for _, from := range sources {
				if resolve(from).Kind != yaml.MappingNode {
					r.report(positionOf(from), errors.New("<< merges keys from elsewhere; give it an alias of a mapping, such as *base"))
					continue
				}
				for _, p := range r.pairs(n, resolve(from)) {
					merged = append(merged, pair{p.key, p.value, true})
				}
			}
		default:
			own = append(own, pair{key, value, false})
		}
	}
	return append(own, merged...)
}

func (r *reader) mapping(n *node) {
	pairs := r.pairs(n, n.yaml)
	if n.rule.kind == namedKind {
		if len(pairs) > n.rule.max {
			r.fail(n, "there are %d %s, and the limit is %d; split the model", len(pairs), n.key, n.rule.max)
			return
		}
		n.byName = map[string]*node{}
	}
	var unknown []pair
	for _, p := range pairs {
		name, by := scalarText(p.key), n.rule.item
		if n.rule.kind == recordKind {
			var ok bool
			if name, ok = n.rule.spell(name); !ok {
				unknown = append(unknown, p)
				continue
			}
			by = n.rule.field(name).rule
		}
		if n.get(name) == nil {
			r.add(n, name, p, by)
		} else if !p.merged {
			first := n.entries[slices.IndexFunc(n.entries, func(e entry) bool { return e.name == name })]
			r.report(positionOf(p.key), fmt.Errorf("duplicate key %s, first given at line %d; remove or rename one", quote(name), first.at.line))
		}
	}
	for _, p := range unknown[:min(len(unknown), maxFaults)] {
		r.unknown(n, p)
	}
	if n.rule.kind == recordKind {
		r.complete(n, len(unknown) > 0)
	}
}

func (r *reader) add(n *node, name string, p pair, by *rule) {
	value := r.value(p.value, by, subkey(n.key, stepEscaper.Replace(name)), positionOf(p.key))
	n.entries, n.bad = append(n.entries, entry{name, positionOf(p.key), value}), n.bad || value.bad
	if n.byName != nil {
		n.byName[name] = value
	}
}

// unknown reports a key. It goes on as if the nearest known key had been
// typed, so that the faults which follow are real ones.
func (r *reader) unknown(n *node, p pair) {
	typed, at, known := p.key.Value, positionOf(p.key), n.rule.keys(anyField)
	near, isNear := suggest.Nearest(strings.Trim(typed, curlyQuotes), known)
	home := grammar().home(strings.ToLower(typed), n.rule)
	switch {
	case strings.ContainsAny(typed, curlyQuotes):
		r.report(at, errCurlyQuotes)
	case tightColon(typed):
		r.report(at, fmt.Errorf("a space is missing after the colon in %s; add one", quote(typed)))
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

// complete checks that a record's keys go together. If one was unknown, it may be the missing one.
func (r *reader) complete(n *node, hadUnknown bool) {
	forms := n.rule.keys(isForm)
	form := n.form()
	if form == nil && forms != nil {
		if n.bad = true; !hadUnknown {
			r.fail(n, "%s needs one of %s; add it", label(n.key), suggest.Or(forms))
		}
		return
	}
	for _, f := range n.rule.fields {
		if f.required && n.get(f.key) == nil {
			n.bad = true
			r.fail(n, "%s has no %s; add it, as %s", label(n.key), f.key, f.rule.describe())
		}
	}
	for _, e := range n.entries {
		switch f := n.rule.field(e.name); {
		case f.form && f != form:
			n.bad = true
			r.report(e.at, fmt.Errorf("%s has both %s and %s; keep one", label(n.key), form.key, f.key))
		case f.with != nil && !hadUnknown && !slices.ContainsFunc(f.with, func(key string) bool { return n.get(key) != nil }):
			r.report(e.at, fmt.Errorf("%s has no meaning without %s beside it; move or remove it", f.key, suggest.Or(f.with)))
		}
	}
}
