// Package printcheck tells whether a mesh is a sound solid and whether a
// filament printer can make it. The mesh stands as it is, with z up and its
// lowest point on the bed.
package printcheck

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/internal/rays"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// Check checks the meshes as one print. What is wrong with them is in the
// report's findings; an error means that they could not be checked. A mesh
// marked Sheet may be open, and is only measured.
func Check(ctx context.Context, opts Options, meshes ...*mesh.Mesh) (*Report, error) {
	opts, err := opts.withDefaults()
	if err != nil {
		return nil, err
	}
	if err := meshfile.Check(meshes); err != nil {
		return nil, err
	}
	r := &Report{Findings: []Finding{}}
	var solids, sheets []*mesh.Mesh
	box := vec.Bounds()
	for _, m := range meshes {
		if m.Sheet {
			sheets = append(sheets, m)
		} else {
			solids = append(solids, m)
		}
		for _, p := range m.Vertices {
			box.Add(p)
		}
		r.Triangles, r.Area = r.Triangles+len(m.Triangles), r.Area+m.Area()
	}
	if len(solids) > 0 || len(sheets) == 0 {
		err = r.checkSolids(ctx, opts, mesh.Join(solids...))
	} else {
		r.setVolume(opts, 0)
		r.Capacity = new(0.0)
	}
	for _, m := range sheets {
		if err == nil {
			err = r.checkSheet(m)
		}
	}
	if err != nil {
		return nil, err
	}
	r.Watertight = r.OpenEdges == 0 && r.NonManifoldEdges == 0
	r.checkSize(opts.Bed, box)
	rank := func(f Finding) int { return slices.Index([]Severity{Unsound, Advice, Note}, f.Severity) }
	slices.SortStableFunc(r.Findings, func(a, b Finding) int { return rank(a) - rank(b) })
	return r, nil
}

// object is the solids of a print, facing outward, with what the checks share.
type object struct {
	*mesh.Mesh
	solid    []int32 // of each triangle
	overlaps bool
	box      vec.Box
	tree     *rays.Tree
}

func newObject(m *mesh.Mesh, solid []int32, overlaps bool) *object {
	return &object{Mesh: m, solid: solid, overlaps: overlaps, box: vec.Bounds(m.Vertices...), tree: rays.New(m.Vertices, m.Triangles)}
}

func (o *object) corners(i int) (a, b, c r3.Vec) {
	t := o.Triangles[i]
	return o.Vertices[t[0]], o.Vertices[t[1]], o.Vertices[t[2]]
}

func centroid(a, b, c r3.Vec) r3.Vec { return r3.Scale(1.0/3, r3.Add(r3.Add(a, b), c)) }

// noise is a length that rounding to float32 cannot exceed.
func (o *object) noise() float64 { return 0x1p-22 * o.box.Reach() }

// buried reports whether another solid covers triangle i at p, where its unit
// normal is n: whether the way out from there leaves that solid first.
func (o *object) buried(i int, p, n r3.Vec) bool {
	if !o.overlaps {
		return false
	}
	hit := o.tree.First(rays.Ray{From: p, Along: n, Near: 4 * o.noise(), Far: math.Inf(1)}, func(j int) bool { return o.solid[j] != o.solid[i] })
	return hit.Triangle >= 0 && r3.Dot(hit.Normal, n) > 0
}

func (r *Report) checkSolids(ctx context.Context, opts Options, m *mesh.Mesh) error {
	in, err := m.Inspect()
	if err != nil {
		return err
	}
	r.addSoundness(in)
	if err := ctx.Err(); err != nil || len(in.Outward.Triangles) == 0 {
		return err
	}
	// Only what is closed can cover another solid.
	o := newObject(in.Outward, in.Solid, in.Overlap.Count > 0 && in.OpenEdges == 0)
	r.checkOverhang(o, opts)
	if err := r.checkWalls(ctx, o, opts); err != nil {
		return err
	}
	if in.OpenEdges > 0 || in.OneSided {
		return nil
	}
	r.setVolume(opts, o.Volume())
	r.Capacity = new(o.capacity() / 1000)
	r.checkStance(o)
	if opts.Spiral && in.NonManifoldEdges == 0 {
		return r.checkSpiral(ctx, o, opts)
	}
	return ctx.Err()
}

func (r *Report) setVolume(opts Options, volume float64) {
	section := math.Pi / 4 * opts.Filament * opts.Filament
	r.Volume, r.Mass, r.Filament = &volume, new(volume/1000*opts.Density), new(volume/section/1000)
}

func (r *Report) checkSize(bed r3.Vec, box vec.Box) {
	size := r3.Sub(box.Max, box.Min)
	r.Min, r.Max, r.Size = point(box.Min), point(box.Max), point(size)
	scale := func(x, y float64) float64 { return min(bed.X/x, bed.Y/y, bed.Z/size.Z) }
	const fits = 1 - 1e-6
	r.FitsBed = scale(size.X, size.Y) >= fits
	if !r.FitsBed {
		remedy := "turn it 90 degrees about z"
		if most := max(scale(size.X, size.Y), scale(size.Y, size.X)); most < fits {
			remedy = fmt.Sprintf("scale it to %.3g%%, split it, or give your printer's size with --bed", math.Floor(1000*most)/10)
		}
		r.add(Advice, "too_large", box.Max, remedy, "at %.4g x %.4g x %.4g mm it does not fit the bed of %g x %g x %g mm, and reaches to %s",
			size.X, size.Y, size.Z, bed.X, bed.Y, bed.Z, place(box.Max))
	}
	if longest := max(size.X, size.Y, size.Z); longest < 3 {
		r.add(Note, "tiny", box.Max, "if it was drawn in inches or metres, scale it by 25.4 or 1000", "it is only %.3g mm long, and reaches to %s", longest, place(box.Max))
	}
}
