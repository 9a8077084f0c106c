package threemf_test

import (
	"bytes"
	"fmt"

	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/threemf"
	"gonum.org/v1/gonum/spatial/r3"
)

func Example() {
	sail := &mesh.Mesh{Name: "sail", Sheet: true, Vertices: []r3.Vec{{}, {X: 3}, {Y: 2}}, Triangles: [][3]uint32{{0, 1, 2}}}
	var data bytes.Buffer
	if err := threemf.Write(&data, "boat", nil, sail); err != nil {
		panic(err)
	}
	file, err := threemf.Read(&data)
	if err != nil {
		panic(err)
	}
	fmt.Println(file.Name, file.Meshes[0].Name, file.Meshes[0].Sheet)
	// Output: boat sail true
}
