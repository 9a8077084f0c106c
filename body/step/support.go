package step

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/spline"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// support is a surface or a curve that a point must lie on. It returns its
// point nearest to p, and its unit normals there; a surface's second is zero.
type support func(p r3.Vec) (foot r3.Vec, normals [2]r3.Vec)

func (s support) distance(p r3.Vec) float64 {
	foot, _ := s(p)
	return vec.Dist(foot, p)
}

func onPlane(plane vec.Plane) support {
	return func(p r3.Vec) (r3.Vec, [2]r3.Vec) { return plane.Project(p), [2]r3.Vec{plane.Normal} }
}

func onCylinder(origin, axis r3.Vec, radius float64) support {
	return func(p r3.Vec) (r3.Vec, [2]r3.Vec) {
		out := vec.Reject(r3.Sub(p, origin), axis)
		return vec.AddScaled(p, radius-vec.Len(out), vec.Unit(out)), [2]r3.Vec{vec.Unit(out)}
	}
}

// meet moves p onto all the supports by Gauss-Newton steps. The damping keeps
// it from sliding far along supports that are nearly tangent.
func meet(p r3.Vec, noise float64, supports ...support) r3.Vec {
	const damping = 1e-4
	for range 12 {
		m := vec.Scaling(r3.Vec{X: damping, Y: damping, Z: damping})
		var pull r3.Vec
		for _, s := range supports {
			foot, normals := s(p)
			for _, n := range normals {
				m.X, m.Y, m.Z = vec.AddScaled(m.X, n.X, n), vec.AddScaled(m.Y, n.Y, n), vec.AddScaled(m.Z, n.Z, n)
				pull = vec.AddScaled(pull, r3.Dot(n, r3.Sub(foot, p)), n)
			}
		}
		inverse := vec.Affine{X: r3.Cross(m.Y, m.Z), Y: r3.Cross(m.Z, m.X), Z: r3.Cross(m.X, m.Y)} // m is symmetric
		step := r3.Scale(1/m.Det(), inverse.Vector(pull))
		if p = r3.Add(p, step); vec.Len(step) < noise {
			break
		}
	}
	return p
}

// finder finds the parameters at which a surface comes nearest to a point. A
// curve is a surface that does not depend on v.
type finder struct {
	at func(u, v float64) r3.Vec
	// keeps tells the places that may be kept. The tail of a fold runs back
	// close along the rest, and must not draw points to it.
	keeps func(uv r2.Vec) bool
	seeds []seedGroup
}

type seed struct {
	uv r2.Vec
	p  r3.Vec
}

type seedGroup struct {
	box   vec.Box
	seeds []seed
}

func (f *finder) add(uv r2.Vec) {
	if !f.keeps(uv) {
		return
	}
	if len(f.seeds) == 0 || len(f.seeds[len(f.seeds)-1].seeds) == 64 {
		f.seeds = append(f.seeds, seedGroup{box: vec.Bounds()})
	}
	g, p := &f.seeds[len(f.seeds)-1], f.at(uv.X, uv.Y)
	g.box.Add(p)
	g.seeds = append(g.seeds, seed{uv, p})
}

func everywhere(r2.Vec) bool { return true }

func surfaceFinder(s *spline.Surface, keeps func(r2.Vec) bool) *finder {
	f := &finder{at: s.At, keeps: keeps}
	cells(s, func(middle r2.Vec, _, _, _, _ r3.Vec) { f.add(middle) })
	return f
}

func curveFinder(c *spline.Curve, keeps func(r2.Vec) bool) *finder {
	f := &finder{at: func(u, _ float64) r3.Vec { return c.At(u) }, keeps: keeps}
	xs := gridLines(c.Basis)
	for i, x := range xs[1:] {
		f.add(r2.Vec{X: (xs[i] + x) / 2})
	}
	return f
}

func (f *finder) slopes(uv r2.Vec) (du, dv r3.Vec) {
	const h = 1e-6
	u0, u1, v0, v1 := max(uv.X-h, 0), min(uv.X+h, 1), max(uv.Y-h, 0), min(uv.Y+h, 1)
	// At a pole the slopes are those just beside it.
	u, v := vec.Clamp(uv.X, h, 1-h), vec.Clamp(uv.Y, h, 1-h)
	return r3.Scale(1/(u1-u0), r3.Sub(f.at(u1, v), f.at(u0, v))), r3.Scale(1/(v1-v0), r3.Sub(f.at(u, v1), f.at(u, v0)))
}

// descend goes downhill from uv, and returns where it ends and how far that is from p.
func (f *finder) descend(p r3.Vec, uv r2.Vec) (r2.Vec, float64) {
	off := r3.Sub(p, f.at(uv.X, uv.Y))
	for range 30 {
		du, dv := f.slopes(uv)
		tiny := 1e-14 * (r3.Norm2(du) + r3.Norm2(dv))
		uu, both, vv, pu, pv := r3.Norm2(du)+tiny, r3.Dot(du, dv), r3.Norm2(dv)+tiny, r3.Dot(du, off), r3.Dot(dv, off)
		step := r2.Scale(1/(uu*vv-both*both), r2.Vec{X: vv*pu - both*pv, Y: uu*pv - both*pu})
		// On a border it can only slide.
		if uv.X <= 0 && step.X < 0 || uv.X >= 1 && step.X > 0 {
			step = r2.Vec{Y: pv / vv}
		} else if uv.Y <= 0 && step.Y < 0 || uv.Y >= 1 && step.Y > 0 {
			step = r2.Vec{X: pu / uu}
		}
		better := false
		for ; !better && r2.Norm2(step) > 1e-24 && vec.Finite(step.X, step.Y); step = r2.Scale(0.25, step) {
			next := r2.Vec{X: vec.Clamp(uv.X+step.X, 0, 1), Y: vec.Clamp(uv.Y+step.Y, 0, 1)}
			if d := r3.Sub(p, f.at(next.X, next.Y)); r3.Norm2(d) < r3.Norm2(off) && f.keeps(next) {
				uv, off, better = next, d, true
			}
		}
		if !better {
			break
		}
	}
	return uv, vec.Len(off)
}

// locator returns a search for points near the surface. It starts from its
// last answer, and trusts that if it leads to within reach.
func (f *finder) locator(reach float64) func(p r3.Vec) r2.Vec {
	var last *r2.Vec
	return func(p r3.Vec) r2.Vec {
		best, least := r2.Vec{}, math.Inf(1)
		if last != nil {
			best, least = f.descend(p, *last)
		}
		if least > reach {
			if uv, d := f.descend(p, f.nearestSeed(p)); d < least {
				best = uv
			}
		}
		last = &best
		return best
	}
}

func (f *finder) nearestSeed(p r3.Vec) (uv r2.Vec) {
	least := math.Inf(1)
	for _, g := range f.seeds {
		least = min(least, vec.Dist(p, g.seeds[0].p))
	}
	for _, g := range f.seeds {
		for i := 0; i < len(g.seeds) && g.box.Near(p, least); i++ {
			if d := vec.Dist(p, g.seeds[i].p); d <= least {
				uv, least = g.seeds[i].uv, d
			}
		}
	}
	return uv
}

// support returns the surface or curve as a support, for use on one core.
func (f *finder) support(reach float64) support {
	locate := f.locator(reach)
	return func(p r3.Vec) (foot r3.Vec, normals [2]r3.Vec) {
		uv := locate(p)
		if du, dv := f.slopes(uv); dv == (r3.Vec{}) {
			normals[0], normals[1] = vec.Across(vec.Unit(du))
		} else {
			normals[0] = vec.Unit(r3.Cross(du, dv))
		}
		return f.at(uv.X, uv.Y), normals
	}
}
