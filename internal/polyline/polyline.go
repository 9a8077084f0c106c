// Package polyline follows curves with straight segments, and finds where
// those cross in the xy-plane.
package polyline

import (
	"github.com/fbsurf/fbsurf/internal/exact"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// Node is the point P of a curve at parameter X.
type Node struct {
	X float64
	P r3.Vec
}

// Follow returns nodes from x = 0 to 1 whose chords stay within about tol of f.
func Follow(f func(x float64) r3.Vec, tol float64) []Node {
	nodes := []Node{{0, f(0)}}
	var extend func(b Node, depth int)
	extend = func(b Node, depth int) {
		a := nodes[len(nodes)-1]
		// Uneven probes see S-bends, and do not keep step with a regular wave.
		at := func(share float64) Node { x := a.X + share*(b.X-a.X); return Node{x, f(x)} }
		off := func(n Node) bool { return vec.SegmentDist(n.P, a.P, b.P) > tol }
		if mid := at(0.4873); depth < 48 && (off(mid) || off(at(0.1931)) || off(at(0.7817)) ||
			depth == 0 && (off(at(0.0413)) || off(at(0.6389)) || off(at(0.9533)))) {
			extend(mid, depth+1)
			extend(b, depth+1)
			return
		}
		nodes = append(nodes, b)
	}
	extend(Node{1, f(1)}, 0)
	return nodes
}

// Segment is a straight stretch of a polyline.
type Segment struct{ A, B r3.Vec }

func flat(p r3.Vec) r2.Vec { return r2.Vec{X: p.X, Y: p.Y} }

// Meet returns how far along s and o, as fractions, their lines cross.
func (s Segment) Meet(o Segment) (onS, onO float64) {
	d, e, gap := r3.Sub(s.B, s.A), r3.Sub(o.B, o.A), r3.Sub(o.A, s.A)
	det := r3.Cross(d, e).Z
	if det == 0 {
		onS = vec.OnSegment(vec.Lerp(o.A, o.B, 0.5), s.A, s.B)
		return onS, vec.OnSegment(vec.Lerp(s.A, s.B, onS), o.A, o.B)
	}
	return vec.Clamp(r3.Cross(gap, e).Z/det, 0, 1), vec.Clamp(r3.Cross(gap, d).Z/det, 0, 1)
}

// Pairs calls visit, with i < j, for all segments that share a point, even an
// end. It is fastest when segments that follow each other are neighbours.
func Pairs(segments []Segment, visit func(i, j int)) {
	pairsWhile(segments, func(i, j int) bool {
		visit(i, j)
		return true
	})
}

// pairsWhile is Pairs that stops when visit returns false.
func pairsWhile(segments []Segment, visit func(i, j int) bool) {
	if len(segments) == 0 {
		return
	}
	// Node k of a binary tree over runs of segments has children 2k and 2k+1.
	type run struct{ node, lo, hi int }
	halves := func(r run) (run, run) {
		mid := (r.lo + r.hi) / 2
		return run{2 * r.node, r.lo, mid}, run{2*r.node + 1, mid, r.hi}
	}
	boxes := make([]vec.Box, 4*len(segments))
	var build func(r run) vec.Box
	build = func(r run) vec.Box {
		box := vec.Bounds(segments[r.lo].A, segments[r.lo].B)
		if r.hi-r.lo > 1 {
			left, right := halves(r)
			a, b := build(left), build(right)
			box = vec.Bounds(a.Min, a.Max, b.Min, b.Max)
		}
		boxes[r.node] = box
		return box
	}
	stopped := false
	var search func(a, b run)
	search = func(a, b run) {
		p, q := &boxes[a.node], &boxes[b.node]
		switch {
		case stopped || p.Min.X > q.Max.X || q.Min.X > p.Max.X || p.Min.Y > q.Max.Y || q.Min.Y > p.Max.Y:
		case a.hi-a.lo == 1 && b.hi-b.lo == 1:
			s, o := segments[a.lo], segments[b.lo]
			if a != b && exact.SegmentsMeet(flat(s.A), flat(s.B), flat(o.A), flat(o.B)) {
				stopped = !visit(a.lo, b.lo)
			}
		case a == b:
			left, right := halves(a)
			search(left, left)
			search(left, right)
			search(right, right)
		case a.hi-a.lo > b.hi-b.lo:
			left, right := halves(a)
			search(left, b)
			search(right, b)
		default:
			left, right := halves(b)
			search(a, left)
			search(a, right)
		}
	}
	all := run{1, 0, len(segments)}
	build(all)
	search(all, all)
}

// Chain is a polyline. A closed one repeats its first point at its end.
type Chain []r3.Vec

// Crossing returns a point where the chains cross or touch, themselves or
// each other. The chains follow curves to within tol: at a cusp such chords
// may cross although the curves do not, so a loop thinner than tol is no crossing.
func Crossing(chains []Chain, tol float64) (at r3.Vec, found bool) {
	type place struct{ chain, index int }
	var segments []Segment
	var places []place
	for c, chain := range chains {
		for i := 1; i < len(chain); i++ {
			if chain[i-1] != chain[i] {
				segments, places = append(segments, Segment{chain[i-1], chain[i]}), append(places, place{c, i})
			}
		}
	}
	pairsWhile(segments, func(i, j int) bool {
		share, _ := segments[i].Meet(segments[j])
		p := vec.Lerp(segments[i].A, segments[i].B, share)
		if a, b := places[i], places[j]; a.chain == b.chain {
			chain := chains[a.chain]
			if harmless(p, chain[a.index:b.index], nil, tol) ||
				chain[0] == chain[len(chain)-1] && harmless(p, chain[b.index:], chain[:a.index], tol) {
				return true
			}
		}
		at, found = p, true
		return false
	})
	return at, found
}

// harmless reports whether the loop from p through two runs of points and back
// is a mere joint or a hairline. A straight spike is neither: the curve doubles back.
func harmless(p r3.Vec, first, second []r3.Vec, tol float64) bool {
	area, length, last := 0.0, 0.0, p
	for _, run := range [2][]r3.Vec{first, second} {
		for _, q := range run {
			area += vec.Normal(p, last, q).Z / 2
			length += vec.Dist(last, q)
			last = q
		}
	}
	length += vec.Dist(last, p)
	return length <= 4*tol || len(first)+len(second) > 1 && area != 0 && max(area, -area) < tol*length/2 && length < 2e4*tol
}
