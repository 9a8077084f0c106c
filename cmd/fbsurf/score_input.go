package main

import (
	"fmt"

	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/surface"
	"github.com/spf13/cobra"
)

// openModelOrMesh reads a file, and returns whichever of the two it is.
func (f *modelFlags) openModelOrMesh(cmd *cobra.Command, path string) (*model.Model, *mesh.File, error) {
	in, err := f.openInput(cmd, path)
	if err != nil {
		return nil, nil, err
	}
	if in.model != nil {
		return in.model, nil, nil
	}
	file, err := f.readMesh(cmd, in)
	return nil, file, err
}

// openModel reads a model, and names a mesh file as such.
func (f *modelFlags) openModel(cmd *cobra.Command, path string) (*model.Model, error) {
	if path == "-" {
		return nil, usagef("%s does not read standard input; name a model file", cmd.Name())
	}
	in, err := f.openInput(cmd, path)
	if err != nil {
		return nil, err
	}
	if in.model == nil {
		return nil, fmt.Errorf("%s is a mesh, which has no curves and no params; give a model, or use score, check or render", in.label)
	}
	return in.model, nil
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
