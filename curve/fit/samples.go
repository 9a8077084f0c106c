package fit

import (
	"math"
	"sort"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// sample is a point that the curve must pass within tol of.
type sample struct {
	p     r3.Vec
	tol   float64
	along float64 // the distance from the first sample, by way of those between
	// given is false for a guide, which keeps the curve from wandering in a gap.
	given bool
}

type samples []sample

// index returns the first sample that is at least so far along, or else the last.
func (s samples) index(along float64) int {
	return sort.Search(len(s)-1, func(i int) bool { return s[i].along >= along })
}

// samples returns the points from first to last, with guides in the wide gaps.
func (t *trace) samples(first, last int, tol float64) samples {
	all := samples{{t.at(first), tol * t.strict[t.wrap(first)], 0, true}}
	add := func(p r3.Vec, tol float64, given bool) {
		before := all[len(all)-1]
		all = append(all, sample{p, tol, before.along + vec.Dist(before.p, p), given})
	}
	loop := len(t.corners) == 0
	for i := first; i < last; i++ {
		a, b := t.at(i), t.at(i+1)
		// The guides lie on a cubic that leaves the chord at the slopes start and end.
		var start, end r3.Vec
		if i > first || loop {
			start = lean(t.at(i-1), a, b)
		}
		if i+1 < last || loop {
			end = lean(t.at(i+2), b, a)
		} else {
			end = start
		}
		if i == first && !loop {
			start = end
		}
		gap, strict := vec.Dist(a, b), min(t.strict[t.wrap(i)], t.strict[t.wrap(i+1)])
		// Where even a strict fit crosses another, the guess itself does: fall back on the chord.
		trust := min(8*strict, 1)
		start, end = r3.Scale(trust, start), r3.Scale(trust, end)
		bulge := gap * (vec.Len(start) + vec.Len(end)) / 8
		steps := math.Ceil(50 * gap / t.size)
		if bulge > tol*strict/2 {
			steps = max(steps, 4)
		}
		for k := 1.0; k < steps; k++ {
			x := k / steps
			offset := r3.Scale(gap*x*(1-x), vec.Lerp(start, end, x))
			// The true curve is not known there, so the guide is the looser the more it guesses.
			add(r3.Add(vec.Lerp(a, b, x), offset), strict*(tol+2*x*(1-x)*bulge), false)
		}
		add(b, tol*t.strict[t.wrap(i+1)], true)
	}
	return all
}

// lean returns the slope, across the chord from p to next, at which a smooth
// curve that comes from before leaves p. The two chords share the turn as they
// would on a circle, but a chord much longer than its neighbour is a straight side.
func lean(before, p, next r3.Vec) r3.Vec {
	in, out := r3.Sub(p, before), r3.Sub(next, p)
	ratio := vec.Len(out) / vec.Len(in)
	share := ratio / (1 + ratio) * vec.Clamp((6-ratio)/2.5, 0, 1)
	return r3.Scale(share*vec.Angle(in, out), vec.Unit(vec.Reject(in, vec.Unit(out))))
}
