package mesh

import (
	"cmp"
	"slices"

	"github.com/fbsurf/fbsurf/internal/exact"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

type shell struct {
	first  int32  // its first triangle
	at     r3.Vec // one of its vertices
	volume float64
	layers int // how many triangles of other shells lie above that vertex
}

// insideOut finds the shells that face the wrong way for how deep they lie.
// The shells must be closed and clear of each other.
func (m *Mesh) insideOut(members sets) Fault {
	var shells []shell
	number := make([]int32, len(m.Triangles))
	for i, t := range m.Triangles {
		first := members.find(int32(i))
		if first == int32(i) {
			number[i] = int32(len(shells))
			shells = append(shells, shell{first: first, at: m.Vertices[t[0]]})
		}
		s := &shells[number[first]]
		s.volume += m.cone(s.at, t)
	}
	if len(shells) > 1 {
		m.countLayers(shells, members)
	}
	f := Fault{Kind: InsideOut}
	for _, s := range shells {
		if (s.volume > 0) != (s.layers%2 == 0) {
			f.add(s.at)
		}
	}
	return f
}

// countLayers counts the triangles of other shells straight above each
// shell's vertex. The count is odd if an odd number of shells lie round it.
func (m *Mesh) countLayers(shells []shell, members sets) {
	slices.SortStableFunc(shells, func(a, b shell) int { return cmp.Compare(a.at.X, b.at.X) })
	for i, t := range m.Triangles {
		a, b, c := m.corners(t)
		k, _ := slices.BinarySearchFunc(shells, min(a.X, b.X, c.X), func(s shell, x float64) int { return cmp.Compare(s.at.X, x) })
		for ; k < len(shells) && shells[k].at.X <= max(a.X, b.X, c.X); k++ {
			s := &shells[k]
			if s.first == members.find(int32(i)) {
				continue
			}
			if turn := leftOf(a, b, s.at); turn != 0 && turn == leftOf(b, c, s.at) && turn == leftOf(c, a, s.at) &&
				exact.Orient3(a, b, c, s.at) == -turn {
				s.layers++
			}
		}
	}
}

// leftOf returns 1 if p is left of ab as seen from above, and -1 if right. It
// takes p to be moved a little along x and far less along y, so that a ray
// through an edge meets just one of its triangles.
func leftOf(a, b, p r3.Vec) int {
	side := exact.Orient2(r2.Vec{X: a.X, Y: a.Y}, r2.Vec{X: b.X, Y: b.Y}, r2.Vec{X: p.X, Y: p.Y})
	return cmp.Or(side, cmp.Compare(a.Y, b.Y), cmp.Compare(b.X, a.X))
}
