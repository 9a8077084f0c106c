package mesh

import (
	"cmp"
	"slices"

	"github.com/fbsurf/fbsurf/internal/exact"
	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

type shell struct {
	at     r3.Vec // one of its vertices
	volume float64
	open   bool
	// within lists the closed shells that lie round that vertex.
	within []int32
}

// shells measures the shells, given the set of each triangle, and returns the
// index of each triangle's shell.
func (m *Mesh) shells(members sets.Of[int32]) (shells []shell, of []int32) {
	of = make([]int32, len(m.Triangles))
	for i, t := range m.Triangles {
		if first := members.Find(int32(i)); first == int32(i) {
			of[i] = int32(len(shells))
			shells = append(shells, shell{at: m.Vertices[t[0]]})
		} else {
			of[i] = of[first]
		}
		s := &shells[of[i]]
		s.volume += m.cone(s.at, t) / 6
	}
	return shells, of
}

// insideOut finds the shells that face the wrong way for how deep they lie.
// The shells must be closed and clear of each other.
func (m *Mesh) insideOut(members sets.Of[int32]) Fault {
	shells, of := m.shells(members)
	m.nest(shells, of)
	f := Fault{Kind: InsideOut}
	for _, s := range shells {
		if (s.volume > 0) != (len(s.within)%2 == 0) {
			f.add(s.at)
		}
	}
	return f
}

// nest fills in what each closed shell lies within: the others of which an odd
// number of triangles lie straight above its vertex.
func (m *Mesh) nest(shells []shell, of []int32) {
	type probe struct {
		at    r3.Vec
		shell int32
	}
	var probes []probe
	for i, s := range shells {
		if !s.open {
			probes = append(probes, probe{s.at, int32(i)})
		}
	}
	if len(probes) < 2 {
		return
	}
	slices.SortFunc(probes, func(a, b probe) int { return cmp.Compare(a.at.X, b.at.X) })
	for i, t := range m.Triangles {
		if shells[of[i]].open {
			continue
		}
		a, b, c := m.corners(t)
		box := vec.Bounds(a, b, c)
		k, _ := slices.BinarySearchFunc(probes, box.Min.X, func(p probe, x float64) int { return cmp.Compare(p.at.X, x) })
		for ; k < len(probes) && probes[k].at.X <= box.Max.X; k++ {
			p := &probes[k]
			if p.at.Y < box.Min.Y || p.at.Y > box.Max.Y || p.at.Z > box.Max.Z || p.shell == of[i] {
				continue
			}
			if turn := leftOf(a, b, p.at); turn != 0 && turn == leftOf(b, c, p.at) && turn == leftOf(c, a, p.at) &&
				exact.Orient3(a, b, c, p.at) == -turn {
				s := &shells[p.shell]
				if j := slices.Index(s.within, of[i]); j >= 0 {
					s.within = slices.Delete(s.within, j, j+1)
				} else {
					s.within = append(s.within, of[i])
				}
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
