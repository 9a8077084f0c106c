//go:build js || window

// Package scene draws the viewer's layers with g3n. It runs in the browser as
// WebAssembly and in the native window, and knows nothing of models.
package scene

import (
	_ "embed"

	"github.com/fbsurf/fbsurf/viewer/internal/wire"
	"github.com/g3n/engine/core"
	"github.com/g3n/engine/geometry"
	"github.com/g3n/engine/gls"
	"github.com/g3n/engine/graphic"
	"github.com/g3n/engine/material"
	"github.com/g3n/engine/math32"
	"github.com/g3n/engine/renderer"
)

var (
	//go:embed vertex.glsl
	vertexShader string
	//go:embed fragment.glsl
	fragmentShader string
)

// Style is how the layers look.
type Style struct {
	Wireframe, Zebra bool
	// Matte lights gently, so that colours stay near those of a legend.
	Matte    bool
	Bed, Net bool
	// Section cuts across axis 1, 2 or 3 (x, y or z), at a share of the
	// model's extent, and takes away the camera's side. 0 cuts nothing.
	Section    int
	SectionAt  float32
	Background math32.Color
}

// Scene is the layers, and the camera that looks at them.
type Scene struct {
	Style
	Camera

	gs       *gls.GLS
	renderer *renderer.Renderer
	root     *core.Node
	layers   []*layer
	uniforms struct{ mvp, view, eye, plane, look, background gls.Uniform }
}

// New returns an empty scene.
func New(gs *gls.GLS) *Scene {
	gs.SetCheckErrors(false) // each check would wait for the GPU
	s := &Scene{gs: gs, renderer: renderer.NewRenderer(gs), root: core.NewNode(), Camera: newCamera()}
	s.Style = Style{Bed: true, SectionAt: 0.5, Background: math32.Color{R: 0.93, G: 0.94, B: 0.95}}
	s.renderer.AddShader("layer_vertex", vertexShader)
	s.renderer.AddShader("layer_fragment", fragmentShader)
	s.renderer.AddProgram("layer", "layer_vertex", "layer_fragment")
	u := &s.uniforms
	u.mvp.Init("MVP")
	u.view.Init("View")
	u.eye.Init("Eye")
	u.plane.Init("Plane")
	u.look.Init("Look")
	u.background.Init("Background")
	return s
}

// Load replaces the layers. The camera stays, except that it fits the first model that it sees.
func (s *Scene) Load(layers []wire.Layer) {
	s.root.DisposeChildren(true)
	s.layers = nil
	var box, all math32.Box3
	box.MakeEmpty()
	all.MakeEmpty()
	for _, l := range layers {
		if len(l.Indices) == 0 {
			continue
		}
		for i := 0; i+wire.Stride <= len(l.Vertices); i += wire.Stride {
			p := math32.Vector3{X: l.Vertices[i], Y: l.Vertices[i+1], Z: l.Vertices[i+2]}
			if all.ExpandByPoint(&p); l.Kind == wire.Solid || l.Kind == wire.Sheet || l.Kind == wire.Lines {
				box.ExpandByPoint(&p)
			}
		}
		s.add(l, false)
	}
	if box.Min.X <= box.Max.X {
		s.frame(box, all)
	}
}

// Draw renders into a buffer of so many pixels, of which scale make one point.
func (s *Scene) Draw(width, height int, scale float32) error {
	s.place(float32(width) / float32(max(height, 1)))
	s.pixels = scale
	for _, l := range s.layers {
		if s.Wireframe && l.isSurface() && !l.wired {
			l.wired = true
			s.add(wire.Layer{Kind: wire.Lines, Vertices: l.Vertices, Indices: edges(l.Indices)}, true)
		}
	}
	for _, l := range s.layers {
		l.SetVisible(l.shown())
	}
	s.gs.Viewport(0, 0, int32(width), int32(height))
	s.gs.ClearColor(s.Background.R, s.Background.G, s.Background.B, 1)
	s.gs.Clear(gls.COLOR_BUFFER_BIT | gls.DEPTH_BUFFER_BIT)
	return s.renderer.Render(s.root, s.camera)
}

// edges lists the triangles' sides, since WebGL has no wireframe mode.
func edges(triangles []uint32) []uint32 {
	pairs := make([]uint32, 0, 2*len(triangles))
	for t := triangles; len(t) >= 3; t = t[3:] {
		pairs = append(pairs, t[0], t[1], t[1], t[2], t[2], t[0])
	}
	return pairs
}

// Plane returns the section as n and d: all with n.p > d is cut away. With no section, n is zero.
func (s *Scene) Plane() (n math32.Vector3, d float32) {
	if s.Section < 1 || s.Section > 3 {
		return n, 1
	}
	axis := s.Section - 1
	lo, hi := s.box.Min.Component(axis), s.box.Max.Component(axis)
	at, side := lo+(hi-lo)*s.SectionAt, float32(1)
	if back := s.back(); back.Component(axis) < 0 {
		side = -1
	}
	n.SetComponent(axis, side)
	return n, side * at
}

// layer is a wire.Layer as a g3n graphic.
type layer struct {
	graphic.Graphic
	wire.Layer
	scene *Scene
	// isWire marks the edges of another layer, and wired a layer that has them.
	isWire, wired bool
}

func (s *Scene) add(from wire.Layer, isWire bool) {
	l := &layer{Layer: from, scene: s, isWire: isWire}
	shape := geometry.NewGeometry()
	shape.AddVBO(gls.NewVBO(from.Vertices).AddAttrib(gls.VertexPosition).AddAttrib(gls.VertexNormal).AddAttrib(gls.VertexColor))
	shape.SetIndices(from.Indices)

	look := material.NewMaterial()
	look.SetShader("layer")
	look.SetUseLights(material.UseLightNone)
	look.SetSide(material.SideDouble)
	look.SetTransparent(true) // which makes g3n keep to the render order
	mode, order := uint32(gls.TRIANGLES), 1
	switch from.Kind {
	case wire.Bed:
		order = 0
		look.SetDepthMask(false)
	case wire.Lines:
		mode, order = gls.LINES, 2
	case wire.Net:
		mode, order = gls.LINES, 3
	case wire.Points:
		mode, order = gls.POINTS, 4
	}
	look.SetDepthTest(order < 3)

	l.Init(l, shape, mode)
	l.AddMaterial(l, look, 0, 0)
	l.SetCullable(false)
	l.SetRenderOrder(order)
	s.root.Add(l)
	s.layers = append(s.layers, l)
}

func (l *layer) isSurface() bool { return l.Kind == wire.Solid || l.Kind == wire.Sheet }

func (l *layer) shown() bool {
	switch l.Kind {
	case wire.Bed:
		return l.scene.Bed
	case wire.Net, wire.Points:
		return l.scene.Net
	}
	return !l.isWire || l.scene.Wireframe
}

// RenderSetup implements graphic.IGraphic.
func (l *layer) RenderSetup(gs *gls.GLS, info *core.RenderInfo) {
	s, u := l.scene, &l.scene.uniforms
	finish := float32(0) // as in the shader
	switch {
	case l.isWire || s.Wireframe && l.isSurface():
		finish = 3
		gs.PolygonOffset(1, 1) // faces lie behind their own edges
	case s.Zebra:
		finish = 2
	case s.Matte:
		finish = 1
	}
	n, d := s.Plane()
	eye := s.eye()
	gs.UniformMatrix4fv(u.mvp.Location(gs), 1, false, &l.ModelViewProjectionMatrix()[0])
	gs.UniformMatrix4fv(u.view.Location(gs), 1, false, &info.ViewMatrix[0])
	gs.Uniform4f(u.eye.Location(gs), eye.X, eye.Y, eye.Z, eye.W)
	gs.Uniform4f(u.plane.Location(gs), n.X, n.Y, n.Z, d)
	gs.Uniform4f(u.look.Location(gs), float32(l.Kind), finish, s.pixels, 0)
	gs.Uniform4f(u.background.Location(gs), s.Background.R, s.Background.G, s.Background.B, 1)
}
