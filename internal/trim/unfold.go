package trim

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Where a loop dwindles to nothing, trimming leaves flaps: triangles that lie
// back on each other with next to no room between. They are flipped away.

// folds returns the triangles that may be in flaps: those that touch a backward one.
func (s *soup) folds() (found []int32) {
	near := make([]bool, len(s.vertices))
	for i := range s.triangles {
		if t := &s.triangles[i]; t.Backward {
			near[t.v[0]], near[t.v[1]], near[t.v[2]] = true, true, true
		}
	}
	for i := range s.triangles {
		if t := &s.triangles[i]; t.role != brep.Skin && (near[t.v[0]] || near[t.v[1]] || near[t.v[2]]) {
			found = append(found, int32(i))
		}
	}
	return found
}

// unfold flips edge k of a triangle if it is the tip of a flap, and that lessens the area.
func (e *editor) unfold(i int32, k int) bool {
	j, d, ok := e.beside(i, k)
	if !ok {
		return false
	}
	a, b := e.triangles[i].edge(k)
	c := e.triangles[i].v[(k+2)%3]
	m, n := e.normal(e.triangles[i].v), e.normal(e.triangles[j].v)
	here, there := vec.Len(m), vec.Len(n)
	// A backward triangle is no part of the true surface, so nothing is lost with it.
	room := 2 * e.fine
	if e.triangles[i].Backward || e.triangles[j].Backward {
		room = e.tolerance
	}
	if r3.Dot(m, n) > -0.5*here*there || math.Abs(r3.Dot(m, r3.Sub(e.vertices[d], e.vertices[a]))) > room*max(here, there) {
		return false
	}
	left, right := [3]uint32{a, d, c}, [3]uint32{d, b, c}
	if !e.canJoin(c, d) || vec.Len(e.normal(left))+vec.Len(e.normal(right)) > 0.999*(here+there) {
		if room < e.tolerance {
			return e.dissolve(a, b) || e.dissolve(b, a)
		}
		return e.blunt(a, b) || e.blunt(b, a)
	}
	if here > there {
		i, j, n = j, i, m
	}
	backward := e.triangles[j].Backward
	e.replace(i, j, left, right)
	for _, x := range [2]int32{i, j} {
		e.triangles[x].Backward = backward != (r3.Dot(e.normal(e.triangles[x].v), n) < 0)
	}
	return true
}

// blunt removes the tip of a spike: a vertex whose three triangles fold back on each other.
func (e *editor) blunt(tip, into uint32) bool {
	return !e.border[tip] && len(e.with(tip, tip)) == 3 && e.merge(into, tip)
}
