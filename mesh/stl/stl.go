// Package stl writes meshes as binary or ASCII STL.
//
// STL has no parts, so several meshes become one solid. It has no units
// either; slicers take the numbers as mm.
package stl

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	headerSize = 80
	facetSize  = 50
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
	buf := make([]byte, headerSize, meshfile.BufferSize)
	// Some readers take a file that starts with "solid" for text.
	copy(buf, "fbsurf "+meshfile.Name(name, "model"))
	buf = binary.LittleEndian.AppendUint32(buf, uint32(count))
	for _, m := range meshes {
		for _, t := range m.Triangles {
			if len(buf)+facetSize > cap(buf) {
				if _, err := w.Write(buf); err != nil {
					return err
				}
				buf = buf[:0]
			}
			n, a, b, c := facet(m, t)
			buf = append(appendVec(appendVec(appendVec(appendVec(buf, n), a), b), c), 0, 0)
		}
	}
	_, err := w.Write(buf)
	return err
}

func appendVec(buf []byte, p r3.Vec) []byte {
	buf = binary.LittleEndian.AppendUint32(buf, math.Float32bits(float32(p.X)))
	buf = binary.LittleEndian.AppendUint32(buf, math.Float32bits(float32(p.Y)))
	return binary.LittleEndian.AppendUint32(buf, math.Float32bits(float32(p.Z)))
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
	// A bufio.Writer keeps its first error, and Flush returns it.
	out := bufio.NewWriterSize(w, meshfile.BufferSize)
	name = meshfile.Name(name, "model")
	out.WriteString("solid " + name + "\n")
	var text []byte
	for _, m := range meshes {
		for _, t := range m.Triangles {
			n, a, b, c := facet(m, t)
			text = append(meshfile.AppendLine(text[:0], "facet normal", n), " outer loop\n"...)
			for _, p := range [3]r3.Vec{a, b, c} {
				text = meshfile.AppendLine(text, "  vertex", p)
			}
			text = append(text, " endloop\nendfacet\n"...)
			if _, err := out.Write(text); err != nil {
				return err
			}
		}
	}
	out.WriteString("endsolid " + name + "\n")
	return out.Flush()
}
