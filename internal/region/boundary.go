package region

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/exact"
	"github.com/fbsurf/fbsurf/internal/vec"
)

// edge leads from node a to node b, along chords that run either way.
type edge struct {
	a, b   int32
	chords []chord
}

func (e edge) reversed() edge { return edge{e.b, e.a, e.chords} }

// edges gathers the chords that join the same two nodes.
func (g *graph) edges() []edge {
	key := func(c chord) int64 { return int64(min(c.a, c.b))<<32 | int64(max(c.a, c.b)) }
	slices.SortFunc(g.chords, func(c, d chord) int {
		return cmp.Or(cmp.Compare(key(c), key(d)), cmp.Compare(c.strand, d.strand))
	})
	var edges []edge
	for i, first := 1, 0; i <= len(g.chords); i++ {
		if i == len(g.chords) || key(g.chords[i]) != key(g.chords[first]) {
			edges = append(edges, edge{g.chords[first].a, g.chords[first].b, g.chords[first:i]})
			first = i
		}
	}
	return edges
}

// boundary returns the edges with fill on one side only, turned to have it on their left.
func (g *graph) boundary() []edge {
	edges := g.edges()
	index := newTree(len(edges), func(i int) rect { return g.rect(edges[i].a, edges[i].b, 0) })
	// Where just two edges meet, the sum of their indices leads from one to the other.
	degree, sum := make([]int32, len(g.at)), make([]int, len(g.at))
	for i, e := range edges {
		for _, n := range [2]int32{e.a, e.b} {
			degree[n]++
			sum[n] += i
		}
	}
	var boundary []edge
	done := make([]bool, len(edges))
	for first := range edges {
		if done[first] {
			continue
		}
		left, right := g.sides(edges, index, first)
		// The answer holds up to the next junction in both directions.
		for _, e := range [2]edge{edges[first], edges[first].reversed()} {
			for i := first; ; {
				if !done[i] && left && !right {
					boundary = append(boundary, e)
				} else if !done[i] && right && !left {
					boundary = append(boundary, e.reversed())
				}
				done[i] = true
				n := e.b
				if i = sum[n] - i; degree[n] != 2 || done[i] {
					break
				}
				if e = edges[i]; e.a != n {
					e = e.reversed()
				}
			}
			left, right = right, left
		}
	}
	return boundary
}

// sides reports whether there is fill left and right of an edge, by the
// winding numbers along a ray from its middle toward +x.
func (g *graph) sides(edges []edge, index *tree, i int) (left, right bool) {
	winding := map[int]int{} // by shape
	cross := func(e edge, sign int) {
		for _, c := range e.chords {
			if c.a == e.a {
				winding[g.strands[c.strand].shape] += sign
			} else {
				winding[g.strands[c.strand].shape] -= sign
			}
		}
	}
	a, b := g.at[edges[i].a], g.at[edges[i].b]
	mid := vec.Lerp(a, b, 0.5)
	// The ray runs a hair above mid.Y, so that it meets no node.
	rise := func(e edge) int {
		switch from, to := g.at[e.a].Y > mid.Y, g.at[e.b].Y > mid.Y; {
		case from == to:
			return 0
		case to:
			return 1
		}
		return -1
	}
	index.search(rect{mid.X, mid.Y, math.Inf(1), mid.Y}, func(k int) {
		e := edges[k]
		if up := rise(e); k != i && up != 0 && exact.Orient2(flat(g.at[e.a]), flat(g.at[e.b]), flat(mid)) == up {
			cross(e, up)
		}
	})
	near := g.filled(winding)
	if up := rise(edges[i]); up > 0 || up == 0 && b.X < a.X {
		cross(edges[i], 1)
		return g.filled(winding), near
	}
	cross(edges[i], -1)
	return near, g.filled(winding)
}

func (g *graph) filled(winding map[int]int) bool {
	for i := range winding {
		if i < g.painted && g.inside(i, winding) {
			return true
		}
	}
	return false
}

func (g *graph) inside(shape int, winding map[int]int) bool {
	s := g.shapes[shape]
	if w := winding[shape]; w == 0 || s.EvenOdd && w%2 == 0 {
		return false
	}
	for _, clip := range s.Clips {
		if !slices.ContainsFunc(clip, func(c *Shape) bool { return g.inside(g.index[c], winding) }) {
			return false
		}
	}
	return true
}
