package model

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v4"
)

// Source returns the model's file with the numbers changed by Set and With
// written in, to 12 digits. A key that was left at its default is inserted.
// Every other byte stays: comments, layout, line ends and encoding. Changing
// a number that is an expression in the file is an error.
func (m *Model) Source() ([]byte, error) {
	whole := *m
	whole.only = nil
	numbers := whole.evaluate(context.Background()).design.Numbers
	original := map[string]float64{}
	for _, n := range (&Model{document: m.document}).evaluate(context.Background()).design.Numbers {
		original[n.Key] = n.Value
	}

	w := writer{Model: m, text: newLayout(m.src), values: map[string]float64{}, inserts: map[*node]*insert{}}
	var written []Number
	for _, n := range numbers {
		w.values[n.Key] = n.Value
	}
	for _, n := range numbers {
		if _, changed := m.changed[n.Key]; !changed || n.Value == original[n.Key] {
			continue
		}
		if err := w.change(n); err != nil {
			return nil, err
		}
		written = append(written, n)
	}
	for _, owner := range slices.SortedFunc(maps.Keys(w.inserts), func(a, b *node) int { return len(b.key) - len(a.key) }) {
		w.insert(owner, w.inserts[owner])
	}
	data := splice(m.src.raw, w.edits)
	if len(written) > 0 && !holds(m.src.path, data, written) {
		return nil, errors.New("the numbers cannot be written into this file's layout; write each key and its value on one line, without tags or aliases")
	}
	return data, nil
}

// holds reports whether a file reads back with the numbers.
func holds(path string, data []byte, numbers []Number) bool {
	m, err := Parse(path, data)
	if err != nil {
		return false
	}
	got := map[string]float64{}
	for _, n := range m.evaluate(context.Background()).design.Numbers {
		got[n.Key] = n.Value
	}
	return !slices.ContainsFunc(numbers, func(n Number) bool {
		x, ok := got[n.Key]
		return !ok || math.Abs(x-n.Value) > 1e-10*math.Abs(n.Value)
	})
}

// writer gathers the edits to a file.
type writer struct {
	*Model
	text    layout
	values  map[string]float64 // of every number, by key
	edits   []edit
	inserts map[*node]*insert // by the list or mapping that takes them
}

// insert is a tree of the steps of keys that are not in the file.
type insert struct {
	steps    []string
	children map[string]*insert
}

func (t *insert) add(steps []string) {
	if len(steps) == 0 {
		return
	}
	if t.children[steps[0]] == nil {
		if t.children == nil {
			t.children = map[string]*insert{}
		}
		t.steps, t.children[steps[0]] = append(t.steps, steps[0]), &insert{}
	}
	t.children[steps[0]].add(steps[1:])
}

func (w *writer) change(number Number) error {
	n, rest := w.root, strings.Split(number.Key, "/")
	for len(rest) > 0 {
		next := n.child(stepUnescaper.Replace(rest[0]))
		if next == nil {
			break
		}
		n, rest = next, rest[1:]
	}
	switch cause := unusable(number.Value); {
	case cause != "":
		return Faults{w.src.fault(n.at, fmt.Errorf("the new value of %s %s", label(number.Key), cause))}
	case n.expr != nil:
		return Faults{w.src.fault(n.at, fmt.Errorf("%s is an expression, which is never replaced by a number; change the params in it, or edit the file", quote(n.text)))}
	case len(rest) > 0:
		if w.inserts[n] == nil {
			w.inserts[n] = &insert{}
		}
		w.inserts[n].add(rest)
	default:
		from, to := w.text.value(n.yaml)
		w.edits = append(w.edits, edit{from, to, formatNumber(number.Value/n.literal.Unit.Factor(w.unit())) + n.literal.Suffix})
	}
	return nil
}

func formatNumber(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	if x != 0 && math.Abs(x) < 1e-9 {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x+0, 'f', -1, 64)
}

// insert adds keys to a mapping, or items to a short list.
func (w *writer) insert(owner *node, t *insert) {
	y := owner.yaml
	end := w.text.end(y)
	if owner.is(listKind) {
		items := w.items(owner.key, len(owner.items))
		switch {
		case y.Kind == yaml.ScalarNode:
			start := w.text.start(y)
			w.edits = append(w.edits, edit{start, start, "["}, edit{end, end, ", " + strings.Join(items, ", ") + "]"})
		case isFlow(y):
			w.appendFlow(y, items)
		default:
			w.appendBlock(y, "- ", items)
		}
		return
	}
	quoted := len(y.Content) > 0 && y.Content[0].Style&yaml.DoubleQuotedStyle != 0 || strings.HasPrefix(strings.TrimSpace(w.src.text), `{"`)
	if entries := w.entries(owner.key, t, quoted); isFlow(y) {
		w.appendFlow(y, entries)
	} else {
		w.appendBlock(y, "", entries)
	}
}

func (w *writer) appendFlow(y *yaml.Node, items []string) {
	at, text := w.text.end(y)-1, strings.Join(items, ", ")
	if len(y.Content) > 0 {
		at, text = w.text.lastInside(y), ", "+text
	}
	w.edits = append(w.edits, edit{at, at, text})
}

func (w *writer) appendBlock(y *yaml.Node, bullet string, items []string) {
	at := w.text.lineEnd(w.text.end(y))
	lead := "\n" + strings.Repeat(" ", w.text.indent(y)) + bullet
	w.edits = append(w.edits, edit{at, at, lead + strings.Join(items, lead)})
}

// entries writes the keys of a tree below key, each with its value.
func (w *writer) entries(key string, t *insert, quoted bool) []string {
	var entries []string
	for _, step := range t.steps {
		child, childKey := t.children[step], subkey(key, step)
		value := formatNumber(w.values[childKey])
		if items := w.items(childKey, 0); items != nil {
			value = "[" + strings.Join(items, ", ") + "]"
		} else if child.steps != nil {
			value = "{" + strings.Join(w.entries(childKey, child, quoted), ", ") + "}"
		}
		if quoted {
			step = strconv.Quote(step)
		}
		entries = append(entries, step+": "+value)
	}
	return entries
}

// items writes the numbers of the list at key, from one of them on.
func (w *writer) items(key string, from int) []string {
	var items []string
	for i := from; ; i++ {
		x, ok := w.values[subkey(key, strconv.Itoa(i))]
		if !ok {
			return items
		}
		items = append(items, formatNumber(x))
	}
}
