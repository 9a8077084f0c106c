package collide

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/exact"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// triangle is three points, and an axis along which they are not seen as a line.
type triangle struct {
	a, b, c r3.Vec
	axis    int
	turn    int // their orientation as so seen; 0 if they have no area
}

func newTriangle(a, b, c r3.Vec) triangle {
	t := triangle{a: a, b: b, c: c}
	for t.axis = range 3 {
		if t.turn = t.orient(a, b, c); t.turn != 0 {
			break
		}
	}
	return t
}

// Degenerate reports whether a, b and c lie exactly on one line.
func Degenerate(a, b, c r3.Vec) bool { return newTriangle(a, b, c).turn == 0 }

func (t *triangle) flat(p r3.Vec) r2.Vec {
	switch t.axis {
	case 0:
		return r2.Vec{X: p.Y, Y: p.Z}
	case 1:
		return r2.Vec{X: p.Z, Y: p.X}
	}
	return r2.Vec{X: p.X, Y: p.Y}
}

func (t *triangle) orient(a, b, c r3.Vec) int { return exact.Orient2(t.flat(a), t.flat(b), t.flat(c)) }

func (t *triangle) side(p r3.Vec) int { return exact.Orient3(t.a, t.b, t.c, p) }

// hit reports whether the segment pq has a point in the triangle or on its edges.
func (t *triangle) hit(p, q r3.Vec) bool {
	sp, sq := t.side(p), t.side(q)
	if sp*sq > 0 {
		return false
	}
	if sp != 0 || sq != 0 {
		i, j, k := exact.Orient3(p, q, t.a, t.b), exact.Orient3(p, q, t.b, t.c), exact.Orient3(p, q, t.c, t.a)
		return min(i, j, k) >= 0 || max(i, j, k) <= 0
	}
	// In one plane they are apart only if the line of some edge parts them.
	for _, e := range [3][2]r3.Vec{{t.a, t.b}, {t.b, t.c}, {t.c, t.a}} {
		if t.orient(e[0], e[1], p) == -t.turn && t.orient(e[0], e[1], q) == -t.turn {
			return false
		}
	}
	sum := t.orient(p, q, t.a) + t.orient(p, q, t.b) + t.orient(p, q, t.c)
	return sum != 3 && sum != -3
}

// sharedFirst reorders the corners of u and v so that both start with those
// they share, and returns how many those are.
func sharedFirst(u, v *[3]uint32) (n int) {
	for i := range 3 {
		if j := slices.Index(v[n:], u[i]); j >= 0 {
			u[n], u[i] = u[i], u[n]
			v[n], v[n+j] = v[n+j], v[n]
			n++
		}
	}
	return n
}

// meet decides exactly whether the triangles u and v are a pair.
func meet(vertices []r3.Vec, u, v [3]uint32) bool {
	shared := sharedFirst(&u, &v)
	s := newTriangle(vertices[u[0]], vertices[u[1]], vertices[u[2]])
	t := newTriangle(vertices[v[0]], vertices[v[1]], vertices[v[2]])
	switch {
	case s.turn == 0 || t.turn == 0:
		return false
	case shared == 3:
		return true
	case shared == 2:
		return s.orient(s.a, s.b, t.c) == s.turn && s.side(t.c) == 0
	case shared == 1:
		// A ray from the shared corner through both leaves one by its far edge.
		return s.hit(t.b, t.c) || t.hit(s.b, s.c)
	}
	return s.hit(t.a, t.b) || s.hit(t.b, t.c) || s.hit(t.c, t.a) || t.hit(s.a, s.b) || t.hit(s.b, s.c) || t.hit(s.c, s.a)
}

// Where returns a point at which the triangles u and v meet, for a message. If
// they lie in one plane, it may only be near.
func Where(vertices []r3.Vec, u, v [3]uint32) r3.Vec {
	shared := sharedFirst(&u, &v)
	best, least := vertices[u[0]], math.Inf(1)
	for range 2 {
		a, b, c := vertices[v[0]], vertices[v[1]], vertices[v[2]]
		n := vec.Normal(a, b, c)
		for _, i := range u[shared:] {
			for _, j := range u[shared:] {
				p, q := vertices[i], vertices[j]
				if hp, hq := r3.Dot(n, r3.Sub(p, a)), r3.Dot(n, r3.Sub(q, a)); hp*hq < 0 {
					p = vec.Lerp(p, q, hp/(hp-hq))
				}
				if d := vec.TriangleDist(p, a, b, c); d < least {
					best, least = p, d
				}
			}
		}
		u, v = v, u
	}
	return best
}
