// Package lathe works out bodies of revolution in the half-plane of their
// profile, where caps, walls and volume are exact. A point's X is its radius
// and its Y is its height.
package lathe

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Point is a point of a span.
type Point struct {
	P, Tangent r3.Vec
	// Speed is the length, and Turn the angle to the left, per unit of the
	// parameter. Speed is negative where an offset runs backward.
	Speed, Turn float64
}

// Normal returns the unit normal, which points out of the material.
func (p Point) Normal() r3.Vec { return r3.Vec{X: p.Tangent.Y, Y: -p.Tangent.X} }

// Span is a smooth stretch of a section's outline, with material on its left.
type Span struct {
	at       func(x float64) Point
	from, to float64
	bridge   bool // it only connects offsets that overlap, and is never part of a body
}

// At returns the point at x in [0, 1].
func (s Span) At(x float64) Point {
	p := s.at(s.from*(1-x) + s.to*x)
	p.Speed, p.Turn = p.Speed*math.Abs(s.to-s.from), p.Turn*(s.to-s.from)
	if s.to < s.from {
		p.Tangent = vec.Neg(p.Tangent)
	}
	return p
}

// Position returns the place of the point at x.
func (s Span) Position(x float64) r3.Vec { return s.At(x).P }

func (s Span) between(a, b float64) Span {
	s.from, s.to = s.from*(1-a)+s.to*a, s.from*(1-b)+s.to*b
	return s
}

// offset returns the span moved into the material by depth.
func (s Span) offset(depth float64) Span {
	return Span{to: 1, at: func(x float64) Point {
		p := s.At(x)
		p.P, p.Speed = vec.AddScaled(p.P, -depth, p.Normal()), p.Speed-depth*p.Turn
		return p
	}}
}

func pieceSpan(c curve.Curve, i int) Span {
	return Span{to: 1, at: func(x float64) Point {
		j := c.PieceJet(i, x, 2)
		speed := vec.Len(j[1])
		if speed <= 1e-9*vec.Len(j[2]) {
			return Point{P: j[0], Tangent: c.Tangent(i, x)}
		}
		return Point{j[0], r3.Scale(1/speed, j[1]), speed, r3.Cross(j[1], j[2]).Z / (speed * speed)}
	}}
}

func line(a, b r3.Vec) Span {
	tangent, length := vec.Unit(r3.Sub(b, a)), vec.Dist(a, b)
	return Span{to: 1, at: func(x float64) Point { return Point{P: vec.Lerp(a, b, x), Tangent: tangent, Speed: length} }}
}

// pivot stays at p while its tangent turns left by an angle. Its offset is an arc.
func pivot(p, tangent r3.Vec, angle float64) Span {
	left := r3.Cross(vec.Z, tangent)
	return Span{to: 1, at: func(x float64) Point {
		sin, cos := math.Sincos(angle * x)
		return Point{P: p, Tangent: vec.Mix(cos, tangent, sin, left), Turn: angle}
	}}
}

// Path is spans end to end.
type Path []Span

// First returns the path's first point.
func (p Path) First() Point { return p[0].At(0) }

// Last returns the path's last point.
func (p Path) Last() Point { return p[len(p)-1].At(1) }

func (p Path) reversed() Path {
	out := make(Path, len(p))
	for i, s := range p {
		out[len(p)-1-i] = s.between(1, 0)
	}
	return out
}

// from returns the path from x on span i.
func (p Path) from(i int, x float64) Path {
	if x >= 1-1e-12 {
		return p[i+1:]
	}
	return slices.Concat(Path{p[i].between(x, 1)}, p[i+1:])
}

// volume returns what a full turn of the path sweeps out, by int pi r^2 dz.
// Level lines and the axis add nothing, so the path need not be closed.
func (p Path) volume() float64 {
	sum := 0.0
	for _, s := range p {
		f := func(x float64) float64 { q := s.At(x); return math.Pi * q.P.X * q.P.X * q.Speed * q.Tangent.Y }
		scale := quad.Fixed(func(x float64) float64 { q := s.At(x); return q.P.X * q.P.X * math.Abs(q.Speed) }, 0, 1)
		sum += quad.Adaptive(f, 0, 1, 1e-12*scale)
	}
	return sum
}

// flatten returns points whose chords stay within tol of the path.
func (p Path) flatten(tol float64) polyline.Chain {
	var chain polyline.Chain
	for i, s := range p {
		for _, n := range polyline.Follow(s.Position, tol)[min(i, 1):] {
			chain = append(chain, n.P)
		}
	}
	return chain
}

// nearest returns the span and the place on it that come closest to q.
func (p Path) nearest(q r3.Vec) (span int, x float64) {
	least := math.Inf(1)
	for i, s := range p {
		at := quad.Minimum(func(x float64) float64 { return vec.Dist(s.Position(x), q) }, 0, 1, 256)
		if d := vec.Dist(s.Position(at), q); d < least {
			span, x, least = i, at, d
		}
	}
	return span, x
}
