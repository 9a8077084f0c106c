package curve

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Integral is a value found by quadrature, with an estimate of its error.
// The value is +Inf if the integral diverges.
type Integral struct{ Value, Error float64 }

// Diverges reports whether the integral has no finite value.
func (i Integral) Diverges() bool { return math.IsInf(i.Value, 0) }

// Energies depend on a curve's shape alone. They are summed over its smooth
// pieces, so a corner between two adds nothing.
type Energies struct {
	Length    Integral // of ds
	Bending   Integral // of k^2 ds, which diverges at a cusp
	Variation Integral // of (dk/ds)^2 ds
}

// ParametricEnergies depend on the pace of t too.
type ParametricEnergies struct {
	Stretch   Integral // of |f'|^2 dt
	Bending   Integral // of |f''|^2 dt, in general divergent for 0 < v <= 0.5
	Variation Integral // of |f'''|^2 dt, in general divergent for 0 < v <= 1.5 but v = 1
}

// Energies returns the curve's geometric energies, to about ten digits.
func (c Curve) Energies() Energies {
	var sum quad.Result
	for i := range c.pieces {
		p := &c.pieces[i]
		length := quad.Fixed(p.speed, 0, 1)
		if length == 0 {
			continue
		}
		q := quad.Improper{Relative: 1e-11, Depth: 26, Finite: [4]bool{true},
			Floor: quad.Values{0, 1e-14 / length, 1e-14 / (length * length * length)}}
		sum.Add(q.Line(func(u float64) quad.Values {
			j := p.jet(u, 3)
			speed := vec.Len(j[1])
			if speed == 0 || j.straight() {
				return quad.Values{speed}
			}
			k, rate := j.curvature(false)
			return quad.Values{speed, k * k * speed, rate * rate / speed}
		}))
	}
	return Energies{integral(sum, 0), integral(sum, 1), integral(sum, 2)}
}

// ParametricEnergies returns the curve's energies in t.
func (c Curve) ParametricEnergies() ParametricEnergies {
	var sum quad.Result
	for _, p := range c.pieces {
		if p.dx < 0 {
			p = p.between(p.to, p.from) // floats are densest at 0, so put the singular end there
		}
		span := p.t1 - p.t0
		p.t0, p.t1 = 0, span
		noise := 1e-18 * math.Pow(quad.Fixed(p.speed, 0, 1), 2)
		q := quad.Improper{Relative: 1e-11, Depth: 40, Floor: quad.Values{noise, noise, noise}}
		sum.Add(q.Line(func(x float64) quad.Values {
			d := p.derivatives(x * span)
			return quad.Values{span * r3.Norm2(d[1]), span * r3.Norm2(d[2]), span * r3.Norm2(d[3])}
		}))
	}
	return ParametricEnergies{integral(sum, 0), integral(sum, 1), integral(sum, 2)}
}

func integral(r quad.Result, i int) Integral { return Integral{r.Value[i], r.Error[i]} }

// Pace is a piece's regular parameter as a function of t.
type Pace struct {
	U, Rate, Acceleration float64 // u in [0, 1], du/dt and d2u/dt2
	Span                  float64 // how much of t the piece takes
}

// Pace returns the pace at a share, from 0 to 1, of a piece's range of t.
func (c Curve) Pace(piece int, share float64) Pace {
	p := &c.pieces[piece]
	x := powerRates(p.from+(p.to-p.from)*share, p.power, (p.to-p.from)/(p.t1-p.t0))
	return Pace{vec.Clamp((x[0]-p.x0)/p.dx, 0, 1), x[1] / p.dx, x[2] / p.dx, p.t1 - p.t0}
}
