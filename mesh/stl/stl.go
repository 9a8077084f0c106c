// Package stl reads and writes binary and ASCII STL.
//
// STL has no parts, so several meshes become one solid. It has no units
// either; slicers take the numbers as mm.
package stl

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	headerSize = meshfile.STLHeader
	facetSize  = meshfile.STLFacet
)

// Write writes the meshes as binary STL, with name in the header.
func Write(w io.Writer, name string, meshes ...*mesh.Mesh) error {
	if err := meshfile.Check(meshes); err != nil {
		return err
	}
	var count uint64
	for _, m := range meshes {
		count += uint64(len(m.Triangles))
	}
	if count > math.MaxUint32 {
		return fmt.Errorf("%d triangles are more than an STL file can hold", count)
	}
	header := make([]byte, headerSize)
	// Some readers take a file that starts with "solid" for text.
	copy(header, "fbsurf "+meshfile.Name(name, "model"))
	out := meshfile.NewWriter(w)
	out.Write(binary.LittleEndian.AppendUint32(header, uint32(count)))
	for _, m := range meshes {
		out.Items(len(m.Triangles), func(buf []byte, i int) []byte {
			n, a, b, c := facet(m, m.Triangles[i])
			buf = meshfile.AppendVec(meshfile.AppendVec(buf, n), a)
			return append(meshfile.AppendVec(meshfile.AppendVec(buf, b), c), 0, 0)
		})
	}
	return out.Err()
}

// facet returns a triangle's corners as written, and their unit normal.
func facet(m *mesh.Mesh, t [3]uint32) (n, a, b, c r3.Vec) {
	a, b, c = meshfile.Round(m.Vertices[t[0]]), meshfile.Round(m.Vertices[t[1]]), meshfile.Round(m.Vertices[t[2]])
	return meshfile.Round(vec.Unit(vec.Normal(a, b, c))), a, b, c
}

// WriteASCII writes the meshes as one solid of ASCII STL. It holds the same
// float32 values as Write does.
func WriteASCII(w io.Writer, name string, meshes ...*mesh.Mesh) error {
	if err := meshfile.Check(meshes); err != nil {
		return err
	}
	out := meshfile.NewWriter(w)
	name = meshfile.Name(name, "model")
	out.Text("solid " + name + "\n")
	for _, m := range meshes {
		lines := vertexLines(m)
		out.Items(len(m.Triangles), func(text []byte, i int) []byte {
			n, _, _, _ := facet(m, m.Triangles[i])
			text = append(meshfile.AppendLine(text, "facet normal", n), " outer loop\n"...)
			for _, v := range m.Triangles[i] {
				text = append(append(text, "  vertex"...), lines[v].text[:lines[v].length]...)
			}
			return append(text, " endloop\nendfacet\n"...)
		})
	}
	out.Text("endsolid " + name + "\n")
	return out.Err()
}

// vertexLine has room for three numbers such as " -1.23456789e-10", and "\n".
type vertexLine struct {
	text   [3*16 + 1]byte
	length uint8
}

// vertexLines formats each vertex once, where STL writes it about six times.
func vertexLines(m *mesh.Mesh) []vertexLine {
	lines := make([]vertexLine, len(m.Vertices))
	parallel.Ranges(len(lines), func(from, to int) {
		for i := from; i < to; i++ {
			lines[i].length = uint8(len(meshfile.AppendLine(lines[i].text[:0], "", m.Vertices[i])))
		}
	})
	return lines
}
