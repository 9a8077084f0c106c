package wall

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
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
	lo, hi := around(x)
	if !b.shell.Forward(first) {
		lo, hi = hi, lo
	}
	under := brep.Ref{Face: first.Face / 2, Use: first.Use}
	from, _ := b.base.At(under, lo)
	to, _ := b.base.At(under, hi)
	axis = vec.Unit(vec.Reject(r3.Sub(to, from), p.dir))
	cross := r3.Cross(p.dir, q.dir)
	if angle = math.Atan2(r3.Dot(cross, axis), r3.Dot(p.dir, q.dir)); math.Abs(angle) > math.Pi-0.01 {
		// At a cusp only the faces' own bending tells a ridge from a groove.
		_, m := b.base.Inside(under, x, 0.02)
		_, n := b.base.Inside(brep.Ref{Face: second.Face / 2, Use: second.Use}, x, 0.02)
		if first.Face%2 != second.Face%2 {
			n = vec.Neg(n)
		}
		angle = math.Copysign(angle, r3.Dot(r3.Cross(m, n), axis))
	} else if vec.Len(cross) > 1e-6 {
		axis = r3.Scale(math.Copysign(1, angle), vec.Unit(cross))
	}
	return axis, angle
}

// sense returns 1 if a face of a layer lies out from the skin, and -1 for a lip that curves in from it.
func (b *builder) sense(r brep.Ref) float64 {
	if b.out.Distance[r.Face%2] == 0 {
		return -1
	}
	return 1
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
		if angle*b.sense(first) < 0 {
			out.dir, out.normal = vec.Lerp(p.dir, q.dir, y), turned(p.normal, 0.5)
			out.base = vec.AddScaled(vec.Lerp(p.at(), q.at(), y), -out.reach, out.dir)
			return out
		}
		out.dir = turned(p.dir, y)
		if l := b.plies[first.Face/2].lip; l != nil {
			uv := b.shell.Use(first).UV(x)
			return l.swung(first.Face%2, uv.X, uv.Y, out.dir, axis)
		}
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
		if len(refs) != 2 || !b.shell.Edges[e].Crease {
			continue
		}
		first, second := refs[0], refs[1]
		face, gap, bent := b.shell.Faces[first.Face], false, false
		for i := 0; i < len(stations); i += 2 {
			x := vec.Clamp(stations[i], 1e-3, 1-1e-3)
			p, q := b.on(first, x), b.on(second, x)
			if _, angle := b.turn(first, second, x, p, q); math.Abs(angle) > smooth && p.reach != 0 {
				bent, gap = true, gap || angle*b.sense(first) > 0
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
