package fit

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// withoutHandles leads the side of a silhouette past each handle, along the
// inner edge of the hole that the handle makes.
func (s *silhouette) withoutHandles(side []vertex) []vertex {
	handles, area := 0, s.outer.area()
	for _, hole := range s.holes {
		if box := vec.Bounds(hole.points()...); box.Min.X > 0 && hole.area() > area/400 {
			if cut, ok := cutHandle(side, hole); ok {
				side = cut
				handles++
			}
		}
	}
	if handles > 0 {
		s.notes = append(s.notes, "handles were left off, as they cannot be revolved")
	}
	return side
}

// cutHandle reports false for a hole that is a mere pattern: the side has no
// notch where a handle would leave the body.
func cutHandle(side []vertex, hole ring) ([]vertex, bool) {
	// The hole is counter-clockwise, so its inner edge runs from its top down.
	top, bottom := 0, 0
	for i, v := range hole {
		if v.Y > hole[top].Y {
			top = i
		}
		if v.Y < hole[bottom].Y {
			bottom = i
		}
	}
	inner := slices.Concat(hole[top:], hole[:top])[:(bottom-top+len(hole))%len(hole)+1]
	slices.Reverse(inner)
	box := vec.Bounds(hole.points()...)
	tip := r3.Vec{X: box.Max.X, Y: box.Center().Y}
	outermost := nearest(side, tip)
	for i, v := range side {
		// The strap is the part of the side that lies beyond the hole.
		if v.X > tip.X && (side[outermost].X <= tip.X || vec.Dist(v.Vec, tip) < vec.Dist(side[outermost].Vec, tip)) {
			outermost = i
		}
	}
	lower, okLower := notch(side, outermost, -1, box)
	upper, okUpper := notch(side, outermost, 1, box)
	if !okLower && !okUpper || len(inner) < 2 {
		return nil, false
	}
	from, to := landing(side[lower].Vec, inner, 1, box.Size()/15), landing(side[upper].Vec, inner, -1, box.Size()/15)
	from = min(from, to)
	below, above := bridge(&side[lower], &inner[from]), bridge(&inner[to], &side[upper])
	return slices.Concat(side[:lower+1], below, inner[from:to+1], above, side[upper:]), true
}

func nearest(line []vertex, p r3.Vec) (best int) {
	for i, v := range line {
		if vec.Dist(v.Vec, p) < vec.Dist(line[best].Vec, p) {
			best = i
		}
	}
	return best
}

// notch follows the side from the strap of a handle, and returns the sharpest
// inward turn near its hole. If there is none, it returns where the side leaves the hole.
func notch(side []vertex, from, direction int, hole vec.Box) (at int, found bool) {
	reach, sharpest := hole.Size()/15, vec.Radians(20)
	at = from
	for i := from + direction; i > 0 && i < len(side)-1 && hole.Near(side[i].Vec, 0.6*hole.Size()); i += direction {
		in, out := vec.Neg(onward(side, i, -1, reach)), onward(side, i, 1, reach)
		if turn := math.Atan2(r3.Cross(out, in).Z, r3.Dot(in, out)); turn > sharpest {
			at, sharpest, found = i, turn, true
		} else if found && vec.Dist(side[i].Vec, side[at].Vec) > 2*reach {
			break
		} else if !found && side[i].X > hole.Min.X {
			at = i
		}
	}
	return at, found
}

// landing returns the point of a hole's inner edge at which a line from a notch
// best carries on the body's side, up or down: soon, and with little kink.
func landing(notch r3.Vec, inner []vertex, direction int, reach float64) int {
	first := nearest(inner, notch)
	best, least, shortest := first, math.Inf(1), vec.Dist(inner[first].Vec, notch)
	for i := first; i+direction >= 0 && i+direction < len(inner); i += direction {
		line := r3.Sub(inner[i].Vec, notch)
		if cost := vec.Angle(line, onward(inner, i, direction, reach)) + 0.55*vec.Len(line)/shortest; cost < least {
			best, least = i, cost
		}
	}
	return best
}

// onward returns the chord from point i of a line to one about reach further in a direction.
func onward(line []vertex, i, direction int, reach float64) r3.Vec {
	k := i
	for step := 1; k+direction >= 0 && k+direction < len(line) && vec.Dist(line[k].Vec, line[i].Vec) < reach; step += 1 + step/8 {
		k = min(max(i+direction*step, 0), len(line)-1)
	}
	return r3.Sub(line[k].Vec, line[i].Vec)
}

// bridge returns points along the line between two corners, without those.
func bridge(a, b *vertex) (points []vertex) {
	const steps = 16
	for k := 1.0; k < steps; k++ {
		points = append(points, vertex{Vec: vec.Lerp(a.Vec, b.Vec, k/steps)})
	}
	a.corner, b.corner = true, true
	return points
}
