package model

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/fbsurf/fbsurf/internal/textfile"
	"go.yaml.in/yaml/v4"
)

// position is a line and a column in characters, both from 1.
type position struct{ line, column int }

func positionOf(y *yaml.Node) position { return position{y.Line, y.Column} }

// source is a model file's text.
type source struct {
	path  string
	raw   []byte // as saved
	text  string // decoded, with "\n" line ends; its characters keep their places
	lines []string
}

func newSource(path string, raw []byte) (*source, error) {
	s := &source{path: path, raw: slices.Clone(raw)}
	text, err := textfile.Read(bytes.NewReader(raw), maxFileSize)
	if errors.Is(err, textfile.ErrTooLarge) {
		err = fmt.Errorf("%w; keep long lists of points or patches in files of their own, and name those with the key file", err)
	}
	// Text pasted from the web has no-break spaces, and YAML counts lines at
	// separators that editors do not.
	s.text = strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII && unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, text)
	s.lines = strings.Split(s.text, "\n")
	s.text = joinSurrogates(unfence(s.text))
	return s, err
}

// unfence makes comments of the ``` lines round a model copied from Markdown.
func unfence(text string) string {
	if !strings.HasPrefix(strings.TrimSpace(text), "```") {
		return text
	}
	return strings.ReplaceAll("\n"+text, "\n```", "\n#``")[1:]
}

// joinSurrogates rewrites JSON's \ud83d\ude00, which YAML refuses, as an
// escape of the same length. The padding is a zero, which the reader drops.
func joinSurrogates(text string) string {
	if !strings.Contains(text, `\u`) || !strings.Contains(text, `":`) {
		return text
	}
	pair := regexp.MustCompile(`\\\\|\\u[dD][89abAB][[:xdigit:]]{2}\\u[dD][c-fC-F][[:xdigit:]]{2}`)
	return pair.ReplaceAllStringFunc(text, func(escape string) string {
		var high, low rune
		if _, err := fmt.Sscanf(escape, `\u%4x\u%4x`, &high, &low); err != nil {
			return escape // an escaped backslash
		}
		return fmt.Sprintf(`\U%08X\0`, utf16.DecodeRune(high, low))
	})
}

// scalarText returns the text of a value or a key.
func scalarText(y *yaml.Node) string { return strings.ReplaceAll(y.Value, "\x00", "") }

func (s *source) line(number int) string {
	if number < 1 || number > len(s.lines) {
		return ""
	}
	return s.lines[number-1]
}

// from returns the rest of a line.
func (s *source) from(at position) string {
	line := []rune(s.line(at.line))
	return string(line[min(max(at.column-1, 0), len(line)):])
}

func (s *source) fault(at position, err error) Fault {
	return Fault{Path: s.path, Line: max(at.line, 1), Column: max(at.column, 1), Err: err, Text: s.line(at.line)}
}
