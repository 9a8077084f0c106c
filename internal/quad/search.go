package quad

import "math"

// Root returns a point of [a, b] where f changes sign, given that f(a) and
// f(b) differ in sign. Bisection is slow but cannot fail, and no caller is hot.
func Root(f func(float64) float64, a, b float64) float64 {
	negative := f(a) < 0
	for range 60 {
		m := (a + b) / 2
		if (f(m) < 0) == negative {
			a = m
		} else {
			b = m
		}
	}
	return (a + b) / 2
}

// Minimum returns where f is least in [a, b]. It takes the best of n equal
// steps and narrows it by golden section, so n must resolve the valleys of f.
func Minimum(f func(float64) float64, a, b float64, n int) float64 {
	best, least := a, math.Inf(1)
	for i := 0; i <= n; i++ {
		x := a + (b-a)*float64(i)/float64(n)
		if y := f(x); y < least {
			best, least = x, y
		}
	}
	step := (b - a) / float64(n)
	lo, hi := max(a, best-step), min(b, best+step)
	const shrink = math.Phi - 1
	x1, x2 := hi-shrink*(hi-lo), lo+shrink*(hi-lo)
	y1, y2 := f(x1), f(x2)
	for range 56 {
		if y1 < y2 {
			hi, x2, y2 = x2, x1, y1
			x1 = hi - shrink*(hi-lo)
			y1 = f(x1)
		} else {
			lo, x1, y1 = x1, x2, y2
			x2 = lo + shrink*(hi-lo)
			y2 = f(x2)
		}
	}
	if y1 < least {
		return x1
	}
	return best
}
