package meshio

import (
	"fmt"
	"image"
	"io"
	"strings"

	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/glb"
	"github.com/fbsurf/fbsurf/mesh/obj"
	"github.com/fbsurf/fbsurf/mesh/ply"
	"github.com/fbsurf/fbsurf/mesh/stl"
	"github.com/fbsurf/fbsurf/mesh/threemf"
)

// Format is a mesh format, named by its extension.
type Format string

// The formats that Write writes.
const (
	STL     Format = "stl"
	OBJ     Format = "obj"
	ThreeMF Format = "3mf"
	PLY     Format = "ply"
	GLB     Format = "glb"
)

// ParseFormat returns the format with a name or extension such as "3mf" or ".STL".
func ParseFormat(name string) (Format, error) {
	switch f := Format(strings.ToLower(strings.TrimPrefix(name, "."))); f {
	case STL, OBJ, ThreeMF, PLY, GLB:
		return f, nil
	}
	return "", unknown(name)
}

func unknown(name string) error {
	return fmt.Errorf("%q is not a mesh format; use stl, obj, 3mf, ply or glb", name)
}

// Options are the settings of Write. Each applies to the formats that have it.
type Options struct {
	// Name is the title of the whole.
	Name string
	// ASCII chooses the text form of STL and PLY.
	ASCII bool
	// Thumbnail is a picture for 3MF.
	Thumbnail image.Image
}

// Write writes the meshes as they are, without validating them. The same
// meshes always give the same bytes.
func Write(w io.Writer, format Format, opts Options, meshes ...*mesh.Mesh) error {
	switch {
	case format == STL && opts.ASCII:
		return stl.WriteASCII(w, opts.Name, meshes...)
	case format == STL:
		return stl.Write(w, opts.Name, meshes...)
	case format == OBJ:
		return obj.Write(w, opts.Name, meshes...)
	case format == ThreeMF:
		return threemf.Write(w, opts.Name, opts.Thumbnail, meshes...)
	case format == PLY && opts.ASCII:
		return ply.WriteASCII(w, opts.Name, meshes...)
	case format == PLY:
		return ply.Write(w, opts.Name, meshes...)
	case format == GLB:
		return glb.Write(w, opts.Name, meshes...)
	}
	return unknown(string(format))
}
