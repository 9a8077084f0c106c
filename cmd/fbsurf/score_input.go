package main

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/fbsurf/fbsurf/internal/suggest"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/meshio"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/surface"
	"github.com/spf13/cobra"
)

// openModelOrMesh reads a file that its content shows to be a model or a mesh,
// and returns the one that it is. The path "-" is a mesh on standard input.
func (f *modelFlags) openModelOrMesh(cmd *cobra.Command, path string) (*model.Model, *mesh.File, error) {
	var file *mesh.File
	var err error
	switch {
	case path == "-":
		if file, err = meshio.Read(cmd.InOrStdin()); err != nil {
			err = fmt.Errorf("standard input: %w", err)
		}
	case startsAsMesh(path):
		file, err = meshio.ReadFile(path)
	default:
		m, err := f.open(path)
		return m, nil, err
	}
	if err != nil {
		return nil, nil, err
	}
	if len(f.set) > 0 || f.tolerance.given {
		return nil, nil, usagef("%s is a mesh, which has no params and no tolerance; leave out --set and --tolerance", path)
	}
	for _, note := range file.Notes {
		warnf(cmd, "%s: %s", path, note)
	}
	return nil, file, f.pickMeshes(file)
}

func startsAsMesh(path string) bool {
	// Looking into a pipe would use up its start.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	in, err := os.Open(path)
	if err != nil {
		return false
	}
	defer in.Close()
	head, _ := io.ReadAll(io.LimitReader(in, meshio.HeadSize))
	return meshio.IsMesh(head)
}

// pickMeshes applies --part to a mesh file.
func (f *modelFlags) pickMeshes(file *mesh.File) error {
	var names []string
	for _, m := range file.Meshes {
		names = append(names, m.Name)
	}
	for _, name := range f.parts {
		if !slices.Contains(names, name) {
			return fmt.Errorf("the file has no part %q; %s", name, suggest.Remedy(name, names))
		}
	}
	if len(f.parts) > 0 {
		file.Meshes = slices.DeleteFunc(file.Meshes, func(m *mesh.Mesh) bool { return !slices.Contains(f.parts, m.Name) })
	}
	return nil
}

// outwardOf tells the outside of a part's skin, from the simplest body that
// the skin makes. It is nil, for the side of S_s x S_t, if it makes none.
func outwardOf(part model.Part) surface.Outward {
	for _, p := range []model.Part{part.Filled(), part, part.Bare()} {
		if b, err := p.Body(); err == nil {
			return b.Outward
		}
	}
	return nil
}
