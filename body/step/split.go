package step

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// splitter cuts faces of a shell along lines of one parameter. A reader finds
// where an edge lies on a face by projection, which has two answers on a face
// that meets itself: at a seam, or where an offset loops.
type splitter struct {
	brep.Shell
	facesAt [][]int // for each edge, at least the faces that use it
	paces   map[paceCut]int
}

// paceCut names the second halves of the edges of one pace that were cut at one place.
type paceCut struct {
	pace int
	at   float32
}

func newSplitter(shell *brep.Shell) *splitter {
	s := &splitter{brep.Shell{Faces: slices.Clone(shell.Faces), Caps: slices.Clone(shell.Caps), Edges: slices.Clone(shell.Edges)}, make([][]int, len(shell.Edges)), map[paceCut]int{}}
	for f := range s.Faces {
		s.Faces[f].Uses = slices.Clone(s.Faces[f].Uses)
		s.register(f)
	}
	for c := range s.Caps {
		s.Caps[c].Loops = slices.Clone(s.Caps[c].Loops)
	}
	return s
}

func (s *splitter) register(f int) {
	for _, use := range s.Faces[f].Uses {
		if use.Edge != brep.Collapsed && !slices.Contains(s.facesAt[use.Edge], f) {
			s.facesAt[use.Edge] = append(s.facesAt[use.Edge], f)
		}
	}
}

func (s *splitter) newEdge(crease bool, faces []int) int {
	s.facesAt = append(s.facesAt, slices.Clone(faces))
	return s.NewEdge(crease)
}

// coordinate returns u of a point for axis 0, and v for axis 1.
func coordinate(uv *r2.Vec, axis int) *float64 { return [2]*float64{&uv.X, &uv.Y}[axis] }

// openSeams splits the chosen faces until none uses an edge twice.
func (s *splitter) openSeams(chosen func(brep.Face) bool) {
	// Behind a crease at a seam, a bridge joins the face's two ends.
	same := map[int]int{}
	for _, f := range s.Faces {
		if f.Role == brep.Bridge && len(f.Uses) == 4 {
			same[f.Uses[brep.SideV1].Edge] = f.Uses[brep.SideV0].Edge
		}
	}
	for f := 0; f < len(s.Faces); f++ {
		if axis, lo, hi := seam(s.Faces[f], same); hi > lo && chosen(s.Faces[f]) {
			s.splitFace(f, axis, (lo+hi)/2, (hi-lo)/4)
			f--
		}
	}
}

// seam returns two places along an axis between which a cut parts two uses of one edge.
func seam(f brep.Face, same map[int]int) (axis int, lo, hi float64) {
	seen := map[int]r2.Vec{}
	for _, use := range f.Uses {
		here := r2.Scale(0.5, r2.Add(use.From, use.To))
		if other, bridged := same[use.Edge]; bridged && f.Role != brep.Bridge {
			use.Edge = other
		}
		if there, twice := seen[use.Edge]; twice && use.Edge != brep.Collapsed {
			if math.Abs(here.Y-there.Y) > math.Abs(here.X-there.X) {
				axis = 1
			}
			a, b := *coordinate(&here, axis), *coordinate(&there, axis)
			return axis, min(a, b), max(a, b)
		}
		seen[use.Edge] = here
	}
	return 0, 0, 0
}

// splitFace cuts face f across an axis, at or within leeway of at. The upper
// part is added to the faces. It returns where it cut.
func (s *splitter) splitFace(f, axis int, at, leeway float64) float64 {
	wanted := at
	for _, use := range s.Faces[f].Uses {
		if x := *coordinate(&use.From, axis); math.Abs(x-wanted) <= leeway {
			at, leeway = x, math.Abs(x-wanted) // a vertex that is there already
		}
	}
	const same = 1e-7
	for k := 0; k < len(s.Faces[f].Uses); k++ {
		use := s.Faces[f].Uses[k]
		past := func(x float64) float64 { uv := use.UV(x); return *coordinate(&uv, axis) - at }
		if a, b := past(0), past(1); min(a, b) > -same || max(a, b) < same {
			continue
		}
		if x := quad.Root(past, 0, 1); use.Edge == brep.Collapsed {
			s.Faces[f].Uses = slices.Replace(s.Faces[f].Uses, k, k+1, halves(use, x, brep.Collapsed)...)
		} else {
			s.splitEdge(use.Edge, x)
		}
	}
	whole, cut := s.Faces[f], s.newEdge(false, nil)
	s.Faces = append(s.Faces, whole)
	for part, index := range [2]int{f, len(s.Faces) - 1} {
		lo, hi := [2]float64{0, at}[part], [2]float64{at, 1}[part]
		side := [2][2]int{{brep.SideU1, brep.SideU0}, {brep.SideV1, brep.SideV0}}[axis][part]
		uses := []brep.Use{{Edge: cut, From: brep.Corners[side], To: brep.Corners[side+1], Reversed: side >= 2}}
		for _, use := range whole.Uses {
			from, to := coordinate(&use.From, axis), coordinate(&use.To, axis)
			if middle := (*from + *to) / 2; middle < lo || middle > hi {
				continue
			}
			for _, x := range [2]*float64{from, to} {
				if math.Abs(*x-at) <= same {
					*x = at
				}
				*x = (*x - lo) / (hi - lo)
			}
			uses = append(uses, use)
		}
		slices.SortFunc(uses, func(a, b brep.Use) int {
			return cmp.Or(a.Side()-b.Side(), cmp.Compare(r2.Norm2(r2.Sub(a.From, brep.Corners[a.Side()])), r2.Norm2(r2.Sub(b.From, brep.Corners[a.Side()]))))
		})
		s.Faces[index].Uses, s.Faces[index].At = uses, func(u, v float64) (r3.Vec, r3.Vec) {
			if axis == 0 {
				return whole.At((1-u)*lo+u*hi, v)
			}
			return whole.At(u, (1-v)*lo+v*hi)
		}
		s.register(index)
	}
	return at
}

// splitEdge keeps edge e up to x, and makes a new edge of the rest.
func (s *splitter) splitEdge(e int, x float64) {
	rest := s.newEdge(s.Edges[e].Crease, s.facesAt[e])
	key := paceCut{s.Edges[e].Pace, float32(x)}
	s.paces[key] = cmp.Or(s.paces[key], rest)
	s.Edges[rest].Pace = s.paces[key]
	for _, f := range s.facesAt[e] {
		for k, use := range slices.Backward(s.Faces[f].Uses) {
			if use.Edge == e {
				s.Faces[f].Uses = slices.Replace(s.Faces[f].Uses, k, k+1, halves(use, x, rest)...)
			}
		}
	}
	for _, c := range s.Caps {
		for i, loop := range c.Loops {
			if k := slices.IndexFunc(loop, func(st brep.Step) bool { return st.Edge == e }); k >= 0 {
				c.Loops[i] = slices.Concat(loop[:k], steps([]int{e, rest}, loop[k].Reversed), loop[k+1:])
			}
		}
	}
}

// halves cuts a use at its edge's parameter x, and returns the parts in the face's order.
func halves(use brep.Use, x float64, rest int) []brep.Use {
	part := func(edge int, a, b float64) brep.Use {
		p := brep.Use{Edge: edge, From: use.UV(a), To: use.UV(b), Reversed: use.Reversed}
		if use.Reversed {
			p.From, p.To = p.To, p.From
		}
		if from, span := p.From, r2.Sub(p.To, p.From); use.Share != nil {
			p.Share = func(y float64) float64 {
				return vec.Clamp(r2.Dot(r2.Sub(use.UV(a+y*(b-a)), from), span)/r2.Norm2(span), 0, 1)
			}
		}
		return p
	}
	parts := []brep.Use{part(use.Edge, 0, x), part(rest, x, 1)}
	if use.Reversed {
		slices.Reverse(parts)
	}
	return parts
}
