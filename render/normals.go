package render

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// shadingNormals is Mesh.Normals, but keeps large faces flat. CAD programs set
// them beside the small triangles of a fillet, whose slope would smear across
// them. Where a normal would bulge a triangle visibly, areas weigh it instead.
func shadingNormals(m *mesh.Mesh) (normals []r3.Vec, corners [][3]uint32) {
	normals, corners = m.Normals()
	visible := 1e-3 * vec.Box(m.Bounds()).Size()
	byArea, bulges := make([]r3.Vec, len(normals)), make([]bool, len(normals))
	for i, t := range m.Triangles {
		a, b, c := m.Vertices[t[0]], m.Vertices[t[1]], m.Vertices[t[2]]
		area := vec.Normal(a, b, c)
		for _, k := range corners[i] {
			byArea[k] = r3.Add(byArea[k], area)
			bulges[k] = bulges[k] || max(math.Abs(r3.Dot(normals[k], r3.Sub(b, a))), math.Abs(r3.Dot(normals[k], r3.Sub(c, a)))) > visible
		}
	}
	for k, n := range byArea {
		if bulges[k] && n != (r3.Vec{}) {
			normals[k] = vec.Unit(n)
		}
	}
	return normals, corners
}

// quickNormals gives each vertex one normal, in which areas weigh its triangles.
// It ignores creases, which hardly shows where most triangles are smaller than pixels.
func quickNormals(m *mesh.Mesh) (normals []r3.Vec, corners [][3]uint32) {
	normals = make([]r3.Vec, len(m.Vertices))
	for _, t := range m.Triangles {
		area := vec.Normal(m.Vertices[t[0]], m.Vertices[t[1]], m.Vertices[t[2]])
		for _, v := range t {
			normals[v] = r3.Add(normals[v], area)
		}
	}
	for v, n := range normals {
		normals[v] = vec.Unit(n)
	}
	return normals, m.Triangles
}
