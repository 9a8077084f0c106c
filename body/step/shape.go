package step

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// shape is a body as STEP holds it.
type shape struct {
	vertices []r3.Vec
	edges    []edge
	faces    []face
	sheet    bool
	// miss is the farthest that anything lies from where it should, and missAt is near there.
	miss   float64
	missAt r3.Vec
}

type edge struct {
	from, to int
	curve    geometry
	points   []r3.Vec // a rough copy
}

type face struct {
	surface geometry
	// inward is whether the surface's normal points into the material.
	inward bool
	// loops have the face on their left, as seen from outside.
	loops [][]brep.Step
	// Its rough share of what its shell encloses, and its rough bounds.
	volume float64
	box    vec.Box
}

func (s *shape) missed(by float64, at r3.Vec) {
	if math.IsNaN(by) {
		by = math.Inf(1)
	}
	if by > s.miss {
		s.miss, s.missAt = by, at
	}
}

func (s *shape) ends(st brep.Step) (tail, head int) {
	e := &s.edges[st.Edge]
	if st.Reversed {
		return e.to, e.from
	}
	return e.from, e.to
}

func (s *shape) outline(loop []brep.Step) (points []r3.Vec) {
	for _, st := range loop {
		start := len(points)
		if points = append(points, s.edges[st.Edge].points...); st.Reversed {
			slices.Reverse(points[start:])
		}
	}
	return points
}

// addFace adds a face. A flat one needs no seam, and gets its outer loop first.
func (s *shape) addFace(f face) {
	if p, flat := f.surface.(plane); flat {
		if f.inward {
			f.surface, f.inward = newPlane(p.origin, vec.Neg(p.z)), false
		}
		var loops [][]brep.Step
		for _, loop := range f.loops {
			loops = append(loops, withoutSeams(loop)...)
		}
		area := func(loop []brep.Step) float64 { return vec.Len(vec.Area(s.outline(loop))) }
		slices.SortStableFunc(loops, func(a, b []brep.Step) int { return cmp.Compare(area(b), area(a)) })
		f.loops = loops
	}
	s.faces = append(s.faces, f)
}

// withoutSeams parts a loop where it runs out along an edge and comes back.
func withoutSeams(loop []brep.Step) [][]brep.Step {
	first := map[int]int{}
	for j, st := range loop {
		if i, seen := first[st.Edge]; seen {
			return append(withoutSeams(loop[i+1:j]), withoutSeams(slices.Concat(loop[j+1:], loop[:i]))...)
		}
		first[st.Edge] = j
	}
	if len(loop) == 0 {
		return nil
	}
	return [][]brep.Step{loop}
}

// dropSlivers removes each face between two edges that lie within width of
// each other, and gives its neighbours one of those to share.
func (s *shape) dropSlivers(width float64) {
	for i := len(s.faces) - 1; i >= 0; i-- {
		loops := s.faces[i].loops
		if len(loops) != 1 || len(loops[0]) != 2 || loops[0][0].Edge == loops[0][1].Edge {
			continue
		}
		points, kept, dropped := s.outline(loops[0]), loops[0][0], loops[0][1]
		// A lens is half as wide again as its area over its length.
		wide := 1.5 * vec.Len(vec.Area(points)) / vec.Bounds(points...).Size()
		if !(wide < width) {
			continue
		}
		s.missed(wide, points[0])
		s.faces = slices.Delete(s.faces, i, i+1)
		dropped.Reversed = !dropped.Reversed // as the neighbour runs it
		for _, f := range s.faces {
			for _, loop := range f.loops {
				if k := slices.Index(loop, dropped); k >= 0 {
					loop[k] = kept
				}
			}
		}
	}
}

// shell is faces that edges hold together.
type shell struct {
	faces  []face
	volume float64
	box    vec.Box
	voids  []*shell
}

// shells groups the faces, and puts each void in the smallest shell round it.
func (s *shape) shells() (outer []*shell) {
	groups, user := sets.New(len(s.faces)), map[int]int{}
	for i, f := range s.faces {
		for _, st := range slices.Concat(f.loops...) {
			if other, used := user[st.Edge]; used {
				groups.Join(i, other)
			}
			user[st.Edge] = i
		}
	}
	var all []*shell
	of := make([]*shell, len(s.faces))
	for i, f := range s.faces {
		if groups.Find(i) == i {
			of[i] = &shell{box: vec.Bounds()}
			all = append(all, of[i])
		}
		sh := of[groups.Find(i)]
		sh.faces, sh.volume = append(sh.faces, f), sh.volume+f.volume
		sh.box.Add(f.box.Min)
		sh.box.Add(f.box.Max)
	}
	for _, sh := range all {
		var parent *shell
		for i := 0; i < len(all) && sh.volume < 0 && !s.sheet; i++ {
			margin := 0.01 * all[i].box.Size() // the boxes are rough
			if p := all[i]; p.volume > -sh.volume && p.box.Near(sh.box.Min, margin) && p.box.Near(sh.box.Max, margin) && (parent == nil || p.volume < parent.volume) {
				parent = p
			}
		}
		if parent == nil {
			outer = append(outer, sh)
		} else {
			parent.voids = append(parent.voids, sh)
		}
	}
	return outer
}

// cover adds a triangle of the face to its rough volume, about apex, and its box.
func (f *face) cover(apex, a, b, c r3.Vec) {
	if f.box == (vec.Box{}) {
		f.box = vec.Bounds()
	}
	f.box.Add(a)
	f.box.Add(b)
	f.box.Add(c)
	f.volume += r3.Dot(r3.Sub(a, apex), vec.Normal(a, b, c)) / 6
}
