// Package meshio reads a mesh file of any format, which it tells by the
// content, and writes the format that a name asks for.
package meshio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/fbsurf/fbsurf/internal/meshfile"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/obj"
	"github.com/fbsurf/fbsurf/mesh/ply"
	"github.com/fbsurf/fbsurf/mesh/stl"
	"github.com/fbsurf/fbsurf/mesh/threemf"
)

// ErrNotMesh is the error for text that is in no mesh format, such as a model.
var ErrNotMesh = errors.New("this is not an STL, OBJ, 3MF or PLY file")

// HeadSize is how many bytes from a file's start IsMesh looks at.
const HeadSize = meshfile.HeadSize

// IsMesh reports whether a file that starts with head is for Read: a mesh, or
// a binary or CAD file of which Read can say what is wrong. It is false for
// other text.
func IsMesh(head []byte) bool { return readerFor(head[:min(len(head), HeadSize)], -1) != nil }

// Read reads STL, OBJ, 3MF or PLY. An error gives the line or offset.
func Read(r io.Reader) (*mesh.File, error) {
	source, err := meshfile.Open(r)
	if err != nil {
		return nil, err
	}
	read := readerFor(source.Head, source.Size)
	if read == nil {
		return nil, ErrNotMesh
	}
	return read(source)
}

// ReadFile is Read for the file at path, which its errors name.
func ReadFile(path string) (*mesh.File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	file, err := Read(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return file, nil
}

type reader func(io.Reader) (*mesh.File, error)

func readerFor(head []byte, size int64) reader {
	text := bytes.TrimLeft(meshfile.HeadText(head), " \t\r\n")
	firstLine, _, _ := bytes.Cut(bytes.ReplaceAll(text[:min(len(text), 16)], []byte("\r"), []byte("\n")), []byte("\n"))
	switch {
	case meshfile.IsWholeBinarySTL(head, size):
		return stl.Read
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("PK\x05\x06")):
		return threemf.Read
	case meshfile.Is(bytes.TrimSpace(firstLine), "ply"):
		return ply.Read
	case meshfile.IsTextSTL(head):
		return stl.Read
	}
	for _, other := range [...]struct{ start, what string }{
		{"glTF\x02\x00", "a GLB file; convert it to STL, OBJ, 3MF or PLY first"},
		{"ISO-10303-21", "a STEP file; export a mesh from a CAD program first"},
		{"\x1f\x8b\x08", "a gzip file; unpack it first"},
		{"\x89PNG", "a picture; trace it with fbsurf fit"},
		{"\xff\xd8\xff", "a picture; trace it with fbsurf fit"},
		{"version https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"},
	} {
		if bytes.HasPrefix(head, []byte(other.start)) {
			return func(io.Reader) (*mesh.File, error) {
				return nil, fmt.Errorf("meshes are read from STL, OBJ, 3MF and PLY, and this is %s", other.what)
			}
		}
	}
	switch {
	case isOBJ(text):
		return obj.Read
	case !meshfile.IsText(text) || len(text) <= meshfile.STLHeader+4 && bytes.IndexByte(text, 0) >= 0:
		return stl.Read
	}
	return nil
}

// isOBJ reports whether a line of text is a vertex or a face of OBJ. In YAML
// such a line could only stand indented, within a text.
func isOBJ(text []byte) bool {
	if !meshfile.IsText(text[:min(len(text), 256)]) {
		return false
	}
	keyed := false
	for line := range bytes.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		fields := bytes.Fields(line)
		if len(fields) < 2 {
			keyed = keyed || bytes.HasSuffix(line, []byte(":")) && line[0] != '#'
			continue
		}
		keyword := string(bytes.ToLower(fields[0]))
		if slices.Contains([]string{"v", "vn", "vt", "f"}, keyword) && bytes.ContainsAny(fields[1][:1], "+-.0123456789") || keyword == "mtllib" {
			return !keyed
		}
		keyed = keyed || keyword[0] != '#' && keyword[len(keyword)-1] == ':'
	}
	return false
}
