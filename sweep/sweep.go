// Package sweep carries one curve along another: a section along a path in a
// moving frame, or a profile swung round a flat path.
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

// Frame is the rule that turns a section as it travels. Unless it says
// otherwise, Y starts as near +z as the tangent allows (+y if the tangent is
// vertical), and X = Y x tangent.
type Frame int

const (
	// Minimal never rolls about the tangent. On a closed path, the smallest
	// turn that closes it is spread by arc length.
	Minimal Frame = iota
	// Frenet has X on the path's normal and Y on its binormal.
	Frenet
	// Upright keeps Y as near +z as the tangent allows.
	Upright
	// Fixed keeps the starting frame. For a profile in 3D it is Translational.
	Fixed
	// Translational adds the profile to the path as it is written.
	Translational
)

// Options are the settings of a sweep. Twist and Scale go by arc length.
type Options struct {
	Frame Frame
	// Twist is the turn at the far end, in degrees, right-handed about the tangent.
	Twist float64
	// Scale is the size at the far end: nil for 1, one number, or x and y.
	Scale []float64
}

// Surface is S(s,t) = path(s) + k(s) (f_x(t) X(s) + f_y(t) Y(s)), with the
// corners of the path mitred.
type Surface struct {
	profile, path curve.Curve
	legs          []leg
	length        float64
	frame         Frame
	start         vec.Affine // the starting frame: X, Y and the tangent
	twist         float64
	taper         r3.Vec
}

// New sweeps the profile along the path. It refuses a section too large for
// a bend or a corner, and a frame that would flip.
func New(profile, path curve.Curve, opts Options) (Surface, error) {
	taper, err := motion.Taper(opts.Scale)
	errs := []error{err, motion.CheckTwist(opts.Twist),
		fault.Under("profile", carry.CheckOutline(profile, "profile")), fault.Under("path", carry.Check(path, "path"))}
	if profile.Pieces() > 0 && !profile.Flat() {
		if opts.Frame < Fixed {
			errs = append(errs, fault.At("profile", "the section of a sweep must be 2D; drop its z, or use frame: fixed to add it as written"))
		}
		opts.Frame = max(opts.Frame, Translational)
	}
	if opts.Frame < Minimal || opts.Frame > Translational {
		errs = append(errs, fault.At("frame", "unknown frame %d", opts.Frame))
	}
	if err := errors.Join(errs...); err != nil {
		return Surface{}, err
	}
	sf := Surface{profile: profile, path: path, frame: opts.Frame, twist: opts.Twist, taper: taper}
	if err := sf.lay(); err != nil {
		return Surface{}, err
	}
	if sf.frame >= Fixed {
		return sf, nil
	}
	section := profile.Flatten(1e-4 * profile.Length())
	if err := sf.checkFrame(); err != nil {
		return Surface{}, err
	}
	sf.mitre(section)
	if err := errors.Join(sf.checkBends(section), sf.checkJoints(section)); err != nil {
		return Surface{}, err
	}
	return sf, nil
}

// upright returns the X that goes with the Y nearest +z.
func upright(tangent r3.Vec) r3.Vec {
	if vertical(tangent) {
		return r3.Cross(vec.Y, tangent)
	}
	return vec.Unit(r3.Cross(vec.Z, tangent))
}

func vertical(tangent r3.Vec) bool { return math.Hypot(tangent.X, tangent.Y) < 1e-6 }

// lay tabulates the path, carrying the frame round each corner.
func (sf *Surface) lay() error {
	first := sf.path.Tangent(0, 0)
	tangent, x := first, upright(first)
	sf.start = vec.Affine{X: x, Y: r3.Cross(first, x), Z: first}
	round := func(next, corner r3.Vec) error {
		if r3.Dot(tangent, next) < -0.9999 && sf.frame < Fixed {
			return fault.At("path", "the path doubles back on itself at %s; open the turn", vec.Format(corner))
		}
		// The mirror image in the mitre's plane is the least turn onto the next leg.
		bisector := vec.Unit(r3.Add(tangent, next))
		x = vec.AddScaled(x, -2*r3.Dot(x, bisector), bisector)
		return nil
	}
	for i := range sf.path.Pieces() {
		if next := sf.path.Tangent(i, 0); next == (r3.Vec{}) {
			return fault.At("path", "segment %d of the path has no length; remove it", i+1)
		} else if err := round(next, sf.path.PieceJet(i, 0, 0)[0]); err != nil {
			return err
		}
		l := newLeg(sf.path, i, sf.length, x)
		sf.legs = append(sf.legs, l)
		sf.length, x, tangent = l.last().length, l.last().x, sf.path.Tangent(i, 1)
	}
	if !sf.path.Closed() {
		return nil
	}
	if err := round(first, sf.path.At(0)); err != nil {
		return err
	}
	if sf.frame == Minimal {
		sf.twist -= math.Atan2(r3.Dot(x, sf.start.Y), r3.Dot(x, sf.start.X)) * 180 / math.Pi
	}
	return nil
}

// corners calls visit for each pair of legs that meet.
func (sf *Surface) corners(visit func(before, after int)) {
	for i := 1; i < len(sf.legs); i++ {
		visit(i-1, i)
	}
	if sf.path.Closed() {
		visit(len(sf.legs)-1, 0)
	}
}

// mitre sets the legs' mitres. Section holds points of the profile.
func (sf *Surface) mitre(section []r3.Vec) {
	sf.corners(func(before, after int) {
		in, out := sf.path.Tangent(before, 1), sf.path.Tangent(after, 0)
		if vec.Angle(in, out) < 1e-9 {
			return
		}
		bisector := r3.Add(in, out)
		for end, i := range [2]int{after, before} {
			l := &sf.legs[i]
			f, _ := sf.place(i, float64(end), 0)
			along := r3.Dot(in, bisector)
			m := mitre{x: -r3.Dot(f.X[0], bisector) / along, y: -r3.Dot(f.Y[0], bisector) / along}
			for _, p := range section {
				m.reach = max(m.reach, 4*math.Abs(m.x*p.X+m.y*p.Y))
			}
			if length := l.last().length - l.first().length; l.straight || m.reach > length {
				m.reach = length
			}
			l.mitres[end] = m
		}
	})
}

// place returns the frame that carries the profile at u on a leg, and the tangent there.
func (sf *Surface) place(i int, u float64, order int) (f carry.Frame, tangent motion.Vector) {
	l := &sf.legs[i]
	need := order + 1
	if sf.frame == Frenet {
		need++
	}
	j, tangent, speed := l.at(u, max(need, 2))
	length, x := l.lookup(u, tangent, speed)
	axis := tangent
	switch {
	case sf.frame == Frenet:
		y, _ := motion.Vector{j[1], j[2], j[3]}.Cross(motion.Vector{j[2], j[3], j[4]}).Unit()
		x = y.Cross(tangent)
	case sf.frame == Upright && !(l.straight && vertical(tangent[0])) && !((u == 0 || u == 1) && vertical(tangent[0])):
		x, _ = motion.Vector{vec.Z}.Cross(tangent).Unit()
	case sf.frame >= Fixed:
		x, axis = motion.Vector{sf.start.X}, motion.Vector{sf.start.Z}
	}
	y := axis.Cross(x)

	share := length.Linear(0, 1/sf.length)
	if sf.twist != 0 {
		sin, cos := share.Linear(0, sf.twist).Sincos()
		x, y = x.Times(cos).Plus(y.Times(sin)), y.Times(cos).Plus(x.Times(sin.Linear(0, -1)))
	}
	f = carry.Frame{Origin: motion.Vector{j[0], j[1], j[2]}, X: x, Y: y}
	if sf.frame == Translational {
		// The world's axes, written in the starting frame, turn with it.
		world := func(a, b, c float64) motion.Vector {
			return x.Times(motion.Scalar{V: a}).Plus(y.Times(motion.Scalar{V: b})).Plus(axis.Times(motion.Scalar{V: c}))
		}
		s := &sf.start
		f.X, f.Y = world(s.X.X, s.Y.X, s.Z.X), world(s.X.Y, s.Y.Y, s.Z.Y)
		f.Z = world(s.X.Z, s.Y.Z, s.Z.Z).Times(share.Linear(1, sf.taper.Z-1))
	}
	if sf.taper.X != 1 || sf.taper.Y != 1 {
		f.X, f.Y = f.X.Times(share.Linear(1, sf.taper.X-1)), f.Y.Times(share.Linear(1, sf.taper.Y-1))
	}
	for end, m := range l.mitres {
		if m.reach == 0 {
			continue
		}
		distance := length.Linear(-l.first().length, 1)
		if end == 1 {
			distance = length.Linear(l.last().length, -1)
		}
		slide := m.slide(distance, l.last().length-l.first().length)
		f.X, f.Y = f.X.Plus(tangent.Times(slide.Linear(0, m.x))), f.Y.Plus(tangent.Times(slide.Linear(0, m.y)))
	}
	return f, tangent
}

// Pieces implements surface.Surface.
func (sf Surface) Pieces() (ns, nt int) { return len(sf.legs), sf.profile.Pieces() }

// Regular implements surface.Locator.
func (sf Surface) Regular(s, t float64) (u, v float64) {
	return sf.path.Regular(s), sf.profile.Regular(t)
}

// Pace implements surface.Pacer.
func (sf Surface) Pace(i, j int, x, y float64) (s, t curve.Pace) {
	return sf.path.Pace(i, x), sf.profile.Pace(j, y)
}

// End implements surface.Locator.
func (sf Surface) End() (s, t float64) { return sf.path.End(), sf.profile.End() }

// Jet implements surface.Surface.
func (sf Surface) Jet(i, j int, s, t float64, order int) surface.Jet {
	f := sf.profile.PieceJet(j, t, order)
	if l := &sf.legs[i]; order < 2 && sf.frame == Minimal && l.mitres[0].reach+l.mitres[1].reach == 0 && s > 1e-7 && s < 1-1e-7 {
		return sf.tube(l, s, &f)
	}
	frame, _ := sf.place(i, s, order)
	return frame.Jet(&f, order)
}

// Grid implements surface.Gridder.
func (sf Surface) Grid(dst []surface.Jet, i, j int, s, t []float64, order int) {
	carry.Grid(dst, func(s float64) carry.Frame {
		frame, _ := sf.place(i, s, order)
		return frame
	}, sf.profile, j, s, t, order)
}
