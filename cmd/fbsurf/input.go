package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/internal/suggest"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/meshio"
	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
)

// input is a file that its content shows to be a model or a mesh.
type input struct {
	// label names it in messages.
	label string
	// model is set for a model, with --set and --part applied.
	model *model.Model
	// For a mesh, path is a file that can be read again, and else stream is set.
	path   string
	stream io.Reader
}

// openInput reads a model, or just enough of a mesh to know it for one. The
// path "-" is standard input.
func (f *modelFlags) openInput(cmd *cobra.Command, path string) (*input, error) {
	in := &input{label: path}
	source, regular := cmd.InOrStdin(), false
	extension := strings.ToLower(filepath.Ext(path))
	if path == "-" {
		in.label = "standard input"
	} else if file, err := openUnlessModel(path, extension); err != nil {
		in.model, err = f.open(path) // which also words why it cannot be opened
		return in, err
	} else if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		defer file.Close()
		source, regular = file, true
	} else {
		source = file
	}
	head, err := io.ReadAll(io.LimitReader(source, meshio.HeadSize))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.label, err)
	}
	_, unnamed := meshio.ParseFormat(extension)
	isMesh := meshio.IsMesh(head) || len(head) == 0 && path == "-" || unnamed == nil && !looksLikeModel(head)
	switch whole := io.MultiReader(bytes.NewReader(head), source); {
	case isMesh && regular:
		in.path = path
	case isMesh:
		in.stream = whole
	case regular:
		in.model, err = f.open(path)
	default:
		in.model, err = f.openStream(in.label, whole)
	}
	return in, err
}

func openUnlessModel(path, extension string) (*os.File, error) {
	if info, err := os.Stat(path); err != nil || info.IsDir() || isModelName(extension) {
		return nil, os.ErrInvalid
	}
	return os.Open(path)
}

// isModelName reports whether a file's extension is that of a model.
func isModelName(extension string) bool {
	return slices.Contains([]string{".yaml", ".yml", ".json"}, strings.ToLower(extension))
}

func looksLikeModel(head []byte) bool {
	return bytes.Contains(head, []byte("parts")) || bytes.Contains(head, []byte("curves"))
}

// openStream is open for a model that comes through a pipe.
func (f *modelFlags) openStream(label string, r io.Reader) (*model.Model, error) {
	const enough = 16 << 20 // for Parse to refuse it as too large
	data, err := io.ReadAll(io.LimitReader(r, enough))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", label, err)
	}
	m, err := model.Parse(label, data)
	if err != nil {
		return nil, err
	}
	return f.apply(m)
}

// readMesh reads an input that is no model, applies --part, and prints what
// the reader mended or passed over.
func (f *modelFlags) readMesh(cmd *cobra.Command, in *input) (file *mesh.File, err error) {
	if len(f.set) > 0 || f.tolerance.given {
		return nil, usagef("%s is a mesh, which has no params and no tolerance; leave out --set and --tolerance", in.label)
	}
	if in.stream == nil {
		file, err = meshio.ReadFile(in.path)
	} else if file, err = meshio.Read(in.stream); err != nil {
		err = fmt.Errorf("%s: %w", in.label, err)
	}
	if err != nil {
		return nil, err
	}
	for _, note := range file.Notes {
		warnf(cmd, "%s: %s", in.label, note)
	}
	var names []string
	for _, m := range file.Meshes {
		names = append(names, strconv.Quote(m.Name))
	}
	for _, name := range f.parts {
		if !slices.ContainsFunc(file.Meshes, func(m *mesh.Mesh) bool { return m.Name != "" }) {
			return nil, fmt.Errorf("%s has no named parts; leave out --part", in.label)
		} else if !slices.Contains(names, strconv.Quote(name)) {
			return nil, fmt.Errorf("%s has no part %q; use %s", in.label, name, suggest.Or(names))
		}
	}
	if len(f.parts) > 0 {
		file.Meshes = slices.DeleteFunc(file.Meshes, func(m *mesh.Mesh) bool { return !slices.Contains(f.parts, m.Name) })
	}
	return file, nil
}
