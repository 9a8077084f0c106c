package curve

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// ght is a generalized hybrid trigonometric Bézier curve. Its recursion
// q_{i,n} = (1-x) q_{i,n-1} + x q_{i-1,n-1} makes it three classical curves
// of degree n-2, blended by the three functions of degree 2. As those sum to
// one, it is middle + q_0 before + q_2 after.
type ght struct {
	points                []r3.Vec
	params                []float64 // nu, beta, gamma
	cut                   float64
	middle, before, after *bezier
}

func newGHT(p []r3.Vec, params []float64, cut float64) *ght {
	inner := p[1 : len(p)-1]
	before, after := make([]r3.Vec, len(inner)), make([]r3.Vec, len(inner))
	for i, mid := range inner {
		before[i], after[i] = r3.Sub(p[i], mid), r3.Sub(p[i+2], mid)
	}
	return &ght{p, params, cut, newBezier(inner), newBezier(before), newBezier(after)}
}

func (g *ght) mapped(m vec.Affine) shape { return newGHT(m.Points(g.points), g.params, g.cut) }

// pascal holds the binomials of Leibniz's rule.
var pascal = [5][5]float64{{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}, {1, 4, 6, 4, 1}}

func (g *ght) jet(u float64, order int) Jet {
	x := u * g.cut
	q0, q2 := ghtEnds(x, g.params, order)
	j, before, after := g.middle.jet(x, order), g.before.jet(x, order), g.after.jet(x, order)
	scale := 1.0
	for d := 0; d <= order; d++ {
		for k := 0; k <= d; k++ {
			j[d] = vec.AddScaled(j[d], pascal[d][k], vec.Mix(q0[k], before[d-k], q2[k], after[d-k]))
		}
		j[d] = r3.Scale(scale, j[d])
		scale *= g.cut
	}
	return j
}

// ghtEnds returns the outer two functions of degree 2, with their derivatives.
func ghtEnds(x float64, params []float64, order int) (q0, q2 [5]float64) {
	sin, cos := vec.Sincos(90 * x)
	// q_2(x) is q_0(1-x) with beta in place of nu.
	q0, q2 = ghtEnd(x, sin, cos, params[0], params[2], order), ghtEnd(1-x, cos, sin, params[1], params[2], order)
	q2[1], q2[3] = -q2[1], -q2[3]
	return q0, q2
}

// ghtEnd returns q_0 = (1-S)(1 - nu S) e^(gamma x) and its derivatives, where
// S = sin(pi x/2). The paper's Definition 1 prints the exponent of q_2 as
// (1-gamma) x; only gamma (1-x) reproduces its tables.
func ghtEnd(x, sin, cos, nu, gamma float64, order int) (q [5]float64) {
	const w = math.Pi / 2
	s := [5]float64{sin, w * cos, -w * w * sin, -w * w * w * cos, w * w * w * w * sin}
	var trig, exp [5]float64
	trig[0], exp[0] = (1-sin)*(1-nu*sin), math.Exp(gamma*x)
	for d := 1; d <= order; d++ {
		trig[d], exp[d] = -(1+nu)*s[d], gamma*exp[d-1]
		for k := 0; k <= d; k++ {
			trig[d] += nu * pascal[d][k] * s[k] * s[d-k]
		}
	}
	for d := 0; d <= order; d++ {
		for k := 0; k <= d; k++ {
			q[d] += pascal[d][k] * trig[k] * exp[d-k]
		}
	}
	return q
}
