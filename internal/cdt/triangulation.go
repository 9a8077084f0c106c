package cdt

import (
	"fmt"
	"math"

	"github.com/fbsurf/fbsurf/internal/exact"
	"gonum.org/v1/gonum/spatial/r2"
)

const none = -1

// The flags of an edge.
const (
	fixed   = 1 << iota // it may not be flipped or crossed
	outline             // it parts inside from outside
)

// half is one side of an edge. Triangle f is halves 3f, 3f+1 and 3f+2.
type half struct {
	from, twin int32
	flags      uint8
}

type triangulation struct {
	points   []r2.Vec // the input, then the corners of the enclosing triangle
	halves   []half
	out      []int32 // for each point, a half that leaves it
	free     []int32 // the first halves of discarded triangles
	suspects []int32 // halves that may not be Delaunay
	last     int32   // where the next search for a point starts
	seed     uint64

	// Scratch space.
	marks       []uint8
	order       []keyed
	left, right []link
	crossed     []int32
}

func next(h int32) int32 {
	if h%3 == 2 {
		return h - 2
	}
	return h + 1
}

func prev(h int32) int32 {
	if h%3 == 0 {
		return h + 2
	}
	return h - 1
}

func (t *triangulation) orient(a, b, c int32) int {
	return exact.Orient2(t.points[a], t.points[b], t.points[c])
}

// add makes the triangle abc, with no neighbours, and returns its half ab.
func (t *triangulation) add(a, b, c int32) int32 {
	h := int32(len(t.halves))
	if n := len(t.free); n > 0 {
		h, t.free = t.free[n-1], t.free[:n-1]
	} else {
		t.halves = append(t.halves, half{}, half{}, half{})
	}
	t.halves[h], t.halves[h+1], t.halves[h+2] = half{a, none, 0}, half{b, none, 0}, half{c, none, 0}
	t.out[a], t.out[b], t.out[c] = h, h+1, h+2
	return h
}

func (t *triangulation) pair(g, h int32) { t.halves[g].twin, t.halves[h].twin = h, g }

// move gives h the place of the half old.
func (t *triangulation) move(h, old int32) {
	e := t.halves[old]
	t.halves[h], t.out[e.from] = e, h
	if e.twin != none {
		t.halves[e.twin].twin = h
	}
}

// locate walks to the triangle that holds p and returns one of its halves:
// the one that p lies on, if any. Trying the sides in random order keeps the
// walk from going round in a circle.
func (t *triangulation) locate(p int32) (h int32, touches int) {
	f, entry := t.last-t.last%3, int32(none)
walk:
	for {
		h, touches = f, 0
		e := f + t.random(3)
		for range 3 {
			if e = next(e); e == entry {
				continue
			}
			switch t.orient(t.halves[e].from, t.halves[next(e)].from, p) {
			case -1:
				entry = t.halves[e].twin
				f = entry - entry%3
				continue walk
			case 0:
				h = e
				touches++
			}
		}
		return h, touches
	}
}

// insert makes p a vertex and restores the Delaunay property round it.
func (t *triangulation) insert(p int32) error {
	ab, touches := t.locate(p)
	if touches > 1 {
		return fmt.Errorf("two points lie at %s", format(t.points[p]))
	}
	bc, ca := next(ab), prev(ab)
	a, b, c := t.halves[ab].from, t.halves[bc].from, t.halves[ca].from
	g, h := t.add(b, c, p), t.add(c, a, p)
	t.move(g, bc)
	t.move(h, ca)
	t.halves[ca].from = p
	t.pair(bc, g+2)
	t.pair(g+1, h+2)
	t.pair(h+1, ca)
	stack := append(t.suspects[:0], g, h, ab)
	for len(stack) > 0 {
		e := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		// With p on ab, the triangle abp has no area and must go.
		if twin := t.halves[e].twin; touches == 1 || t.illegal(e) {
			t.flip(e)
			stack = append(stack, e, next(twin))
		}
		touches = 0
	}
	t.suspects, t.last = stack, t.out[p]
	return nil
}

// flip turns the triangles abc and bad, where h is ab, into dbc and cad. Then
// h is db, its old twin is ca, and the half after that twin is still ad.
func (t *triangulation) flip(h int32) {
	g := t.halves[h].twin
	hp, gp := prev(h), prev(g)
	a, b := t.halves[h].from, t.halves[g].from
	t.move(h, gp)
	t.move(g, hp)
	t.pair(hp, gp)
	t.halves[hp].flags, t.halves[gp].flags = 0, 0
	t.out[a], t.out[b] = next(g), next(h)
}

// illegal reports whether the point across h is certainly inside the circle
// through h's triangle, by the error bound of Shewchuk (1997). Certainty makes
// every flip valid and the flipping finite; in a near tie either edge is as good.
func (t *triangulation) illegal(h int32) bool {
	e := t.halves[h]
	if e.twin == none || e.flags != 0 {
		return false
	}
	d := t.points[t.halves[prev(e.twin)].from]
	a := r2.Sub(t.points[e.from], d)
	b := r2.Sub(t.points[t.halves[e.twin].from], d)
	c := r2.Sub(t.points[t.halves[prev(h)].from], d)
	aa, bb, cc := r2.Norm2(a), r2.Norm2(b), r2.Norm2(c)
	det := aa*r2.Cross(b, c) + bb*r2.Cross(c, a) + cc*r2.Cross(a, b)
	const underflow = 1e-300
	return det > underflow && det > 12*0x1p-53*(aa*crossSize(b, c)+bb*crossSize(c, a)+cc*crossSize(a, b))
}

func crossSize(a, b r2.Vec) float64 { return math.Abs(a.X*b.Y) + math.Abs(a.Y*b.X) }

// legalize flips the suspects, and what that disturbs, until all are Delaunay.
// Taken in order, they can undo each other's work a quadratic number of times.
func (t *triangulation) legalize() {
	for len(t.suspects) > 0 {
		h := t.draw(&t.suspects)
		if g := t.halves[h].twin; t.illegal(h) {
			t.flip(h)
			t.suspects = append(t.suspects, h, next(h), g, next(g))
		}
	}
}
