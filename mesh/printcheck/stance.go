package printcheck

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/exact"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// Rules of thumb.
const (
	steadyAngle = 5  // degrees that a thing can lean and not fall
	smallFoot   = 25 // mm² of contact
	slenderness = 20 // the height over the side of a square of the contact's area
)

// standing is something that stands or falls alone.
type standing struct {
	volume float64
	moment r3.Vec // of the volume, about the corner of the bounds
	lowest r3.Vec
	feet   []r2.Vec
}

// pieces returns each solid, or all as one if any overlap.
func (o *object) pieces() []standing {
	var all []standing
	bed, origin := o.bedLevel(), o.box.Min
	for i := range o.Triangles {
		k := int(o.solid[i])
		if o.overlaps {
			k = 0
		}
		for len(all) <= k {
			all = append(all, standing{lowest: r3.Vec{Z: math.Inf(1)}})
		}
		s := &all[k]
		a, b, c := o.corners(i)
		volume := r3.Dot(r3.Sub(a, origin), vec.Normal(a, b, c)) / 6
		s.volume, s.moment = s.volume+volume, vec.AddScaled(s.moment, 0.75*volume, r3.Sub(centroid(a, b, c), origin))
		for _, p := range [3]r3.Vec{a, b, c} {
			if p.Z < s.lowest.Z {
				s.lowest = p
			}
			if p.Z <= bed {
				s.feet = append(s.feet, r2.Vec{X: p.X, Y: p.Y})
			}
		}
	}
	return all
}

// checkStance finds what floats, falls over or may come loose.
func (r *Report) checkStance(o *object) {
	var floating []r3.Vec
	var centre, foot r3.Vec
	for _, s := range o.pieces() {
		if len(s.feet) == 0 {
			floating = append(floating, s.lowest)
		} else if s.volume > 0 {
			c := vec.AddScaled(o.box.Min, 1/s.volume, s.moment)
			angle := degrees(math.Atan2(margin(hull(s.feet), r2.Vec{X: c.X, Y: c.Y}), c.Z-o.box.Min.Z))
			if r.TipAngle == nil || angle < *r.TipAngle {
				r.TipAngle, centre, foot = &angle, c, s.lowest
			}
		}
	}
	if len(floating) > 0 {
		p := floating[0]
		r.add(Advice, "floating", p, "move it down, print it apart (export --split), or print with supports",
			"a solid starts in the air, %.3g mm above the bed at %s", p.Z-o.box.Min.Z, place(p))
	}
	if r.TipAngle == nil {
		return
	}
	const widen = "widen the base or lay it on another side"
	if r.TipsOver = *r.TipAngle <= 0; r.TipsOver {
		r.add(Advice, "tips_over", centre, widen, "it tips over: its centre of mass at %s is not above its base", place(centre))
	} else if *r.TipAngle < steadyAngle {
		r.add(Advice, "unsteady", centre, widen, "it tips over when leaned by %.1f degrees, with its centre of mass at %s", *r.TipAngle, place(centre))
	}
	size := r3.Sub(o.box.Max, o.box.Min)
	if r.BedContact < min(smallFoot, size.X*size.Y/10) || math.Sqrt(r.BedContact) < size.Z/slenderness {
		r.add(Advice, "bed_contact", foot, "print with a brim, or give it a wider flat base", "only %s mm² touch the bed, at %s, under a height of %.4g mm", area(r.BedContact), place(foot), size.Z)
	}
}

// hull returns the convex hull, counter-clockwise (Andrew's monotone chain).
func hull(points []r2.Vec) (ring []r2.Vec) {
	slices.SortFunc(points, func(a, b r2.Vec) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	if points = slices.Compact(points); len(points) == 1 {
		return points
	}
	for range 2 {
		start := len(ring)
		for _, p := range points {
			for len(ring) >= start+2 && exact.Orient2(ring[len(ring)-2], ring[len(ring)-1], p) <= 0 {
				ring = ring[:len(ring)-1]
			}
			ring = append(ring, p)
		}
		ring = ring[:len(ring)-1]
		slices.Reverse(points)
	}
	return ring
}

// margin returns the distance of p from a convex ring, negative outside it.
func margin(ring []r2.Vec, p r2.Vec) float64 {
	lift := func(p r2.Vec) r3.Vec { return r3.Vec{X: p.X, Y: p.Y} }
	nearest, side := math.Inf(1), 1.0
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		if nearest = min(nearest, vec.SegmentDist(lift(p), lift(a), lift(b))); exact.Orient2(a, b, p) <= 0 {
			side = -1
		}
	}
	return side*nearest + 0
}
