package fit

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// noise returns the typical distance of a point from where the curvature of
// its neighbours would put it.
func (t *trace) noise() float64 {
	// bend returns about half the curvature vector at a point, and the product of its gaps.
	bend := func(i int) (r3.Vec, float64) {
		a, p, b := t.points[i-1], t.points[i], t.points[i+1]
		gaps := vec.Dist(a, p) * vec.Dist(p, b)
		return r3.Scale(1/gaps, vec.Reject(r3.Sub(p, a), vec.Unit(r3.Sub(b, a)))), gaps
	}
	var all []float64
	for i := 2; i < len(t.points)-2; i += 1 + len(t.points)/2000 {
		before, _ := bend(i - 1)
		own, gaps := bend(i)
		after, _ := bend(i + 1)
		all = append(all, gaps*vec.Dist(own, vec.Lerp(before, after, 0.5)))
	}
	if len(all) == 0 {
		return 0
	}
	slices.Sort(all)
	return all[len(all)/2]
}

// arm returns the first point in a direction that is at least reach from point
// i. Far along, it steps over points. It returns i if the trace ends first.
func (t *trace) arm(i, direction int, reach float64) int {
	for step := 1; step <= len(t.points)/2 || !t.closed; step += 1 + step/8 {
		j := i + direction*step
		if !t.closed && (j < 0 || j >= len(t.points)) {
			break
		}
		if vec.Dist(t.at(i), t.at(j)) >= reach {
			return j
		}
	}
	return i
}

// turn is how the trace bends at a point, seen over arms that outreach the noise.
type turn struct {
	back, ahead   int
	angle         float64
	before, after float64 // the lengths of the arms
}

func (t *trace) turns(reach float64) []turn {
	turns := make([]turn, len(t.points))
	for i, p := range t.points {
		back, ahead := t.arm(i, -1, reach), t.arm(i, 1, reach)
		in, out := r3.Sub(p, t.at(back)), r3.Sub(t.at(ahead), p)
		if turns[i] = (turn{back, ahead, 0, vec.Len(in), vec.Len(out)}); back != i && ahead != i {
			turns[i].angle = vec.Angle(in, out)
		}
	}
	return turns
}

// findCorners keeps the sharpest turn within each reach, if it is sharp enough.
func (t *trace) findCorners(reach, degrees, pixel float64) {
	sure, possible := vec.Radians(59.5), vec.Radians(25)
	if degrees > 0 {
		sure = vec.Radians(degrees) - 1e-9
		possible = sure
	}
	turns := t.turns(min(reach, t.size/8))
	for i, own := range turns {
		sharpest := own.angle >= possible
		for j := own.back + 1; j < own.ahead && sharpest; j++ {
			other := turns[t.wrap(j)].angle
			sharpest = j == i || other < own.angle || other == own.angle && j > i
		}
		// A neighbour explains a turn if the trace is curving there nearly as fast.
		explains := func(j int) bool {
			other := turns[t.wrap(j)]
			return other.angle < sure && 3*other.angle*(own.before+own.after) > own.angle*(other.before+other.after)
		}
		// No arc is drawn in steps so coarse that it leaves a long side at such an angle.
		lopsided := max(own.before, own.after) > 4*min(own.before, own.after)
		if sharpest && (own.angle >= sure || lopsided || !explains(own.back) && !explains(own.ahead)) {
			t.corners = append(t.corners, i)
		}
	}
	box, margin := vec.Bounds(t.points...), r3.Vec{X: pixel / 2, Y: pixel / 2}
	box.Min, box.Max = r3.Sub(box.Min, margin), r3.Add(box.Max, margin)
	for _, i := range t.corners {
		if pixel > 0 {
			t.sharpen(i, pixel, box)
		}
	}
}

// sharpen moves a corner, and the points next to it, to where its sides meet, if a pixel's blur
// explains the gap. It stays close to the box, so that the outline keeps its size.
func (t *trace) sharpen(i int, pixel float64, box vec.Box) {
	side := func(direction int) polyline.Segment {
		near, far := t.at(t.arm(i, direction, 1.5*pixel)), t.at(t.arm(i, direction, 4*pixel))
		// The longer a side runs straight, the better its direction is known.
		for reach := 8 * pixel; reach < 40*pixel; reach *= 2 {
			further := t.at(t.arm(i, direction, reach))
			if vec.SegmentDist(far, near, further) > pixel/8 {
				break
			}
			far = further
		}
		return polyline.Segment{A: far, B: vec.Lerp(far, near, 3)}
	}
	in, out := side(-1), side(1)
	share, _ := in.Meet(out)
	tip := vec.Lerp(in.A, in.B, share)
	tip.X, tip.Y = vec.Clamp(tip.X, box.Min.X, box.Max.X), vec.Clamp(tip.Y, box.Min.Y, box.Max.Y)
	back, ahead := t.arm(i, -1, 1.5*pixel), t.arm(i, 1, 1.5*pixel)
	if vec.Dist(tip, t.points[i]) >= 1.5*pixel || tip == t.at(back) || tip == t.at(ahead) {
		return
	}
	for _, end := range [2]int{back, ahead} {
		for j := min(i, end); j <= max(i, end) && end != i; j++ {
			t.points[t.wrap(j)] = vec.Lerp(tip, t.at(end), float64(j-i)/float64(end-i))
		}
	}
}
