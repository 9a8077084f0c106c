package viewer

import (
	"bytes"
	"cmp"
	"context"
	"errors"

	"github.com/fbsurf/fbsurf/internal/export"
)

// formats lists what a version can be downloaded as.
func (v *version) formats() []string {
	formats := []string{"stl", "3mf", "obj", "ply", "glb"}
	if v.mesh == nil {
		formats = append(formats, export.STEP)
	}
	return formats
}

// export returns the file that "fbsurf export" would write: validated, and at the full tolerance.
func (v *version) export(ctx context.Context, values map[string]float64, format string, tolerance float64) ([]byte, error) {
	file := export.File{Format: format}
	switch {
	case v.mesh != nil:
		file.Title = v.mesh.Name
		for _, m := range v.mesh.Meshes {
			file.Parts = append(file.Parts, export.Part{Mesh: m})
		}
	case v.model == nil:
		return nil, v.fault
	default:
		d, err := v.model.With(values).EvaluateContext(ctx)
		if err != nil {
			return nil, err
		}
		file.Title, file.Tolerance = d.Name, cmp.Or(tolerance, d.Tolerance)
		for _, p := range d.Parts {
			r, err := p.Mesh(ctx, file.Tolerance)
			if err != nil {
				return nil, err
			}
			part := export.Part{Mesh: r.Mesh}
			if format == export.STEP {
				if part.Body, err = p.Body(); err != nil {
					return nil, err
				}
			}
			file.Parts = append(file.Parts, part)
		}
	}
	if len(file.Parts) == 0 {
		return nil, errors.New("the model has only curves; add a part with a builder such as revolve or extrude")
	}
	var data bytes.Buffer
	err := file.Write(ctx, &data)
	return data.Bytes(), err
}
