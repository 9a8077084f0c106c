package glb

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
)

// The codes that glTF takes from OpenGL.
const (
	typeUint32   = 5125
	typeFloat32  = 5126
	vertexBuffer = 34962
	indexBuffer  = 34963
)

// document is the JSON chunk.
type document struct {
	Asset struct {
		Version   string `json:"version"`
		Generator string `json:"generator"`
	} `json:"asset"`
	Scene  int `json:"scene"`
	Scenes [1]struct {
		Name  string `json:"name,omitempty"`
		Nodes []int  `json:"nodes"`
	} `json:"scenes"`
	Nodes       []node       `json:"nodes"`
	Meshes      []geometry   `json:"meshes"`
	Materials   []material   `json:"materials"`
	Accessors   []accessor   `json:"accessors"`
	BufferViews []bufferView `json:"bufferViews"`
	Buffers     [1]struct {
		ByteLength int64 `json:"byteLength"`
	} `json:"buffers"`
}

type node struct {
	Name string `json:"name,omitempty"`
	Mesh int    `json:"mesh"`
}

type geometry struct {
	Name       string `json:"name,omitempty"`
	Primitives [1]struct {
		Attributes struct {
			Position int `json:"POSITION"`
			Normal   int `json:"NORMAL"`
		} `json:"attributes"`
		Indices  int `json:"indices"`
		Material int `json:"material"`
	} `json:"primitives"`
}

type material struct {
	Name    string `json:"name,omitempty"`
	Surface struct {
		Color     [4]float32 `json:"baseColorFactor"`
		Metallic  float32    `json:"metallicFactor"`
		Roughness float32    `json:"roughnessFactor"`
	} `json:"pbrMetallicRoughness"`
	AlphaMode   string `json:"alphaMode,omitempty"`
	DoubleSided bool   `json:"doubleSided,omitempty"`
}

type accessor struct {
	BufferView    int       `json:"bufferView"`
	ComponentType int       `json:"componentType"`
	Count         int       `json:"count"`
	Type          string    `json:"type"`
	Min           []float64 `json:"min,omitempty"`
	Max           []float64 `json:"max,omitempty"`
}

type bufferView struct {
	Buffer     int   `json:"buffer"`
	ByteOffset int64 `json:"byteOffset"`
	ByteLength int64 `json:"byteLength"`
	Target     int   `json:"target"`
}

func newDocument(name string) *document {
	d := &document{}
	d.Asset.Version, d.Asset.Generator, d.Scenes[0].Name = "2.0", "fbsurf", name
	return d
}

// add describes a part whose positions, normals and triangles follow in that order.
func (d *document) add(m *mesh.Mesh, s shaded) {
	index, n, box := len(d.Nodes), len(s.positions), vec.Bounds(s.positions...)
	g := geometry{Name: m.Name}
	p := &g.Primitives[0]
	p.Attributes.Position = d.array(vertexBuffer, 3*n, accessor{ComponentType: typeFloat32, Count: n, Type: "VEC3",
		Min: []float64{box.Min.X, box.Min.Y, box.Min.Z}, Max: []float64{box.Max.X, box.Max.Y, box.Max.Z}})
	p.Attributes.Normal = d.array(vertexBuffer, 3*n, accessor{ComponentType: typeFloat32, Count: n, Type: "VEC3"})
	p.Indices = d.array(indexBuffer, 3*len(s.triangles), accessor{ComponentType: typeUint32, Count: 3 * len(s.triangles), Type: "SCALAR"})
	p.Material = index

	c := meshfile.Color(m)
	plastic := material{Name: m.Name, DoubleSided: m.Sheet}
	plastic.Surface.Color, plastic.Surface.Roughness = [4]float32{linear(c.R), linear(c.G), linear(c.B), float32(c.A) / 255}, 0.5
	if c.A < 255 {
		plastic.AlphaMode = "BLEND"
	}
	d.Scenes[0].Nodes = append(d.Scenes[0].Nodes, index)
	d.Nodes, d.Meshes, d.Materials = append(d.Nodes, node{m.Name, index}), append(d.Meshes, g), append(d.Materials, plastic)
}

// array adds an accessor for the next numbers of the buffer, and returns its index.
func (d *document) array(target, numbers int, a accessor) int {
	a.BufferView = len(d.BufferViews)
	size := 4 * int64(numbers)
	d.BufferViews = append(d.BufferViews, bufferView{ByteOffset: d.Buffers[0].ByteLength, ByteLength: size, Target: target})
	d.Buffers[0].ByteLength += size
	d.Accessors = append(d.Accessors, a)
	return a.BufferView
}

// linear undoes the sRGB curve (IEC 61966-2-1), since glTF's factors are linear.
func linear(channel uint8) float32 {
	x := float64(channel) / 255
	if x <= 0.04045 {
		return float32(x / 12.92)
	}
	return float32(math.Pow((x+0.055)/1.055, 2.4))
}
