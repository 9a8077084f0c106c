package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/fbsurf/fbsurf/internal/expression"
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

// writeResult writes a file and says so, or for the path "-" writes to standard output.
func writeResult(cmd *cobra.Command, path string, inputs []string, size string, write func(io.Writer) error) error {
	if path == "-" {
		return write(cmd.OutOrStdout())
	}
	if err := writeFile(cmd.Context(), path, inputs, write); err != nil {
		return err
	}
	fmt.Fprintf(cmd.OutOrStdout(), "wrote %s%s\n", path, size)
	return nil
}

// degreesFlag is a flag in degrees that may be typed with a unit.
type degreesFlag float64

func (d *degreesFlag) Set(text string) error {
	n, ok := expression.ParseLiteral(text)
	if !ok || n.Unit.Of == expression.Length {
		return errors.New("give an angle such as 45, 52.5 or 45deg")
	}
	*d = degreesFlag(n.Value * n.Unit.Factor(1))
	return nil
}

func (d *degreesFlag) String() string { return fmt.Sprint(float64(*d)) }
func (*degreesFlag) Type() string     { return "degrees" }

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
