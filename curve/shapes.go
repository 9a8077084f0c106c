package curve

import (
	"fmt"
	"math"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// maxTurns bounds a helix or an arc.
const maxTurns = 1000

func line(a, b r3.Vec) piece {
	p := whole(newBezier([]r3.Vec{a, b}), 0)
	p.source = &Segment{Points: []r3.Vec{a, b}, Shape: []float64{0}}
	return p
}

// Point returns the curve that stays at p, for the apex of a ruled surface.
func Point(p r3.Vec) Curve { return Curve{[]piece{line(p, p)}} }

// helix is the frame's image of (cos a, sin a, x), where a = start + x sweep
// in degrees. With no frame.Z it is an arc.
type helix struct {
	frame        vec.Affine
	start, sweep float64
}

func (h *helix) mapped(m vec.Affine) shape { return &helix{h.frame.Then(m), h.start, h.sweep} }

func (h *helix) jet(x float64, order int) (j Jet) {
	h.fill(&j, x, order)
	return j
}

func (h *helix) fill(j *Jet, x float64, order int) {
	sin, cos := vec.Sincos(h.start + x*h.sweep)
	// This is frame.Point, which would copy the frame at every point.
	j[0] = r3.Add(h.frame.Origin, vec.AddScaled(vec.Mix(cos, h.frame.X, sin, h.frame.Y), x, h.frame.Z))
	rate := vec.Radians(h.sweep)
	for d := 1; d <= order; d++ {
		cos, sin = -rate*sin, rate*cos
		j[d] = vec.Mix(cos, h.frame.X, sin, h.frame.Y)
	}
	if order > 0 {
		j[1] = r3.Add(j[1], h.frame.Z)
	}
}

func coil(radius, rise, start, sweep float64) (Curve, error) {
	switch {
	case !(radius > 0) || !vec.Finite(radius):
		return Curve{}, fault.At("radius", "the radius is %g; make it a positive number", radius)
	case !vec.Finite(rise, start, sweep) || sweep == 0 || math.Abs(sweep) > 360*maxTurns:
		return Curve{}, fmt.Errorf("the curve makes %g turns; give it more than none and at most %d", sweep/360, maxTurns)
	}
	frame := vec.Scaling(r3.Vec{X: radius, Y: radius, Z: rise})
	return Curve{[]piece{whole(&helix{frame, start, sweep}, 0)}}, nil
}

// Circle returns a circle about the origin, counter-clockwise from +x.
func Circle(radius float64) (Curve, error) { return coil(radius, 0, 0, 360) }

// Arc returns an arc about the origin between two angles from +x. It runs
// counter-clockwise if to is the greater, and clockwise if it is the less.
func Arc(radius, from, to float64) (Curve, error) { return coil(radius, 0, from, to-from) }

// Helix returns a helix about the z axis that starts on +x, turns
// counter-clockwise, and rises by pitch in each turn.
func Helix(radius, pitch, turns float64) (Curve, error) {
	return coil(radius, pitch*turns, 0, 360*turns)
}

// Polyline returns straight segments through the points, with each corner
// rounded by an arc of radius round, if that is not zero. Repeated points are
// dropped. If the last point is the first, that corner is rounded too.
func Polyline(round float64, points ...r3.Vec) (Curve, error) {
	if !vec.AllFinite(points...) {
		return Curve{}, fault.At("polyline", "a point is not finite; give ordinary numbers")
	}
	if !(round >= 0) || !vec.Finite(round) {
		return Curve{}, fault.At("round", "round is %g; make it a positive radius, or leave it out", round)
	}
	slack := 1e-12 * vec.Bounds(points...).Size()
	var p []r3.Vec
	for _, q := range points {
		if len(p) == 0 || vec.Dist(q, p[len(p)-1]) > slack {
			p = append(p, q)
		}
	}
	if len(p) < 2 {
		return Curve{}, fault.At("polyline", "a polyline needs 2 different points, and this has %d; add one", len(p))
	}
	if len(p) > maxPieces/2 {
		return Curve{}, fault.At("polyline", "the polyline has %d points, and the limit is %d; put them in a point list and use file, which fits them", len(p), maxPieces/2)
	}

	legs := len(p) - 1
	corners := make([]fillet, len(p))
	for i := 1; i < legs && round > 0; i++ {
		corners[i] = newFillet(p[i-1], p[i], p[i+1], round)
	}
	if round > 0 && vec.Dist(p[0], p[legs]) <= slack {
		corners[0] = newFillet(p[legs-1], p[0], p[1], round)
		corners[legs] = corners[0]
	}
	var pieces []piece
	for i := range legs {
		length := vec.Dist(p[i], p[i+1])
		from, to := corners[i].setback, corners[i+1].setback
		if from+to > length*(1+1e-9) {
			format := pointFormat(p...)
			return Curve{}, fault.At("round", "round %g does not fit the side from %s to %s; that side allows at most %.4g",
				round, format(p[i]), format(p[i+1]), round*length/(from+to))
		}
		if from+to < length*(1-1e-9) {
			d := vec.Unit(r3.Sub(p[i+1], p[i]))
			pieces = append(pieces, line(vec.AddScaled(p[i], from, d), vec.AddScaled(p[i+1], -to, d)))
		}
		if to > 0 {
			pieces = append(pieces, whole(corners[i+1].arc, 0))
		}
	}
	return inSequence(pieces), nil
}

// fillet is the arc that rounds a corner, and how far from the corner it starts.
type fillet struct {
	arc     *helix
	setback float64
}

func newFillet(before, corner, after r3.Vec, radius float64) fillet {
	in, out := vec.Unit(r3.Sub(corner, before)), vec.Unit(r3.Sub(after, corner))
	turn := vec.Angle(in, out)
	if turn < 1e-9 {
		return fillet{}
	}
	setback := radius * math.Tan(turn/2)
	inward := r3.Scale(radius, vec.Unit(vec.Reject(out, in)))
	center := r3.Add(vec.AddScaled(corner, -setback, in), inward)
	frame := vec.Affine{X: vec.Neg(inward), Y: r3.Scale(radius, in), Origin: center}
	return fillet{&helix{frame, 0, turn * 180 / math.Pi}, setback}
}
