package viewer

import (
	"context"
	"math"
	"strconv"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh/printcheck"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// number is sent with seven digits, and as null where it is not finite.
type number float64

func (x number) MarshalJSON() ([]byte, error) {
	if !vec.Finite(float64(x)) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(x), 'g', 7, 64), nil
}

// figures are what the page shows of a build, in mm. One that is nil was not measured.
type figures struct {
	Size      *[3]number `json:"size,omitempty"`
	Triangles int        `json:"triangles,omitempty"`
	Volume    *number    `json:"volume,omitempty"`
	Capacity  *number    `json:"capacity,omitempty"`
	Area      *number    `json:"area,omitempty"`
	Bending   *number    `json:"bending,omitempty"`
	Willmore  *number    `json:"willmore,omitempty"`
	Gaussian  *number    `json:"gaussian,omitempty"`
	Mass      *number    `json:"mass,omitempty"`
	Overhang  *number    `json:"overhang,omitempty"`
	Wall      *number    `json:"wall,omitempty"`
}

func measured(x float64) *number { return new(number(x)) }

func (f *figures) setEnergies(area, bending, willmore, gaussian float64) {
	f.Area, f.Bending, f.Willmore, f.Gaussian = measured(area), measured(bending), measured(willmore), measured(gaussian)
}

// figures returns those that come at once. Its energies are sums over a coarse grid.
func (b *build) figures() (f figures) {
	if len(b.parts) == 0 {
		return f
	}
	box := b.bounds()
	size := r3.Sub(box.Max, box.Min)
	f.Size = &[3]number{number(size.X), number(size.Y), number(size.Z)}
	for _, m := range b.meshes() {
		f.Triangles += len(m.Triangles)
	}
	if b.design == nil {
		return f
	}
	var volume, capacity, area, bending, willmore, gaussian float64
	for _, p := range b.parts {
		volume, capacity = volume+p.volume, capacity+p.capacity
		if b.quality == fine {
			continue // check has the exact ones
		}
		g := p.samples()
		for k, c := range g.Curvatures {
			if dA := g.Areas[k]; vec.Finite(c.K1, c.K2) {
				area, bending = area+dA, bending+(c.K1*c.K1+c.K2*c.K2)*dA
				willmore, gaussian = willmore+c.Mean*c.Mean*dA, gaussian+c.Gaussian*dA
			}
		}
	}
	if f.Triangles > 0 {
		f.Volume, f.Capacity = measured(volume), measured(capacity)
	}
	if area > 0 {
		f.setEnergies(area, bending, willmore, gaussian)
	}
	return f
}

// checkup is the slower figures, as score and check give them.
type checkup struct {
	Figures  figures              `json:"figures"`
	Findings []printcheck.Finding `json:"findings"`
}

func (b *build) check(ctx context.Context) (checkup, error) {
	var c checkup
	var area, bending, willmore, gaussian float64
	for _, p := range b.parts {
		if err := ctx.Err(); err != nil {
			return c, err
		}
		if p.skin == nil {
			e := p.curvature()
			area, bending, willmore, gaussian = area+e.Area, bending+e.Bending, willmore+e.Willmore, gaussian+e.TotalGaussian
		} else {
			e := surface.Measure(p.skin...)
			area, bending, willmore, gaussian = area+e.Area.Value, bending+e.Bending.Value, willmore+e.Willmore.Value, gaussian+e.TotalGaussian.Value
		}
	}
	if math.Abs(gaussian) < 1e-9 {
		gaussian = 0
	}
	if len(b.parts) > 0 {
		c.Figures.setEnergies(area, bending, willmore, gaussian)
	}
	if b.meshes() == nil {
		return c, nil
	}
	printer := b.printer
	printer.Tolerance = b.tolerance
	r, err := printcheck.Check(ctx, printer, b.meshes()...)
	if err != nil {
		return c, err
	}
	f := &c.Figures
	c.Findings, f.Mass, f.Overhang, f.Wall = r.Findings, (*number)(r.Mass), measured(r.WorstOverhang), (*number)(r.ThinnestWall)
	if b.design == nil {
		if f.Volume = (*number)(r.Volume); r.Capacity != nil {
			f.Capacity = measured(1000 * *r.Capacity)
		}
	}
	return c, nil
}
