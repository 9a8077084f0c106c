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
	from, to := landing(side[lower].Vec, inner), landing(side[upper].Vec, inner)
	cut := slices.Concat(side[:lower+1], inner[min(from, to):to+1], side[upper:])
	for _, i := range []int{lower, lower + 1, len(cut) - len(side[upper:]) - 1, len(cut) - len(side[upper:])} {
		cut[i].corner = true
	}
	return cut, true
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
	arm := func(i, direction int) r3.Vec {
		k := i
		for k+direction >= 0 && k+direction < len(side) && vec.Dist(side[k].Vec, side[i].Vec) < reach {
			k += direction * (1 + (k-i)*direction/8)
			k = min(max(k, 0), len(side)-1)
		}
		return r3.Sub(side[k].Vec, side[i].Vec)
	}
	at = from
	for i := from + direction; i > 0 && i < len(side)-1 && hole.Near(side[i].Vec, 0.6*hole.Size()); i += direction {
		in, out := vec.Neg(arm(i, -1)), arm(i, 1)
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
// carries the body's side on: where it grazes the hole, or the nearest point
// if the hole reaches far in from there.
func landing(notch r3.Vec, inner []vertex) int {
	best := nearest(inner, notch)
	limit := 2.5 * vec.Dist(inner[best].Vec, notch)
	direction := 1
	if notch.Y > inner[len(inner)/2].Y {
		direction = -1
	}
	for i := best; i >= 0 && i < len(inner) && vec.Dist(inner[i].Vec, notch) < limit; i += direction {
		if float64(direction)*vec.Normal(notch, inner[best].Vec, inner[i].Vec).Z > 0 {
			best = i
		}
	}
	return best
}
