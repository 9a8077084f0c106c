package trim

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// triangle is a triangle with what trimming must know of it. Its pieces inherit that.
type triangle struct {
	v [3]uint32
	facets.Source
	role  brep.Role
	layer brep.Layer
	// zones has a bit for each cut that applies to it.
	zones uint64
}

func (t *triangle) edge(k int) (a, b uint32) { return t.v[k], t.v[(k+1)%3] }

// soup is a mesh that is being cut up.
type soup struct {
	vertices  []r3.Vec
	triangles []triangle
	creases   [][2]uint32
	// twins are vertices that a seam has made two of.
	twins [][2]uint32
	// fine is how far tidying may move the surface, and thin the height of a triangle that needs it.
	fine, thin, tolerance float64
}

func newSoup(m *facets.Mesh, shell *brep.Shell, budget brep.Budget) *soup {
	s := &soup{vertices: m.Vertices, creases: m.Creases, triangles: make([]triangle, len(m.Triangles), len(m.Triangles)*9/8), fine: Fine(budget), tolerance: budget.Tolerance}
	s.thin = max(s.fine/4, 2*budget.Grain)
	for i, v := range m.Triangles {
		if s.triangles[i] = (triangle{v: v, Source: m.Sources[i]}); m.Sources[i].Face >= 0 {
			face := &shell.Faces[m.Sources[i].Face]
			s.triangles[i].role, s.triangles[i].layer = face.Role, face.Layer
		}
	}
	return s
}

// Fine returns about how far trimming may move the surface.
func Fine(budget brep.Budget) float64 { return max(0.02*budget.Tolerance, 2*budget.Grain) }

func (s *soup) add(p r3.Vec) uint32 {
	s.vertices = append(s.vertices, p)
	return uint32(len(s.vertices) - 1)
}

func (s *soup) corners(t *triangle) (a, b, c r3.Vec) {
	return s.vertices[t.v[0]], s.vertices[t.v[1]], s.vertices[t.v[2]]
}

func (s *soup) area(t *triangle) float64 { return vec.Len(vec.Normal(s.corners(t))) / 2 }

// volume returns the cone from origin to the true surface that a triangle stands for.
func (s *soup) volume(t *triangle, origin r3.Vec) float64 {
	n := vec.Normal(s.corners(t))
	return r3.Dot(r3.Sub(s.vertices[t.v[0]], origin), n)/6 + float64(t.Gap)*vec.Len(n)/2
}

func (s *soup) remove(unwanted func(t *triangle) bool) {
	kept := s.triangles[:0]
	for i := range s.triangles {
		if !unwanted(&s.triangles[i]) {
			kept = append(kept, s.triangles[i])
		}
	}
	s.triangles = kept
}

// pieces returns the indices of the triangles of each connected piece.
func (s *soup) pieces() [][]int32 {
	joined := sets.New(len(s.vertices))
	for i := range s.triangles {
		v := s.triangles[i].v
		joined.Join(int(v[0]), int(v[1]))
		joined.Join(int(v[0]), int(v[2]))
	}
	var pieces [][]int32
	number := make([]int32, len(s.vertices))
	for i := range s.triangles {
		root := joined.Find(int(s.triangles[i].v[0]))
		if number[root] == 0 {
			pieces = append(pieces, nil)
			number[root] = int32(len(pieces))
		}
		pieces[number[root]-1] = append(pieces[number[root]-1], int32(i))
	}
	return pieces
}

// part returns a soup of some of the triangles. A small part has its own
// vertices, so that work on it does not grow with the whole.
func (s *soup) part(indices []int32) *soup {
	part := &soup{vertices: s.vertices, triangles: make([]triangle, len(indices)), fine: s.fine}
	for k, i := range indices {
		part.triangles[k] = s.triangles[i]
	}
	if len(indices) > len(s.vertices)/16 {
		return part
	}
	number := map[uint32]uint32{}
	part.vertices = nil
	for i := range part.triangles {
		for k, v := range part.triangles[i].v {
			if _, known := number[v]; !known {
				number[v] = part.add(s.vertices[v])
			}
			part.triangles[i].v[k] = number[v]
		}
	}
	return part
}

// removePieces removes the connected pieces that are unwanted.
func (s *soup) removePieces(unwanted func(piece []int32) bool) {
	pieces := slices.DeleteFunc(s.pieces(), func(p []int32) bool { return !unwanted(p) })
	for _, i := range slices.Concat(pieces...) {
		s.triangles[i].v = [3]uint32{}
	}
	s.remove(dead)
}

func dead(t *triangle) bool { return t.v[0] == t.v[1] }

// halfEdge is edge k of a triangle.
type halfEdge struct {
	triangle int32
	k        int
}

// open returns the edges of the chosen triangles that no other chosen one shares.
func (s *soup) open(chosen func(t *triangle) bool) []halfEdge {
	// Round a closed vertex, the edges out and the edges in have the same far ends.
	balance := make([]uint64, len(s.vertices))
	mix := func(v uint32) uint64 {
		x := (uint64(v) + 1) * 0x9e3779b97f4a7c15
		return (x ^ x>>29) * 0xbf58476d1ce4e5b9
	}
	for i := range s.triangles {
		if t := &s.triangles[i]; chosen(t) {
			for k := range 3 {
				a, b := t.edge(k)
				balance[a] += mix(b)
				balance[b] -= mix(a)
			}
		}
	}
	var edges []halfEdge
	present := map[[2]uint32]bool{}
	for i := range s.triangles {
		for k := range 3 {
			if a, b := s.triangles[i].edge(k); balance[a] != 0 && balance[b] != 0 && chosen(&s.triangles[i]) {
				edges, present[[2]uint32{a, b}] = append(edges, halfEdge{int32(i), k}), true
			}
		}
	}
	return slices.DeleteFunc(edges, func(e halfEdge) bool { a, b := s.ends(e); return present[[2]uint32{b, a}] })
}

func (s *soup) ends(e halfEdge) (a, b uint32) { return s.triangles[e.triangle].edge(e.k) }

func everything(*triangle) bool { return true }

// mesh returns the triangles with only the vertices that they use.
func (s *soup) mesh() *mesh.Mesh {
	m := &mesh.Mesh{Triangles: make([][3]uint32, len(s.triangles)), Vertices: make([]r3.Vec, 0, len(s.triangles)/2+2)}
	number := make([]uint32, len(s.vertices))
	for i := range s.triangles {
		for k, v := range s.triangles[i].v {
			if number[v] == 0 {
				m.Vertices = append(m.Vertices, s.vertices[v])
				number[v] = uint32(len(m.Vertices))
			}
			m.Triangles[i][k] = number[v] - 1
		}
	}
	for _, c := range s.creases {
		if a, b := number[c[0]], number[c[1]]; a != 0 && b != 0 && a != b {
			m.Creases = append(m.Creases, [2]uint32{a - 1, b - 1})
		}
	}
	return m
}
