package cdt

import (
	"fmt"
	"slices"
)

// link is a corner of a cavity's rim, and the rim's edge from it to the next.
type link struct {
	point, prev, next int32
	// edge is the half to take the place of or, if cut, the half to pair with.
	edge int32
	cut  bool
	// waiting marks a corner that is no ear until a neighbour is cut off.
	waiting bool
}

// constrain makes e an edge of the triangulation, with the given flags.
func (t *triangulation) constrain(e [2]int32, flags uint8) error {
	a, b := e[0], e[1]
	h := t.find(a, b)
	if h == none {
		var err error
		if h, err = t.force(a, b); err != nil {
			return err
		}
	}
	// An outline edge given twice cancels, by the even-odd rule.
	flags = (t.halves[h].flags ^ flags) | fixed
	t.halves[h].flags, t.halves[t.halves[h].twin].flags = flags, flags
	t.legalize()
	return nil
}

// find returns a half between a and b, or none. It goes round both at once,
// so that the hub of a large fan costs nothing.
func (t *triangulation) find(a, b int32) int32 {
	g, h := t.out[a], t.out[b]
	for {
		if t.halves[next(g)].from == b {
			return g
		}
		if t.halves[next(h)].from == a {
			return h
		}
		g, h = t.halves[prev(g)].twin, t.halves[prev(h)].twin
		if g == t.out[a] || h == t.out[b] {
			return none
		}
	}
}

// force removes the triangles that ab crosses, fills the cavities on its two
// sides, and returns the new half ab.
func (t *triangulation) force(a, b int32) (int32, error) {
	h := t.out[a]
	for {
		p, q := t.halves[next(h)].from, t.halves[prev(h)].from
		if side := t.orient(a, b, p); side <= 0 && t.orient(a, b, q) > 0 {
			if side == 0 {
				return none, t.onEdge(p, a, b)
			}
			break
		}
		h = t.halves[prev(h)].twin
	}
	t.right = append(t.right[:0], t.rim(h))
	t.left = append(t.left[:0], t.rim(prev(h)))
	t.crossed = append(t.crossed[:0], h-h%3)
	// From here h is the crossed half, running from the right of ab to its left.
	for h = next(h); ; {
		g := t.halves[h].twin
		if t.halves[h].flags != 0 {
			return none, fmt.Errorf("the edge from %s to %s crosses the edge from %s to %s",
				format(t.points[a]), format(t.points[b]), format(t.points[t.halves[h].from]), format(t.points[t.halves[g].from]))
		}
		t.crossed = append(t.crossed, g-g%3)
		p := t.halves[prev(g)].from
		if p == b {
			t.right, t.left = append(t.right, t.rim(next(g))), append(t.left, t.rim(prev(g)))
			break
		}
		switch t.orient(a, b, p) {
		case 0:
			return none, t.onEdge(p, a, b)
		case 1:
			t.left, h = append(t.left, t.rim(prev(g))), next(g)
		default:
			t.right, h = append(t.right, t.rim(next(g))), prev(g)
		}
	}
	slices.Reverse(t.left)
	t.left, t.right = append(t.left, link{point: a}), append(t.right, link{point: b})
	ab, ba := t.fillCavity(t.left), t.fillCavity(t.right)
	t.pair(ab, ba)
	t.free = append(t.free, t.crossed...)
	return ab, nil
}

func (t *triangulation) rim(h int32) link { return link{point: t.halves[h].from, edge: h} }

func (t *triangulation) onEdge(p, a, b int32) error {
	return fmt.Errorf("the point %s lies on the edge from %s to %s", format(t.points[p]), format(t.points[a]), format(t.points[b]))
}

// fillCavity triangulates a counter-clockwise rim and returns the half from
// its last point to its first. All the rim can be seen from that edge, so each
// convex corner is an ear. Cutting ears in random order leaves few flips to do.
func (t *triangulation) fillCavity(rim []link) int32 {
	end := int32(len(rim) - 1)
	todo := make([]int32, 0, few)
	for i := range end + 1 {
		rim[i].prev, rim[i].next = i-1, i+1
		todo = append(todo, i)
	}
	for len(todo) > 0 {
		i := t.draw(&todo)
		b := &rim[i]
		if i == 0 || i == end {
			continue
		}
		a, c := &rim[b.prev], &rim[b.next]
		if t.orient(a.point, b.point, c.point) <= 0 {
			b.waiting = true
			continue
		}
		h := t.add(a.point, b.point, c.point)
		t.attach(h, a)
		t.attach(h+1, b)
		t.suspects = append(t.suspects, h, h+1)
		for _, j := range [2]int32{b.prev, b.next} {
			if rim[j].waiting {
				rim[j].waiting, todo = false, append(todo, j)
			}
		}
		a.edge, a.cut = h+2, true
		a.next, c.prev = b.next, b.prev
	}
	return rim[0].edge
}

func (t *triangulation) attach(h int32, l *link) {
	if l.cut {
		t.pair(h, l.edge)
	} else {
		t.move(h, l.edge)
	}
}
