package main

import (
	"context"
	"sync"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// sizes measures one design, and closes its bodies at most once.
type sizes struct {
	*model.Design
	volumes func() (volumes, error)
}

// volumes are in mm³.
type volumes struct {
	material, cavity float64
	meshed           bool
}

func newSizes(ctx context.Context, d *model.Design) *sizes {
	return &sizes{d, sync.OnceValues(func() (v volumes, err error) {
		for _, p := range d.Parts {
			b, err := p.Body()
			if err != nil {
				return v, err
			}
			material, cavity, exact := b.Volume()
			if !exact {
				r, err := p.Mesh(ctx, d.Tolerance)
				if err != nil {
					return v, err
				}
				material, cavity, v.meshed = r.Volume, r.Capacity, true
			}
			v.material, v.cavity = v.material+material, v.cavity+cavity
		}
		return v, nil
	})}
}

// estimatedSizes takes each wall for its skin's area times its thickness, which needs no mesh.
func estimatedSizes(d *model.Design) *sizes {
	return &sizes{d, sync.OnceValues(func() (v volumes, err error) {
		for _, p := range d.Parts {
			filled := 0.0 // a slab has no inside
			if b, err := p.Filled().Body(); err == nil {
				filled, _, _ = b.Volume()
			}
			if p.Options.Wall == 0 {
				v.material += filled
				continue
			}
			wall := p.Options.Wall * surface.Area.Of(searchAccuracy, p.Placed()...).Value * d.Unit * d.Unit * d.Unit
			v.material, v.cavity = v.material+wall, v.cavity+max(filled-wall, 0)
		}
		return v, nil
	})}
}

func placedSkins(d *model.Design) (skins []surface.Surface) {
	for _, p := range d.Parts {
		skins = append(skins, p.Placed()...)
	}
	return skins
}

// extent returns the box round the parts, or with no parts, round the curves.
func extent(d *model.Design) vec.Box {
	skins := placedSkins(d)
	for i := 0; len(d.Parts) == 0 && i < len(d.Curves); i++ {
		skins = append(skins, wire{d.Curves[i]})
	}
	return vec.Box(surface.Bounds(skins...))
}

// wire is a curve as a surface with no width, so that it has bounds.
type wire struct{ curve model.Curve }

func (w wire) Pieces() (ns, nt int) { return w.curve.Curve.Pieces(), 1 }
func (w wire) Jet(i, _ int, s, _ float64, _ int) surface.Jet {
	return surface.Jet{P: w.curve.Curve.PieceJet(i, s, 0)[0]}
}

// corners returns the ends of every curve, and the corners of every tensor patch.
func corners(d *model.Design) (points []r3.Vec) {
	for _, c := range d.Curves {
		points = append(points, c.Curve.At(0), c.Curve.At(c.Curve.End()))
	}
	for _, p := range d.Parts {
		for i := 0; p.Builder == "tensor" && i < 4*len(p.Skin); i++ {
			points = append(points, p.Skin[i/4].Jet(0, 0, float64(i&1), float64(i>>1&1), 0).P)
		}
	}
	return points
}
