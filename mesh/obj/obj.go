// Package obj writes meshes as Wavefront OBJ.
package obj

import (
	"bufio"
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
	// A bufio.Writer keeps its first error, and Flush returns it.
	out := bufio.NewWriterSize(w, meshfile.BufferSize)
	name = meshfile.Name(name, "model")
	out.WriteString("# fbsurf " + name + "\n")
	firstVertex, firstNormal := uint64(1), uint64(1)
	taken := map[string]bool{}
	var line []byte
	for _, m := range meshes {
		out.WriteString("o " + unique(meshfile.Name(m.Name, name), taken) + "\n")
		for _, p := range m.Vertices {
			line = meshfile.AppendLine(line[:0], "v", p)
			out.Write(line)
		}
		normals, corners := m.Normals()
		for _, n := range normals {
			line = meshfile.AppendLine(line[:0], "vn", n)
			out.Write(line)
		}
		for i, t := range m.Triangles {
			line = append(line[:0], 'f')
			for k, v := range t {
				line = strconv.AppendUint(append(line, ' '), firstVertex+uint64(v), 10)
				line = strconv.AppendUint(append(line, "//"...), firstNormal+uint64(corners[i][k]), 10)
			}
			line = append(line, '\n')
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
		firstVertex += uint64(len(m.Vertices))
		firstNormal += uint64(len(normals))
	}
	return out.Flush()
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
