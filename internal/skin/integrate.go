package skin

import (
	"math"
	"sync"

	gonum "gonum.org/v1/gonum/integrate/quad"
)

const order = 8

// rule is the Gauss-Legendre rule on [0, 1], with the weights that give the
// last two Legendre coefficients of the function it samples.
type rule struct {
	x, w [order]float64
	tail [2][order]float64
}

var gauss = sync.OnceValue(func() (r rule) {
	gonum.Legendre{}.FixedLocations(r.x[:], r.w[:], 0, 1)
	for i, x := range r.x {
		before, p := 1.0, 2*x-1
		for n := 1.0; n < order-1; n++ {
			before, p = p, ((2*n+1)*(2*x-1)*p-n*before)/(n+1)
		}
		r.tail[0][i], r.tail[1][i] = (2*order-3)*before*r.w[i], (2*order-1)*p*r.w[i]
	}
	return r
})

// integrate integrates a smooth f, of about the given scale, over the unit
// square. The rule is exact to twice the degree of the tail it tests, so the
// error is about that tail squared: 1e-9 of the scale. That takes 64 points on
// a simple face, a tenth of what comparing two rules would.
func integrate(f func(u, v float64) float64, scale float64) float64 {
	r := gauss()
	var cell func(from, size [2]float64, depth int) float64
	cell = func(from, size [2]float64, depth int) float64 {
		var sum float64
		var tails [2][2]float64
		for i, x := range r.x {
			for j, y := range r.x {
				value := f(from[0]+x*size[0], from[1]+y*size[1])
				sum += r.w[i] * r.w[j] * value
				for k := range 2 {
					tails[0][k] += r.tail[k][i] * r.w[j] * value
					tails[1][k] += r.w[i] * r.tail[k][j] * value
				}
			}
		}
		rough := [2]float64{math.Abs(tails[0][0]) + math.Abs(tails[0][1]), math.Abs(tails[1][0]) + math.Abs(tails[1][1])}
		axis := 0
		if rough[1] > rough[0] {
			axis = 1
		}
		if !(rough[axis] > 3e-5*scale) || depth == 18 {
			return sum * size[0] * size[1]
		}
		size[axis] /= 2
		second := from
		second[axis] += size[axis]
		return cell(from, size, depth+1) + cell(second, size, depth+1)
	}
	return cell([2]float64{}, [2]float64{1, 1}, 0)
}
