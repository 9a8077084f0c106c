package mesh

import (
	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

func (m *Mesh) corners(t [3]uint32) (a, b, c r3.Vec) {
	return m.Vertices[t[0]], m.Vertices[t[1]], m.Vertices[t[2]]
}

// Bounds returns the box round the vertices, or the zero box if there are none.
func (m *Mesh) Bounds() r3.Box {
	if len(m.Vertices) == 0 {
		return r3.Box{}
	}
	box := vec.Bounds()
	for _, part := range parallel.Gather(len(m.Vertices), func(from, to int) vec.Box { return vec.Bounds(m.Vertices[from:to]...) }) {
		box.Add(part.Min)
		box.Add(part.Max)
	}
	return r3.Box(box)
}

// Area returns the area of the triangles.
func (m *Mesh) Area() float64 {
	return m.sum(func(t [3]uint32) float64 { return vec.Len(vec.Normal(m.corners(t))) }) / 2
}

// Volume returns the volume that a closed mesh encloses, negative if it is
// inside out.
func (m *Mesh) Volume() float64 {
	return m.sum(func(t [3]uint32) float64 { return m.cone(m.Vertices[0], t) }) / 6
}

// sum adds a term for each triangle, in the same order on any number of cores.
func (m *Mesh) sum(term func(t [3]uint32) float64) (total float64) {
	for _, part := range parallel.Gather(len(m.Triangles), func(from, to int) (part float64) {
		for _, t := range m.Triangles[from:to] {
			if m.has(t) {
				part += term(t)
			}
		}
		return part
	}) {
		total += part
	}
	return total
}

// cone returns six times the signed volume between t and an apex. An apex on
// the mesh keeps the digits of a part that lies far from the origin.
func (m *Mesh) cone(apex r3.Vec, t [3]uint32) float64 {
	a, b, c := m.corners(t)
	return r3.Dot(r3.Sub(a, apex), vec.Normal(a, b, c))
}

// has reports whether the corners of t are vertices of m.
func (m *Mesh) has(t [3]uint32) bool { return int(max(t[0], t[1], t[2])) < len(m.Vertices) }

// Round moves each vertex to the nearest float32 values, which are what mesh
// files hold. It leaves no negative zero.
func (m *Mesh) Round() {
	round := func(x float64) float64 {
		if r := float32(x); r != 0 {
			return float64(r)
		}
		return 0
	}
	parallel.Ranges(len(m.Vertices), func(from, to int) {
		for i, p := range m.Vertices[from:to] {
			m.Vertices[from+i] = r3.Vec{X: round(p.X), Y: round(p.Y), Z: round(p.Z)}
		}
	})
}
