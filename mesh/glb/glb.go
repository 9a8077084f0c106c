// Package glb writes meshes as binary glTF 2.0, for web pages and game engines.
package glb

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// Write writes a scene called name with a node for each mesh, with normals
// that are split at creases. As glTF requires, y is up and lengths are in metres.
func Write(w io.Writer, name string, meshes ...*mesh.Mesh) error {
	if err := meshfile.Check(meshes); err != nil {
		return err
	}
	doc := newDocument(name)
	var parts []shaded
	for _, m := range meshes {
		if len(m.Triangles) > 0 {
			parts = append(parts, shade(m))
			doc.add(m, parts[len(parts)-1])
		}
	}
	if len(parts) == 0 {
		return errors.New("a GLB file needs at least one triangle")
	}
	text, err := json.Marshal(doc)
	if err != nil {
		return err
	}
	for len(text)%4 != 0 {
		text = append(text, ' ')
	}
	size := doc.Buffers[0].ByteLength
	total := 12 + 8 + int64(len(text)) + 8 + size
	if total > math.MaxUint32 {
		return fmt.Errorf("%d bytes are more than a GLB file can hold; raise the tolerance", total)
	}
	number := binary.LittleEndian.AppendUint32
	head := number(number([]byte("glTF"), 2), uint32(total))
	head = append(append(number(head, uint32(len(text))), "JSON"...), text...)
	out := meshfile.NewWriter(w)
	out.Write(append(number(head, uint32(size)), "BIN\x00"...))
	for _, p := range parts {
		for _, list := range [][]r3.Vec{p.positions, p.normals} {
			out.Items(len(list), func(buf []byte, i int) []byte { return meshfile.AppendVec(buf, list[i]) })
		}
		out.Items(len(p.triangles), func(buf []byte, i int) []byte {
			return number(number(number(buf, p.triangles[i][0]), p.triangles[i][1]), p.triangles[i][2])
		})
	}
	return out.Err()
}

// shaded is a mesh in glTF's axes and units, with a vertex for each normal.
type shaded struct {
	positions, normals []r3.Vec
	triangles          [][3]uint32
}

func shade(m *mesh.Mesh) shaded {
	var s shaded
	s.normals, s.triangles = m.Normals()
	s.positions = make([]r3.Vec, len(s.normals))
	for i, t := range m.Triangles {
		for k, v := range t {
			s.positions[s.triangles[i][k]] = m.Vertices[v]
		}
	}
	yUp := vec.Rotation(r3.Vec{X: -90})
	for i, p := range s.positions {
		s.positions[i], s.normals[i] = meshfile.Round(r3.Scale(1e-3, yUp.Vector(p))), yUp.Vector(s.normals[i])
	}
	return s
}
