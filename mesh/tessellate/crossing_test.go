package tessellate_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/fbsurf/fbsurf/internal/meshtest"
	"gonum.org/v1/gonum/spatial/r3"
)

// This file finds crossings with none of the validator's code: by position
// and not by index, with a tree of boxes and rational arithmetic.

type xyz = [3]float64

// facet is a triangle as an STL file holds it.
type facet struct {
	corners [3]xyz
	lo, hi  xyz
}

func facetsOf(vertices []r3.Vec, triangles [][3]uint32) []facet {
	facets := make([]facet, len(triangles))
	for i, tri := range triangles {
		f := &facets[i]
		for k, v := range tri {
			p := vertices[v]
			f.corners[k] = xyz{float64(float32(p.X)), float64(float32(p.Y)), float64(float32(p.Z))}
		}
		for x := range 3 {
			a, b, c := f.corners[0][x], f.corners[1][x], f.corners[2][x]
			f.lo[x], f.hi[x] = min(a, b, c), max(a, b, c)
		}
	}
	return facets
}

// side returns the sign of the volume of a tetrahedron.
func side(a, b, c, d *xyz) int {
	u, v, w := xyz{b[0] - a[0], b[1] - a[1], b[2] - a[2]}, xyz{c[0] - a[0], c[1] - a[1], c[2] - a[2]}, xyz{d[0] - a[0], d[1] - a[1], d[2] - a[2]}
	det, size := 0.0, 0.0
	for _, x := range [3][3]int{{0, 1, 2}, {1, 2, 0}, {2, 0, 1}} {
		plus, minus := u[x[0]]*v[x[1]]*w[x[2]], u[x[0]]*v[x[2]]*w[x[1]]
		det, size = det+plus-minus, size+math.Abs(plus)+math.Abs(minus)
	}
	switch {
	case det > 1e-14*size:
		return 1
	case det < -1e-14*size:
		return -1
	case size == 0:
		return 0
	}
	from := func(p *xyz, x int) *big.Rat {
		return new(big.Rat).Sub(new(big.Rat).SetFloat64(p[x%3]), new(big.Rat).SetFloat64(a[x%3]))
	}
	sum := new(big.Rat)
	for x := range 3 {
		minor := new(big.Rat).Sub(new(big.Rat).Mul(from(c, x+1), from(d, x+2)), new(big.Rat).Mul(from(c, x+2), from(d, x+1)))
		sum.Add(sum, minor.Mul(minor, from(b, x)))
	}
	return sum.Sign()
}

// above returns a point off the facet's plane, from which turns in it can be told.
func (f *facet) above() *xyz {
	for x := range 3 {
		p := f.corners[0]
		if p[x] += 1 + math.Abs(p[x]); side(&f.corners[0], &f.corners[1], &f.corners[2], &p) != 0 {
			return &p
		}
	}
	return nil
}

// touches reports whether the segment from p to q has a point in the facet.
func (f *facet) touches(p, q *xyz) bool {
	a, b, c := &f.corners[0], &f.corners[1], &f.corners[2]
	from, to := side(a, b, c, p), side(a, b, c, q)
	if from*to > 0 {
		return false
	} else if from != 0 || to != 0 {
		x, y, z := side(p, q, a, b), side(p, q, b, c), side(p, q, c, a)
		return min(x, y, z) >= 0 || max(x, y, z) <= 0
	}
	// In one plane they are apart only if an edge of either parts them.
	up := f.above()
	inside := side(a, b, c, up)
	for _, e := range [3][2]*xyz{{a, b}, {b, c}, {c, a}} {
		if side(e[0], e[1], p, up) == -inside && side(e[0], e[1], q, up) == -inside {
			return false
		}
	}
	x, y, z := side(p, q, a, up), side(p, q, b, up), side(p, q, c, up)
	return min(x, y, z) <= 0 && max(x, y, z) >= 0
}

// meets reports whether two facets have more in common than their shared corners and edge.
func (f *facet) meets(g *facet) bool {
	own := func(f, g *facet) (corners [3]*xyz, n int) {
		shared := 2
		for k := range f.corners {
			if p := &f.corners[k]; *p == g.corners[0] || *p == g.corners[1] || *p == g.corners[2] {
				corners[shared], shared = p, shared-1
			} else {
				corners[n], n = p, n+1
			}
		}
		return corners, n
	}
	p, n := own(f, g)
	q, _ := own(g, f)
	switch n {
	case 0:
		return true
	case 1:
		return side(p[0], p[1], p[2], q[0]) == 0 && side(p[1], p[2], p[0], f.above()) == side(p[1], p[2], q[0], f.above())
	case 2:
		return g.touches(p[0], p[1]) || f.touches(q[0], q[1])
	}
	for k := range 3 {
		if g.touches(p[k], p[(k+1)%3]) || f.touches(q[k], q[(k+1)%3]) {
			return true
		}
	}
	return false
}

// grove is a tree of boxes. A leaf holds one facet.
type grove struct {
	lo, hi xyz
	leaf   *facet
	halves [2]*grove
}

func plant(facets []facet) *grove {
	g := &grove{lo: facets[0].lo, hi: facets[0].hi}
	if len(facets) == 1 {
		g.leaf = &facets[0]
		return g
	}
	middle := func(f *facet, x int) float64 { return f.lo[x] + f.hi[x] }
	var axis int
	var widest, at float64
	for x := range 3 {
		lo, hi := math.Inf(1), math.Inf(-1)
		for i := range facets {
			lo, hi = min(lo, middle(&facets[i], x)), max(hi, middle(&facets[i], x))
		}
		if hi-lo > widest {
			axis, widest, at = x, hi-lo, (lo+hi)/2
		}
	}
	n := 0
	for i := range facets {
		if middle(&facets[i], axis) < at {
			facets[i], facets[n], n = facets[n], facets[i], n+1
		}
	}
	if n == 0 || n == len(facets) {
		n = len(facets) / 2
	}
	a, b := plant(facets[:n]), plant(facets[n:])
	g.halves = [2]*grove{a, b}
	for x := range 3 {
		g.lo[x], g.hi[x] = min(a.lo[x], b.lo[x]), max(a.hi[x], b.hi[x])
	}
	return g
}

// clash returns a facet of g that meets one of h, or nil.
func (g *grove) clash(h *grove) *facet {
	for x := range 3 {
		if g.lo[x] > h.hi[x] || h.lo[x] > g.hi[x] {
			return nil
		}
	}
	var pairs [3][2]*grove
	switch {
	case g.leaf != nil && h.leaf != nil:
		if g != h && g.leaf.meets(h.leaf) {
			return g.leaf
		}
	case g == h:
		pairs = [3][2]*grove{{g.halves[0], g.halves[0]}, {g.halves[1], g.halves[1]}, g.halves}
	case g.leaf != nil:
		pairs = [3][2]*grove{{h.halves[0], g}, {h.halves[1], g}}
	default:
		pairs = [3][2]*grove{{h, g.halves[0]}, {h, g.halves[1]}}
	}
	for i := 0; i < len(pairs) && pairs[i][0] != nil; i++ {
		if f := pairs[i][0].clash(pairs[i][1]); f != nil {
			return f
		}
	}
	return nil
}

// unclean returns a facet that has no area or meets another, or nil.
func unclean(vertices []r3.Vec, triangles [][3]uint32) *facet {
	facets := facetsOf(vertices, triangles)
	if i := slices.IndexFunc(facets, func(f facet) bool { return f.above() == nil }); i >= 0 {
		return &facets[i]
	}
	all := plant(facets)
	return all.clash(all)
}

func TestTheTestsFindCrossings(t *testing.T) {
	cube := meshtest.Cube(0, 2)
	with := func(a, b, c r3.Vec) meshtest.Shape {
		return cube.And(meshtest.Shape{Vertices: []r3.Vec{a, b, c}, Triangles: [][3]uint32{{0, 1, 2}}})
	}
	for name, c := range map[string]struct {
		shape meshtest.Shape
		clean bool
	}{
		"cube":            {cube, true},
		"torus":           {meshtest.Torus(40, 20), true},
		"cubes apart":     {cube.And(meshtest.Cube(2.001, 3)), true},
		"cubes overlap":   {cube.And(meshtest.Cube(1, 3)), false},
		"tip on a face":   {with(r3.Vec{X: 0.5, Y: 1, Z: 2}, r3.Vec{Z: 3}, r3.Vec{X: 1, Z: 3}), false},
		"flat in a face":  {with(r3.Vec{X: 1, Y: 0.2}, r3.Vec{X: 1.5, Y: 0.2}, r3.Vec{X: 1.5, Y: 0.5}), false},
		"folded on edge":  {with(r3.Vec{}, r3.Vec{X: 2}, r3.Vec{X: 1, Y: 0.5}), false},
		"out from corner": {with(r3.Vec{}, r3.Vec{X: 1, Y: 1, Z: 3}, r3.Vec{X: 1, Y: 0.5, Z: 1}), false},
		"no area":         {with(r3.Vec{X: 5}, r3.Vec{X: 6, Y: 1}, r3.Vec{X: 7, Y: 2}), false},
	} {
		if clean := unclean(c.shape.Vertices, c.shape.Triangles) == nil; clean != c.clean {
			t.Errorf("%s: clean is %v", name, clean)
		}
	}
}
