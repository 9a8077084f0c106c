package wall

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// smooth is the angle in radians below which offsets share their edge. That
// puts one of them out by under 1e-5 of the wall.
const smooth = 0.004

// on returns the point of a layer's face at its edge's parameter x.
func (b *builder) on(r brep.Ref, x float64) point {
	uv := b.shell.Use(r).UV(x)
	return b.coats[r.Face](uv.X, uv.Y)
}

// turn returns the direction of the crease between two faces, and the angle
// about it from one to the other. The angle is positive on a ridge.
func (b *builder) turn(first, second brep.Ref, x float64, p, q point) (axis r3.Vec, angle float64) {
	// A face of the extended skin has the crease's direction, which a lip's base has not.
	lo, hi := around(x)
	if !b.shell.Forward(first) {
		lo, hi = hi, lo
	}
	axis = vec.Unit(vec.Reject(r3.Sub(b.on(first, hi).base, b.on(first, lo).base), p.dir))
	cross := r3.Cross(p.dir, q.dir)
	if angle = math.Atan2(r3.Dot(cross, axis), r3.Dot(p.dir, q.dir)); math.Abs(angle) > math.Pi-0.01 {
		// At a cusp only the faces' own bending tells a ridge from a groove.
		_, m := b.shell.Inside(first, x, 0.02)
		_, n := b.shell.Inside(second, x, 0.02)
		angle = math.Copysign(angle, r3.Dot(r3.Cross(m, n), axis))
	} else if vec.Len(cross) > 1e-6 {
		axis = r3.Scale(math.Copysign(1, angle), vec.Unit(cross))
	}
	return axis, angle
}

// fan returns the face between the offsets of a crease: an arc where they leave
// a gap, and a chord where they overlap.
func (b *builder) fan(first, second brep.Ref) coat {
	return func(x, y float64) point {
		p, q := b.on(first, x), b.on(second, x)
		axis, angle := b.turn(first, second, x, p, q)
		turned := func(v r3.Vec, share float64) r3.Vec {
			sin, cos := math.Sincos(share * angle)
			return r3.Add(r3.Scale(r3.Dot(v, axis)*(1-cos), axis), vec.Mix(cos, v, sin, r3.Cross(axis, v)))
		}
		out := point{base: vec.Lerp(p.base, q.base, y), reach: p.reach + y*(q.reach-p.reach)}
		if angle*(p.reach+q.reach) < 0 {
			out.dir, out.normal = vec.Lerp(p.dir, q.dir, y), turned(p.normal, 0.5)
			return out
		}
		out.dir = turned(p.dir, y)
		out.normal = vec.Unit(vec.Lerp(turned(p.normal, y), turned(q.normal, y-1), y))
		return out
	}
}

// fans opens each crease of the layers with a fan. It returns the new edges
// that lie round single points of the skin: the fans' ends, and cones' tips.
func (b *builder) fans() map[int]bool {
	rounds := map[int]bool{}
	// edge returns a new edge for a side, unless the side is a single point.
	edge := func(at func(x float64) point) int {
		a := at(0)
		if !slices.ContainsFunc([]float64{0.3, 0.6, 1}, func(x float64) bool { return vec.Dist(a.at(), at(x).at()) > smooth*math.Abs(a.reach)+4*b.skin.Slack }) {
			return brep.Collapsed
		}
		e := b.shell.NewEdge(false)
		rounds[e] = true
		return e
	}
	users := b.shell.Users()
	for f := range 2 * len(b.base.Faces) {
		for k, use := range b.shell.Faces[f].Uses {
			if r := (brep.Ref{Face: f, Use: k}); use.Edge == brep.Collapsed {
				b.shell.Use(r).Edge = edge(func(x float64) point { return b.on(r, x) })
			}
		}
	}
	for e, refs := range users[:2*len(b.base.Edges)] {
		if len(refs) != 2 || !b.shell.Edges[e].Crease || b.shell.Faces[refs[1].Face].Role == brep.Skirt {
			continue
		}
		first, second := refs[0], refs[1]
		face, gap, bent := b.shell.Faces[first.Face], false, false
		for i := 0; i < len(stations); i += 2 {
			x := vec.Clamp(stations[i], 1e-3, 1-1e-3)
			p, q := b.on(first, x), b.on(second, x)
			if _, angle := b.turn(first, second, x, p, q); math.Abs(angle) > smooth && p.reach != 0 {
				bent, gap = true, gap || angle*p.reach > 0
			}
		}
		if !bent {
			continue
		}
		if !gap {
			face.Role = brep.Bridge
		}
		c, far := b.fan(first, second), b.shell.NewEdge(false)
		b.shell.Edges[e].Crease, b.shell.Edges[far].Pace, b.shell.Use(second).Edge = false, b.shell.Edges[e].Pace, far
		var sides [2]int
		for end := range sides {
			sides[end] = edge(func(y float64) point { return c(float64(end), y) })
		}
		face.At = c.patch
		strip(&b.shell, first, face, sides, far)
		b.coats = append(b.coats, c)
	}
	return rounds
}

// corners closes the holes that the edges in rounds leave at points of the skin.
func (b *builder) corners(rounds map[int]bool) error {
	for _, loop := range b.shell.Rims() {
		round := func(r brep.Ref) bool { return rounds[b.shell.Use(r).Edge] }
		past := func(r brep.Ref) bool { e := b.shell.Use(r).Edge; return e < 2*len(b.base.Edges) && b.capped[e/2] }
		switch i := slices.IndexFunc(loop, round); {
		case i < 0 || slices.ContainsFunc(loop, past):
		case slices.ContainsFunc(loop, func(r brep.Ref) bool { return !round(r) }):
			return b.noSkirt(b.on(loop[i], 0).base, "a crease or a point")
		case len(loop) == 2 && b.merge(loop[0], loop[1]):
		default:
			b.dome(loop)
		}
	}
	return nil
}

// merge gives two sides that lie on each other one edge, as where a crease runs straight on.
func (b *builder) merge(first, second brep.Ref) bool {
	opposite := b.shell.Forward(first) == b.shell.Forward(second)
	for _, x := range [...]float64{0.3, 0.5} {
		y := x
		if opposite {
			y = 1 - x
		}
		if p := b.on(first, x); vec.Dist(p.at(), b.on(second, y).at()) > smooth*math.Abs(p.reach)+4*b.skin.Slack {
			return false
		}
	}
	use := b.shell.Use(second)
	use.Edge, use.Reversed = b.shell.Use(first).Edge, use.Reversed != opposite
	return true
}

// dome fills a loop round a point of the skin with part of a sphere.
func (b *builder) dome(loop []brep.Ref) {
	var sum r3.Vec
	for _, r := range loop {
		for x := 1. / 32; x < 1; x += 1. / 16 {
			sum = vec.AddScaled(sum, vec.Dist(b.on(r, x-1./32).dir, b.on(r, x+1./32).dir), b.on(r, x).dir)
		}
	}
	top := vec.Unit(sum)
	first := b.shell.NewEdge(false)
	before := first
	for i, r := range loop {
		after := first
		if i+1 < len(loop) {
			after = b.shell.NewEdge(false)
		}
		var c coat = func(x, y float64) point {
			p := b.on(r, x)
			if length := vec.Len(p.dir); length < 1-1e-9 {
				// Beside a chord the sphere is flattened to meet it.
				n := vec.Slerp(vec.Unit(vec.AddScaled(p.dir, 1e-3, top)), top, y)
				return point{p.base, vec.AddScaled(r3.Scale(length+y*(1-length), n), 1-y, vec.Mix(1, p.dir, -length, vec.Unit(vec.AddScaled(p.dir, 1e-3, top)))), p.reach, n}
			}
			n := vec.Slerp(p.dir, top, y)
			return point{p.base, n, p.reach, n}
		}
		sides := [2]int{before, after}
		if !b.shell.Forward(r) {
			sides = [2]int{after, before}
		}
		face := b.shell.Faces[r.Face]
		face.At = c.patch
		strip(&b.shell, r, face, sides, brep.Collapsed)
		b.coats, before = append(b.coats, c), after
	}
}

func (b *builder) noSkirt(at r3.Vec, what string) error {
	return fault.At("wall", "a wall of %g mm cannot be finished at %s, where %s reaches a rim that cannot be cut flat", b.Thickness, vec.Format(at), what)
}
