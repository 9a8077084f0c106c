// Package mesh holds the indexed triangle mesh, its measures and its validator.
package mesh

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"
)

// Mesh is triangles that share vertices by index. Lengths are in mm.
type Mesh struct {
	// Name is the part's name, for formats that keep one.
	Name string
	// Color is the part's colour in sRGB. The zero value means none.
	Color color.NRGBA
	// Sheet marks a surface that is meant to have no inside.
	Sheet    bool
	Vertices []r3.Vec
	// Triangles run counter-clockwise as seen from outside.
	Triangles [][3]uint32
	// Creases are the edges, as pairs of vertices in either order, across
	// which the true surface has a corner.
	Creases [][2]uint32
}

// File is what a reader found in a mesh file. Coordinates are rounded to
// float32, as slicers round them.
type File struct {
	// Name is the title of the whole, if the file has one.
	Name string
	// Meshes are the parts. There is at least one, and each has triangles.
	Meshes []*Mesh
	// Notes tell of all that the reader mended, assumed or passed over.
	Notes []string
}

// Join returns the meshes as one, with no name or colour. They share no
// vertices in it. A lone mesh is returned as it is.
func Join(meshes ...*Mesh) *Mesh {
	if len(meshes) == 1 {
		return meshes[0]
	}
	all := &Mesh{Sheet: len(meshes) > 0}
	for _, m := range meshes {
		n := uint32(len(all.Vertices))
		all.Sheet = all.Sheet && m.Sheet
		all.Vertices = append(all.Vertices, m.Vertices...)
		for _, t := range m.Triangles {
			all.Triangles = append(all.Triangles, [3]uint32{t[0] + n, t[1] + n, t[2] + n})
		}
		for _, c := range m.Creases {
			all.Creases = append(all.Creases, [2]uint32{c[0] + n, c[1] + n})
		}
	}
	return all
}
