package model

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"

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
	if len(raw) > maxFileSize {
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
	return s, err
}

func (s *source) line(number int) string {
	if number < 1 || number > len(s.lines) {
		return ""
	}
	return s.lines[number-1]
}

func (s *source) fault(at position, err error) Fault {
	return Fault{Path: s.path, Line: max(at.line, 1), Column: max(at.column, 1), Err: err, Text: s.line(at.line)}
}
