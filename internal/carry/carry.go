// Package carry holds what extrude, sweep, swung and revolve have in common:
// a flat curve carried through space by a moving frame.
package carry

import (
	"errors"
	"fmt"
	"math"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/motion"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// Frame is an origin and three axes that move with s.
type Frame struct{ Origin, X, Y, Z motion.Vector }

// Jet returns S(s,t) = Origin + f_x X + f_y Y + f_z Z, where f is a curve in t.
func (m *Frame) Jet(f *curve.Jet, order int) (j surface.Jet) {
	m.fill(&j, f, order)
	return j
}

func (m *Frame) fill(j *surface.Jet, f *curve.Jet, order int) {
	j.P = r3.Add(m.Origin[0], m.axes(0, &f[0]))
	if order > 0 {
		j.S, j.T = r3.Add(m.Origin[1], m.axes(1, &f[0])), m.axes(0, &f[1])
	}
	if order > 1 {
		j.SS, j.ST, j.TT = r3.Add(m.Origin[2], m.axes(2, &f[0])), m.axes(1, &f[1]), m.axes(0, &f[2])
	}
}

// axes returns derivative d by s of the vector that the frame makes of p.
func (m *Frame) axes(d int, p *r3.Vec) r3.Vec {
	x, y, z := &m.X[d], &m.Y[d], &m.Z[d]
	return r3.Vec{X: p.X*x.X + p.Y*y.X + p.Z*z.X, Y: p.X*x.Y + p.Y*y.Y + p.Z*z.Y, Z: p.X*x.Z + p.Y*y.Z + p.Z*z.Z}
}

// Grid does the work of surface.Gridder for a piece of a curve that frames
// carry. It finds each frame once for a block of points of the curve.
func Grid(dst []surface.Jet, frame func(s float64) Frame, c curve.Curve, piece int, s, t []float64, order int) {
	var block [32]curve.Jet
	for first := 0; first < len(t); first += len(block) {
		section := block[:min(len(block), len(t)-first)]
		for k := range section {
			section[k] = c.PieceJet(piece, t[first+k], order)
		}
		for row, x := range s {
			m := frame(x)
			for k := range section {
				m.fill(&dst[row*len(t)+first+k], &section[k], order)
			}
		}
	}
}

// Check returns the fault of a curve that cannot be part of a surface. What
// names the curve's role, such as "profile".
func Check(c curve.Curve, what string) error {
	if c.Pieces() == 0 {
		return fmt.Errorf("the %s is missing; give a curve", what)
	}
	if length := c.Length(); !vec.Finite(length) || !vec.AllFinite(c.At(0)) {
		return fmt.Errorf("the %s is not finite; use smaller numbers", what)
	} else if length == 0 {
		return fmt.Errorf("the %s has no length; move its points apart", what)
	}
	return nil
}

// CheckOutline is Check for a curve that must not cross itself if it is flat.
func CheckOutline(c curve.Curve, what string) error {
	if err := Check(c, what); err != nil || !c.Flat() {
		return err
	}
	if at, found := curve.Crossing(c); found {
		return fmt.Errorf("the %s crosses or touches itself at %s; move its points until it does not", what, vec.Format2(at))
	}
	return nil
}

// Meridian returns a profile as (r, z) in the xy-plane. It may be written so,
// or in 3D in the xz-plane.
func Meridian(profile curve.Curve) (flat curve.Curve, ok bool) {
	if profile.Flat() {
		return profile, true
	}
	flat = profile.Rotate(r3.Vec{X: -90})
	return flat, flat.Flat()
}

// Side returns 1 if a profile keeps to r >= 0 and -1 if it keeps to r <= 0.
// Show prints a point (r, z) as the user wrote it.
func Side(profile curve.Curve, show func(r3.Vec) string) (float64, error) {
	radius := func(u float64) float64 { return profile.Jet(u, 0)[0].X }
	var lo, hi float64 // where r is least and greatest
	for i := range profile.Pieces() {
		a, b := float64(i), float64(i+1)
		if u := quad.Minimum(radius, a, b, 64); radius(u) < radius(lo) {
			lo = u
		}
		if u := quad.Minimum(func(u float64) float64 { return -radius(u) }, a, b, 64); radius(u) > radius(hi) {
			hi = u
		}
	}
	slack := 1e-9 * profile.Length()
	switch left, right := radius(lo) < -slack, radius(hi) > slack; {
	case left && right:
		u := quad.Root(radius, math.Min(lo, hi), math.Max(lo, hi))
		return 0, fmt.Errorf("the profile crosses the axis at %s, t = %.4g: its radius runs from %.4g to %.4g; keep it on one side of the axis",
			show(profile.Jet(u, 0)[0]), profile.Param(u), radius(lo), radius(hi))
	case left:
		return -1, nil
	case right:
		return 1, nil
	}
	return 0, errors.New("the profile lies on the axis, so turning it makes no surface; give it a radius")
}
