// Package place scales, turns and moves surfaces.
package place

import (
	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
)

// Surface returns sf under an affine map, with the same pieces and parameters.
func Surface(sf surface.Surface, by vec.Affine) surface.Surface {
	if by == vec.Identity {
		return sf
	}
	if l, ok := sf.(surface.Locator); ok {
		return located{placed{sf, by}, l}
	}
	return placed{sf, by}
}

type placed struct {
	surface.Surface
	by vec.Affine
}

// located is a placed surface that keeps its users' parameters.
type located struct {
	placed
	surface.Locator
}

func (p placed) Jet(i, j int, s, t float64, order int) surface.Jet {
	jet := p.Surface.Jet(i, j, s, t, order)
	p.move(&jet, order)
	return jet
}

func (p placed) Grid(dst []surface.Jet, i, j int, s, t []float64, order int) {
	surface.Grid(dst, p.Surface, i, j, s, t, order)
	for k := range len(s) * len(t) {
		p.move(&dst[k], order)
	}
}

func (p located) Pace(i, j int, x, y float64) (s, t curve.Pace) {
	return surface.PaceOf(p.Surface, i, j, x, y)
}

func (p placed) move(jet *surface.Jet, order int) {
	jet.P, jet.S, jet.T = p.by.Point(jet.P), p.by.Vector(jet.S), p.by.Vector(jet.T)
	if order > 1 {
		jet.SS, jet.ST, jet.TT = p.by.Vector(jet.SS), p.by.Vector(jet.ST), p.by.Vector(jet.TT)
	}
}
