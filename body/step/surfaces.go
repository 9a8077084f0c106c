package step

import (
	"fmt"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/spline"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

type plane struct{ frame }

func newPlane(origin, normal r3.Vec) plane {
	x, _ := vec.Across(normal)
	return plane{frame{origin, normal, x}}
}

func (p plane) write(r *records) ref { return r.add("PLANE('',%s)", p.frame.write(r)) }

// elementary is a cylinder, cone, sphere or torus. Its normal points outward.
type elementary struct {
	name string
	frame
	radii []float64
	angle float64 // of a cone
}

func (e elementary) write(r *records) ref {
	var sizes string
	for _, radius := range e.radii {
		sizes += "," + r.length(radius).String()
	}
	if e.angle != 0 {
		sizes += "," + number(e.angle).String()
	}
	return r.add("%s_SURFACE('',%s%s)", e.name, e.frame.write(r), sizes)
}

// revolution has the angle about z as its first parameter, and the profile's as its second.
type revolution struct {
	frame
	profile geometry
}

func (s revolution) write(r *records) ref {
	axis := r.add("AXIS1_PLACEMENT('',%s,%s)", r.point(s.origin), r.direction(s.z))
	return r.add("SURFACE_OF_REVOLUTION('',%s,%s)", s.profile.write(r), axis)
}

type splineSurface struct{ *spline.Surface }

func (s splineSurface) write(r *records) ref {
	var net, weighted []string
	for i, points := range s.Points {
		net, weighted = append(net, "\n"+list(r.points(points))), append(weighted, "\n"+weights(s.V, weight(s.U, i)))
	}
	countsU, knotsU := distinctKnots(s.U)
	countsV, knotsV := distinctKnots(s.V)
	shape := fmt.Sprintf("%d,%d,%s,.UNSPECIFIED.,.U.,.U.,.U.", s.U.Degree, s.V.Degree, list(net))
	knotted := countsU + "," + countsV + "," + knotsU + "," + knotsV + ",.UNSPECIFIED."
	if s.U.Weights == nil && s.V.Weights == nil {
		return r.add("B_SPLINE_SURFACE_WITH_KNOTS('',%s,%s)", shape, knotted)
	}
	return r.add("(BOUNDED_SURFACE()B_SPLINE_SURFACE(%s)B_SPLINE_SURFACE_WITH_KNOTS(%s)GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE(%s)REPRESENTATION_ITEM('')SURFACE())",
		shape, knotted, list(weighted))
}

// fitted is the surface of a face.
type fitted struct {
	geometry
	// opposed is whether its normal is against S_u x S_v of the face.
	opposed bool
	// spline is the same surface, whatever it is written as.
	spline *spline.Surface
}

// fitSurface returns the simplest surface that follows f.
func fitSurface(f func(u, v float64) r3.Vec, goal spline.Goal) fitted {
	s := spline.FitSurface(f, goal)
	slack := 100 * goal.Noise
	if p, ok := asPlane(s, slack); ok {
		return fitted{p, false, s}
	}
	if g, opposed := asRevolution(f, s.U.Angle, goal, slack); g != nil {
		return fitted{g, opposed, s}
	}
	if g, opposed := asRevolution(func(v, u float64) r3.Vec { return f(u, v) }, s.V.Angle, goal, slack); g != nil {
		return fitted{g, !opposed, s}
	}
	return fitted{splineSurface{s}, false, s}
}

// widened returns a face that runs on a little past its borders. Hestenes's
// reflection keeps two derivatives continuous there.
func widened(at func(u, v float64) r3.Vec) func(u, v float64) r3.Vec {
	const margin = 0.02
	extend := func(x float64, f func(float64) r3.Vec) r3.Vec {
		x = x*(1+2*margin) - margin
		end := vec.Clamp(x, 0, 1)
		if back := end - x; back != 0 {
			return vec.AddScaled(vec.Mix(6, f(end+back), -8, f(end+2*back)), 3, f(end+3*back))
		}
		return f(x)
	}
	return func(u, v float64) r3.Vec {
		return extend(u, func(u float64) r3.Vec { return extend(v, func(v float64) r3.Vec { return at(u, v) }) })
	}
}

func asPlane(s *spline.Surface, slack float64) (plane, bool) {
	var normal r3.Vec
	for i, next := range s.Points[1:] {
		for j, row := 1, s.Points[i]; j < len(row); j++ {
			normal = r3.Add(normal, r3.Cross(r3.Sub(next[j], row[j-1]), r3.Sub(row[j], next[j-1])))
		}
	}
	p := newPlane(s.Points[0][0], vec.Unit(normal))
	off := func(q r3.Vec) bool { return math.Abs(p.local(q).Z) > slack }
	return p, normal != r3.Vec{} && !slices.ContainsFunc(s.Points, func(row []r3.Vec) bool { return slices.ContainsFunc(row, off) })
}

// asRevolution returns nil unless f turns a flat profile through an angle.
func asRevolution(f func(turn, along float64) r3.Vec, angle float64, goal spline.Goal, slack float64) (g geometry, opposed bool) {
	if angle == 0 {
		return nil, false
	}
	var widest circle
	for _, v := range probes {
		if c := circleThrough(f(0, v), f(0.35, v), f(0.7, v)); vec.Dist(f(0, v), f(0.35, v)) > 100*slack && c.radius > widest.radius {
			widest = c
		}
	}
	axis := widest.frame
	for _, v := range probes {
		q := axis.local(f(0, v))
		for _, u := range probes {
			sin, cos := math.Sincos(u * angle)
			if !(vec.Dist(axis.local(f(u, v)), r3.Vec{X: math.Abs(q.X) * cos, Y: math.Abs(q.X) * sin, Z: q.Z}) <= slack) || widest.radius == 0 {
				return nil, false
			}
		}
	}
	at := func(height float64) frame { return frame{vec.AddScaled(axis.origin, height, axis.z), axis.z, axis.x} }
	meridian := func(v float64) r3.Vec { return f(0, v) }
	switch profile, _ := fitCurve(meridian, goal, slack); profile := profile.(type) {
	case line:
		a, b := axis.local(profile.from), axis.local(profile.to)
		falls := b.Z < a.Z
		if math.Abs(b.X-a.X) <= slack {
			return elementary{name: "CYLINDRICAL", frame: at(a.Z), radii: []float64{a.X}}, falls
		}
		if a.X > b.X {
			a, b = b, a
		}
		// A cone widens along its axis.
		wide := at(b.Z)
		wide.z = r3.Scale(math.Copysign(1, b.Z-a.Z), wide.z)
		return elementary{"CONICAL", wide, []float64{b.X}, math.Atan2(b.X-a.X, math.Abs(b.Z-a.Z))}, falls
	case circle:
		centre, clockwise := axis.local(profile.origin), r3.Dot(profile.z, r3.Cross(axis.x, axis.z)) < 0
		if math.Abs(centre.X) <= slack {
			return elementary{name: "SPHERICAL", frame: at(centre.Z), radii: []float64{profile.radius}}, clockwise
		}
		if centre.X > profile.radius+slack {
			return elementary{name: "TOROIDAL", frame: at(centre.Z), radii: []float64{centre.X, profile.radius}}, clockwise
		}
	}
	return revolution{axis, splineCurve{spline.FitCurve(meridian, goal)}}, false
}
