package main

import (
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
