// Package surface defines what every builder makes: a grid of smooth pieces
// with derivatives. Normals and curvature follow from those for any builder.
package surface

import (
	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Surface is a grid of smooth pieces that meet along their edges.
//
// By convention s runs along a body from its start to its end, and t round
// it. A surface need not say which edges are creases, wrap round or collapse
// to a point: package body reads that off the edge curves.
// Implementations must be safe for concurrent use.
type Surface interface {
	// Pieces returns the number of pieces along s and along t.
	Pieces() (ns, nt int)
	// Jet evaluates piece (i, j) at the regular parameters s and t, each in
	// [0, 1], with derivatives up to order (at most 2).
	Jet(i, j int, s, t float64, order int) Jet
}

// Jet is a point of a surface with its partial derivatives.
type Jet struct{ P, S, T, SS, ST, TT r3.Vec }

// Locator is a Surface whose users' parameters, those of the papers, are not
// its regular ones.
type Locator interface {
	// Regular converts parameters to regular ones, which run from 0 to the
	// number of pieces.
	Regular(s, t float64) (u, v float64)
	// End returns the values at which s and t end.
	End() (s, t float64)
}

// Revolver is a Surface that may be a surface of revolution, whose wall can
// be found exactly in a plane and which meshes quickly in rings.
type Revolver interface {
	Revolution() (r Revolution, ok bool)
}

// Revolution is a profile turned about an axis through the origin. The
// profile's point (r, z) starts at r X + z Z and turns toward Y.
type Revolution struct {
	Profile curve.Curve // flat, with r >= 0
	Angle   float64     // degrees, above 0 and at most 360
	X, Y, Z r3.Vec      // perpendicular unit vectors
}

// Normal returns the point of piece (i, j) at (s, t) and its unit normal, on
// the side of S_s x S_t. Where an edge collapses to a pole or a curve comes to
// rest, the normal is the limit from inside the piece. It is zero if the
// piece has no area.
func Normal(sf Surface, i, j int, s, t float64) (p, n r3.Vec) {
	jet := sf.Jet(i, j, s, t, 1)
	p = jet.P
	for step := 1e-7; step < 0.5; step *= 20 {
		n = r3.Cross(jet.S, jet.T)
		if n2, size := r3.Dot(n, n), r3.Dot(jet.S, jet.S)+r3.Dot(jet.T, jet.T); n2 > 1e-19*size*size && size > 1e-22*r3.Dot(p, p) {
			return p, vec.Unit(n)
		}
		// Step off the edge only, so that a cone's normal keeps its direction.
		u, v := vec.Clamp(s, step, 1-step), vec.Clamp(t, step, 1-step)
		if u == s && v == t {
			u, v = s+step*(0.5-s)+step/8, t+step*(0.5-t)+step/8
		}
		jet = sf.Jet(i, j, u, v, 1)
	}
	return p, r3.Vec{}
}

// Locate returns the piece and the place in it for the users' parameters s
// and t, which are clamped to the surface.
func Locate(sf Surface, s, t float64) (i, j int, u, v float64) {
	if l, ok := sf.(Locator); ok {
		s, t = l.Regular(s, t)
	}
	ns, nt := sf.Pieces()
	s, t = vec.Clamp(s, 0, float64(ns)), vec.Clamp(t, 0, float64(nt))
	i, j = min(max(int(s), 0), ns-1), min(max(int(t), 0), nt-1)
	return i, j, s - float64(i), t - float64(j)
}

// At returns the point at the users' parameters s and t.
func At(sf Surface, s, t float64) r3.Vec {
	i, j, u, v := Locate(sf, s, t)
	return sf.Jet(i, j, u, v, 0).P
}
