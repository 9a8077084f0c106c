package ruled

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// align restarts and reverses each rail to suit the one before.
func align(rails []curve.Curve) []curve.Curve {
	rails = slices.Clone(rails)
	for i := 1; i < len(rails); i++ {
		if isPoint(rails[i-1]) || isPoint(rails[i]) {
			continue
		}
		forward, cost := bestStart(rails[i-1], rails[i])
		backward, costBack := bestStart(rails[i-1], rails[i].Reverse())
		if rails[i] = forward; costBack < cost*(1-1e-9) {
			rails[i] = backward
		}
	}
	return rails
}

// bestStart restarts a closed rail where the rulings from fixed have the least
// sum of squares, and returns that sum.
func bestStart(fixed, rail curve.Curve) (curve.Curve, float64) {
	pair := curve.Match(fixed, rail)
	end := pair[0].End()
	samples := max(96, min(2*pair[0].Pieces(), 2000))
	cost := func(shift float64) float64 {
		sum := 0.0
		for k := range samples {
			t := end * (float64(k) + 0.5) / float64(samples)
			sum += r3.Norm2(r3.Sub(pair[0].At(t), pair[1].At(math.Mod(t+shift+end, end))))
		}
		return sum
	}
	if !rail.Closed() {
		return rail, cost(0)
	}
	if fixed.End() == rail.End() && end > 1 {
		// Joints stay opposite joints.
		best, least := 0.0, cost(0)
		for shift := 1.0; shift < end; shift++ {
			if c := cost(shift); c < least*(1-1e-9) {
				best, least = shift, c
			}
		}
		return rail.StartAt(best), least
	}
	shift := quad.Minimum(cost, -end/50, end, 102)
	start := pair[1].At(math.Mod(shift+end, end))
	t := quad.Minimum(func(t float64) float64 { return vec.Dist(rail.At(t), start) }, 0, rail.End(), 64*rail.Pieces())
	if math.Abs(t-math.Round(t)) < 1e-3 {
		t = math.Round(t) // leave no sliver beside a joint
	}
	return rail.StartAt(t), cost(shift)
}
