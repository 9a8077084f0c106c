package fair

import "math"

// fold maps any z into a variable's range, so that BFGS needs no bounds: it is
// linear inside, a parabola near each end, and mirrored beyond. The ends become
// smooth minima, which a search settles in exactly.
func (v Variable) fold(z float64) (x, rate float64) {
	margin := v.margin()
	lo, hi := v.Min-margin, v.Max+margin
	x, rate = v.Start+z*v.Scale, 1
	if period := 2 * (hi - lo); !math.IsInf(period, 0) {
		x -= period * math.Floor((x-lo)/period)
	}
	if x < lo {
		x, rate = 2*lo-x, -1
	} else if x > hi {
		x, rate = 2*hi-x, -1
	}
	switch {
	case x < v.Min+margin:
		return v.Min + (x-lo)*(x-lo)/(4*margin), rate * (x - lo) / (2 * margin)
	case x > v.Max-margin:
		return v.Max - (hi-x)*(hi-x)/(4*margin), rate * (hi - x) / (2 * margin)
	}
	return x, rate
}

func (v Variable) margin() float64 { return min(v.Scale, v.Max-v.Min) / 4 }

// unfold returns a z for x. It keeps a little off the ends, where the fold is
// level and would hold the variable for good.
func (v Variable) unfold(x float64) float64 {
	margin := v.margin()
	switch {
	case x < v.Min+margin:
		x = v.Min - margin + math.Sqrt(4*margin*max(x-v.Min, margin/1000))
	case x > v.Max-margin:
		x = v.Max + margin - math.Sqrt(4*margin*max(v.Max-x, margin/1000))
	}
	return (x - v.Start) / v.Scale
}
