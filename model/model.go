// Package model reads fbsurf's model files, which are YAML or JSON.
//
// Load parses a file once. The Model is then cheap to vary, with Set and With,
// and to Evaluate into a Design of curves and parts. Source gives the file
// back with only the changed numbers rewritten. Faults in a file are returned
// together, each with its line and column.
package model

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/internal/expression"
	"github.com/fbsurf/fbsurf/internal/suggest"
)

// Model is a parsed model file, with any numbers changed since. It is
// immutable, and safe for concurrent use.
type Model struct {
	*document
	changed map[string]float64 // by Number.Key
	only    []string           // the parts to build, or nil for all
}

// document is what all variants of a model share.
type document struct {
	src   *source
	root  *node
	files []string
	cache fileCache
}

// Load reads the model file at path.
func Load(path string) (*Model, error) {
	f, err := os.Open(path)
	if err != nil {
		if _, missing := os.Stat(path + ".yaml"); missing == nil && errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("cannot read %s: %w; did you mean %[1]s.yaml?", path, errors.Unwrap(err))
		}
		return nil, unreadable(path, err)
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, maxFileSize+1))
	if err != nil {
		return nil, unreadable(path, err)
	}
	return Parse(path, data)
}

// Parse reads a model from data. The path names it in messages, and the files
// that it uses are relative to it. The error is of type Faults.
func Parse(path string, data []byte) (*Model, error) {
	doc, faults := read(path, data)
	if err := otherKind(path); err != nil && len(faults) > 0 && (doc == nil || len(doc.root.entries) == 0) {
		return nil, Faults{{Path: path, Line: 1, Column: 1, Err: err}}
	}
	if doc == nil {
		return nil, faults
	}
	m := &Model{document: doc}
	if len(faults) > 0 {
		// Build what is readable, to tell of its faults as well.
		return nil, append(faults, m.evaluate(context.Background()).faults...).tidy()
	}
	return m, nil
}

// Path returns the path that the model was read from.
func (m *Model) Path() string { return m.src.path }

// Name returns the model's name, or else its file's name without the extension.
func (m *Model) Name() string {
	if n := m.root.get("name"); n != nil {
		return n.text
	}
	base := filepath.Base(m.src.path)
	return strings.TrimSuffix(base, filepath.Ext(base))
}

// Files returns the model's path, followed by those of the files that it uses.
func (m *Model) Files() []string { return append([]string{m.src.path}, m.files...) }

// Params returns the names of the params, in the file's order.
func (m *Model) Params() []string { return m.root.get("params").names() }

// Set returns the model with another value for a param.
func (m *Model) Set(param string, value float64) (*Model, error) {
	n := m.root.get("params").get(param)
	if n == nil {
		return nil, fmt.Errorf("%s has no param %q; %s", m.src.path, param, suggest.Remedy(param, m.Params()))
	}
	return m.With(map[string]float64{paramValue(n).key: value}), nil
}

// ParseNumber reads a value for Set as the file would: a number, which may
// have a unit, or arithmetic on numbers.
func (m *Model) ParseNumber(text string) (float64, error) {
	x, err := expression.Parse(text)
	if err != nil {
		return 0, fmt.Errorf("cannot read %q as a number: %w", text, err)
	}
	if len(x.Names) > 0 {
		return 0, fmt.Errorf("%q is not a number; give one such as 12.5", text)
	}
	value := x.Eval(expression.Env{Unit: m.unit()})
	if cause := unusable(value); cause != "" {
		return 0, fmt.Errorf("%q %s", text, cause)
	}
	return value, nil
}

// With returns the model with other values for some of its Design's Numbers,
// by their keys. A key that names no number has no effect.
func (m *Model) With(values map[string]float64) *Model {
	next := *m
	next.changed = make(map[string]float64, len(m.changed)+len(values))
	maps.Copy(next.changed, m.changed)
	maps.Copy(next.changed, values)
	return &next
}

// Only returns the model cut down to some of its parts and the curves that they use.
func (m *Model) Only(parts ...string) (*Model, error) {
	known := m.root.get("parts").names()
	for _, name := range parts {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("%s has no part %q; %s", m.src.path, name, suggest.Remedy(name, known))
		}
	}
	next := *m
	next.only = slices.Clone(parts)
	return &next, nil
}

// Evaluate builds the model's curves and skins. The error is of type Faults.
func (m *Model) Evaluate() (*Design, error) { return m.EvaluateContext(context.Background()) }

// EvaluateContext is Evaluate that can be cancelled, and then returns the
// context's error. It can take seconds to read a drawing or to fit a picture.
func (m *Model) EvaluateContext(ctx context.Context) (*Design, error) {
	e := m.evaluate(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(e.faults) > 0 {
		return nil, e.faults.tidy()
	}
	return e.design, nil
}

func (d *document) units() string { return d.root.get("units").word("mm") }

// unit returns the model's unit of length in mm.
func (d *document) unit() float64 {
	u, _ := expression.UnitNamed(d.units())
	return u.Factor(1)
}
