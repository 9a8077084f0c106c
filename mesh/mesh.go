// Package mesh holds the indexed triangle mesh, its measures and its validator.
package mesh

import "gonum.org/v1/gonum/spatial/r3"

// Mesh is triangles that share vertices by index. Lengths are in mm.
type Mesh struct {
	// Name is the part's name, for formats that keep one.
	Name     string
	Vertices []r3.Vec
	// Triangles run counter-clockwise as seen from outside.
	Triangles [][3]uint32
	// Creases are the edges, as pairs of vertices in either order, across
	// which the true surface has a corner.
	Creases [][2]uint32
}
