// Package pattern makes file names from a pattern such as "out/vase-{height}.stl".
package pattern

import (
	"slices"
	"strings"
	"unicode"
)

// Pattern is a path with fields in it.
type Pattern []piece

type piece struct {
	text  string
	field bool
}

// Text returns the pattern of just this text, braces and all.
func Text(text string) Pattern { return Pattern{{text: text}} }

// Field returns the pattern of just this field.
func Field(name string) Pattern { return Pattern{{name, true}} }

// Parse finds the fields in text: names of letters, digits and _ in braces.
func Parse(text string) (p Pattern) {
	for {
		before, rest, found := strings.Cut(text, "{")
		if !found {
			return append(p, piece{text: text})
		}
		name, after, closed := strings.Cut(rest, "}")
		if !closed || name == "" || strings.ContainsFunc(name, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
			p, text = append(p, piece{text: before + "{"}), rest
		} else {
			p, text = append(p, piece{text: before}, piece{name, true}), after
		}
	}
}

// Fields returns the names of the fields.
func (p Pattern) Fields() (names []string) {
	for _, piece := range p {
		if piece.field {
			names = append(names, piece.text)
		}
	}
	return names
}

// Fill returns the pattern with one field replaced by a value, made Safe.
func (p Pattern) Fill(name, value string) Pattern {
	p = slices.Clone(p)
	for i := range p {
		if p[i] == (piece{name, true}) {
			p[i] = piece{text: Safe(value)}
		}
	}
	return p
}

// String returns the path, with the fields that are left in braces.
func (p Pattern) String() string {
	var path strings.Builder
	for _, piece := range p {
		if piece.field {
			piece.text = "{" + piece.text + "}"
		}
		path.WriteString(piece.text)
	}
	return path.String()
}

// Safe returns text as a short piece of a file name that means nothing more on
// any system: it names no folder, drive, hidden file or device.
func Safe(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Letter, unicode.Mark, unicode.Number) || strings.ContainsRune(" -+_.,=()", r) {
			return r
		}
		return '_'
	}, text)
	text = strings.Trim(strings.ToValidUTF8(text[:min(len(text), 100)], ""), ". ")
	word, _, _ := strings.Cut(strings.ToUpper(text), ".")
	if slices.Contains([]string{"", "CON", "PRN", "AUX", "NUL"}, word) || len(word) == 4 && (word[:3] == "COM" || word[:3] == "LPT") && word[3] <= '9' {
		return "_" + text
	}
	return text
}
