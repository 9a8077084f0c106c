// Package vec holds the vector helpers that gonum's r3 lacks, and faster
// forms of those that r3 routes through math.Hypot.
package vec

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// The coordinate axes.
var (
	X = r3.Vec{X: 1}
	Y = r3.Vec{Y: 1}
	Z = r3.Vec{Z: 1}
)

// Len returns the length of a.
func Len(a r3.Vec) float64 { return math.Sqrt(a.X*a.X + a.Y*a.Y + a.Z*a.Z) }

// Dist returns the distance from a to b.
func Dist(a, b r3.Vec) float64 { return Len(r3.Sub(a, b)) }

// Unit returns a scaled to length 1. The zero vector stays zero.
func Unit(a r3.Vec) r3.Vec {
	n := Len(a)
	if n == 0 {
		return a
	}
	return r3.Scale(1/n, a)
}

// Neg returns -a.
func Neg(a r3.Vec) r3.Vec { return r3.Vec{X: -a.X, Y: -a.Y, Z: -a.Z} }

// AddScaled returns a + k b.
func AddScaled(a r3.Vec, k float64, b r3.Vec) r3.Vec {
	return r3.Vec{X: a.X + k*b.X, Y: a.Y + k*b.Y, Z: a.Z + k*b.Z}
}

// Mix returns j a + k b.
func Mix(j float64, a r3.Vec, k float64, b r3.Vec) r3.Vec {
	return r3.Vec{X: j*a.X + k*b.X, Y: j*a.Y + k*b.Y, Z: j*a.Z + k*b.Z}
}

// Lerp returns the point a fraction t of the way from a to b, exactly a at 0
// and exactly b at 1.
func Lerp(a, b r3.Vec, t float64) r3.Vec { return Mix(1-t, a, t, b) }

// Reject returns the part of a that is perpendicular to the unit vector n.
func Reject(a, n r3.Vec) r3.Vec { return AddScaled(a, -r3.Dot(a, n), n) }

// Angle returns the angle between a and b in radians, accurate near 0 and pi.
func Angle(a, b r3.Vec) float64 { return math.Atan2(Len(r3.Cross(a, b)), r3.Dot(a, b)) }

// Slerp turns the unit vector a a fraction t of the way to the unit vector b.
func Slerp(a, b r3.Vec, t float64) r3.Vec {
	angle := Angle(a, b)
	if angle < 1e-6 {
		return Unit(Lerp(a, b, t))
	}
	return Unit(Mix(math.Sin((1-t)*angle), a, math.Sin(t*angle), b))
}

// Normal returns the normal of triangle abc, twice its area long.
func Normal(a, b, c r3.Vec) r3.Vec { return r3.Cross(r3.Sub(b, a), r3.Sub(c, a)) }

// Across returns unit vectors x and y such that x, y and the unit vector n
// are a right-handed frame. For n = Z they are X and Y.
func Across(n r3.Vec) (x, y r3.Vec) {
	x = X
	if math.Abs(n.X) > 0.9 {
		x = Y
	}
	x = Unit(Reject(x, n))
	return x, r3.Cross(n, x)
}

// OnSegment returns the fraction of the way from a to b at which the segment
// comes nearest to p.
func OnSegment(p, a, b r3.Vec) float64 {
	d := r3.Sub(b, a)
	n := r3.Dot(d, d)
	if n == 0 {
		return 0
	}
	return Clamp(r3.Dot(r3.Sub(p, a), d)/n, 0, 1)
}

// SegmentDist returns the distance from p to the segment ab.
func SegmentDist(p, a, b r3.Vec) float64 { return Dist(p, Lerp(a, b, OnSegment(p, a, b))) }

// TriangleDist returns the distance from p to the triangle abc.
func TriangleDist(p, a, b, c r3.Vec) float64 {
	n := Normal(a, b, c)
	if r3.Dot(n, Normal(a, b, p)) > 0 && r3.Dot(n, Normal(b, c, p)) > 0 && r3.Dot(n, Normal(c, a, p)) > 0 {
		return math.Abs(r3.Dot(r3.Sub(p, a), n)) / Len(n)
	}
	return min(SegmentDist(p, a, b), SegmentDist(p, b, c), SegmentDist(p, c, a))
}

// Clamp returns x limited to [lo, hi].
func Clamp(x, lo, hi float64) float64 {
	if x < lo {
		return lo
	}
	if x > hi {
		return hi
	}
	return x
}

// Finite reports whether no x is NaN or infinite.
func Finite(xs ...float64) bool {
	for _, x := range xs {
		if x-x != 0 {
			return false
		}
	}
	return true
}

// AllFinite reports whether no coordinate is NaN or infinite.
func AllFinite(ps ...r3.Vec) bool {
	for _, p := range ps {
		if !Finite(p.X, p.Y, p.Z) {
			return false
		}
	}
	return true
}

// Radians converts an angle from degrees.
func Radians(degrees float64) float64 { return degrees * (math.Pi / 180) }

// Sincos returns the sine and cosine of an angle in degrees. They are exact
// at multiples of 90, so quarter turns leave no residue in a coordinate.
func Sincos(degrees float64) (sin, cos float64) {
	quarters := math.RoundToEven(degrees / 90)
	sin, cos = math.Sincos(Radians(degrees - 90*quarters))
	switch int64(quarters) & 3 {
	case 1:
		return cos, 0 - sin
	case 2:
		return 0 - sin, -cos
	case 3:
		return -cos, sin
	}
	return sin, cos
}

// Format writes a point for a message, as "(1.5, 0, 2)".
func Format(p r3.Vec) string {
	p = withoutResidue(p)
	return fmt.Sprintf("(%.6g, %.6g, %.6g)", p.X, p.Y, p.Z)
}

// Format2 writes the x and y of a point for a message.
func Format2(p r3.Vec) string {
	p = withoutResidue(p)
	return fmt.Sprintf("(%.6g, %.6g)", p.X, p.Y)
}

// withoutResidue zeroes coordinates that are only rounding noise.
func withoutResidue(p r3.Vec) r3.Vec {
	noise := 1e-9 * max(Len(p), 1e-3)
	for _, x := range []*float64{&p.X, &p.Y, &p.Z} {
		if math.Abs(*x) <= noise {
			*x = 0
		}
	}
	return p
}
