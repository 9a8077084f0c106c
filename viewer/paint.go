package viewer

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"math"

	"github.com/fbsurf/fbsurf/internal/shading"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/render"
	"github.com/fbsurf/fbsurf/surface"
	"github.com/fbsurf/fbsurf/viewer/internal/wire"
	"gonum.org/v1/gonum/spatial/r3"
)

// bedSide is the side in mm of the print bed that printcheck assumes.
const bedSide = 220

var guideColor = color.NRGBA{0xe0, 0x6a, 0x1b, 255}

// coat is a part's triangles, with the value that a mode colours at each vertex.
type coat struct {
	kind            wire.Kind
	points, normals []r3.Vec
	values, areas   []float64
	triangles       [][3]uint32
}

// showsSkin reports whether a mode draws the part's skin in place of its mesh.
func (p *part) showsSkin(mode render.Mode) bool {
	return p.mesh == nil || p.skin != nil && mode.UsesSkin()
}

// paint returns all that there is to draw, and the scale of its colours.
func (b *build) paint(ctx context.Context, mode render.Mode) (layers []wire.Layer, scale render.Scale, err error) {
	box := b.bounds()
	coats := make([]coat, len(b.parts))
	var values, areas []float64
	for i, p := range b.parts {
		if p.showsSkin(mode) {
			coats[i] = p.skinCoat(mode, box)
		} else if coats[i], err = p.meshCoat(ctx, mode, box); err != nil {
			return nil, scale, err
		}
		values, areas = append(values, coats[i].values...), append(areas, coats[i].areas...)
	}
	scale = render.NewScale(mode, values, areas)
	if mode == render.Overhang {
		scale.Limit = cmp.Or(b.printer.Overhang, scale.Limit)
	}

	for i, c := range coats {
		l := wire.Layer{Kind: c.kind, Vertices: make([]float32, 0, wire.Stride*len(c.points)), Indices: make([]uint32, 0, 3*len(c.triangles))}
		for k, p := range c.points {
			tint := b.parts[i].color
			if c.values != nil {
				tint = scale.Color(c.values[k])
			}
			addVertex(&l, p, c.normals[k], tint)
		}
		for _, t := range c.triangles {
			l.Indices = append(l.Indices, t[:]...)
		}
		layers = append(layers, l)
	}
	if b.design != nil {
		layers = append(layers, b.guides(&box)...)
	}
	return append(layers, bed(box, b.printer.Bed)), scale, nil
}

func addVertex(l *wire.Layer, p, n r3.Vec, c color.NRGBA) uint32 {
	l.Vertices = append(l.Vertices, float32(p.X), float32(p.Y), float32(p.Z), float32(n.X), float32(n.Y), float32(n.Z),
		float32(c.R)/255, float32(c.G)/255, float32(c.B)/255)
	return uint32(len(l.Vertices)/wire.Stride - 1)
}

func (p *part) skinCoat(mode render.Mode, box vec.Box) coat {
	g := p.samples()
	c := coat{kind: wire.Sheet, points: g.Points, normals: g.Normals, triangles: g.Triangles}
	if mode == render.Solid || mode == render.Zebra {
		return c
	}
	c.values, c.areas = make([]float64, len(g.Points)), g.Areas
	for k := range c.values {
		switch mode {
		case render.Overhang:
			c.values[k] = shading.Overhang(g.Points[k], g.Normals[k], box)
		case render.Thickness:
			c.values[k] = math.NaN()
		default:
			c.values[k] = curvatureValue(mode, g.Curvatures[k], flatSkin/box.Size())
		}
	}
	return c
}

// The curvature that counts as none, times the size. A mesh's estimates are rough.
const flatSkin, flatMesh = 1e-6, 0.2

func (p *part) meshCoat(ctx context.Context, mode render.Mode, box vec.Box) (c coat, err error) {
	var thickness []float64
	if mode == render.Thickness {
		if thickness, err = p.thickness(ctx); err != nil {
			return c, err
		}
	}
	m := p.mesh
	normals, corners := m.Normals()
	c = coat{kind: wire.Solid, points: make([]r3.Vec, len(normals)), normals: normals, triangles: corners}
	if m.Sheet {
		c.kind = wire.Sheet
	}
	if mode != render.Solid && mode != render.Zebra {
		c.values, c.areas = make([]float64, len(normals)), make([]float64, len(normals))
	}
	// Each normal belongs to one vertex, so the normals are the vertices to draw.
	for i, t := range m.Triangles {
		for corner, k := range corners[i] {
			c.points[k] = m.Vertices[t[corner]]
			switch mode {
			case render.Overhang:
				c.values[k] = shading.Overhang(c.points[k], normals[k], box)
			case render.Thickness:
				c.values[k] = thickness[t[corner]]
				c.areas[k] += vec.Len(vec.Normal(m.Vertices[t[0]], m.Vertices[t[1]], m.Vertices[t[2]])) / 6
			case render.Gaussian, render.Mean, render.Class:
				estimate := p.curvature()
				fan := estimate.Fans[estimate.Corners[i][corner]]
				flat := flatMesh / box.Size()
				if mode != render.Class {
					flat /= 20
				}
				c.values[k], c.areas[k] = curvatureValue(mode, fan.Principal(), flat), fan.Area
			}
		}
	}
	return c, nil
}

// curvatureValue returns what a mode of curvature colours.
func curvatureValue(mode render.Mode, c surface.Curvature, flat float64) float64 {
	switch mode {
	case render.Gaussian:
		return shading.Gaussian(c, flat)
	case render.Mean:
		return shading.Mean(c, flat)
	}
	return float64(c.Class(flat))
}

// guides returns the control nets, and the curves of a model that has no part. It grows box round those curves.
func (b *build) guides(box *vec.Box) []wire.Layer {
	const most = 100_000 * wire.Stride
	curves, net, points := wire.Layer{Kind: wire.Lines}, wire.Layer{Kind: wire.Net}, wire.Layer{Kind: wire.Points}
	add := func(l *wire.Layer, line []r3.Vec, c color.NRGBA) {
		for i, p := range b.toMM().Points(line) {
			if k := addVertex(l, p, vec.Z, c); l.Kind == wire.Points {
				l.Indices = append(l.Indices, k)
			} else if i > 0 {
				l.Indices = append(l.Indices, k-1, k)
			}
			if l == &curves {
				box.Add(p)
			}
		}
	}
	var polygons [][]r3.Vec
	for _, p := range b.design.Parts {
		polygons = append(polygons, p.ControlNet()...)
	}
	for i, c := range b.design.Curves {
		if len(b.parts) == 0 && len(curves.Vertices) < most {
			add(&curves, trace(c.Curve), shading.PartColor(i))
			for _, s := range c.Curve.Segments() {
				polygons = append(polygons, s.Points)
			}
		}
	}
	for _, line := range polygons {
		if len(net.Vertices) < most {
			add(&net, line, guideColor)
			add(&points, line, guideColor)
		}
	}
	return []wire.Layer{curves, net, points}
}

// bed returns the print bed, with the model in its middle as a slicer would put it.
func bed(box vec.Box, size r3.Vec) wire.Layer {
	l := wire.Layer{Kind: wire.Bed, Indices: []uint32{0, 1, 2, 0, 2, 3}}
	middle := box.Center()
	for _, corner := range [4][2]float64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}} {
		addVertex(&l, r3.Vec{X: middle.X + corner[0]*cmp.Or(size.X, bedSide)/2, Y: middle.Y + corner[1]*cmp.Or(size.Y, bedSide)/2, Z: box.Min.Z}, vec.Z, color.NRGBA{})
	}
	return l
}

// legend is a render.Legend for the page.
type legend struct {
	Title  string   `json:"title"`
	Colors []string `json:"colors"`
	Ticks  []tick   `json:"ticks"`
}

type tick struct {
	At    float64 `json:"at"`
	Label string  `json:"label"`
}

func legendOf(scale render.Scale) legend {
	from := scale.Legend()
	l := legend{Title: from.Title}
	for _, c := range from.Colors {
		l.Colors = append(l.Colors, fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B))
	}
	for _, t := range from.Ticks {
		l.Ticks = append(l.Ticks, tick(t))
	}
	return l
}
