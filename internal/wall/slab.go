package wall

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// finishSlab leaves the rim of a slab for skirts, but for flat sides where the
// offsets fold or cross. A skirt could not follow those, so they are cut flat.
func (b *builder) finishSlab([2]End) error {
	var runs [][]brep.Ref
	var closed []bool
	side := func(r brep.Ref) int { return b.base.Use(r).Side() }
	for _, rim := range b.skin.Rims {
		// A flat rim, like a boat's, is cut all round at once.
		if plane, ok := b.facing(rim.Refs, rim.Plane); ok && rim.Flat && b.troubled(rim.Refs, true) && b.clears(rim.Refs, plane, 0) {
			if err := b.cutFlat(rim.Refs, plane, true); err != nil {
				return err
			}
			continue
		}
		refs, first := rim.Refs, len(runs)
		for i, r := range refs {
			if i == 0 || side(r) != side(refs[i-1]) {
				runs, closed = append(runs, nil), append(closed, false)
			}
			runs[len(runs)-1] = append(runs[len(runs)-1], r)
		}
		if last := len(runs) - 1; last == first {
			closed[last] = true
		} else if side(refs[0]) == side(refs[len(refs)-1]) {
			runs[first], runs, closed = append(runs[last], runs[first]...), runs[:last], closed[:last]
		}
	}
	across := -1 // sides that meet cannot both be cut
	for i, run := range runs {
		if !b.troubled(run, closed[i]) || across >= 0 && side(run[0])%2 != across {
			continue
		}
		points := b.skin.Outline(run)
		n := vec.Unit(widest(points))
		plane, ok := b.facing(run, vec.Plane{Normal: n, Offset: r3.Dot(n, points[0])})
		for _, p := range points {
			ok = ok && math.Abs(plane.Height(p)) < 4*b.skin.Slack
		}
		if ok && b.clears(run, plane, 0) {
			across = side(run[0]) % 2
			if err := b.cutFlat(run, plane, closed[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// widest returns the normal of a large triangle on the points.
func widest(points []r3.Vec) (normal r3.Vec) {
	a, b := points[0], points[0]
	for _, p := range points {
		if vec.Dist(a, p) > vec.Dist(a, b) {
			b = p
		}
	}
	for _, p := range points {
		if n := vec.Normal(a, b, p); vec.Len(n) > vec.Len(normal) {
			normal = n
		}
	}
	return normal
}

// troubled reports whether a run of the rim has a crease, or a bend that an offset nearly folds in.
func (b *builder) troubled(run []brep.Ref, closed bool) bool {
	for i, r := range run {
		if _, folds := b.fold(r, 1.05); folds || (i > 0 || closed) && vec.Angle(b.meeting(run, i)) > smooth {
			return true
		}
	}
	return false
}
