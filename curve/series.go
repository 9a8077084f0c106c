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

// newSeries interpolates g at Chebyshev points. Tail estimates its error.
func newSeries(g func(float64) r3.Vec, a, b float64) (s series, tail float64) {
	const n = seriesDegree
	var cos [2 * n]float64
	for k := range cos {
		cos[k] = math.Cos(math.Pi * float64(k) / n)
	}
	c := make([]r3.Vec, n+1)
	for k := 0; k <= n; k++ {
		x := (1 + cos[k]) / 2
		p, weight := g(a*(1-x)+b*x), 2.0/n
		if k == 0 || k == n {
			weight /= 2
		}
		for i := range c {
			c[i] = vec.AddScaled(c[i], weight*cos[i*k%(2*n)], p)
		}
	}
	c[0], c[n] = r3.Scale(0.5, c[0]), r3.Scale(0.5, c[n])
	s = series{a: a, b: b}
	s.terms[0] = c
	return s, max(vec.Len(c[n]), vec.Len(c[n-1]), vec.Len(c[n-2]))
}

// trimmed drops the terms that are only noise, and derives the rest.
func (s series) trimmed(noise float64) series {
	c := s.terms[0]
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

// jet sums the series by Clenshaw's recurrence.
func (s *series) jet(x float64, order int) (j Jet) {
	y := (2*x - s.a - s.b) / (s.b - s.a)
	for d := 0; d <= order; d++ {
		var b1, b2 r3.Vec
		c := s.terms[d]
		for k := len(c) - 1; k >= 1; k-- {
			b1, b2 = vec.AddScaled(r3.Sub(c[k], b2), 2*y, b1), b1
		}
		j[d] = vec.AddScaled(r3.Sub(c[0], b2), y, b1)
	}
	return j
}

// seriesChain is series laid end to end over [0, 1].
type seriesChain []series

func (c seriesChain) jet(x float64, order int) Jet {
	return c[sort.Search(len(c)-1, func(i int) bool { return x < c[i].b })].jet(x, order)
}

func (c seriesChain) mapped(m vec.Affine) shape {
	linear := m
	linear.Origin = r3.Vec{}
	out := make(seriesChain, len(c))
	for i, s := range c {
		for d := range s.terms {
			s.terms[d] = linear.Points(s.terms[d])
		}
		s.terms[0][0] = r3.Add(s.terms[0][0], m.Origin)
		out[i] = s
	}
	return out
}
