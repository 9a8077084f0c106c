package meshfile

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/cdt"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// MaxCorners is the limit on the corners of one face.
const MaxCorners = 100_000

// triangulate turns the polygons of every part into triangles.
func (b *Builder) triangulate() {
	var loop []r3.Vec
	var firstTangled r3.Vec
	tangled := 0
	for i := range b.parts {
		p := &b.parts[i]
		for rest := p.polygons; len(rest) > 0; rest = rest[1+rest[0]:] {
			corners := rest[1 : 1+rest[0]]
			loop = loop[:0]
			for _, v := range corners {
				loop = append(loop, b.Vertices[v])
			}
			apex := fanApex(loop)
			if apex < 0 {
				if filled := fill(corners, loop); len(filled) > 0 {
					p.triangles = append(p.triangles, filled...)
					continue
				}
				if apex, tangled = 0, tangled+1; tangled == 1 {
					firstTangled = loop[0]
				}
			}
			for k, n := apex+1, len(corners); k < apex+n-1; k++ {
				p.triangles = append(p.triangles, [3]uint32{corners[apex], corners[k%n], corners[(k+1)%n]})
			}
		}
		p.polygons = nil
	}
	if tangled > 0 {
		b.Note("%s with no area or a crossed outline, the first at %s, became fans of triangles", fault.Count(tangled, "polygon"), vec.Format(firstTangled))
	}
}

// fanApex returns a corner of a quadrilateral from which a fan covers it, or -1.
func fanApex(loop []r3.Vec) int {
	if len(loop) == 4 {
		for apex := range 2 {
			a, b, c, d := loop[apex], loop[apex+1], loop[apex+2], loop[(apex+3)%4]
			if r3.Dot(vec.Normal(a, b, c), vec.Normal(a, c, d)) > 0 {
				return apex
			}
		}
	}
	return -1
}

// fill triangulates a polygon as seen along the axis nearest its normal, or
// returns nil. The outline may run out to a hole and back along one line.
func fill(corners []uint32, loop []r3.Vec) [][3]uint32 {
	normal := vec.Area(loop)
	facing, flat := normal.Z, func(p r3.Vec) r2.Vec { return r2.Vec{X: p.X, Y: p.Y} }
	if math.Abs(normal.X) > math.Abs(facing) {
		facing, flat = normal.X, func(p r3.Vec) r2.Vec { return r2.Vec{X: p.Y, Y: p.Z} }
	}
	if math.Abs(normal.Y) > math.Abs(facing) {
		facing, flat = normal.Y, func(p r3.Vec) r2.Vec { return r2.Vec{X: p.Z, Y: p.X} }
	}
	var points []r2.Vec
	var vertexOf []uint32
	var distinct Welder
	outline := make([]int32, len(loop))
	for i, p := range loop {
		if outline[i] = int32(distinct.Index(p, uint32(len(points)))); int(outline[i]) == len(points) {
			points, vertexOf = append(points, flat(p)), append(vertexOf, corners[i])
		}
	}
	edge := func(i int) [2]int32 {
		from, to := outline[i], outline[(i+1)%len(outline)]
		return [2]int32{min(from, to), max(from, to)}
	}
	odd := map[[2]int32]bool{}
	for i := range outline {
		odd[edge(i)] = !odd[edge(i)]
	}
	var edges [][2]int32
	for i := range outline {
		if e := edge(i); odd[e] && e[0] != e[1] {
			edges, odd[e] = append(edges, e), false
		}
	}
	found, err := cdt.Fill(points, edges)
	if err != nil {
		return nil
	}
	triangles := make([][3]uint32, len(found))
	for i, t := range found {
		if facing < 0 {
			t[1], t[2] = t[2], t[1]
		}
		triangles[i] = [3]uint32{vertexOf[t[0]], vertexOf[t[1]], vertexOf[t[2]]}
	}
	return triangles
}
