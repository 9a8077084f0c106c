package model

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/expression"
	"github.com/fbsurf/fbsurf/surface"
)

// kind is a sort of value in a model file.
type kind int

const (
	numberKind kind = iota // a number or an expression
	textKind
	fileKind   // the name of a file that the model uses
	choiceKind // one of some words, in any case
	listKind
	recordKind // a mapping with fixed keys, in any case
	namedKind  // a mapping whose keys are the user's names
	eitherKind // the first of some rules that fits the value's form
)

// rule says what a value may be. The rules both read a file and make its JSON Schema.
type rule struct {
	kind kind
	// what describes the value in messages, as in "a point such as [10, 20]".
	what string
	// name makes it a definition of its own in the schema.
	name string

	quantity expression.Quantity // of a number
	words    []string            // of a choice
	item     *rule               // of a list, or of names
	min, max int                 // items; a max of 0 is no limit
	lone     bool                // a list of one may be written without brackets
	fields   []field             // of a record
	options  []*rule             // of an either
}

// field is a key of a record.
type field struct {
	key      string
	rule     *rule
	doc      string
	required bool
	// form marks the keys of which a record has exactly one.
	form bool
	// with lists the keys of which one must stand beside this one.
	with []string

	// A form of curve, or a builder, is made by one of these from its record.
	curve func(e *evaluator, n *node) shape
	skin  func(e *evaluator, n *node) []surface.Surface
}

func choice(words ...string) *rule { return &rule{kind: choiceKind, words: words} }

func listOf(item *rule, what string) *rule { return &rule{kind: listKind, item: item, what: what} }

func record(fields ...field) *rule { return &rule{kind: recordKind, fields: fields} }

func either(what string, options ...*rule) *rule {
	return &rule{kind: eitherKind, what: what, options: options}
}

// only restricts fields to records that have one of the keys.
func only(keys []string, fields ...field) []field {
	fields = slices.Clone(fields)
	for i := range fields {
		fields[i].with = keys
	}
	return fields
}

// keys lists the keys of a record's fields that pass a test.
func (r *rule) keys(keep func(field) bool) []string {
	var keys []string
	for _, f := range r.fields {
		if keep(f) {
			keys = append(keys, f.key)
		}
	}
	return keys
}

func (r *rule) field(key string) *field {
	for i := range r.fields {
		if r.fields[i].key == key {
			return &r.fields[i]
		}
	}
	return nil
}

func anyField(field) bool { return true }
func isForm(f field) bool { return f.form }

// The rules that several keys share.
var (
	numberRule = &rule{kind: numberKind, name: "number", what: "a number or an expression"}
	lengthRule = &rule{kind: numberKind, name: "number", what: "a length", quantity: expression.Length}
	angleRule  = &rule{kind: numberKind, name: "number", what: "an angle in degrees", quantity: expression.Angle}
	textRule   = &rule{kind: textKind, what: "text"}
	fileRule   = &rule{kind: fileKind, what: "the name of a file"}
	flagRule   = choice("true", "false")

	pointRule  = &rule{kind: listKind, name: "point", item: lengthRule, min: 2, max: 3, what: "a point such as [10, 20] or [10, 20, 5]"}
	pointsRule = listOf(pointRule, "a list of points such as [[0, 0], [10, 20]]")

	scaleRule  = &rule{kind: listKind, item: numberRule, min: 1, max: 3, lone: true, what: "a number, [x, y] or [x, y, z]"}
	taperRule  = &rule{kind: listKind, item: numberRule, min: 1, max: 2, lone: true, what: "a number or [x, y]"}
	rotateRule = either("an angle about z, or [x, y, z]", angleRule,
		&rule{kind: listKind, item: angleRule, min: 3, max: 3, what: "three angles [x, y, z]"})

	joins = []string{"C0", "C1", "C2", "C3", "G0", "G1", "G2", "G3", "F0", "F1", "F2", "F3"}
)
