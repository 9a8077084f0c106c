package ply_test

import (
	"bytes"
	"fmt"

	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/ply"
	"gonum.org/v1/gonum/spatial/r3"
)

func Example() {
	sail := &mesh.Mesh{Vertices: []r3.Vec{{}, {X: 3}, {Y: 2}}, Triangles: [][3]uint32{{0, 1, 2}}}
	var data bytes.Buffer
	if err := ply.Write(&data, "boat", sail); err != nil {
		panic(err)
	}
	file, err := ply.Read(&data)
	if err != nil {
		panic(err)
	}
	fmt.Println(file.Meshes[0].Area())
	// Output: 3
}
