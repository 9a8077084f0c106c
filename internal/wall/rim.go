package wall

import (
	"iter"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/skin"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// meeting returns the two normals where a run's edge i starts.
func (b *builder) meeting(run []brep.Ref, i int) (m, n r3.Vec) {
	last := run[(i+len(run)-1)%len(run)]
	_, m = b.base.At(last, 1-b.startOf(last))
	_, n = b.base.At(run[i], b.startOf(run[i]))
	return m, n
}

// startOf returns the parameter at which a face starts to run along an edge.
func (b *builder) startOf(r brep.Ref) float64 {
	if b.base.Forward(r) {
		return 0
	}
	return 1
}

// fold returns a point of an edge where an offset, made thicker by a factor, runs backward.
func (b *builder) fold(r brep.Ref, factor float64) (at r3.Vec, found bool) {
	const n = 512
	p, m := b.base.At(r, 0)
	for i := 1.0; i <= n; i++ {
		q, normal := b.base.At(r, i/n)
		d := r3.Sub(q, p)
		if turn := factor * r3.Dot(d, r3.Sub(normal, m)); max(-turn*b.out.Distance[brep.Outer], turn*b.out.Distance[brep.Inner]) > r3.Dot(d, d) {
			return q, true
		}
		p, m = q, normal
	}
	return r3.Vec{}, false
}

// spot is a point of a face of the skin, with its normal.
type spot struct {
	from brep.Ref // where the trail entered the face
	p, n r3.Vec
}

// trail yields spots from a point of a rim inward,
// along a parameter, and on through the faces that share that parameter.
func (b *builder) trail(r brep.Ref, x float64) iter.Seq[spot] {
	return func(yield func(spot) bool) {
		s := &b.skin.Shell
		for range s.Faces {
			for depth := 1. / 64; depth <= 1; depth += 1. / 64 {
				if p, n := s.Inside(r, x, depth); !yield(spot{r, p, n}) {
					return
				}
			}
			if len(s.Faces[r.Face].Uses) != 4 {
				return
			}
			far := brep.Ref{Face: r.Face, Use: (r.Use + 2) % 4}
			if s.Use(far).Edge == brep.Collapsed || len(b.users[s.Use(far).Edge]) != 2 {
				return
			}
			if s.Use(far).Reversed == s.Use(r).Reversed {
				x = 1 - x
			}
			both := b.users[s.Use(far).Edge]
			r = both[1-slices.Index(both, far)]
		}
	}
}

// clears reports whether both layers get a depth behind the plane of a rim
// before the skin comes out in front of it. On the dimple of a pumpkin they do
// not, and a cut in that plane would slice through the body.
func (b *builder) clears(refs []brep.Ref, plane vec.Plane, depth float64) bool {
	for _, r := range refs {
		for k := 2; k < len(stations); k += 4 {
			outer, inner := false, false
			for s := range b.trail(r, stations[k]) {
				if plane.Height(s.p) > 8*b.skin.Slack {
					return false
				}
				outer = outer || plane.Height(vec.AddScaled(s.p, b.out.Distance[brep.Outer], s.n)) < 0
				inner = inner || plane.Height(vec.AddScaled(s.p, -b.out.Distance[brep.Inner], s.n)) < -depth
				if outer && inner {
					break
				}
			}
		}
	}
	return true
}

// shuts reports whether the skin, run on to a cut so far past a rim, would
// close over it, as on a low dome. A rim within a radius of its centre never does.
func (b *builder) shuts(rim *skin.Rim, plane vec.Plane, past, radius float64) (shuts bool) {
	rise := b.clearance(rim.Refs, true, plane.Normal) + past
	for _, r := range rim.Refs {
		for _, x := range stations {
			p, _, onward := b.brink(r, x)
			arm := r3.Sub(p, rim.Centre)
			if vec.Len(arm) <= radius {
				return false
			}
			shuts = shuts || r3.Dot(arm, vec.AddScaled(arm, rise/r3.Dot(onward, plane.Normal), onward)) <= 0
		}
	}
	return shuts
}

// cutBeneath applies a rim's cuts to the faces within a depth of its plane. Under
// a short collar or a tight ripple, their offsets reach past the plane apart from the rim's own.
func (b *builder) cutBeneath(refs []brep.Ref, plane vec.Plane, depth float64, cuts [2]int) {
	seen := map[int]bool{}
	for _, r := range refs {
		for k := 2; k < len(stations); k += 4 {
			for s := range b.trail(r, stations[k]) {
				if !seen[s.from.Face] && b.recedes(s.from, plane, depth) {
					for layer, cut := range cuts {
						b.plies[s.from.Face].cuts[layer] = append(b.plies[s.from.Face].cuts[layer], cut)
					}
				}
				if seen[s.from.Face] = true; math.Abs(plane.Height(s.p)) > depth {
					break
				}
			}
		}
	}
}

// recedes reports whether a face, from an edge on, stays behind a plane and never comes back within a depth of it.
func (b *builder) recedes(from brep.Ref, plane vec.Plane, depth float64) bool {
	for k := 0; k < len(stations); k += 2 {
		limit := 8 * b.skin.Slack
		for _, y := range stations {
			p, _ := b.skin.Inside(from, stations[k], y)
			if h := plane.Height(p); h > limit {
				return false
			} else if h < -depth {
				limit = -depth
			}
		}
	}
	return true
}
