// Package revolve turns a profile about an axis.
package revolve

import (
	"errors"
	"math"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/carry"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// Options are the settings of a revolved surface. The zero value is a full turn about z.
type Options struct {
	// Angle is how far the profile turns, in degrees, counter-clockwise if
	// positive. Zero means 360.
	Angle float64
	// Axis is curve.Z, for a profile (radius, z), or curve.X, for (x, radius).
	Axis curve.Axis
}

// Surface is a revolved profile. Its s is the profile's t, and its t is the
// fraction of the turn.
type Surface struct {
	path  curve.Curve // the profile in space, before it turns
	axis  r3.Vec
	angle float64
	flat  surface.Revolution // unset if the profile and the axis share no plane
}

// New turns the profile. A flat profile must keep to one side of the axis and
// not cross itself. A profile in 3D turns from where it stands.
func New(profile curve.Curve, opts Options) (Surface, error) {
	sf := Surface{path: profile, axis: vec.Z, angle: opts.Angle}
	if sf.angle == 0 {
		sf.angle = 360
	}
	var errs []error
	if !(math.Abs(sf.angle) <= 360) {
		errs = append(errs, fault.At("angle", "angle is %g, and more than a full turn would overlap itself; give -360 to 360", opts.Angle))
	}
	if opts.Axis != curve.Z && opts.Axis != curve.X {
		errs = append(errs, fault.At("axis", "the axis is z or x, not %v; use rotate to point the part another way", opts.Axis))
	}
	err := carry.Check(profile, "profile")
	if err == nil {
		err = sf.lay(opts.Axis)
	}
	if err := errors.Join(append(errs, fault.Under("profile", err))...); err != nil {
		return Surface{}, err
	}
	return sf, nil
}

// lay stands the profile in space, and finds its flat form if it has one.
func (sf *Surface) lay(axis curve.Axis) error {
	written, flat := carry.Meridian(sf.path)
	rev := surface.Revolution{Profile: written, Angle: math.Abs(sf.angle), X: vec.X, Y: vec.Y, Z: vec.Z}
	show := vec.Format2
	if axis == curve.X {
		sf.axis, flat = vec.X, sf.path.Flat()
		rev.Profile = written.Scale(r3.Vec{X: 1, Y: -1, Z: 1}).Rotate(r3.Vec{Z: 90})
		rev.X, rev.Y, rev.Z = vec.Y, vec.Z, vec.X
		show = func(p r3.Vec) string { return vec.Format2(r3.Vec{X: p.Y, Y: p.X}) }
	}
	if !flat {
		return nil
	}
	if axis == curve.Z {
		sf.path = written.Rotate(r3.Vec{X: 90})
	}
	side, err := carry.Side(rev.Profile, show)
	if err != nil {
		return err
	}
	rev.Profile = rev.Profile.Scale(r3.Vec{X: side, Y: 1, Z: 1})
	rev.X, rev.Y = r3.Scale(side, rev.X), r3.Scale(side*math.Copysign(1, sf.angle), rev.Y)
	sf.flat = rev
	return carry.CheckOutline(written, "profile")
}

// Revolution implements surface.Revolver.
func (sf Surface) Revolution() (surface.Revolution, bool) { return sf.flat, sf.flat.Angle > 0 }

// Pieces implements surface.Surface.
func (sf Surface) Pieces() (ns, nt int) { return sf.path.Pieces(), 1 }

// Regular implements surface.Locator.
func (sf Surface) Regular(s, t float64) (u, v float64) { return sf.path.Regular(s), t }

// Pace implements surface.Pacer.
func (sf Surface) Pace(i, _ int, x, y float64) (s, t curve.Pace) {
	return sf.path.Pace(i, x), curve.Pace{U: y, Rate: 1, Span: 1}
}

// End implements surface.Locator.
func (sf Surface) End() (s, t float64) { return sf.path.End(), 1 }

// Jet implements surface.Surface.
func (sf Surface) Jet(i, _ int, s, t float64, order int) (j surface.Jet) {
	f := sf.path.PieceJet(i, s, order)
	sin, cos := vec.Sincos(t * sf.angle)
	sf.turn(&j, &f, sin, cos, order)
	return j
}

// Grid implements surface.Gridder.
func (sf Surface) Grid(dst []surface.Jet, i, _ int, s, t []float64, order int) {
	var block [32]struct{ sin, cos float64 }
	for first := 0; first < len(t); first += len(block) {
		turns := block[:min(len(block), len(t)-first)]
		for k := range turns {
			turns[k].sin, turns[k].cos = vec.Sincos(t[first+k] * sf.angle)
		}
		for row, x := range s {
			f := sf.path.PieceJet(i, x, order)
			for k, a := range turns {
				sf.turn(&dst[row*len(t)+first+k], &f, a.sin, a.cos, order)
			}
		}
	}
}

// turn sets j to the profile's jet f, turned about the axis.
func (sf *Surface) turn(j *surface.Jet, f *curve.Jet, sin, cos float64, order int) {
	aboutX := sf.axis.X != 0
	turned := func(p r3.Vec) r3.Vec {
		if aboutX {
			return r3.Vec{X: p.X, Y: cos*p.Y - sin*p.Z, Z: sin*p.Y + cos*p.Z}
		}
		return r3.Vec{X: cos*p.X - sin*p.Y, Y: sin*p.X + cos*p.Y, Z: p.Z}
	}
	spin := r3.Scale(vec.Radians(sf.angle), sf.axis)
	j.P = turned(f[0])
	if order > 0 {
		j.S, j.T = turned(f[1]), r3.Cross(spin, j.P)
	}
	if order > 1 {
		j.SS, j.ST, j.TT = turned(f[2]), r3.Cross(spin, j.S), r3.Cross(spin, j.T)
	}
}
