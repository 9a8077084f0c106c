// Package quad integrates adaptively, with Gauss-Legendre rules from gonum.
package quad

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

const (
	points = 10
	// maxPanels bounds the work on an integrand that does not converge.
	maxPanels = 2000
)

type rule struct{ x, weight [points]float64 }

var unitRule = sync.OnceValue(func() *rule {
	var r rule
	quad.Legendre{}.FixedLocations(r.x[:], r.weight[:], 0, 1)
	return &r
})

// Fixed integrates f over [a, b] with one rule, exact to degree 19.
func Fixed(f func(float64) float64, a, b float64) float64 {
	r, sum := unitRule(), 0.0
	for i, x := range r.x {
		sum += r.weight[i] * f(a+(b-a)*x)
	}
	return sum * (b - a)
}

// panel is an interval with the integrals over its halves.
type panel struct{ a, b, left, right, err float64 }

// Adaptive integrates f over [a, b], halving the worst panel until the
// estimated error is at most tol. It never evaluates f at a or b.
func Adaptive(f func(float64) float64, a, b, tol float64) float64 {
	measure := func(a, b, whole float64) panel {
		m := (a + b) / 2
		left, right := Fixed(f, a, m), Fixed(f, m, b)
		return panel{a, b, left, right, math.Abs(left + right - whole)}
	}
	panels := []panel{measure(a, b, Fixed(f, a, b))}
	for {
		sum, err, worst := 0.0, 0.0, 0
		for i, p := range panels {
			sum += p.left + p.right
			err += p.err
			if p.err > panels[worst].err {
				worst = i
			}
		}
		if !(err > tol) || len(panels) >= maxPanels {
			return sum
		}
		p := panels[worst]
		m := (p.a + p.b) / 2
		panels[worst] = measure(p.a, m, p.left)
		panels = append(panels, measure(m, p.b, p.right))
	}
}

// Square integrates f over the unit square to about tol.
func Square(f func(x, y float64) float64, tol float64) float64 {
	return Adaptive(func(x float64) float64 {
		return Adaptive(func(y float64) float64 { return f(x, y) }, 0, 1, tol/8)
	}, 0, 1, tol)
}
