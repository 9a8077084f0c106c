package skin

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// Rim is a loop of edges with a face on one side only.
type Rim struct {
	Refs []brep.Ref // in the order that their faces run them
	// Centre is the centroid of the area inside.
	Centre r3.Vec
	// Plane fits the rim, and faces as its cap does.
	Plane vec.Plane
	Flat  bool

	points []r3.Vec
	box    vec.Box
	area   r3.Vec // of a cap on this rim alone
	parent int    // the smallest rim round this one in its plane, or -1
	hole   bool
}

func (r *Rim) reverse() {
	slices.Reverse(r.Refs)
	r.area, r.Plane = vec.Neg(r.area), r.Plane.Flipped()
}

// Warp returns the point of the rim farthest from its plane, and how far that is.
func (r *Rim) Warp() (at r3.Vec, distance float64) {
	for _, p := range r.points {
		if d := math.Abs(r.Plane.Height(p)); d >= distance {
			at, distance = p, d
		}
	}
	return at, distance
}

// Outline returns points along edges, in the direction that their faces run them.
func (s *Skin) Outline(refs []brep.Ref) []r3.Vec {
	var points []r3.Vec
	for _, r := range refs {
		use := s.Use(r)
		nodes := polyline.Follow(func(x float64) r3.Vec { uv := use.UV(x); return s.jet(r.Face, uv.X, uv.Y, 0).P }, 20*s.Slack)
		if !s.Forward(r) {
			slices.Reverse(nodes)
		}
		for _, n := range nodes[min(len(points), 1):] {
			points = append(points, n.P)
		}
	}
	return points
}

func (s *Skin) findRims() {
	for _, refs := range s.Shell.Rims() {
		rim := Rim{Refs: refs, points: s.Outline(refs), parent: -1}
		rim.box = vec.Bounds(rim.points...)
		// The polygon's plane is exact if the rim is flat, but its area is not.
		normal, first := vec.Unit(vec.Area(rim.points)), rim.points[0]
		var moment r3.Vec
		for k := 2; k < len(rim.points); k++ {
			a, b := rim.points[k-1], rim.points[k]
			moment = vec.AddScaled(moment, r3.Dot(normal, vec.Normal(first, a, b))/6, r3.Sub(r3.Add(a, b), r3.Scale(2, first)))
		}
		rim.Centre = rim.box.Center()
		if area := vec.Len(vec.Area(rim.points)); area > s.Slack*rim.box.Size() {
			rim.Centre = vec.AddScaled(first, 1/area, moment)
			rim.Plane = vec.Plane{Normal: vec.Neg(normal), Offset: -r3.Dot(normal, rim.Centre)}
			_, warp := rim.Warp()
			rim.Flat = warp <= s.reach()
			rim.area = r3.Scale(-s.spanned(refs, rim.Centre, normal, area), normal)
		}
		s.Rims = append(s.Rims, rim)
	}
}

// spanned returns the area that a loop encloses, seen along normal, by Green's theorem.
func (s *Skin) spanned(refs []brep.Ref, centre, normal r3.Vec, scale float64) float64 {
	sum := 0.0
	for _, r := range refs {
		use := s.Use(r)
		along := r2.Sub(use.To, use.From)
		part := quad.Adaptive(func(x float64) float64 {
			jet := s.jet(r.Face, use.From.X+x*along.X, use.From.Y+x*along.Y, 1)
			return r3.Dot(normal, r3.Cross(r3.Sub(jet.P, centre), vec.Mix(along.X, jet.S, along.Y, jet.T))) / 2
		}, 0, 1, 1e-10*scale)
		if s.Faces[r.Face].Flip {
			part = -part
		}
		sum += part
	}
	return sum
}

// nest finds which flat rims lie inside which.
func (s *Skin) nest() {
	for i := range s.Rims {
		inner := &s.Rims[i]
		for k := range s.Rims {
			outer := &s.Rims[k]
			if !inner.Flat || !outer.Flat || !outer.box.Near(inner.Centre, s.reach()) || vec.Len(outer.area) <= vec.Len(inner.area) ||
				slices.ContainsFunc(inner.points, func(p r3.Vec) bool { return math.Abs(outer.Plane.Height(p)) > 2*s.reach() }) ||
				!outer.holds(inner.points[0]) {
				continue
			}
			inner.hole = !inner.hole
			if inner.parent < 0 || vec.Len(outer.area) < vec.Len(s.Rims[inner.parent].area) {
				inner.parent = k
			}
		}
	}
}

// holds reports whether a point of the rim's plane is inside it.
func (r *Rim) holds(p r3.Vec) (inside bool) {
	x, y := vec.Across(r.Plane.Normal)
	for k := 1; k < len(r.points); k++ {
		a, b := r3.Sub(r.points[k-1], p), r3.Sub(r.points[k], p)
		if ay, by := r3.Dot(a, y), r3.Dot(b, y); ay > 0 != (by > 0) && r3.Dot(vec.Lerp(a, b, ay/(ay-by)), x) > 0 {
			inside = !inside
		}
	}
	return inside
}

// Outward returns the plane of a rim, facing away from the material beside it.
func (r *Rim) Outward() vec.Plane {
	if r.hole {
		return r.Plane.Flipped()
	}
	return r.Plane
}

// Cap closes every rim with a flat cap.
func (s *Skin) Cap() error {
	const remedy = "add wall to give it a thickness, or sheet: true to keep it bare"
	if s.OneSided {
		return fault.At("", "the skin is one-sided, like a Möbius strip, so it has no inside to fill; %s", remedy)
	}
	caps := map[int]int{}
	for k, rim := range s.Rims {
		if at, warp := rim.Warp(); !rim.Flat && warp > 0 {
			return fault.At("", "flat caps cannot close the skin: its rim leaves its plane by %.3g mm at %s; %s", warp, vec.Format(at), remedy)
		} else if !rim.Flat {
			return fault.At("", "flat caps cannot close the skin: its rim near %s encloses no area; %s", vec.Format(rim.points[0]), remedy)
		}
		if !rim.hole {
			caps[k], s.Caps = len(s.Caps), append(s.Caps, brep.Cap{Plane: rim.Plane})
		}
	}
	if s.Volume <= 0 {
		return fault.At("", "the skin is flat, so it has no inside to fill; %s", remedy)
	}
	// Outer loops come first in their caps.
	for _, holes := range [2]bool{false, true} {
		for k, rim := range s.Rims {
			if rim.hole != holes {
				continue
			}
			if rim.hole {
				k = rim.parent
			}
			var loop []brep.Step
			for _, r := range slices.Backward(rim.Refs) {
				loop = append(loop, brep.Step{Edge: s.Use(r).Edge, Reversed: s.Forward(r)})
			}
			s.Caps[caps[k]].Loops = append(s.Caps[caps[k]].Loops, loop)
		}
	}
	return nil
}
