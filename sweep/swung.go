package sweep

import (
	"errors"
	"math"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/carry"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/motion"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// SwungOptions are the settings of a swung surface.
type SwungOptions struct {
	// Scale is mu, the factor on the profile's radius. Zero means 1.
	Scale float64
	// Twist is the turn about z, in degrees, between the heights of the
	// profile's start and end.
	Twist float64
}

// Swung is a profile p carried round a flat path T, as if revolved on a
// lathe whose circle is that path:
//
//	S(s,t) = Rz(twist h) (mu p_x(s) T_x(t), mu p_x(s) T_y(t), p_z(s))
//
// where h is the fraction of the height from the profile's start to its end.
type Swung struct {
	profile, path curve.Curve
	mu            float64
	base, pitch   float64 // the height at which the twist is 0, and degrees per unit of height
}

// NewSwung carries a profile (radius, z) round a flat path.
func NewSwung(profile, path curve.Curve, opts SwungOptions) (Swung, error) {
	errs := []error{motion.CheckTwist(opts.Twist), fault.Under("path", carry.CheckOutline(path, "path"))}
	if path.Pieces() > 0 && !path.Flat() {
		errs = append(errs, fault.At("path", "the path of a swung surface must be 2D; drop its z, or use sweep"))
	}
	if !vec.Finite(opts.Scale) {
		errs = append(errs, fault.At("scale", "scale is not finite; give an ordinary number"))
	}
	flat, err := swungProfile(profile)
	if err := errors.Join(append(errs, fault.Under("profile", err))...); err != nil {
		return Swung{}, err
	}
	sf := Swung{profile: flat, path: path, mu: opts.Scale, base: flat.At(0).Y}
	if sf.mu == 0 {
		sf.mu = 1
	}
	if opts.Twist != 0 {
		height := flat.At(flat.End()).Y - sf.base
		if math.Abs(height) < 1e-9*flat.Length() {
			return Swung{}, fault.At("twist", "twist is spread over the height from the profile's start to its end, and both are at z = %g; open the profile or remove twist", sf.base)
		}
		sf.pitch = opts.Twist / height
	}
	return sf, nil
}

func swungProfile(profile curve.Curve) (curve.Curve, error) {
	if err := carry.Check(profile, "profile"); err != nil {
		return profile, err
	}
	flat, ok := carry.Meridian(profile)
	if !ok {
		return profile, errors.New("the profile of a swung surface must be flat; write its points as [radius, z]")
	}
	if _, err := carry.Side(flat, vec.Format2); err != nil {
		return profile, err
	}
	return flat, carry.CheckOutline(flat, "profile")
}

// Pieces implements surface.Surface.
func (sf Swung) Pieces() (ns, nt int) { return sf.profile.Pieces(), sf.path.Pieces() }

// Regular implements surface.Locator.
func (sf Swung) Regular(s, t float64) (u, v float64) {
	return sf.profile.Regular(s), sf.path.Regular(t)
}

// Pace implements surface.Pacer.
func (sf Swung) Pace(i, j int, x, y float64) (s, t curve.Pace) {
	return sf.profile.Pace(i, x), sf.path.Pace(j, y)
}

// End implements surface.Locator.
func (sf Swung) End() (s, t float64) { return sf.profile.End(), sf.path.End() }

// Jet implements surface.Surface.
func (sf Swung) Jet(i, j int, s, t float64, order int) surface.Jet {
	f := sf.path.PieceJet(j, t, order)
	if order > 1 {
		frame := sf.frame(i, s, order)
		return frame.Jet(&f, order)
	}
	// Meshing asks for first derivatives alone, which take half the time without a frame.
	p := sf.profile.PieceJet(i, s, order)
	sin, cos := vec.Sincos(sf.pitch * (p[0].Y - sf.base))
	turned := func(v r3.Vec) r3.Vec { return r3.Vec{X: cos*v.X - sin*v.Y, Y: sin*v.X + cos*v.Y} }
	arm, radius := turned(f[0]), sf.mu*p[0].X
	round := radius * vec.Radians(sf.pitch)
	return surface.Jet{
		P: r3.Vec{X: radius * arm.X, Y: radius * arm.Y, Z: p[0].Y},
		S: vec.Mix(sf.mu*p[1].X, arm, p[1].Y, r3.Vec{X: -round * arm.Y, Y: round * arm.X, Z: 1}),
		T: r3.Scale(radius, turned(f[1])),
	}
}

// Grid implements surface.Gridder.
func (sf Swung) Grid(dst []surface.Jet, i, j int, s, t []float64, order int) {
	carry.Grid(dst, func(s float64) carry.Frame { return sf.frame(i, s, order) }, sf.path, j, s, t, order)
}

func (sf *Swung) frame(i int, s float64, order int) (f carry.Frame) {
	p := sf.profile.PieceJet(i, s, order)
	radius := motion.Scalar{V: sf.mu * p[0].X, D: sf.mu * p[1].X, DD: sf.mu * p[2].X}
	height := motion.Scalar{V: p[0].Y - sf.base, D: p[1].Y, DD: p[2].Y}
	f.Origin[0].Z, f.Origin[1].Z, f.Origin[2].Z = p[0].Y, p[1].Y, p[2].Y
	motion.Spin(&f.X, &f.Y, height.Linear(0, sf.pitch), radius, radius)
	return f
}
