package bez

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Arc returns the arc of the unit circle that starts at an angle and turns
// through sweep, both in radians, as curves of at most a quarter turn.
//
// Each has degree 9 and shares four derivatives with the circle at both ends.
// Hermite's remainder, (pi/2)^10 / (10! 2^10), keeps it within 3e-8 of it.
func Arc(start, sweep float64) Path {
	const degree = MaxPoints - 1
	path := make(Path, max(int(math.Ceil(math.Abs(sweep)/(math.Pi/2)-1e-3)), 1))
	step := sweep / float64(len(path))
	// near returns control point k from the end at angle a, which is the sum
	// over d of C(k,d) (degree-d)!/degree! times derivative d.
	near := func(a, step float64, k int) (p r3.Vec) {
		sin, cos := math.Sincos(a)
		weight := 1.0
		for d := 0; d <= k; d++ {
			p = vec.AddScaled(p, weight, r3.Vec{X: cos, Y: sin})
			weight *= step * float64(k-d) / float64((d+1)*(degree-d))
			cos, sin = -sin, cos
		}
		return p
	}
	for i := range path {
		c := make(Curve, degree+1)
		for k := range len(c) / 2 {
			c[k] = near(start+float64(i)*step, step, k)
			c[degree-k] = near(start+float64(i+1)*step, -step, k)
		}
		path[i] = c
	}
	return path
}
