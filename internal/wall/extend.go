package wall

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/lathe"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// brink returns a rim's point and normal, and the unit tangent along which the
// skin runs on. That follows the face's parameter, so faces agree on it at creases.
func (b *builder) brink(r brep.Ref, x float64) (p, n, onward r3.Vec) {
	p, n = b.base.At(r, x)
	behind, _ := b.base.Inside(r, x, step/4)
	return p, n, vec.Unit(vec.Reject(r3.Sub(p, behind), n))
}

// facing turns a rim's plane the way that the skin runs through it, and reports
// whether the skin is steep enough all round to be cut there.
func (b *builder) facing(refs []brep.Ref, plane vec.Plane) (vec.Plane, bool) {
	if _, _, onward := b.brink(refs[0], 0.5); r3.Dot(onward, plane.Normal) < 0 {
		plane = plane.Flipped()
	}
	for _, r := range refs {
		for _, x := range stations {
			if _, n, onward := b.brink(r, x); vec.Len(r3.Cross(n, plane.Normal)) < lathe.Steep || r3.Dot(onward, plane.Normal) < lathe.Steep/4 {
				return plane, false
			}
		}
	}
	return plane, true
}

// clearance returns how far past a rim the skin must run, per unit of offset,
// for all of the offset's edge to be clear of the rim's plane.
func (b *builder) clearance(refs []brep.Ref, up r3.Vec) float64 {
	tilt := 0.0
	for i, r := range refs {
		for _, x := range stations {
			_, n := b.base.At(r, x)
			tilt = max(tilt, math.Abs(r3.Dot(n, up))/max(math.Cos(b.bendBefore(refs, i)/2), 0.1), math.Abs(r3.Dot(n, up))/max(math.Cos(b.bendBefore(refs, (i+1)%len(refs))/2), 0.1))
		}
	}
	return min(0.3+1.5*tilt, 1.25)
}

// row adds a face beyond each edge of a run of the rim, and returns their far edges.
func (b *builder) row(refs []brep.Ref, closed bool, make func(r brep.Ref) (brep.Patch, ply)) []brep.Ref {
	var far []brep.Ref
	first := b.base.NewEdge(!closed || b.bendBefore(refs, 0) > brep.CreaseAngle)
	before := first
	for i, r := range refs {
		after := first
		if i+1 < len(refs) {
			after = b.base.NewEdge(b.bendBefore(refs, i+1) > brep.CreaseAngle)
		} else if !closed {
			after = b.base.NewEdge(true)
		}
		sides := [2]int{before, after}
		if !b.base.Forward(r) {
			sides = [2]int{after, before}
		}
		rim, top := b.base.Use(r).Edge, b.base.NewEdge(false)
		b.base.Edges[rim].Crease, b.base.Edges[top].Pace = false, b.base.Edges[rim].Pace
		at, p := make(r)
		far, b.plies = append(far, strip(&b.base, r, brep.Face{At: at, Role: brep.Extension}, sides, top)), append(b.plies, p)
		b.capped[top], before = true, after
	}
	return far
}

// extend lets the skin run on along its tangent until it has risen so far, for cuts to end it.
func (b *builder) extend(refs []brep.Ref, closed bool, up r3.Vec, rise float64, cuts [2]int) {
	b.row(refs, closed, func(r brep.Ref) (brep.Patch, ply) {
		return func(x, y float64) (r3.Vec, r3.Vec) {
			p, n, onward := b.brink(r, x)
			length := y * rise / r3.Dot(onward, up)
			if y == 0 {
				return p, n
			}
			// Tangents that twist round the rim tilt the normal as they leave it.
			lo, hi := around(x)
			p0, n0 := b.base.At(r, lo)
			p1, n1 := b.base.At(r, hi)
			along := vec.Reject(r3.Sub(p1, p0), onward)
			tilt := vec.Clamp(length*r3.Dot(r3.Sub(n1, n0), onward)/(vec.Len(along)+1e-300), -0.3, 0.3)
			return vec.AddScaled(p, length, onward), vec.Unit(vec.AddScaled(n, tilt, vec.Unit(along)))
		}, ply{cuts: [2][]int{{cuts[0]}, {cuts[1]}}}
	})
}
