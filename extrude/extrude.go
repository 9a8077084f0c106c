// Package extrude pushes a curve along a vector, with twist and taper.
package extrude

import (
	"errors"
	"fmt"
	"math"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/carry"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/motion"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// Options are the settings of an extrusion.
type Options struct {
	// Vector leads from the near end to the far end.
	Vector r3.Vec
	// Twist is the turn about z at the far end, in degrees.
	Twist float64
	// Scale is the size at the far end: nil for 1, one number, or x and y.
	// Zero makes a point or a line.
	Scale []float64
}

// Surface is S(s,t) = Rz(s twist) (1 + (scale-1) s) f(t) + s vector.
type Surface struct {
	profile       curve.Curve
	vector, taper r3.Vec
	twist         float64
}

// New extrudes one curve, open or closed.
func New(profile curve.Curve, opts Options) (Surface, error) {
	sf, err := settings(opts, profile)
	if err := errors.Join(err, fault.Under("profile", carry.CheckOutline(profile, "profile"))); err != nil {
		return Surface{}, err
	}
	sf.profile = profile
	return sf, nil
}

// Region extrudes closed, flat outlines that do not touch, one surface each.
// As the skin of one body they nest into holes and islands.
func Region(outlines []curve.Curve, opts Options) ([]surface.Surface, error) {
	if len(outlines) == 0 {
		return nil, fault.At("profile", "the list of outlines is empty; give at least one closed curve")
	}
	sf, err := settings(opts, outlines[0])
	errs := []error{err}
	var skin []surface.Surface
	for i, c := range outlines {
		err := carry.CheckOutline(c, "outline")
		if err == nil && !(c.Closed() && c.Flat()) {
			err = fmt.Errorf("outline %d must be closed and 2D to nest with others; add closed: true, or extrude it as a part of its own", i+1)
		}
		errs = append(errs, fault.Under(fmt.Sprint("profile/", i), err))
		sf.profile = c
		skin = append(skin, sf)
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	if at, found := curve.Crossing(outlines...); found {
		return nil, fault.At("profile", "two outlines cross or touch at %s; move them apart, or make them separate parts, which may overlap", vec.Format2(at))
	}
	return skin, nil
}

func settings(opts Options, profile curve.Curve) (Surface, error) {
	taper, err := motion.Taper(opts.Scale)
	errs := []error{err, motion.CheckTwist(opts.Twist)}
	if v := opts.Vector; !vec.AllFinite(v) || vec.Len(v) == 0 {
		errs = append(errs, fault.At("vector", "the extrusion has no length; give a height or vector that is not 0"))
	} else if profile.Closed() && profile.Flat() && math.Abs(v.Z) < 1e-9*vec.Len(v) {
		errs = append(errs, fault.At("vector", "the vector %s lies in the outline's own plane, so the body has no volume; give it a z", vec.Format(v)))
	}
	return Surface{vector: opts.Vector, taper: taper, twist: opts.Twist}, errors.Join(errs...)
}

// Pieces implements surface.Surface.
func (sf Surface) Pieces() (ns, nt int) { return 1, sf.profile.Pieces() }

// Regular implements surface.Locator.
func (sf Surface) Regular(s, t float64) (u, v float64) { return s, sf.profile.Regular(t) }

// Pace implements surface.Pacer.
func (sf Surface) Pace(_, j int, x, y float64) (s, t curve.Pace) {
	return curve.Pace{U: x, Rate: 1, Span: 1}, sf.profile.Pace(j, y)
}

// End implements surface.Locator.
func (sf Surface) End() (s, t float64) { return 1, sf.profile.End() }

// Jet implements surface.Surface.
func (sf Surface) Jet(_, j int, s, t float64, order int) surface.Jet {
	f := sf.profile.PieceJet(j, t, order)
	if order > 1 {
		frame := sf.frame(s)
		return frame.Jet(&f, order)
	}
	// Meshing asks for first derivatives alone, which take half the time without a frame.
	sin, cos := vec.Sincos(s * sf.twist)
	turned := func(k, p r3.Vec) r3.Vec {
		return r3.Vec{X: cos*k.X*p.X - sin*k.Y*p.Y, Y: sin*k.X*p.X + cos*k.Y*p.Y, Z: k.Z * p.Z}
	}
	grow := r3.Sub(sf.taper, r3.Vec{X: 1, Y: 1, Z: 1})
	k := vec.AddScaled(r3.Vec{X: 1, Y: 1, Z: 1}, s, grow)
	p := turned(k, f[0])
	return surface.Jet{
		P: vec.AddScaled(p, s, sf.vector),
		S: vec.AddScaled(r3.Add(sf.vector, turned(grow, f[0])), vec.Radians(sf.twist), r3.Vec{X: -p.Y, Y: p.X}),
		T: turned(k, f[1]),
	}
}

// Grid implements surface.Gridder.
func (sf Surface) Grid(dst []surface.Jet, _, j int, s, t []float64, order int) {
	carry.Grid(dst, sf.frame, sf.profile, j, s, t, order)
}

func (sf *Surface) frame(s float64) (f carry.Frame) {
	f.Origin[0], f.Origin[1] = r3.Scale(s, sf.vector), sf.vector
	f.Z[0].Z, f.Z[1].Z = 1+(sf.taper.Z-1)*s, sf.taper.Z-1
	motion.Spin(&f.X, &f.Y, motion.Scalar{V: s * sf.twist, D: sf.twist},
		motion.Scalar{V: 1 + (sf.taper.X-1)*s, D: sf.taper.X - 1}, motion.Scalar{V: 1 + (sf.taper.Y-1)*s, D: sf.taper.Y - 1})
	return f
}
