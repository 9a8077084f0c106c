package body

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/lathe"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// revolution returns the skin as a turned profile, if its body can be worked
// out in the profile's plane. The wall of an oval cannot.
func revolution(skin []surface.Surface, opts Options) (surface.Revolution, bool) {
	r, ok := skin[0].(surface.Revolver)
	if !ok || len(skin) > 1 {
		return surface.Revolution{}, false
	}
	rev, ok := r.Revolution()
	frame, _ := latheFrame(rev, opts)
	return rev, ok && (opts.Wall == 0 || rev.Angle < 360 || frame.Uniform())
}

// latheFrame splits the placement into a scaling of the profile and a frame
// that stretches nothing. The frame is rigid unless the body is oval.
func latheFrame(rev surface.Revolution, opts Options) (frame vec.Affine, scale r3.Vec) {
	frame = vec.Affine{X: rev.X, Y: rev.Y, Z: rev.Z}.Then(opts.placement())
	radial, axial := max(vec.Len(frame.X), vec.Len(frame.Y)), vec.Len(frame.Z)
	return vec.Scaling(r3.Vec{X: 1 / radial, Y: 1 / radial, Z: 1 / axial}).Then(frame), r3.Vec{X: radial, Y: axial, Z: 1}
}

// turn makes a body of revolution.
func (b *Body) turn(rev surface.Revolution, opts Options) error {
	frame, scale := latheFrame(rev, opts)
	outline := rev.Profile.Scale(scale)
	profile := lathe.NewProfile(outline)
	if profile.Empty() {
		return fault.At("", "the profile lies on the axis, so it sweeps out nothing; move it away from the axis")
	}
	// S_s x S_t points to the left of the profile, unless the frame mirrors.
	if profile.Flat && frame.Det() > 0 {
		profile.Reverse()
	}
	b.outward = func(_, _, _ int) bool { return profile.Reversed == (frame.Det() > 0) }
	inSpace := func(q r3.Vec) r3.Vec { return frame.Point(r3.Vec{X: q.X, Z: q.Y}) }
	if at, pinched := profile.Pinch(); pinched && rev.Angle == 360 && !opts.Sheet {
		return fault.At("", "the body is pinched at %s, where the profile touches the axis and leaves it again; move that point off the axis, or run the profile along the axis for a stretch", vec.Format(inSpace(at)))
	}

	var section lathe.Section
	var err error
	switch {
	case opts.Sheet:
		section = profile.Sheet()
	case opts.Wall == 0:
		section, err = profile.Filled()
	case !frame.Uniform():
		err = fault.At("scale", "a partial revolve with a wall cannot be scaled to an oval; use one factor for both directions across the axis")
	default:
		section, err = hollowSection(profile, rev, opts)
	}
	if err != nil {
		return err
	}
	if rev.Angle == 360 {
		for _, height := range section.Sealed {
			b.warnSealed(opts, inSpace(r3.Vec{Y: height}), len(section.Sealed))
		}
	}

	b.solid = &brep.Solid{Lathe: &brep.Lathe{Section: section, Angle: rev.Angle, Frame: frame}, Sheet: opts.Sheet, Bounds: vec.Bounds()}
	flat := vec.Bounds(outline.Flatten(1e-3 * outline.Length())...)
	for _, z := range [2]float64{flat.Min.Y, flat.Max.Y} {
		for degrees := 0.0; degrees < rev.Angle+15; degrees += 15 {
			sin, cos := vec.Sincos(min(degrees, rev.Angle))
			b.solid.Bounds.Add(frame.Point(r3.Vec{X: flat.Max.X * cos, Y: flat.Max.X * sin, Z: z}))
		}
	}
	if b.volumes = noVolumes; !opts.Sheet {
		share := rev.Angle / 360 * math.Abs(frame.Det())
		b.volumes = func() (float64, float64) { return share * section.Volume(), share * section.Cavity }
	}
	return nil
}

func hollowSection(profile lathe.Profile, rev surface.Revolution, opts Options) (lathe.Section, error) {
	points := profile.Ends()
	if profile.Reversed {
		slices.Reverse(points[:])
	}
	slack := profile.Sheet().Slack
	e := ends{rim: [2]bool{points[0].X > slack, points[1].X > slack}}
	// About x both ends are equally high, and the end is the top.
	e.top = higher(points[0].Y*rev.Z.Z, points[1].Y*rev.Z.Z, slack)
	build := func(thickness float64) (lathe.Section, error) {
		thinner := opts
		thinner.Wall = thickness
		w, err := thinner.wall(e, profile.Flat)
		if err != nil {
			return lathe.Section{}, err
		}
		if profile.Reversed {
			w.Open, w.DrainEnd = [2]bool{w.Open[1], w.Open[0]}, 1-w.DrainEnd
		}
		return profile.Hollow(w)
	}
	section, err := build(opts.Wall)
	if fault.About(err, "wall") {
		err = fault.Thickest(err, opts.Wall, 8, func(w float64) bool { _, err := build(w); return err == nil })
	}
	return section, err
}

// warnSealed reports a void whose top is at a point, unless it was asked for.
func (b *Body) warnSealed(opts Options, top r3.Vec, voids int) {
	if opts.Open != OpenNone || voids > 1 {
		b.warnings = append(b.warnings, brep.Sealed(top))
	}
}
