package model

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// locate returns the path of a file that the model names. Backslashes part
// folders on every system, so that a model made on Windows works elsewhere.
func (d *document) locate(name string) string {
	name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(d.src.path), name)
}

// otherKind explains a file that is no model, if its name is that of one which models use.
func otherKind(path string) error {
	name := filepath.Base(path)
	switch strings.ToLower(filepath.Ext(name)) {
	case ".svg", ".svgz", ".csv", ".tsv", ".dat", ".png", ".jpg", ".jpeg":
		return fmt.Errorf("this is an outline, not a model; make one of it with `fbsurf fit %s` and --extrude 3 or --revolve", name)
	case ".bpt", ".bez", ".newell":
		return fmt.Errorf("this is a patch file, not a model; use it in one, as in parts: {body: {tensor: {file: %s}, sheet: true}}", name)
	}
	return nil
}

// fileCache keeps what was made of a model's files, so that varying the model
// does not read them again. It holds one result for each use of a file.
type fileCache struct{ entries sync.Map }

type cached[K comparable, T any] struct {
	settings K
	value    T
}

// loadFile returns what parse makes of the file that n names, and reports any
// fault at n. The result is kept for as long as settings, which must hold all
// else that parse depends on, stays the same. It is shared, so do not change it.
func loadFile[K comparable, T any](e *evaluator, n *node, settings K, parse func(io.Reader) (T, error)) (value T, ok bool) {
	if n.bad {
		e.broken++
		return value, false
	}
	if old, found := e.cache.entries.Load(n); found {
		if c, same := old.(cached[K, T]); same && c.settings == settings {
			return c.value, true
		}
	}
	path := e.locate(n.text)
	f, err := openRegular(path)
	if err != nil {
		return value, e.check(n, unreadable(path, err))
	}
	defer f.Close()
	if value, err = parse(f); err != nil {
		return value, e.check(n, fmt.Errorf("%s: %w", n.text, err))
	}
	e.cache.entries.Store(n, cached[K, T]{settings, value})
	return value, true
}

// openRegular refuses a pipe or a device, which could block for ever.
func openRegular(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is not an ordinary file; name one")
	}
	return os.Open(path)
}
