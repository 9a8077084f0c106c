package mesh

import (
	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Topology tells how a mesh's triangles hang together, by index alone.
type Topology struct {
	// OpenEdges have one triangle, and are OpenLength long in all.
	OpenEdges  int
	OpenLength float64
	// NonManifoldEdges have more than two triangles.
	NonManifoldEdges int
	// FlippedEdges have two triangles that run along them in the same direction.
	FlippedEdges int
	// PinchedVertices are where triangles meet that no edges there connect.
	PinchedVertices int
	// Shells are the pieces that edges hold together.
	Shells int
	// Genus is the number of handles on all shells. It is 0 if the mesh is
	// one-sided or has a non-manifold edge.
	Genus int
	// OneSided is whether, as on a Möbius strip, no turning over of triangles
	// would do away with the flipped edges.
	OneSided bool
}

// Topology counts the mesh's flaws, shells and handles. It passes over
// triangles with a bad index, and vertices that no triangle uses.
func (m *Mesh) Topology() Topology { return m.survey().Topology }

// survey is a Topology with the place of the first flaw of each kind.
type survey struct {
	Topology
	open, nonManifold, flipped, pinched r3.Vec
	shells                              sets.Of[int32] // of triangles
	// unclosed holds a triangle at each edge that has an odd number of them.
	unclosed []int32
}

func (m *Mesh) survey() *survey {
	s := &survey{shells: sets.NewOf[int32](len(m.Triangles))}
	fans := sets.NewOf[int32](3 * len(m.Triangles))
	var open []int32
	euler := 0 // vertices - edges + triangles
	m.eachEdge(func(lo, hi uint32, sides []int32) {
		euler--
		opposite := false
		for _, side := range sides[1:] {
			opposite = m.joinCorners(fans, sides[0], side)
			s.shells.Join(sides[0]/3, side/3)
		}
		if opposite && len(sides) == 2 {
			return
		}
		if len(sides)%2 == 1 {
			s.unclosed = append(s.unclosed, sides[0]/3)
		}
		middle := vec.Lerp(m.Vertices[lo], m.Vertices[hi], 0.5)
		switch len(sides) {
		case 1:
			note(&s.OpenEdges, &s.open, middle)
			s.OpenLength += vec.Dist(m.Vertices[lo], m.Vertices[hi])
			open = append(open, sides[0])
		case 2:
			note(&s.FlippedEdges, &s.flipped, middle)
		default:
			note(&s.NonManifoldEdges, &s.nonManifold, middle)
		}
	})
	fansAt := make([]uint8, len(m.Vertices))
	for i, t := range m.Triangles {
		if !m.has(t) {
			continue
		}
		euler++
		if s.shells[i] == int32(i) {
			s.Shells++
		}
		for k, v := range t {
			if corner := int32(3*i + k); fans[corner] == corner {
				euler++
				if fansAt[v] == 1 {
					note(&s.PinchedVertices, &s.pinched, m.Vertices[v])
				}
				fansAt[v] = min(fansAt[v]+1, 2)
			}
		}
	}
	s.OneSided = s.FlippedEdges > 0 && m.oneSided()
	if !s.OneSided && s.NonManifoldEdges == 0 {
		// Each rim has one edge that closes it, and counts as a lid would.
		for _, side := range open {
			if !fans.Join(side, next(side)) {
				euler++
			}
		}
		s.Genus = s.Shells - euler/2
	}
	return s
}

// note counts a flaw and keeps the place of the first.
func note(count *int, first *r3.Vec, at r3.Vec) {
	if *count++; *count == 1 {
		*first = at
	}
}

// oneSided reports whether a walk leads from some triangle's front to its back.
func (m *Mesh) oneSided() bool {
	faces := m.faces()
	for front := int32(0); int(front) < len(faces); front += 2 {
		if faces.Find(front) == faces.Find(front+1) {
			return true
		}
	}
	return false
}

// faces groups the fronts (2t) and backs (2t+1) of the triangles by the side of
// the surface on which they lie.
func (m *Mesh) faces() sets.Of[int32] {
	faces := sets.NewOf[int32](2 * len(m.Triangles))
	m.eachEdge(func(_, _ uint32, sides []int32) {
		if len(sides) != 2 {
			return
		}
		front, other := sides[0]/3*2, sides[1]/3*2
		if m.vertexAt(sides[0]) == m.vertexAt(sides[1]) {
			other++
		}
		faces.Join(front, other)
		faces.Join(front^1, other^1)
	})
	return faces
}
