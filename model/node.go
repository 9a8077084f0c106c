package model

import (
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/internal/expression"
	"go.yaml.in/yaml/v4"
)

// node is a value of a file that has been checked against its rule. A nil
// node is a key left out, and its methods and the evaluator's give the default.
type node struct {
	rule *rule
	yaml *yaml.Node
	key  string   // the path from the root
	at   position // where messages point
	// bad is set if it, or anything in it, could not be read. That has been reported.
	bad bool

	text    string             // of a scalar; a choice's is spelled as in its rule
	literal expression.Literal // of a number
	expr    *expression.Expr   // of a number that is not a literal
	items   []*node            // of a list
	entries []entry            // of a mapping
	byName  map[string]*node   // of the user's names
}

// entry is a key of a mapping, with its value.
type entry struct {
	name  string
	at    position
	value *node
}

// get returns the value of a key, or nil.
func (n *node) get(key string) *node {
	if n == nil {
		return nil
	}
	if n.byName != nil {
		return n.byName[key]
	}
	for _, e := range n.entries {
		if e.name == key {
			return e.value
		}
	}
	return nil
}

// list returns a list's items.
func (n *node) list() []*node {
	if n == nil {
		return nil
	}
	return n.items
}

// all returns a mapping's entries.
func (n *node) all() []entry {
	if n == nil {
		return nil
	}
	return n.entries
}

func (n *node) names() []string {
	var names []string
	for _, e := range n.all() {
		names = append(names, e.name)
	}
	return names
}

func (n *node) is(k kind) bool { return n != nil && n.rule.kind == k }

// word returns a choice or a text, or fallback if there is none.
func (n *node) word(fallback string) string {
	if n == nil || n.bad || n.text == "" {
		return fallback
	}
	return n.text
}

func (n *node) flag() bool { return n.word("false") == "true" }

// form returns the field that picks a record's form, or nil if it has none.
func (n *node) form() *field {
	for _, e := range n.all() {
		if f := n.rule.field(e.name); f != nil && f.form {
			return f
		}
	}
	return nil
}

// child returns a list's item or a mapping's value, by a step of a key.
func (n *node) child(step string) *node {
	if i, err := strconv.Atoi(step); err == nil && i >= 0 && i < len(n.items) {
		return n.items[i]
	}
	return n.get(step)
}

// nearest follows a path as far as the file spells it out. It passes over
// steps that are left out, as "segments/0" is in a curve of one segment.
func (n *node) nearest(path string) *node {
	for step := range strings.SplitSeq(path, "/") {
		if next := n.child(step); next != nil {
			n = next
		}
	}
	return n
}

// These keep a user's name one step of a key, as JSON Pointer does.
var (
	stepEscaper   = strings.NewReplacer("~", "~0", "/", "~1")
	stepUnescaper = strings.NewReplacer("~1", "/", "~0", "~")
)

func subkey(key, step string) string {
	if key == "" {
		return step
	}
	return key + "/" + step
}

// label names the value at a key in messages: by its last step that is not an index.
func label(key string) string {
	steps := strings.Split(key, "/")
	for i := len(steps) - 1; i >= 0; i-- {
		if _, err := strconv.Atoi(steps[i]); (err != nil || i == 1) && steps[i] != "" {
			if i < len(steps)-1 {
				return "an item of " + steps[i]
			}
			return steps[i]
		}
	}
	return "a model"
}
