package model

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"
)

// layout finds where values start and end in a file, as offsets in characters.
// The YAML parser tells only where they start.
type layout struct {
	text  []rune
	lines []int // the offset of each
}

func newLayout(s *source) layout {
	l := layout{text: []rune(s.text)}
	offset := 0
	for _, line := range s.lines {
		l.lines = append(l.lines, offset)
		offset += utf8.RuneCountInString(line) + 1
	}
	return l
}

func (l layout) at(i int) rune {
	if i < 0 || i >= len(l.text) {
		return '\n'
	}
	return l.text[i]
}

func (l layout) lineEnd(i int) int {
	for l.at(i) != '\n' {
		i++
	}
	return min(i, len(l.text))
}

// skipBlank passes over spaces and comments.
func (l layout) skipBlank(i int) int {
	for i < len(l.text) && (unicode.IsSpace(l.text[i]) || l.text[i] == '#') {
		if l.text[i] == '#' {
			i = l.lineEnd(i)
		}
		i++
	}
	return i
}

// start returns where a value starts, after any anchor or tag.
func (l layout) start(y *yaml.Node) int {
	i := l.lines[min(y.Line, len(l.lines))-1] + y.Column - 1
	for l.at(i) == '&' || l.at(i) == '!' {
		for !unicode.IsSpace(l.at(i)) {
			i++
		}
		i = l.skipBlank(i)
	}
	return i
}

// indent returns the number of characters before the keys or bullets of a block.
func (l layout) indent(y *yaml.Node) int {
	i := l.start(y)
	line, _ := slices.BinarySearch(l.lines, i+1)
	return i - l.lines[line-1]
}

// value returns the span of a scalar, inside any quotes.
func (l layout) value(y *yaml.Node) (from, to int) {
	from, to = l.start(y), l.end(y)
	if q := l.at(from); q == '"' || q == '\'' {
		return from + 1, to - 1
	}
	return from, to
}

// end returns the offset after a value.
func (l layout) end(y *yaml.Node) int {
	i := l.start(y)
	switch q := l.at(i); {
	case y.Kind == yaml.AliasNode:
		return i + 1 + utf8.RuneCountInString(y.Value)
	case y.Kind != yaml.ScalarNode && !isFlow(y):
		return l.end(y.Content[len(y.Content)-1])
	case y.Kind != yaml.ScalarNode:
		i = l.lastInside(y)
		for i = l.skipBlank(i); l.at(i) == ','; {
			i = l.skipBlank(i + 1)
		}
		return i + 1
	case q == '"' || q == '\'':
		for i++; i < len(l.text) && (l.text[i] != q || q == '\'' && l.at(i+1) == q); i++ {
			if q == '"' && l.text[i] == '\\' || q == '\'' && l.text[i] == q {
				i++
			}
		}
		return i + 1
	case q == '|' || q == '>':
		i = l.lineEnd(i)
	}
	// Plain and block scalars are folded, but keep all that is not a space.
	for _, r := range y.Value {
		if !unicode.IsSpace(r) {
			for i < len(l.text) && unicode.IsSpace(l.text[i]) {
				i++
			}
			i++
		}
	}
	return i
}

// lastInside returns the offset after the last value between a pair of brackets.
func (l layout) lastInside(y *yaml.Node) int {
	for _, last := range slices.Backward(y.Content) {
		if !isNull(last) {
			return l.end(last)
		}
	}
	return l.start(y) + 1
}

// edit replaces the characters between two offsets with text.
type edit struct {
	from, to int
	text     string
}

// splice makes edits to a file as it was saved. Edits at one place keep their order.
func splice(raw []byte, edits []edit) []byte {
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	enc := encodingOf(raw)
	newline := "\n"
	if bytes.Contains(raw, enc.encode("\r\n")) {
		newline = "\r\n"
	} else if !bytes.Contains(raw, enc.encode("\n")) && bytes.Contains(raw, enc.encode("\r")) {
		newline = "\r"
	}

	rest, offset := raw, 0
	for r, size := enc.next(rest); r == '\ufeff'; r, size = enc.next(rest) {
		rest = rest[size:]
	}
	seek := func(to int) int {
		for ; offset < to && len(rest) > 0; offset++ {
			r, size := enc.next(rest)
			rest = rest[size:]
			if after, size := enc.next(rest); r == '\r' && after == '\n' {
				rest = rest[size:]
			}
		}
		return len(raw) - len(rest)
	}
	var out []byte
	done := 0
	for _, e := range edits {
		out = append(out, raw[done:seek(e.from)]...)
		out = append(out, enc.encode(strings.ReplaceAll(e.text, "\n", newline))...)
		done = seek(e.to)
	}
	return append(out, raw[done:]...)
}

// encoding is one of those that textfile.Read takes.
type encoding struct {
	wide   binary.ByteOrder // set for UTF-16
	legacy bool             // one byte a character
}

func encodingOf(raw []byte) encoding {
	switch {
	case bytes.HasPrefix(raw, []byte{0xFF, 0xFE}) || len(raw) > 1 && raw[0] != 0 && raw[1] == 0:
		return encoding{wide: binary.LittleEndian}
	case bytes.HasPrefix(raw, []byte{0xFE, 0xFF}) || len(raw) > 1 && raw[0] == 0 && raw[1] != 0:
		return encoding{wide: binary.BigEndian}
	}
	return encoding{legacy: !utf8.Valid(raw)}
}

// next returns the size of the first character, and the character if it is ASCII or a byte order mark.
func (e encoding) next(raw []byte) (r rune, size int) {
	switch {
	case len(raw) == 0 || e.wide != nil && len(raw) == 1:
		return 0, len(raw)
	case e.legacy:
		return rune(raw[0]), 1
	case e.wide == nil:
		return utf8.DecodeRune(raw)
	}
	if r = rune(e.wide.Uint16(raw)); utf16.IsSurrogate(r) && len(raw) >= 4 {
		return r, 4
	}
	return r, 2
}

// encode writes text, which is ASCII but for a degree sign.
func (e encoding) encode(text string) []byte {
	if e.wide == nil && !e.legacy {
		return []byte(text)
	}
	var out []byte
	for _, r := range text {
		if e.legacy {
			out = append(out, byte(r))
		} else {
			out = append(out, 0, 0)
			e.wide.PutUint16(out[len(out)-2:], uint16(r))
		}
	}
	return out
}
