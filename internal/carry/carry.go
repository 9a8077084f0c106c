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
func (m *Frame) Jet(f *curve.Jet, order int) surface.Jet {
	axes := func(ds, dt int) r3.Vec {
		return vec.AddScaled(vec.Mix(f[dt].X, m.X[ds], f[dt].Y, m.Y[ds]), f[dt].Z, m.Z[ds])
	}
	j := surface.Jet{P: r3.Add(m.Origin[0], axes(0, 0))}
	if order > 0 {
		j.S, j.T = r3.Add(m.Origin[1], axes(1, 0)), axes(0, 1)
	}
	if order > 1 {
		j.SS, j.ST, j.TT = r3.Add(m.Origin[2], axes(2, 0)), axes(1, 1), axes(0, 2)
	}
	return j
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
