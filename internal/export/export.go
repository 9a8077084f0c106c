// Package export writes parts in any of the formats, for the command and the viewer alike.
package export

import (
	"context"
	"errors"
	"io"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/body/step"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/meshio"
	"github.com/fbsurf/fbsurf/render"
)

// STEP is the one format that needs bodies. The others are those of package meshio.
const STEP = "step"

const thumbnailSize = 256

// Part is a mesh, and for STEP the body that it was made of.
type Part struct {
	Mesh *mesh.Mesh
	Body *body.Body
}

// File is what one file holds.
type File struct {
	Format string
	Title  string
	// Tolerance is in mm, and is used for STEP.
	Tolerance float64
	ASCII     bool
	Parts     []Part
}

// Write writes the file.
func (f File) Write(ctx context.Context, w io.Writer) error {
	var solids []step.Part
	var meshes []*mesh.Mesh
	var drawn []render.Part
	for _, p := range f.Parts {
		if f.Format == STEP && p.Body == nil {
			return errors.New("STEP needs the true surfaces of a model; write a mesh in a mesh format")
		}
		solids = append(solids, step.Part{Name: p.Mesh.Name, Color: p.Mesh.Color, Body: p.Body})
		meshes, drawn = append(meshes, p.Mesh), append(drawn, render.Part{Mesh: p.Mesh})
	}
	if f.Format == STEP {
		return step.Write(ctx, w, f.Title, f.Tolerance, solids...)
	}
	format, err := meshio.ParseFormat(f.Format)
	if err != nil {
		return err
	}
	opts := meshio.Options{Name: f.Title, ASCII: f.ASCII}
	if format == meshio.ThreeMF {
		// A mesh that cannot be drawn, having no size, is still worth writing.
		if picture, err := render.Picture(ctx, render.Options{Width: thumbnailSize, Height: thumbnailSize}, drawn...); err == nil {
			opts.Thumbnail = picture
		} else if ctx.Err() != nil {
			return err
		}
	}
	return meshio.Write(w, format, opts, meshes...)
}
