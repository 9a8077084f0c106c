// Package obj reads and writes Wavefront OBJ.
package obj

import (
	"io"
	"strconv"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/mesh"
)

// Write writes each mesh as one object, with shared vertices and with normals
// that are split at creases. The name goes in a comment, and serves for meshes
// that have none.
func Write(w io.Writer, name string, meshes ...*mesh.Mesh) error {
	if err := meshfile.Check(meshes); err != nil {
		return err
	}
	out := meshfile.NewWriter(w)
	name = meshfile.Name(name, "model")
	out.Text("# fbsurf " + name + "\n")
	firstVertex, firstNormal := uint64(1), uint64(1)
	taken := map[string]bool{}
	for _, m := range meshes {
		out.Text("o " + unique(meshfile.Name(m.Name, name), taken) + "\n")
		out.Items(len(m.Vertices), func(text []byte, i int) []byte { return meshfile.AppendLine(text, "v", m.Vertices[i]) })
		normals, corners := m.Normals()
		out.Items(len(normals), func(text []byte, i int) []byte { return meshfile.AppendLine(text, "vn", normals[i]) })
		out.Items(len(m.Triangles), func(text []byte, i int) []byte {
			text = append(text, 'f')
			for k, v := range m.Triangles[i] {
				text = strconv.AppendUint(append(text, ' '), firstVertex+uint64(v), 10)
				text = strconv.AppendUint(append(text, "//"...), firstNormal+uint64(corners[i][k]), 10)
			}
			return append(text, '\n')
		})
		firstVertex += uint64(len(m.Vertices))
		firstNormal += uint64(len(normals))
	}
	return out.Err()
}

// unique numbers a name that is taken, since readers merge objects of one name.
func unique(name string, taken map[string]bool) string {
	free := name
	for n := 2; taken[free]; n++ {
		free = name + "-" + strconv.Itoa(n)
	}
	taken[free] = true
	return free
}
