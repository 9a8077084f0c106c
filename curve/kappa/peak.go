package kappa

import (
	"fmt"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Peak returns a chain's segments with V set, in those at the given indices,
// to end each at its interior maximum of unsigned curvature: the highest, if
// there are several. Joined by F2 they make the kappa-curve of Said Mad Zain's
// thesis. The result is for [curve.Chain] or [curve.Loop].
func Peak(segments []curve.Segment, indices ...int) ([]curve.Segment, error) {
	segments = slices.Clone(segments)
	end := 0
	for _, i := range indices {
		if i < 0 || i >= len(segments) {
			return nil, fault.At("segments", "there is no segment %d among %d", i, len(segments))
		}
		segments[i].V, end = 0, max(end, i+1)
	}
	// A join depends on the v before it, so the peaks are found in order.
	var before []curve.Segment
	for i, s := range segments[:end] {
		pair, err := curve.Chain(append(before, s)...)
		if err != nil {
			// The whole chain has the same fault, and names its true place.
			_, err = curve.Chain(segments[:i+1]...)
			return nil, err
		}
		full := pair.Segments()[len(before)]
		if slices.Contains(indices, i) {
			x, found := highestPeak(pair, len(before))
			if !found {
				return nil, fault.At(fmt.Sprintf("segments/%d/v", i), "v is peak, but this segment's curvature has no maximum between its ends; move its points so that it bends most in the middle, or give v a number")
			}
			// The cut falls at 1/Gamma(v+2).
			full.V = quad.Root(func(v float64) float64 { return x*math.Gamma(v+2) - 1 }, 0, 10)
			segments[i].V = full.V
		}
		before = []curve.Segment{full}
	}
	return segments, nil
}

// highestPeak returns where the curvature of a piece has its highest interior maximum.
func highestPeak(c curve.Curve, piece int) (x float64, found bool) {
	// With b = f' x f'', k^2 is |b|^2 / |f'|^6. Rate has the sign of its
	// derivative, and is that of log k.
	bend := func(u float64) (k, rate float64) {
		j := c.PieceJet(piece, u, 3)
		b, speed2 := r3.Cross(j[1], j[2]), r3.Dot(j[1], j[1])
		return vec.Len(b) / math.Pow(speed2, 1.5), r3.Dot(b, r3.Cross(j[1], j[3]))/r3.Dot(b, b) - 3*r3.Dot(j[1], j[2])/speed2
	}
	rate := func(u float64) float64 { _, r := bend(u); return r }
	const steps, margin = 256, 1e-6
	// Less curvature than this is a straight line's rounding.
	highest := 1e-9 / vec.Len(c.PieceJet(piece, 0.5, 1)[1])
	from, rising := margin, rate(margin) > 0
	for i := 1; i <= steps; i++ {
		to := min(float64(i)/steps, 1-margin)
		r := rate(to)
		if rising && r <= 0 {
			u := to
			if r < 0 {
				u = quad.Root(rate, from, to)
			}
			if k, _ := bend(u); k > highest*(1+1e-9) {
				x, highest, found = u, k, true
			}
		}
		from, rising = to, r > 0
	}
	return x, found
}
