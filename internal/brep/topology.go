package brep

import (
	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// Ref names a Use by its face and its place in that face.
type Ref struct{ Face, Use int }

// NewEdge adds an edge with a pace of its own.
func (s *Shell) NewEdge(crease bool) int {
	s.Edges = append(s.Edges, Edge{Crease: crease, Pace: len(s.Edges)})
	return len(s.Edges) - 1
}

// Use returns the use that r names.
func (s *Shell) Use(r Ref) *Use { return &s.Faces[r.Face].Uses[r.Use] }

// At returns the point and the normal of r's face at its edge's parameter x.
func (s *Shell) At(r Ref, x float64) (p, n r3.Vec) { return s.Inside(r, x, 0) }

// Inside is At, a step away from the edge in the face's parameters.
func (s *Shell) Inside(r Ref, x, step float64) (p, n r3.Vec) {
	use := s.Use(r)
	uv := r2.Add(use.UV(x), r2.Scale(step, use.Inward()))
	return s.Faces[r.Face].At(uv.X, uv.Y)
}

// Forward reports whether r's face, seen from outside, has its edge running counter-clockwise.
func (s *Shell) Forward(r Ref) bool { return s.Use(r).Reversed == s.Faces[r.Face].Flip }

// Users returns the faces' uses of each edge.
func (s *Shell) Users() [][]Ref {
	users := make([][]Ref, len(s.Edges))
	for f, face := range s.Faces {
		for k, use := range face.Uses {
			if use.Edge != Collapsed {
				users[use.Edge] = append(users[use.Edge], Ref{f, k})
			}
		}
	}
	return users
}

// Tail and Head return where a step starts and ends, as an index into the result of Vertices.
func (st Step) Tail() int {
	if st.Reversed {
		return 2*st.Edge + 1
	}
	return 2 * st.Edge
}

// Head is described with Tail.
func (st Step) Head() int { return st.Tail() ^ 1 }

// Vertices numbers the ends of the edges: entry 2e is the start of edge e and
// 2e+1 its end. Ends that meet in a corner of a face or cap get one number,
// which is the index of one of them.
func (s *Shell) Vertices() []int {
	ends := sets.New(2 * len(s.Edges))
	join := func(loop []Step) {
		for k, st := range loop {
			ends.Join(st.Head(), loop[(k+1)%len(loop)].Tail())
		}
	}
	for _, face := range s.Faces {
		var loop []Step
		for _, use := range face.Uses {
			if use.Edge != Collapsed {
				loop = append(loop, Step{use.Edge, use.Reversed})
			}
		}
		join(loop)
	}
	for _, c := range s.Caps {
		for _, loop := range c.Loops {
			join(loop)
		}
	}
	vertices := make([]int, 2*len(s.Edges))
	for i := range vertices {
		vertices[i] = ends.Find(i)
	}
	return vertices
}

// Step returns r's edge in the direction that its face runs it, seen from outside.
func (s *Shell) Step(r Ref) Step { return Step{s.Use(r).Edge, !s.Forward(r)} }

// Rims returns the loops of edges that have a face on one side only. Each
// runs the way its faces do, so the faces must be oriented alike.
func (s *Shell) Rims() [][]Ref {
	users, vertices := s.Users(), s.Vertices()
	for _, c := range s.Caps {
		for _, loop := range c.Loops {
			for _, st := range loop {
				users[st.Edge] = nil
			}
		}
	}
	leaving := map[int]Ref{}
	for _, refs := range users {
		if len(refs) == 1 {
			leaving[vertices[s.Step(refs[0]).Tail()]] = refs[0]
		}
	}
	var rims [][]Ref
	for _, refs := range users {
		if len(refs) != 1 {
			continue
		}
		var rim []Ref
		for at := vertices[s.Step(refs[0]).Tail()]; ; {
			r, ok := leaving[at]
			if !ok {
				break
			}
			delete(leaving, at)
			rim, at = append(rim, r), vertices[s.Step(r).Head()]
		}
		if rim != nil {
			rims = append(rims, rim)
		}
	}
	return rims
}

// Bend returns the largest angle, in radians, at which two faces meet along their edge.
func (s *Shell) Bend(a, b Ref) float64 {
	most := 0.0
	for _, x := range [...]float64{0.01, 0.17, 0.38, 0.52, 0.71, 0.87, 0.99} {
		_, m := s.At(a, x)
		_, n := s.At(b, x)
		if s.Forward(a) == s.Forward(b) {
			n = vec.Neg(n) // the seam of a one-sided surface
		}
		most = max(most, vec.Angle(m, n))
	}
	return most
}
