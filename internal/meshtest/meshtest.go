// Package meshtest builds the triangle lists that several packages test with.
package meshtest

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Shape is triangles that share vertices by index.
type Shape struct {
	Vertices  []r3.Vec
	Triangles [][3]uint32
}

// Cube returns the cube from (lo, lo, lo) to (hi, hi, hi). Bits 0, 1 and 2 of
// a vertex's index say whether its x, y and z are hi.
func Cube(lo, hi float64) Shape {
	var s Shape
	at := [2]float64{lo, hi}
	for i := range 8 {
		s.Vertices = append(s.Vertices, r3.Vec{X: at[i&1], Y: at[i>>1&1], Z: at[i>>2]})
	}
	for _, q := range [6][4]uint32{{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}} {
		s.Triangles = append(s.Triangles, [3]uint32{q[0], q[1], q[2]}, [3]uint32{q[0], q[2], q[3]})
	}
	return s
}

// Tube returns rings of n vertices each, joined by strips, the last to the
// first if closed. It faces out if the rings run counter-clockwise and rise.
func Tube(n, rings int, closed bool, at func(angle float64, ring int) r3.Vec) Shape {
	var s Shape
	for j := range rings {
		for i := range n {
			s.Vertices = append(s.Vertices, at(2*math.Pi*float64(i)/float64(n), j))
			if closed || j+1 < rings {
				row, next, k := j*n, (j+1)%rings*n, (i+1)%n
				a, b, c, d := uint32(row+i), uint32(row+k), uint32(next+k), uint32(next+i)
				s.Triangles = append(s.Triangles, [3]uint32{a, b, c}, [3]uint32{a, c, d})
			}
		}
	}
	return s
}

// Polar returns the point at a radius, angle and height.
func Polar(radius, angle, z float64) r3.Vec {
	return r3.Vec{X: radius * math.Cos(angle), Y: radius * math.Sin(angle), Z: z}
}

// Torus returns a torus of radii 30 and 10 in 2nm triangles.
func Torus(n, m int) Shape {
	return Tube(n, m, true, func(angle float64, ring int) r3.Vec {
		sin, cos := math.Sincos(2 * math.Pi * float64(ring) / float64(m))
		return Polar(30+10*cos, angle, 10*sin)
	})
}

// And returns both shapes in one.
func (s Shape) And(o Shape) Shape {
	var all Shape
	for _, part := range []Shape{s, o} {
		n := uint32(len(all.Vertices))
		all.Vertices = append(all.Vertices, part.Vertices...)
		for _, t := range part.Triangles {
			all.Triangles = append(all.Triangles, [3]uint32{t[0] + n, t[1] + n, t[2] + n})
		}
	}
	return all
}

// Reversed returns the shape inside out.
func (s Shape) Reversed() Shape {
	out := s.And(Shape{})
	for i, t := range out.Triangles {
		out.Triangles[i] = [3]uint32{t[0], t[2], t[1]}
	}
	return out
}

// Box returns the box between two corners.
func Box(lo, hi r3.Vec) Shape {
	size := r3.Sub(hi, lo)
	return Cube(0, 1).Mapped(func(p r3.Vec) r3.Vec { return r3.Add(lo, r3.Vec{X: p.X * size.X, Y: p.Y * size.Y, Z: p.Z * size.Z}) })
}

// Mapped returns the shape with each vertex moved.
func (s Shape) Mapped(move func(r3.Vec) r3.Vec) Shape {
	out := s.And(Shape{})
	for i, p := range out.Vertices {
		out.Vertices[i] = move(p)
	}
	return out
}

// Turned returns the solid with n sides that a profile of (radius, z) pairs
// sweeps. The profile runs counter-clockwise, and is closed or ends on the axis.
func Turned(n int, profile ...[2]float64) Shape {
	closed := profile[0][0] != 0
	s := Tube(n, len(profile), closed, func(angle float64, ring int) r3.Vec { return Polar(profile[ring][0], angle, profile[ring][1]) })
	all := s.Triangles
	s.Triangles = nil
	for _, t := range all {
		for k, v := range t {
			if ring := int(v) / n; profile[ring][0] == 0 {
				t[k] = uint32(ring * n)
			}
		}
		if t[0] != t[1] && t[1] != t[2] && t[2] != t[0] {
			s.Triangles = append(s.Triangles, t)
		}
	}
	return s
}
