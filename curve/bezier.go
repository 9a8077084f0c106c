package curve

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// bezier is a classical Bézier curve.
type bezier struct {
	points []r3.Vec
	// terms[d] holds the control points of derivative d times their binomials.
	terms [len(Jet{})][]r3.Vec
}

func newBezier(points []r3.Vec) *bezier {
	b := &bezier{points: points}
	p := append(make([]r3.Vec, 0, 8), points...)
	// All terms share one allocation, as a curve may have 100,000 segments.
	orders := min(len(b.terms), len(p))
	free := make([]r3.Vec, orders*len(p)-orders*(orders-1)/2)
	for d := range orders {
		n := len(p) - 1
		b.terms[d], free = free[:n+1], free[n+1:]
		for i := range p {
			b.terms[d][i] = r3.Scale(binomial(n, i), p[i])
		}
		for i := range n {
			p[i] = r3.Scale(float64(n), r3.Sub(p[i+1], p[i]))
		}
		p = p[:n]
	}
	return b
}

func (b *bezier) jet(x float64, order int) (j Jet) {
	b.fill(&j, x, order)
	return j
}

// fill uses Horner's rule in the Bernstein basis: linear in the degree, exact
// at both ends, and stable because every weight is positive.
func (b *bezier) fill(j *Jet, x float64, order int) {
	y := 1 - x
	next := 0
	if order > 0 {
		// The point and the tangent share a loop, so their additions overlap.
		var p, d r3.Vec
		power, terms := 1.0, b.terms[0]
		for i, term := range b.terms[1] {
			p, d = vec.Mix(y, p, power, terms[i]), vec.Mix(y, d, power, term)
			power *= x
		}
		j[0], j[1], next = vec.Mix(y, p, power, terms[len(terms)-1]), d, 2
	}
	for d := next; d <= order; d++ {
		var sum r3.Vec
		power := 1.0
		for _, term := range b.terms[d] {
			sum = vec.Mix(y, sum, power, term)
			power *= x
		}
		j[d] = sum
	}
}

func (b *bezier) mapped(m vec.Affine) shape { return newBezier(m.Points(b.points)) }

// leftPart returns the control points of a classical curve's stretch [0, x].
func leftPart(points []r3.Vec, x float64) []r3.Vec {
	p := slices.Clone(points)
	for level := 1; level < len(p); level++ {
		for i := len(p) - 1; i >= level; i-- {
			p[i] = vec.AddScaled(p[i-1], x, r3.Sub(p[i], p[i-1]))
		}
	}
	return p
}
