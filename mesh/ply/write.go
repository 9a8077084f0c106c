package ply

import (
	"encoding/binary"
	"fmt"
	"image/color"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/mesh"
)

// Write writes the meshes as one in binary PLY, with name in a comment. Each
// vertex has its gaussian_curvature (1/mm²) and mean_curvature (1/mm), as
// the triangles round it give them, and a colour if any mesh has one.
func Write(w io.Writer, name string, meshes ...*mesh.Mesh) error {
	return write(w, binaryForm, name, meshes)
}

// WriteASCII is Write in text. It holds the same float32 values.
func WriteASCII(w io.Writer, name string, meshes ...*mesh.Mesh) error {
	return write(w, textForm, name, meshes)
}

// form is how the values of a record are spelled.
type form struct {
	name  string
	float func(buf []byte, x float64) []byte
	uchar func(buf []byte, x uint8) []byte
	index func(buf []byte, x uint32) []byte
	end   func(buf []byte) []byte
}

var binaryForm = form{
	name:  "binary_little_endian",
	float: meshfile.AppendFloat,
	uchar: func(buf []byte, x uint8) []byte { return append(buf, x) },
	index: func(buf []byte, x uint32) []byte { return binary.LittleEndian.AppendUint32(buf, x) },
	end:   func(buf []byte) []byte { return buf },
}

var textForm = form{
	name:  "ascii",
	float: func(buf []byte, x float64) []byte { return append(meshfile.AppendNumber(buf, x), ' ') },
	uchar: func(buf []byte, x uint8) []byte { return append(strconv.AppendUint(buf, uint64(x), 10), ' ') },
	index: func(buf []byte, x uint32) []byte { return append(strconv.AppendUint(buf, uint64(x), 10), ' ') },
	end:   func(buf []byte) []byte { return append(buf[:len(buf)-1], '\n') },
}

func write(w io.Writer, f form, name string, meshes []*mesh.Mesh) error {
	if err := meshfile.Check(meshes); err != nil {
		return err
	}
	vertices, triangles := 0, 0
	for _, m := range meshes {
		vertices, triangles = vertices+len(m.Vertices), triangles+len(m.Triangles)
	}
	colors := ""
	if slices.ContainsFunc(meshes, func(m *mesh.Mesh) bool { return m.Color != color.NRGBA{} }) {
		colors = "property uchar red\nproperty uchar green\nproperty uchar blue\n"
	}
	out := meshfile.NewWriter(w)
	out.Text(fmt.Sprintf(`ply
format %s 1.0
comment fbsurf %s, in mm
element vertex %d
property float x
property float y
property float z
%sproperty float gaussian_curvature
property float mean_curvature
element face %d
property list uchar int vertex_indices
end_header
`, f.name, commentName(name), vertices, colors, triangles))
	for _, m := range meshes {
		gaussian, mean := m.Curvature(mesh.DefaultCrease).AtVertices()
		c := meshfile.Color(m)
		out.Items(len(m.Vertices), func(buf []byte, i int) []byte {
			p := m.Vertices[i]
			if buf = f.float(f.float(f.float(buf, p.X), p.Y), p.Z); colors != "" {
				buf = f.uchar(f.uchar(f.uchar(buf, c.R), c.G), c.B)
			}
			return f.end(f.float(f.float(buf, finite(gaussian[i])), finite(mean[i])))
		})
	}
	first := uint32(0)
	for _, m := range meshes {
		out.Items(len(m.Triangles), func(buf []byte, i int) []byte {
			t := m.Triangles[i]
			return f.end(f.index(f.index(f.index(f.uchar(buf, 3), first+t[0]), first+t[1]), first+t[2]))
		})
		first += uint32(len(m.Vertices))
	}
	return out.Err()
}

// commentName has no underscore, since some readers look for "end_header"
// anywhere in the header.
func commentName(name string) string {
	return strings.ReplaceAll(meshfile.Name(name, "model"), "_", "-")
}

// finite returns x, or 0 where it has no value that every reader can parse.
func finite(x float64) float64 {
	if !meshfile.Fits(x) {
		return 0
	}
	return x
}
