package wall

import (
	"math"
	"sync/atomic"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/lathe"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// brink returns a rim's point and normal, and the unit tangent along which the
// skin runs on. That follows the face's parameter, so faces agree on it at creases.
func (b *builder) brink(r brep.Ref, x float64) (p, n, onward r3.Vec) {
	p, n = b.base.At(r, x)
	from := p
	behind, _ := b.base.Inside(r, x, step/4)
	if vec.Dist(from, behind) < 1e-6*b.skin.Slack {
		// At a pointed end the direction is the limit along the rim.
		x = vec.Clamp(x, 10*step, 1-10*step)
		from, _ = b.base.At(r, x)
		behind, _ = b.base.Inside(r, x, step/4)
	}
	return p, n, vec.Unit(vec.Reject(r3.Sub(from, behind), n))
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

// normals returns the normals along a run of the rim, with those round its corners.
func (b *builder) normals(refs []brep.Ref, closed bool) (normals []r3.Vec) {
	for i, r := range refs {
		for _, x := range stations {
			_, n := b.base.At(r, x)
			normals = append(normals, n)
		}
		if m, n := b.meeting(refs, i); (closed || i > 0) && vec.Angle(m, n) > smooth {
			for share := 0.125; share < 1; share += 0.125 {
				normals = append(normals, vec.Slerp(m, n, share))
			}
		}
	}
	return normals
}

// clearance returns how far past a rim the skin must run for all of the offsets' edges to be clear of its plane.
func (b *builder) clearance(refs []brep.Ref, closed bool, up r3.Vec) float64 {
	tilt := 0.0
	for _, n := range b.normals(refs, closed) {
		tilt = max(tilt, math.Abs(r3.Dot(n, up)))
	}
	return min(0.3+1.5*tilt, 1.25) * max(b.out.Distance[0], b.out.Distance[1])
}

// row adds a face beyond each edge of a run of the rim, and returns their far edges.
func (b *builder) row(refs []brep.Ref, closed bool, face func(i int) (brep.Patch, ply)) []brep.Ref {
	var far []brep.Ref
	first := b.base.NewEdge(!closed || vec.Angle(b.meeting(refs, 0)) > brep.CreaseAngle)
	before := first
	for i, r := range refs {
		after := first
		if i+1 < len(refs) {
			after = b.base.NewEdge(vec.Angle(b.meeting(refs, i+1)) > brep.CreaseAngle)
		} else if !closed {
			after = b.base.NewEdge(true)
		}
		sides := [2]int{before, after}
		if !b.base.Forward(r) {
			sides = [2]int{after, before}
		}
		rim, top := b.base.Use(r).Edge, b.base.NewEdge(false)
		b.base.Edges[rim].Crease, b.base.Edges[top].Pace = false, b.base.Edges[rim].Pace
		at, p := face(i)
		far, b.plies = append(far, strip(&b.base, r, brep.Face{At: at, Role: brep.Extension}, sides, top)), append(b.plies, p)
		b.capped[top], before = true, after
	}
	return far
}

// ruling is the line along which the skin runs on from a point of a rim.
type ruling struct {
	x            float64
	p, n, onward r3.Vec
	// Over a step along the rim, the normal turns so far toward onward.
	along r3.Vec
	turn  float64
}

func (b *builder) ruling(r brep.Ref, x float64) *ruling {
	p, n, onward := b.brink(r, x)
	lo, hi := around(x)
	p0, n0 := b.base.At(r, lo)
	p1, n1 := b.base.At(r, hi)
	return &ruling{x, p, n, onward, vec.Reject(r3.Sub(p1, p0), onward), r3.Dot(r3.Sub(n1, n0), onward)}
}

// extend lets the skin run on along its tangent until it has risen so far, for cuts to end it.
func (b *builder) extend(refs []brep.Ref, closed bool, up r3.Vec, rise float64, cuts [2]int) {
	b.row(refs, closed, func(i int) (brep.Patch, ply) {
		// Differences ask for the same ruling several times over, and it is dear.
		var last atomic.Pointer[ruling]
		return func(x, y float64) (r3.Vec, r3.Vec) {
			g := last.Load()
			if g == nil || g.x != x {
				if y == 0 {
					return b.base.At(refs[i], x)
				}
				g = b.ruling(refs[i], x)
				last.Store(g)
			}
			if y == 0 {
				return g.p, g.n
			}
			// Tangents that twist round the rim tilt the normal as they leave it.
			length := y * rise / r3.Dot(g.onward, up)
			tilt := vec.Clamp(length*g.turn/(vec.Len(g.along)+1e-300), -0.3, 0.3)
			return vec.AddScaled(g.p, length, g.onward), vec.Unit(vec.AddScaled(g.n, tilt, vec.Unit(g.along)))
		}, ply{cuts: [2][]int{{cuts[0]}, {cuts[1]}}}
	})
}
