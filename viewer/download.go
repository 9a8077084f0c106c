package viewer

import (
	"bytes"
	"cmp"
	"context"
	"errors"

	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/meshio"
	"github.com/fbsurf/fbsurf/render"
)

// formats lists what a version can be downloaded as.
func (v *version) formats() []string {
	return []string{"stl", "3mf", "obj", "ply", "glb"}
}

// export returns the file that "fbsurf export" would write: validated, and at the full tolerance.
func (v *version) export(ctx context.Context, values map[string]float64, format string, tolerance float64) ([]byte, error) {
	var opts meshio.Options
	var meshes []*mesh.Mesh
	switch {
	case v.mesh != nil:
		opts.Name, meshes = v.mesh.Name, v.mesh.Meshes
	case v.model == nil:
		return nil, v.fault
	default:
		d, err := v.model.With(values).Evaluate()
		if err != nil {
			return nil, err
		}
		opts.Name = d.Name
		for _, p := range d.Parts {
			r, err := p.Mesh(ctx, cmp.Or(tolerance, d.Tolerance))
			if err != nil {
				return nil, err
			}
			meshes = append(meshes, r.Mesh)
		}
	}
	if len(meshes) == 0 {
		return nil, errors.New("the model has only curves; add a part with a builder such as revolve or extrude")
	}
	as, err := meshio.ParseFormat(format)
	if err != nil {
		return nil, err
	}
	if as == meshio.ThreeMF {
		var parts []render.Part
		for _, m := range meshes {
			parts = append(parts, render.Part{Mesh: m})
		}
		if picture, err := render.Picture(render.Options{Width: 256, Height: 256}, parts...); err == nil {
			opts.Thumbnail = picture
		}
	}
	var file bytes.Buffer
	err = meshio.Write(&file, as, opts, meshes...)
	return file.Bytes(), err
}
