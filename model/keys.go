package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fbsurf/fbsurf/internal/suggest"
	"go.yaml.in/yaml/v4"
)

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
		if r.nameless(n, pairs) {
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

// nameless reports a builder that stands where a part's name should.
func (r *reader) nameless(n *node, pairs []pair) bool {
	part := n.rule.item
	isBuilder := func(y *yaml.Node) bool {
		key, ok := part.spell(y.Value)
		return ok && part.field(key).form
	}
	for _, p := range pairs {
		if isBuilder(p.key) && !slices.ContainsFunc(r.pairs(n, resolve(p.value)), func(inner pair) bool { return isBuilder(inner.key) }) {
			n.bad = true
			r.report(positionOf(p.key), fmt.Errorf("a part needs a name above its builder; add a line such as \"body:\" before %s, and indent the part's keys under it", p.key.Value))
			return true
		}
	}
	return false
}

func (r *reader) add(n *node, name string, p pair, by *rule) {
	value := r.value(p.value, by, subkey(n.key, stepEscaper.Replace(name)), positionOf(p.key))
	n.entries, n.bad = append(n.entries, entry{name, positionOf(p.key), value}), n.bad || value.bad
	if n.byName != nil {
		n.byName[name] = value
	}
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
			if n.bad = true; !hadUnknown {
				r.fail(n, "%s has no %s; add it, as %s", label(n.key), f.key, f.rule.describe())
			}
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
