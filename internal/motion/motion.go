// Package motion does arithmetic on quantities that carry their first two
// derivatives, so that builders can write their formulas once.
package motion

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Scalar is a number with its first and second derivatives. As a struct it
// stays in registers, which an array would not.
type Scalar struct{ V, D, DD float64 }

// Vector is a vector with its first and second derivatives.
type Vector [3]r3.Vec

// Linear returns a + b x.
func (x Scalar) Linear(a, b float64) Scalar { return Scalar{a + b*x.V, b * x.D, b * x.DD} }

// Plus returns x + y.
func (x Scalar) Plus(y Scalar) Scalar { return Scalar{x.V + y.V, x.D + y.D, x.DD + y.DD} }

// Times returns x y.
func (x Scalar) Times(y Scalar) Scalar {
	return Scalar{x.V * y.V, x.D*y.V + x.V*y.D, x.DD*y.V + 2*x.D*y.D + x.V*y.DD}
}

// Sincos returns the sine and cosine of x, in degrees.
func (x Scalar) Sincos() (sin, cos Scalar) {
	s, c := vec.Sincos(x.V)
	d, dd := vec.Radians(x.D), vec.Radians(x.DD)
	return Scalar{s, c * d, c*dd - s*d*d}, Scalar{c, -s * d, -s*dd - c*d*d}
}

// Plus returns a + b.
func (a Vector) Plus(b Vector) Vector {
	return Vector{r3.Add(a[0], b[0]), r3.Add(a[1], b[1]), r3.Add(a[2], b[2])}
}

// Times returns k a.
func (a Vector) Times(k Scalar) Vector {
	return Vector{
		r3.Scale(k.V, a[0]),
		vec.Mix(k.D, a[0], k.V, a[1]),
		vec.AddScaled(vec.Mix(k.DD, a[0], k.V, a[2]), 2*k.D, a[1]),
	}
}

// Dot returns the dot product of a and b.
func (a Vector) Dot(b Vector) Scalar {
	return Scalar{
		r3.Dot(a[0], b[0]),
		r3.Dot(a[1], b[0]) + r3.Dot(a[0], b[1]),
		r3.Dot(a[2], b[0]) + 2*r3.Dot(a[1], b[1]) + r3.Dot(a[0], b[2]),
	}
}

// Cross returns the cross product of a and b.
func (a Vector) Cross(b Vector) Vector {
	return Vector{
		r3.Cross(a[0], b[0]),
		r3.Add(r3.Cross(a[1], b[0]), r3.Cross(a[0], b[1])),
		vec.AddScaled(r3.Add(r3.Cross(a[2], b[0]), r3.Cross(a[0], b[2])), 2, r3.Cross(a[1], b[1])),
	}
}

// Unit returns a scaled to length 1, and its length.
func (a Vector) Unit() (unit Vector, length Scalar) {
	n := math.Sqrt(r3.Dot(a[0], a[0]))
	inverse := 1 / n
	u := r3.Scale(inverse, a[0])
	dn := r3.Dot(u, a[1])
	du := r3.Scale(inverse, vec.AddScaled(a[1], -dn, u))
	ddn := r3.Dot(du, a[1]) + r3.Dot(u, a[2])
	return Vector{u, du, r3.Scale(inverse, r3.Sub(a[2], vec.Mix(2*dn, du, ddn, u)))}, Scalar{n, dn, ddn}
}

// Spin sets x and y to the x and y axes turned about z by an angle in
// degrees, and scaled by kx and ky.
func Spin(x, y *Vector, degrees, kx, ky Scalar) {
	sin, cos := degrees.Sincos()
	xc, xs, yc, ys := kx.Times(cos), kx.Times(sin), ky.Times(cos), ky.Times(sin)
	x[0], x[1], x[2] = r3.Vec{X: xc.V, Y: xs.V}, r3.Vec{X: xc.D, Y: xs.D}, r3.Vec{X: xc.DD, Y: xs.DD}
	y[0], y[1], y[2] = r3.Vec{X: -ys.V, Y: yc.V}, r3.Vec{X: -ys.D, Y: yc.D}, r3.Vec{X: -ys.DD, Y: yc.DD}
}

// maxTwist bounds a twist, in degrees.
const maxTwist = 360_000

// CheckTwist returns the fault of a builder's twist, if it has one.
func CheckTwist(degrees float64) error {
	if !(math.Abs(degrees) <= maxTwist) {
		return fault.At("twist", "twist is %g degrees, and the limit is %d either way; twist less, or build the part in lengths", degrees, maxTwist)
	}
	return nil
}

// Taper reads the scale that a section reaches at the far end: none for 1,
// one number, or x and y. Z is scaled only by a single number.
func Taper(scale []float64) (r3.Vec, error) {
	k := r3.Vec{X: 1, Y: 1, Z: 1}
	switch len(scale) {
	case 0:
	case 1:
		k = r3.Scale(scale[0], k)
	case 2:
		k.X, k.Y = scale[0], scale[1]
	default:
		return k, fault.At("scale", "scale has %d values; give one number, or [x, y]", len(scale))
	}
	if !vec.AllFinite(k) || k.X < 0 || k.Y < 0 {
		return k, fault.At("scale", "scale %v would turn the section inside out on the way; use 0 or more", scale)
	}
	return k, nil
}
