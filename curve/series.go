package curve

import (
	"math"
	"sort"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

const seriesDegree = 20

// series is a Chebyshev series on [a, b].
type series struct {
	a, b  float64
	terms [len(Jet{})][]r3.Vec // coefficients of each derivative
}

// cosines[k] is the cosine of k steps of pi/seriesDegree.
var cosines = func() (cos [2 * seriesDegree]float64) {
	for k := range cos {
		cos[k] = math.Cos(math.Pi * float64(k) / seriesDegree)
	}
	return cos
}()

// nodal is a function's values at the Chebyshev points of [a, b].
type nodal struct {
	a, b   float64
	values [seriesDegree + 1]r3.Vec
}

func newNodal(g func(float64) r3.Vec, a, b float64) nodal {
	n := nodal{a: a, b: b}
	for k := range n.values {
		x := (1 + cosines[k]) / 2
		n.values[k] = g(a*(1-x) + b*x)
	}
	return n
}

// term returns coefficient i of the series that interpolates the values.
func (n *nodal) term(i int) (c r3.Vec) {
	for k, p := range n.values {
		weight := 2.0 / seriesDegree
		if k == 0 || k == seriesDegree {
			weight /= 2
		}
		c = vec.AddScaled(c, weight*cosines[i*k%len(cosines)], p)
	}
	if i == 0 || i == seriesDegree {
		return r3.Scale(0.5, c)
	}
	return c
}

// matches reports whether that series is within tol of the function, judging by its last terms.
func (n *nodal) matches(tol float64) bool {
	// Rounding in t shows up in the function in proportion to its slope.
	tol += 4e-16 * vec.Len(n.term(1)) / (n.b - n.a)
	return max(vec.Len(n.term(seriesDegree)), vec.Len(n.term(seriesDegree-1)), vec.Len(n.term(seriesDegree-2))) <= tol
}

// series returns that series and its derivatives, without the terms that are only noise.
func (n *nodal) series(noise float64) series {
	s, c := series{a: n.a, b: n.b}, make([]r3.Vec, len(n.values))
	for i := range c {
		c[i] = n.term(i)
	}
	for len(c) > 2 && vec.Len(c[len(c)-1]) < noise {
		c = c[:len(c)-1]
	}
	for d := range s.terms {
		s.terms[d] = c
		// c'_{k-1} = c'_{k+1} + 2 k c_k, with the constant term halved.
		next := make([]r3.Vec, len(c)+1)
		for k := len(c) - 1; k >= 1; k-- {
			next[k-1] = vec.AddScaled(next[k+1], 4*float64(k)/(s.b-s.a), c[k])
		}
		next[0] = r3.Scale(0.5, next[0])
		c = next[:max(len(c)-1, 1)]
	}
	return s
}

// fill sums the series by Clenshaw's recurrence.
func (s *series) fill(j *Jet, x float64, order int) {
	y := (2*x - s.a - s.b) / (s.b - s.a)
	for d := 0; d <= order; d++ {
		var b1, b2 r3.Vec
		c := s.terms[d]
		for k := len(c) - 1; k >= 1; k-- {
			b1, b2 = vec.AddScaled(r3.Sub(c[k], b2), 2*y, b1), b1
		}
		j[d] = vec.AddScaled(r3.Sub(c[0], b2), y, b1)
	}
}

// slope returns the first derivative at x.
func (s *series) slope(x float64) r3.Vec {
	var j Jet
	s.fill(&j, x, 1)
	return j[1]
}

// seriesChain is series laid end to end over [0, 1].
type seriesChain []series

func (c seriesChain) jet(x float64, order int) (j Jet) {
	c.fill(&j, x, order)
	return j
}

func (c seriesChain) fill(j *Jet, x float64, order int) {
	c[sort.Search(len(c)-1, func(i int) bool { return x < c[i].b })].fill(j, x, order)
}

func (c seriesChain) mapped(m vec.Affine) shape { return &placed{c, m} }

// placed is a chain under a map. A chain can be megabytes long, so its copies share it.
type placed struct {
	chain seriesChain
	by    vec.Affine
}

func (p *placed) jet(x float64, order int) (j Jet) {
	p.fill(&j, x, order)
	return j
}

func (p *placed) fill(j *Jet, x float64, order int) {
	p.chain.fill(j, x, order)
	by := &p.by // Affine's methods would copy it at every point
	for d := range order + 1 {
		j[d] = vec.AddScaled(vec.Mix(j[d].X, by.X, j[d].Y, by.Y), j[d].Z, by.Z)
	}
	j[0] = r3.Add(by.Origin, j[0])
}

func (p *placed) mapped(m vec.Affine) shape { return &placed{p.chain, p.by.Then(m)} }
