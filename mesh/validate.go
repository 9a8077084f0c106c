package mesh

import (
	"math"
	"math/bits"

	"github.com/fbsurf/fbsurf/internal/collide"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Validate returns nil if the mesh bounds a solid, and otherwise a *Fault. In
// a solid every edge has two triangles that run along it in opposite
// directions, every triangle has area, nothing crosses or touches, and each
// shell faces the air: outwards, or inwards round a sealed void.
//
// It judges the values as they stand, exactly. Call Round first to judge
// what a file will hold.
func (m *Mesh) Validate() error {
	if err := m.checkTriangles(); err != nil {
		return err
	}
	crossing := make(chan Fault)
	go func() { crossing <- m.crossing() }()
	s := m.survey()
	err := first(m.coincident(),
		Fault{Open, s.open, s.OpenEdges},
		Fault{NonManifold, s.nonManifold, s.NonManifoldEdges},
		Fault{Flipped, s.flipped, s.FlippedEdges},
		Fault{Pinched, s.pinched, s.PinchedVertices},
		<-crossing)
	if err != nil {
		return err
	}
	// Only shells that do not cross have an inside.
	return first(m.insideOut(s.shells))
}

// ValidateSheet judges a mesh that need not be closed. It returns a *Fault if
// the mesh is empty or has a bad vertex or triangle, and warnings if it is
// one-sided, faces both ways, branches, or crosses itself.
func (m *Mesh) ValidateSheet() (warnings []string, err error) {
	if err := m.checkTriangles(); err != nil {
		return nil, err
	}
	s := m.survey()
	if s.OneSided {
		warnings = append(warnings, "the sheet is one-sided, like a Möbius strip: its front meets its back at "+vec.Format(s.flipped))
		s.FlippedEdges = 0
	}
	for _, f := range []Fault{{Flipped, s.flipped, s.FlippedEdges}, {NonManifold, s.nonManifold, s.NonManifoldEdges}, m.crossing()} {
		if f.Count > 0 {
			warnings = append(warnings, f.Error())
		}
	}
	return warnings, nil
}

// checkTriangles finds the faults that one vertex or triangle shows alone.
func (m *Mesh) checkTriangles() error {
	if len(m.Triangles) == 0 {
		return &Fault{Kind: Empty, Count: 1}
	}
	notFinite, badIndex, degenerate := Fault{Kind: NotFinite}, Fault{Kind: BadIndex}, Fault{Kind: Degenerate}
	for _, p := range m.Vertices {
		if !(max(math.Abs(p.X), math.Abs(p.Y), math.Abs(p.Z)) <= math.MaxFloat32) {
			notFinite.add(p)
		}
	}
	if notFinite.Count > 0 {
		return &notFinite
	}
	for _, t := range m.Triangles {
		if !m.has(t) {
			badIndex.Count++
		} else if collide.Degenerate(m.corners(t)) {
			degenerate.add(m.Vertices[t[0]])
		}
	}
	return first(badIndex, degenerate)
}

// coincident finds the vertices in use that lie where another does.
func (m *Mesh) coincident() Fault {
	f := Fault{Kind: Coincident}
	used := make([]bool, len(m.Vertices))
	for _, t := range m.Triangles {
		used[t[0]], used[t[1]], used[t[2]] = true, true, true
	}
	// An open hash table of indices plus one, far smaller and faster than a map.
	width := bits.Len(uint(2 * len(m.Vertices)))
	table := make([]uint32, 1<<width)
	for i, p := range m.Vertices {
		if !used[i] {
			continue
		}
		slot := int(hash(p) >> (64 - width))
		for table[slot] != 0 && m.Vertices[table[slot]-1] != p {
			slot = (slot + 1) & (len(table) - 1)
		}
		if table[slot] != 0 {
			f.add(p)
		}
		table[slot] = uint32(i + 1)
	}
	return f
}

func hash(p r3.Vec) (h uint64) {
	for _, x := range [3]float64{p.X, p.Y, p.Z} {
		if x != 0 { // so that both zeros hash alike
			h ^= math.Float64bits(x)
		}
		h = (h ^ h>>32) * 0x9e3779b97f4a7c15
	}
	return h
}

func (m *Mesh) crossing() Fault {
	return m.faultOf(collide.Pairs(m.Vertices, m.Triangles, crossingLimit))
}

// faultOf describes pairs of triangles that meet.
func (m *Mesh) faultOf(pairs [][2]int32) Fault {
	if len(pairs) == 0 {
		return Fault{}
	}
	return Fault{Crossing, collide.Where(m.Vertices, m.Triangles[pairs[0][0]], m.Triangles[pairs[0][1]]), len(pairs)}
}
