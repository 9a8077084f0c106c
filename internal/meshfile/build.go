package meshfile

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// Builder gathers the vertices and faces of a file whose parts draw on one
// list of vertices. The zero value is ready for use.
type Builder struct {
	Vertices []r3.Vec
	Notes    []string

	parts []part
	count int // of triangles
}

type part struct {
	name      string
	triangles [][3]uint32
	// polygons holds each larger face as its count and then its corners. They
	// wait for Finish, since a file may give the vertices after the faces.
	polygons []uint32
}

// Note records something that the reader mended, assumed or passed over.
func (b *Builder) Note(format string, args ...any) {
	b.Notes = append(b.Notes, fmt.Sprintf(format, args...))
}

func vertices(n int) string {
	if n == 1 {
		return "1 vertex"
	}
	return fmt.Sprintf("%d vertices", n)
}

// Part starts a part, with room for some triangles.
func (b *Builder) Part(name string, room int) error {
	if n := len(b.parts); n > 0 && len(b.parts[n-1].triangles)+len(b.parts[n-1].polygons) == 0 {
		b.parts = b.parts[:n-1]
	}
	if len(b.parts) == MaxParts {
		return TooMany("parts", MaxParts)
	}
	b.parts = append(b.parts, part{name: name, triangles: make([][3]uint32, 0, room)})
	return nil
}

// Vertex adds a vertex.
func (b *Builder) Vertex(p r3.Vec) error {
	if len(b.Vertices) == MaxVertices {
		return TooMany("vertices", MaxVertices)
	}
	b.Vertices = append(b.Vertices, p)
	return nil
}

// Face adds a face to the last part. The caller sees to it that its corners
// are vertices by the time of Finish.
func (b *Builder) Face(corners []uint32) error {
	if len(corners) < 3 {
		return fmt.Errorf("a face has %s, and needs at least 3; the file may be cut short, so copy or export it again", fault.Count(len(corners), "corner"))
	}
	if b.count += len(corners) - 2; b.count > MaxTriangles {
		return TooMany("triangles", MaxTriangles)
	}
	if len(b.parts) == 0 {
		b.parts = []part{{}}
	}
	if p := &b.parts[len(b.parts)-1]; len(corners) == 3 {
		p.triangles = append(p.triangles, [3]uint32(corners))
	} else {
		p.polygons = append(append(p.polygons, uint32(len(corners))), corners...)
	}
	return nil
}

// Finish cuts polygons into triangles, closes seams, and makes a mesh of each
// part. Parts that share vertices are patches of one surface, and become one.
func (b *Builder) Finish() (*mesh.File, error) {
	if b.count == 0 {
		return nil, ErrNoTriangles
	}
	b.triangulate()
	b.stitch()
	b.parts = slices.DeleteFunc(b.parts, func(p part) bool { return len(p.triangles) == 0 })
	groups := sets.New(len(b.parts))
	owner := make([]uint32, len(b.Vertices)) // a part plus one
	for i, p := range b.parts {
		for _, t := range p.triangles {
			for _, v := range t {
				if owner[v] = cmp.Or(owner[v], uint32(i+1)); int(owner[v]) != i+1 {
					groups.Join(i, int(owner[v])-1)
				}
			}
		}
	}
	file := &mesh.File{Notes: b.Notes}
	meshes := make([]*mesh.Mesh, len(b.parts))
	for i, p := range b.parts {
		if m := meshes[groups.Find(i)]; m != nil {
			m.Triangles, meshes[i] = append(m.Triangles, p.triangles...), m
			continue
		}
		meshes[i] = &mesh.Mesh{Name: p.name, Triangles: p.triangles}
		file.Meshes = append(file.Meshes, meshes[i])
	}
	if len(file.Meshes) == 1 && !slices.Contains(owner, 0) {
		file.Meshes[0].Vertices = b.Vertices
		return file, nil
	}
	// Each mesh takes its own vertices, in their order. Unused ones would widen its bounds.
	index := owner
	for v, part := range owner {
		if part != 0 {
			m := meshes[part-1]
			index[v], m.Vertices = uint32(len(m.Vertices)), append(m.Vertices, b.Vertices[v])
		}
	}
	for _, m := range file.Meshes {
		for i, t := range m.Triangles {
			m.Triangles[i] = [3]uint32{index[t[0]], index[t[1]], index[t[2]]}
		}
	}
	return file, nil
}
