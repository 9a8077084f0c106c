package surface

import (
	"math"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Energies depend on a surface's shape alone. They are summed over its smooth
// pieces, so a crease between two adds nothing.
type Energies struct {
	Area          curve.Integral // of dA, the stretch energy
	Bending       curve.Integral // of (k1^2 + k2^2) dA, which diverges at a cone's tip
	Willmore      curve.Integral // of H^2 dA
	TotalGaussian curve.Integral // of K dA
}

// piece is one piece of a skin.
type piece struct {
	Surface
	index, i, j int
}

func piecesOf(skin []Surface) (all []piece) {
	for index, sf := range skin {
		ns, nt := sf.Pieces()
		for i := range ns {
			for j := range nt {
				all = append(all, piece{sf, index, i, j})
			}
		}
	}
	return all
}

// total adds up the integrals over all pieces, in their order.
func total(skin []Surface, over func(piece) quad.Result) (integrals [4]curve.Integral) {
	pieces := piecesOf(skin)
	results := make([]quad.Result, len(pieces))
	parallel.Each(len(pieces), func(k int) { results[k] = over(pieces[k]) })
	var sum quad.Result
	for _, r := range results {
		sum.Add(r)
	}
	for c := range integrals {
		integrals[c] = curve.Integral{Value: sum.Value[c], Error: sum.Error[c]}
	}
	return integrals
}

// Energy names one of the energies.
type Energy int

// The fields of Energies, and then of ParametricEnergies.
const (
	Area Energy = iota
	Bending
	Willmore
	TotalGaussian
	ParametricStretch
	ParametricBending
)

// Of returns this energy alone, with an estimated relative error of at most
// tol. An optimiser gains much by asking for no more than it needs.
func (e Energy) Of(tol float64, skin ...Surface) curve.Integral {
	if e < Area || e > ParametricBending {
		return curve.Integral{Value: math.NaN()}
	}
	over, index := piece.geometric, int(e)
	if e >= ParametricStretch {
		over, index = piece.parametric, int(e-ParametricStretch)
	}
	// An infinite floor is never worth a halving.
	floor := quad.Values{math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1)}
	floor[index] = 0
	return total(skin, func(p piece) quad.Result { return over(p, max(tol, 1e-12), floor) })[index]
}

// fullAccuracy is the relative error of Measure and MeasureParametric.
const fullAccuracy = 1e-9

// Measure returns the energies of a skin, to about nine digits.
func Measure(skin ...Surface) Energies {
	e := total(skin, func(p piece) quad.Result { return p.geometric(fullAccuracy, quad.Values{}) })
	return Energies{e[0], e[1], e[2], e[3]}
}

func (p piece) geometric(tol float64, floor quad.Values) quad.Result {
	for c := 1; c < len(floor); c++ {
		floor[c] += 1e-11 // these have no unit
	}
	q := quad.Improper{Relative: tol, Depth: 24, Floor: floor, Finite: [4]bool{Area: true, TotalGaussian: true}}
	return p.integrate(q, func(s, t float64) quad.Values {
		jet := p.Jet(p.i, p.j, s, t, 2)
		c, area := jet.curvature()
		if area == 0 {
			return quad.Values{}
		}
		return quad.Values{area, (c.K1*c.K1 + c.K2*c.K2) * area, c.Mean * c.Mean * area, c.Gaussian * area}
	})
}

// integrate takes one meridian for all of a surface of revolution.
func (p piece) integrate(q quad.Improper, at func(s, t float64) quad.Values) quad.Result {
	if r, ok := p.Surface.(Revolver); ok {
		if _, ok := r.Revolution(); ok {
			return q.Line(func(s float64) quad.Values { return at(s, 0.5) })
		}
	}
	return q.Square(at)
}

// Pacer is a Locator that also knows how fast its regular parameters run.
type Pacer interface {
	// Pace returns the pace in each direction, at the shares x and y, each in
	// (0, 1), of piece (i, j)'s ranges of s and t.
	Pace(i, j int, x, y float64) (s, t curve.Pace)
}

// PaceOf does what Pacer describes for any surface.
func PaceOf(sf Surface, i, j int, x, y float64) (s, t curve.Pace) {
	if p, ok := sf.(Pacer); ok {
		return p.Pace(i, j, x, y)
	}
	return curve.Pace{U: x, Rate: 1, Span: 1}, curve.Pace{U: y, Rate: 1, Span: 1}
}

// ParametricEnergies are taken in the users' parameters s and t.
type ParametricEnergies struct {
	Stretch curve.Integral // of |S_s|^2 + |S_t|^2
	// Bending is the integral of |S_ss|^2 + 2 |S_st|^2 + |S_tt|^2. In general
	// it diverges for 0 < v <= 0.5.
	Bending curve.Integral
}

// MeasureParametric returns the parametric energies of a skin.
func MeasureParametric(skin ...Surface) ParametricEnergies {
	e := total(skin, func(p piece) quad.Result { return p.parametric(fullAccuracy, quad.Values{}) })
	return ParametricEnergies{e[0], e[1]}
}

func (p piece) parametric(tol float64, floor quad.Values) quad.Result {
	mid := p.Jet(p.i, p.j, 0.4, 0.6, 1)
	for c := range floor {
		floor[c] += 1e-14 * (r3.Norm2(mid.S) + r3.Norm2(mid.T))
	}
	q := quad.Improper{Relative: tol, Depth: 32, Floor: floor}
	return p.integrate(q, func(x, y float64) quad.Values {
		s, t := PaceOf(p.Surface, p.i, p.j, x, y)
		j := p.Jet(p.i, p.j, s.U, t.U, 2)
		ss, tt := vec.Mix(s.Rate*s.Rate, j.SS, s.Acceleration, j.S), vec.Mix(t.Rate*t.Rate, j.TT, t.Acceleration, j.T)
		stretch := s.Rate*s.Rate*r3.Norm2(j.S) + t.Rate*t.Rate*r3.Norm2(j.T)
		bending := r3.Norm2(ss) + 2*r3.Norm2(r3.Scale(s.Rate*t.Rate, j.ST)) + r3.Norm2(tt)
		return quad.Values{stretch * s.Span * t.Span, bending * s.Span * t.Span}
	})
}
