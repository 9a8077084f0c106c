package body

import (
	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

func (o Options) placement() vec.Affine {
	m := vec.Identity
	if o.Scale != (r3.Vec{}) {
		m = vec.Scaling(o.Scale)
	}
	return m.Then(vec.Rotation(o.Rotate)).Then(vec.Translation(o.Translate))
}

// placed is a surface under an affine map.
type placed struct {
	surface.Surface
	by vec.Affine
}

// located is a placed surface that keeps its users' parameters.
type located struct {
	placed
	surface.Locator
}

func place(sf surface.Surface, by vec.Affine) surface.Surface {
	if by == vec.Identity {
		return sf
	}
	if l, ok := sf.(surface.Locator); ok {
		return located{placed{sf, by}, l}
	}
	return placed{sf, by}
}

func (p placed) Jet(i, j int, s, t float64, order int) surface.Jet {
	jet := p.Surface.Jet(i, j, s, t, order)
	jet.P, jet.S, jet.T = p.by.Point(jet.P), p.by.Vector(jet.S), p.by.Vector(jet.T)
	if order > 1 {
		jet.SS, jet.ST, jet.TT = p.by.Vector(jet.SS), p.by.Vector(jet.ST), p.by.Vector(jet.TT)
	}
	return jet
}

// Pace implements surface.Pacer.
func (p placed) Pace(i, j int, x, y float64) (s, t curve.Pace) {
	return surface.PaceOf(p.Surface, i, j, x, y)
}
