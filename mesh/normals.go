package mesh

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Triangles whose normals differ by more than 60 degrees meet in a crease.
const creaseCosine = 0.5 - 1e-6

// Normals returns unit normals for shading, and for each corner of each
// triangle the index of its normal. The corners at a vertex share one normal,
// except across Creases and edges sharper than 60 degrees.
func (m *Mesh) Normals() (normals []r3.Vec, corners [][3]uint32) {
	facing := make([]r3.Vec, len(m.Triangles))
	for i, t := range m.Triangles {
		if m.has(t) {
			facing[i] = vec.Unit(vec.Normal(m.corners(t)))
		}
	}
	fans := m.smoothFans(facing)
	corners = make([][3]uint32, len(m.Triangles))
	for i, t := range m.Triangles {
		for k := range t {
			corner := int32(3*i + k)
			if first := fans.Find(corner); first == corner {
				corners[i][k] = uint32(len(normals))
				normals = append(normals, r3.Vec{})
			} else {
				corners[i][k] = corners[first/3][first%3]
			}
			if m.has(t) {
				n := &normals[corners[i][k]]
				*n = vec.AddScaled(*n, weight(m.corners([3]uint32{t[k], t[(k+1)%3], t[(k+2)%3]})), facing[i])
			}
		}
	}
	for i, n := range normals {
		if normals[i] = vec.Unit(n); !(vec.Len(normals[i]) > 0.5) {
			normals[i] = vec.Z // only triangles with no area meet here
		}
	}
	return normals, corners
}

// weight is the say that triangle abc has in the normal at a: its angle there,
// which does not depend on how long it is. An obtuse angle counts as its
// supplement, since a sliver's own normal can point anywhere.
func weight(a, b, c r3.Vec) float64 {
	u, v := r3.Sub(b, a), r3.Sub(c, a)
	return math.Atan2(vec.Len(r3.Cross(u, v)), math.Abs(r3.Dot(u, v)))
}

// smoothFans groups the corners that no crease parts.
func (m *Mesh) smoothFans(facing []r3.Vec) sets.Of[int32] {
	key := func(a, b uint32) uint64 { return uint64(min(a, b))<<32 | uint64(max(a, b)) }
	creases := make([]uint64, len(m.Creases))
	for i, c := range m.Creases {
		creases[i] = key(c[0], c[1])
	}
	slices.Sort(creases)
	fans := sets.NewOf[int32](3 * len(m.Triangles))
	m.eachEdge(func(lo, hi uint32, sides []int32) {
		for len(creases) > 0 && creases[0] < key(lo, hi) {
			creases = creases[1:]
		}
		creased := len(creases) > 0 && creases[0] == key(lo, hi)
		if !creased && len(sides) == 2 && r3.Dot(facing[sides[0]/3], facing[sides[1]/3]) >= creaseCosine {
			m.joinCorners(fans, sides[0], sides[1])
		}
	})
	return fans
}
