// Package cdt fills flat regions with constrained Delaunay triangles.
//
// Points go one at a time into a triangle that holds them all, the edges are
// then forced in, and a flood from outside finds what they enclose. Every
// decision on which validity rests is an exact sign.
package cdt

import (
	"fmt"
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r2"
)

// Exact signs need products of coordinates that neither overflow nor
// underflow, so larger coordinates are refused and smaller ones count as zero.
const (
	largest  = 1e70
	smallest = 1e-120
)

// Most inputs are tiny, and allocation would be most of their cost.
var pool = sync.Pool{New: func() any { return new(triangulation) }}

// Fill returns counter-clockwise triangles that cover the region inside the
// edges by the even-odd rule. The edges form closed loops, in any order and
// direction. Every point in the region or on its outline becomes a vertex.
// Duplicate points, edges that cross and a point inside an edge are errors.
func Fill(points []r2.Vec, edges [][2]int32) ([][3]int32, error) {
	return FillWith(points, edges, nil)
}

// FillWith is Fill with inner edges, which the triangles must not cross but
// which do not count for inside and outside.
func FillWith(points []r2.Vec, boundary, inner [][2]int32) ([][3]int32, error) {
	t := pool.Get().(*triangulation)
	defer pool.Put(t)
	if err := t.reset(points); err != nil {
		return nil, err
	}
	if err := t.checkEdges(boundary, inner); err != nil {
		return nil, err
	}
	for _, p := range t.insertionOrder(len(points)) {
		if err := t.insert(p.index); err != nil {
			return nil, err
		}
	}
	// A random order keeps each edge from crossing the fan its neighbour left.
	for _, e := range t.shuffled(len(boundary) + len(inner)) {
		var err error
		if i := int(e.index); i < len(boundary) {
			err = t.constrain(boundary[i], fixed|outline)
		} else {
			err = t.constrain(inner[i-len(boundary)], fixed)
		}
		if err != nil {
			return nil, err
		}
	}
	return t.inside(), nil
}

// reset starts again with one triangle round all the points.
func (t *triangulation) reset(points []r2.Vec) error {
	t.points, t.out = t.points[:0], t.out[:0]
	t.halves, t.free, t.suspects = t.halves[:0], t.free[:0], t.suspects[:0]
	t.seed, t.last = 1, 0
	reach := smallest
	for _, p := range points {
		x, y := math.Abs(p.X), math.Abs(p.Y)
		if !(x <= largest && y <= largest) {
			return fmt.Errorf("the point %s is out of range", format(p))
		}
		if x < smallest {
			p.X = 0
		}
		if y < smallest {
			p.Y = 0
		}
		reach = max(reach, x, y)
		t.points, t.out = append(t.points, p), append(t.out, none)
	}
	far, n := 64*reach, int32(len(points))
	t.points = append(t.points, r2.Vec{X: -far, Y: -far}, r2.Vec{X: far, Y: -far}, r2.Vec{Y: far})
	t.out = append(t.out, none, none, none)
	t.add(n, n+1, n+2)
	return nil
}

// checkEdges reports an edge with bad ends, or a boundary that is not loops.
func (t *triangulation) checkEdges(boundary, inner [][2]int32) error {
	n := int32(len(t.points) - 3)
	for _, edges := range [2][][2]int32{boundary, inner} {
		for _, e := range edges {
			if min(e[0], e[1]) < 0 || max(e[0], e[1]) >= n {
				return fmt.Errorf("an edge joins points %d and %d, but there are %d points", e[0], e[1], n)
			}
			if e[0] == e[1] {
				return fmt.Errorf("an edge joins the point %s to itself", format(t.points[e[0]]))
			}
		}
	}
	odd := t.clearedMarks(int(n))
	for _, e := range boundary {
		odd[e[0]] ^= 1
		odd[e[1]] ^= 1
	}
	for i, loose := range odd {
		if loose != 0 {
			return fmt.Errorf("the outline is open at %s", format(t.points[i]))
		}
	}
	return nil
}

// inside returns the triangles that lie behind an odd number of outline edges.
func (t *triangulation) inside() [][3]int32 {
	const out, in = 1, 2
	side := t.clearedMarks(len(t.halves) / 3)
	start := t.out[len(t.out)-1] / 3
	side[start] = out
	count, stack := 0, append(t.suspects[:0], start)
	for len(stack) > 0 {
		f := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if side[f] == in {
			count++
		}
		for _, h := range t.halves[3*f : 3*f+3] {
			if g := h.twin / 3; h.twin != none && side[g] == 0 {
				side[g] = side[f]
				if h.flags&outline != 0 {
					side[g] = out + in - side[f]
				}
				stack = append(stack, g)
			}
		}
	}
	t.suspects = stack
	triangles := make([][3]int32, 0, count)
	for f, s := range side {
		if s == in {
			h := t.halves[3*f:]
			triangles = append(triangles, [3]int32{h[0].from, h[1].from, h[2].from})
		}
	}
	return triangles
}

func (t *triangulation) clearedMarks(n int) []uint8 {
	t.marks = append(t.marks[:0], make([]uint8, n)...)
	return t.marks
}

func format(p r2.Vec) string { return fmt.Sprintf("(%.6g, %.6g)", p.X, p.Y) }
