package rings

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/collide"
	"github.com/fbsurf/fbsurf/mesh"
)

// Proof shows from the rings alone that most of a mesh is valid.
//
// A full turn of a loop, or of a path from pole to pole, is closed by index. A
// strip between rings at different heights cuts each height in a star-shaped
// polygon, so it cannot cross itself, and it keeps within its chords' sag of
// its profile. Two strips can meet only if those zones of the half-plane do.
// What is left is tested exactly.
type Proof struct {
	// doubtful has the ranges of the triangles that are left.
	doubtful [][2]int
}

// zone is where a strip lies in the half-plane.
type zone struct {
	strip
	index       int
	low, high   *ring
	plain, told bool
}

// prove returns nil if the outlines are not of the simple kind that a Proof covers.
func (p *planner) prove(outlines []outline, strips []strip) *Proof {
	rings := outlines[0].rings
	poles := 0
	for _, r := range rings {
		if r.steps == 0 {
			poles++
		}
	}
	capped := poles == 2 && rings[0].steps == 0 && rings[len(rings)-1].steps == 0
	if !p.full || len(outlines) > 1 || len(rings) < 3 || outlines[0].loop && poles > 0 || !outlines[0].loop && !capped {
		return nil
	}
	// Rounding moves a vertex by less than one grain, so this margin is ample.
	margin := 32 * p.Grain
	chord := func(r *ring) float64 { return r.at.X * p.angle / float64(r.steps) } // NaN at a pole
	volume, doubt := 0.0, 0.0
	zones := make([]zone, len(strips))
	for i, s := range strips {
		a, b := s.a.at, s.b.at
		volume += (a.X*a.X + a.X*b.X + b.X*b.X) * (b.Y - a.Y) / 3
		doubt += (a.X + b.X) * (max(p.sag(*s.a), p.sag(*s.b)) + margin) * math.Abs(b.Y-a.Y)
		zones[i] = zone{strip: s, index: i, low: s.a, high: s.b, plain: math.Abs(b.Y-a.Y) > margin && !(chord(s.a) < margin) && !(chord(s.b) < margin)}
		if a.Y > b.Y {
			zones[i].low, zones[i].high = s.b, s.a
		}
	}
	if volume <= doubt {
		return nil
	}
	proof := &Proof{}
	leave := func(z *zone) {
		if !z.told {
			z.told, proof.doubtful = true, append(proof.doubtful, [2]int{z.first, z.first + z.a.steps + z.b.steps})
		}
	}
	slices.SortFunc(zones, func(a, b zone) int { return cmp.Or(cmp.Compare(a.low.at.Y, b.low.at.Y), a.index-b.index) })
	for i := range zones {
		a := &zones[i]
		if !a.plain {
			leave(a)
		}
		for j := i + 1; j < len(zones) && zones[j].low.at.Y < a.high.at.Y+margin/2; j++ {
			if b := &zones[j]; !(a.plain && b.plain && a.high == b.low) && p.overlap(a, b, margin) {
				leave(a)
				leave(b)
			}
		}
	}
	return proof
}

// overlap reports whether two zones, of which a starts lower, may come within a margin.
func (p *planner) overlap(a, b *zone, margin float64) bool {
	radii := func(z *zone, height float64) (least, most float64) {
		from, to := z.low.at, z.high.at
		t0, t1 := 0.0, 1.0
		if z.plain {
			t0, t1 = max((height-margin-from.Y)/(to.Y-from.Y), 0), min((height+margin-from.Y)/(to.Y-from.Y), 1)
		}
		x0, x1 := from.X+t0*(to.X-from.X), from.X+t1*(to.X-from.X)
		return min(x0, x1) - max(p.sag(*z.low), p.sag(*z.high)) - margin, max(x0, x1) + margin
	}
	inside, outside := true, true
	for _, height := range [2]float64{b.low.at.Y, min(a.high.at.Y, b.high.at.Y)} {
		leastA, mostA := radii(a, height)
		leastB, mostB := radii(b, height)
		inside, outside = inside && mostA < leastB, outside && mostB < leastA
	}
	return !inside && !outside
}

// Holds reports whether the mesh, once rounded, is a valid solid. False means only that it is not proven.
func (p *Proof) Holds(m *mesh.Mesh) bool {
	if p == nil {
		return false
	}
	var left [][3]uint32
	for _, r := range p.doubtful {
		left = append(left, m.Triangles[r[0]:r[1]]...)
	}
	flat := func(t [3]uint32) bool {
		return collide.Degenerate(m.Vertices[t[0]], m.Vertices[t[1]], m.Vertices[t[2]])
	}
	return !slices.ContainsFunc(left, flat) && len(collide.Pairs(m.Vertices, left, 1)) == 0
}
