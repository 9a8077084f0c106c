package render

import (
	"context"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/shading"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// scene is all parts as one list of triangles.
type scene struct {
	points    []r3.Vec
	normals   []r3.Vec
	values    []sample
	triangles []triangle
	parts     []look
	box       vec.Box
	scale     Scale
	cut       *vec.Plane // keeps the side behind it
}

// triangle indexes the scene's points, normals and values, corner by corner.
type triangle struct {
	points, normals, values [3]uint32
	part                    uint32
}

// sample is the value that a mode colours, and the area that it stands for.
// For Class it is the Gaussian and the mean curvature. Those can be interpolated,
// while the principal ones change places at an inflection.
type sample struct{ value, second, area float64 }

type look struct {
	color r3.Vec  // linear RGB
	solid bool    // a cut through it shows material
	flat  float64 // the curvature that counts as none
}

func newScene(ctx context.Context, opts Options, parts []Part) (*scene, error) {
	sc := &scene{scale: Scale{Mode: opts.Mode}}
	for i, p := range parts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		l := look{color: linear(shading.PartColor(i))}
		if p.Mesh != nil && p.Mesh.Color != (color.NRGBA{}) {
			l.color = linear(p.Mesh.Color)
		}
		switch {
		case len(p.Skin) > 0 && (p.Mesh == nil || opts.Mode.UsesSkin()):
			l.flat = surface.Flat(p.Skin...)
			sc.addSkin(p, l.flat, max(opts.Width, opts.Height), len(parts))
		case p.Mesh == nil:
			return nil, fmt.Errorf("part %d has nothing to draw; give it a mesh or a skin", i+1)
		default:
			l.solid = !p.Mesh.Sheet
			if err := sc.addMesh(p, &l, opts.Width*opts.Height); err != nil {
				return nil, fmt.Errorf("part %d: %w", i+1, err)
			}
		}
		sc.parts = append(sc.parts, l)
	}
	sc.box = vec.Bounds(sc.points...)
	if size := sc.box.Size(); len(sc.triangles) == 0 || !vec.Finite(size) || size == 0 {
		return nil, errors.New("there is nothing to draw: the parts have no triangles, no size, or a point that is not finite")
	}
	values, areas := make([]float64, len(sc.values)), make([]float64, len(sc.values))
	for i, s := range sc.values {
		values[i], areas[i] = s.value, s.area
	}
	if sc.scale = NewScale(opts.Mode, values, areas); opts.Limit > 0 {
		sc.scale.Limit = opts.Limit
	}
	return sc, sc.setCut(opts)
}

func (sc *scene) setCut(opts Options) error {
	if opts.Cut == nil {
		return nil
	}
	n, through := vec.Unit(opts.Cut.Normal), sc.box.Center()
	if opts.Cut.Through != nil {
		through = *opts.Cut.Through
	}
	if r3.Dot(n, opts.View.frame().Z) < 0 {
		n = vec.Neg(n)
	}
	sc.cut = &vec.Plane{Normal: n, Offset: r3.Dot(n, through)}
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, p := range sc.points {
		lo, hi = min(lo, sc.cut.Height(p)), max(hi, sc.cut.Height(p))
	}
	if lo >= 0 || hi < 0 {
		return fmt.Errorf("the cut misses the parts, which reach from %s to %s; move it between those", vec.Format(sc.box.Min), vec.Format(sc.box.Max))
	}
	return nil
}

// remains returns the corners of what the cut leaves.
func (sc *scene) remains() (points []r3.Vec) {
	if sc.cut == nil {
		return sc.points
	}
	for _, t := range sc.triangles {
		for k, from := range t.points {
			a, b := sc.points[from], sc.points[t.points[(k+1)%3]]
			if ha, hb := sc.cut.Height(a), sc.cut.Height(b); ha <= 0 && hb > 0 || ha > 0 && hb <= 0 {
				points = append(points, vec.Lerp(a, b, ha/(ha-hb)))
			}
		}
	}
	for _, p := range sc.points {
		if sc.cut.Height(p) <= 0 {
			points = append(points, p)
		}
	}
	return points
}

// sampleOf returns what the mode needs of a curvature.
func (sc *scene) sampleOf(c surface.Curvature, area, flat float64) sample {
	s := sample{area: area}
	switch sc.scale.Mode {
	case Gaussian:
		s.value = shading.Gaussian(c, flat)
	case Mean:
		s.value = shading.Mean(c, flat)
	case Class:
		s.value, s.second = shading.Gaussian(c, flat), c.Mean
	}
	const huge = 1e12 // stands for infinity, which cannot be interpolated
	s.value, s.second = vec.Clamp(s.value, -huge, huge), vec.Clamp(s.second, -huge, huge)
	return s
}

// thumbnailPixels is the size up to which a picture of a fine mesh is shaded for speed.
const thumbnailPixels = 256 * 256

func (sc *scene) addMesh(p Part, l *look, pixels int) error {
	m := p.Mesh
	for _, t := range m.Triangles {
		if int(max(t[0], t[1], t[2])) >= len(m.Vertices) {
			return fmt.Errorf("the triangle %v names a vertex that the mesh, with %d, does not have", t, len(m.Vertices))
		}
	}
	shade := shadingNormals
	if pixels <= thumbnailPixels && len(m.Triangles) > pixels && sc.scale.Mode == Solid {
		shade = quickNormals
	}
	normals, normalOf := shade(m)
	var values []sample
	valueOf := m.Triangles
	switch sc.scale.Mode {
	case Gaussian, Mean, Class:
		c := m.Curvature(mesh.DefaultCrease)
		for _, f := range c.Fans {
			values = append(values, sc.sampleOf(f.Principal(), f.Area, c.Flat/20))
		}
		valueOf, l.flat = c.Corners, c.Flat
	case Thickness:
		if len(p.Thickness) != len(m.Vertices) {
			return fmt.Errorf("there are %d thicknesses for %d vertices; give one for each", len(p.Thickness), len(m.Vertices))
		}
		for v, area := range shading.Areas(m.Vertices, m.Triangles) {
			values = append(values, sample{value: p.Thickness[v], area: area})
		}
	}
	sc.addTriangles(m.Triangles, normalOf, valueOf)
	sc.points, sc.normals, sc.values = append(sc.points, m.Vertices...), append(sc.normals, normals...), append(sc.values, values...)
	return nil
}

// addTriangles adds those of the next part, whose points, normals and values are still to be appended.
func (sc *scene) addTriangles(points, normals, values [][3]uint32) {
	shift := func(t [3]uint32, by int) [3]uint32 {
		return [3]uint32{t[0] + uint32(by), t[1] + uint32(by), t[2] + uint32(by)}
	}
	sc.triangles = slices.Grow(sc.triangles, len(points))
	for i, t := range points {
		sc.triangles = append(sc.triangles, triangle{shift(t, len(sc.points)), shift(normals[i], len(sc.normals)), shift(values[i], len(sc.values)), uint32(len(sc.parts))})
	}
}
