package mesh

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/collide"
	"gonum.org/v1/gonum/spatial/r3"
)

// Inspection is all that is wrong with a mesh that may hold several solids.
type Inspection struct {
	Topology
	// Faults has one entry for each kind that was found. Flipped counts edges.
	Faults []Fault
	// Overlap tells where separate solids cross, touch or lie within each
	// other. That is no fault, since slicers unite them. Its Count is 0 if none do.
	Overlap Fault
	// Voids are the hollows that are sealed within a solid.
	Voids []Void

	// Outward is the mesh with every triangle facing the air, and without
	// those that name a vertex twice. It shares storage with the original.
	Outward *Mesh
	// Turned is how many triangles that turned over.
	Turned int
	// Solid numbers from 0 the solid that each triangle of Outward bounds. A
	// solid is an outer shell with its voids.
	Solid []int32
}

// Void is a sealed hollow.
type Void struct {
	At     r3.Vec // a point of its wall
	Volume float64
}

// Inspect finds every kind of fault, where Validate stops at the first. It
// leaves m as it is, and fails only if m is empty or has a bad index or
// coordinate.
func (m *Mesh) Inspect() (*Inspection, error) {
	in := &Inspection{Outward: &Mesh{Name: m.Name, Color: m.Color, Sheet: m.Sheet, Vertices: m.Vertices, Triangles: m.Triangles}}
	out := in.Outward
	if f, found := errors.AsType[*Fault](m.checkTriangles()); found {
		if f.Kind != Degenerate {
			return nil, f
		}
		in.Faults = append(in.Faults, *f)
		// Such a triangle would make its sound neighbours look non-manifold.
		out.Triangles = slices.DeleteFunc(slices.Clone(m.Triangles), func(t [3]uint32) bool { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0] })
	}
	s := out.survey()
	in.Topology = s.Topology
	given := out.Triangles
	if s.FlippedEdges > 0 {
		out.turn(out.minority())
	}
	shells, of := out.shells(s.shells)
	for _, t := range s.unclosed {
		shells[of[t]].open = true
	}
	out.nest(shells, of)
	inverted, solid := in.sort(shells)
	insideOut := Fault{Kind: InsideOut}
	for i, s := range shells {
		if inverted[i] {
			insideOut.add(s.at)
		}
	}
	if insideOut.Count > 0 {
		out.turn(func(t int) bool { return inverted[of[t]] })
	}
	in.Solid = of
	for i := range of {
		if in.Solid[i] = solid[of[i]]; given[i] != out.Triangles[i] {
			in.Turned++
		}
	}
	crossing := in.crossings()
	for _, f := range []Fault{{Open, s.open, s.OpenEdges}, {NonManifold, s.nonManifold, s.NonManifoldEdges},
		{Flipped, s.flipped, s.FlippedEdges}, {Pinched, s.pinched, s.PinchedVertices}, insideOut, crossing} {
		if f.Count > 0 {
			in.Faults = append(in.Faults, f)
		}
	}
	return in, nil
}

// crossings returns where a solid crosses itself, and notes where solids overlap.
func (in *Inspection) crossings() (crossing Fault) {
	m := in.Outward
	var own, across [][2]int32
	for _, p := range collide.Pairs(m.Vertices, m.Triangles, crossingLimit) {
		if in.Solid[p[0]] == in.Solid[p[1]] {
			own = append(own, p)
		} else {
			across = append(across, p)
		}
	}
	if len(across) == 0 {
		return m.faultOf(own)
	}
	if in.Overlap = m.faultOf(across); len(own)+len(across) < crossingLimit {
		return m.faultOf(own)
	}
	// The overlaps may have crowded crossings out of the list, so each solid is tried alone.
	solids := make([][][3]uint32, slices.Max(in.Solid)+1)
	for i, t := range m.Triangles {
		solids[in.Solid[i]] = append(solids[in.Solid[i]], t)
	}
	numbers := make([]struct{ solid, index uint32 }, len(m.Vertices))
	for k, triangles := range solids {
		alone := Mesh{Triangles: triangles}
		for i, t := range triangles {
			for corner, v := range t {
				if n := &numbers[v]; n.solid != uint32(k+1) {
					n.solid, n.index, alone.Vertices = uint32(k+1), uint32(len(alone.Vertices)), append(alone.Vertices, m.Vertices[v])
				}
				triangles[i][corner] = numbers[v].index
			}
		}
		if f := alone.crossing(); crossing.Count == 0 {
			crossing = f
		} else if crossing.Count = min(crossing.Count+f.Count, crossingLimit); crossing.Count == crossingLimit {
			break
		}
	}
	return crossing
}

// minority tells the triangles that face against most of those joined to them.
func (m *Mesh) minority() func(t int) bool {
	faces := m.faces()
	fronts := make([]int32, len(faces))
	for t := range m.Triangles {
		fronts[faces.Find(int32(2*t))]++
	}
	return func(t int) bool {
		front, back := faces.Find(int32(2*t)), faces.Find(int32(2*t+1))
		return fronts[front] < fronts[back] || fronts[front] == fronts[back] && front > back
	}
}

// turn turns triangles over, in a new list.
func (m *Mesh) turn(chosen func(t int) bool) {
	m.Triangles = slices.Clone(m.Triangles)
	for i, t := range m.Triangles {
		if chosen(i) {
			m.Triangles[i] = [3]uint32{t[0], t[2], t[1]}
		}
	}
}

// sort tells solids from voids, and returns for each shell whether it is
// inside out and the number of its solid. A shell is a void if it faces the
// other way from the smallest solid's shell round it.
func (in *Inspection) sort(shells []shell) (inverted []bool, solid []int32) {
	size := func(i int32) float64 { return math.Abs(shells[i].volume) }
	order := make([]int32, len(shells))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortStableFunc(order, func(i, j int32) int { return cmp.Compare(size(j), size(i)) })
	inverted, solid = make([]bool, len(shells)), make([]int32, len(shells))
	void := make([]bool, len(shells))
	solids := int32(0)
	for _, i := range order {
		s, parent, depth := shells[i], int32(-1), 0
		for _, j := range s.within {
			switch {
			case size(j) <= size(i): // it only overlaps
			case void[j]:
				depth--
			default:
				if depth++; parent < 0 || size(j) < size(parent) {
					parent = j
				}
			}
		}
		if depth > 0 && (s.volume < 0) != inverted[parent] {
			void[i], inverted[i], solid[i] = true, inverted[parent], solid[parent]
			in.Voids = append(in.Voids, Void{s.at, size(i)})
			continue
		}
		if depth > 0 {
			in.Overlap.Kind = Crossing
			in.Overlap.add(s.at)
		}
		inverted[i], solid[i] = s.volume < 0 && !s.open, solids
		solids++
	}
	return inverted, solid
}
