package viewer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/color"
	"maps"
	"sync"
	"sync/atomic"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/place"
	"github.com/fbsurf/fbsurf/internal/shading"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/printcheck"
	"github.com/fbsurf/fbsurf/mesh/tessellate"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// quality is how much work a build may take.
type quality string

const (
	// outline samples the skins and builds no body, for models too slow to mesh while dragging.
	outline quality = "outline"
	// draft meshes coarsely, while dragging.
	draft quality = "draft"
	// fine meshes to the model's tolerance, at rest.
	fine quality = "fine"
)

// A draft's tolerance, and the least of a fine one, as shares of the model's size.
const draftShare, finestShare = 1.0 / 500, 1.0 / 50_000

// build is a version of the file with some edits, as geometry in mm.
type build struct {
	version *version
	values  map[string]float64
	quality quality
	printer printcheck.Options

	design    *model.Design // nil for a mesh file
	parts     []*part
	tolerance float64
	// fault is that of the parts which made no valid body.
	fault    error
	warnings []string
}

// part is one thing to show. It has a mesh, a skin or both.
type part struct {
	color            color.NRGBA
	mesh             *mesh.Mesh
	volume, capacity float64
	skin             []surface.Surface
	outward          surface.Outward
	warnings         []string

	// These are worked out when they are first needed.
	samples   func() *shading.Grid
	curvature func() *mesh.Curvature
	targets   func() targets
	measured  atomic.Pointer[[]float64] // see thickness
}

// thickness returns that at each vertex of the mesh. Work that was cancelled is not kept.
func (p *part) thickness(ctx context.Context) ([]float64, error) {
	if known := p.measured.Load(); known != nil {
		return *known, nil
	}
	all, err := printcheck.Thickness(ctx, p.mesh)
	if err == nil {
		p.measured.Store(&all)
	}
	return all, err
}

func (b *build) is(v *version, values map[string]float64, q quality) bool {
	return b != nil && b.version == v && b.quality == q && maps.Equal(b.values, values)
}

// newBuild fails only if there is nothing to show, or ctx is cancelled.
func newBuild(ctx context.Context, v *version, values map[string]float64, q quality, opts Options) (*build, error) {
	b := &build{version: v, values: values, quality: q, printer: opts.Printer}
	switch {
	case v.mesh != nil:
		b.warnings = v.mesh.Notes
		for _, m := range v.mesh.Meshes {
			b.add(&part{mesh: m, color: m.Color})
		}
		return b, nil
	case v.model == nil:
		return nil, v.fault
	}
	d, err := v.model.With(values).EvaluateContext(ctx)
	if err != nil {
		return nil, err
	}
	b.design = d
	for _, w := range d.Warnings {
		b.warnings = append(b.warnings, w.Brief())
	}
	box := vec.Bounds()
	for _, from := range d.Parts {
		p := &part{color: from.Color}
		for _, sf := range from.Placed() {
			p.skin = append(p.skin, place.Surface(sf, b.toMM()))
		}
		growRoughly(&box, p.skin)
		b.add(p)
	}
	b.tolerance = cmp.Or(opts.Tolerance, d.Tolerance)
	if len(d.Parts) > 0 && q == fine {
		b.tolerance = max(b.tolerance, finestShare*box.Size())
	} else if len(d.Parts) > 0 {
		b.tolerance = max(b.tolerance, draftShare*box.Size())
	}
	faults := make([]error, len(d.Parts))
	parallel.Each(len(d.Parts), func(i int) {
		if ctx.Err() == nil {
			faults[i] = b.close(ctx, d.Parts[i], b.parts[i])
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	b.fault = errors.Join(faults...)
	for _, p := range b.parts {
		b.warnings = append(b.warnings, p.warnings...)
	}
	return b, nil
}

func (b *build) toMM() vec.Affine {
	return vec.Scaling(r3.Vec{X: b.design.Unit, Y: b.design.Unit, Z: b.design.Unit})
}

func (b *build) add(p *part) {
	p.color = cmp.Or(p.color, shading.PartColor(len(b.parts)))
	p.samples = sync.OnceValue(func() *shading.Grid {
		cells := 2000
		if b.quality == fine {
			cells = 60_000
		}
		return sample(p.skin, p.outward, max(cells/len(b.parts), 200))
	})
	p.curvature = sync.OnceValue(func() *mesh.Curvature { return p.mesh.Curvature(mesh.DefaultCrease) })
	p.targets = sync.OnceValue(p.index)
	b.parts = append(b.parts, p)
}

// close gives p its mesh. A part that makes no body is left as its skin, with the reason.
func (b *build) close(ctx context.Context, from model.Part, p *part) error {
	var solid *body.Body
	var err error
	if b.quality != outline {
		solid, err = from.Body()
	}
	if solid == nil {
		if filled, err := from.Filled().Body(); err == nil {
			p.outward = filled.Outward
		}
		return err
	}
	p.outward = solid.Outward
	r, err := tessellate.Body(ctx, solid, b.tolerance)
	if r != nil {
		p.mesh, p.volume, p.capacity = r.Mesh, r.Volume, r.Capacity
		p.mesh.Name, p.mesh.Color, p.mesh.Sheet = from.Name, from.Color, solid.Sheet()
		for _, w := range r.Warnings {
			p.warnings = append(p.warnings, fmt.Sprintf("part %q: %s", from.Name, w))
		}
	}
	return from.Locate(err)
}

// meshes returns the parts' meshes, or nil unless every part has one.
func (b *build) meshes() []*mesh.Mesh {
	var all []*mesh.Mesh
	for _, p := range b.parts {
		if p.mesh == nil {
			return nil
		}
		all = append(all, p.mesh)
	}
	return all
}

// bounds returns the box round the parts, which is empty if there are none.
func (b *build) bounds() vec.Box {
	box := vec.Bounds()
	for _, p := range b.parts {
		var own vec.Box
		if p.mesh != nil {
			own = vec.Box(p.mesh.Bounds())
		} else {
			own = vec.Bounds(p.samples().Points...)
		}
		box.Add(own.Min)
		box.Add(own.Max)
	}
	return box
}
