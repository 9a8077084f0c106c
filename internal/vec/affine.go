package vec

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Affine is the map p -> Origin + p.X X + p.Y Y + p.Z Z.
type Affine struct{ X, Y, Z, Origin r3.Vec }

// Identity is the map that moves nothing.
var Identity = Affine{X: X, Y: Y, Z: Z}

// Scaling scales each axis by its factor.
func Scaling(k r3.Vec) Affine {
	return Affine{X: r3.Vec{X: k.X}, Y: r3.Vec{Y: k.Y}, Z: r3.Vec{Z: k.Z}}
}

// Translation moves by d.
func Translation(d r3.Vec) Affine { return Affine{X: X, Y: Y, Z: Z, Origin: d} }

// Rotation turns about x, then y, then z, by angles in degrees.
func Rotation(degrees r3.Vec) Affine {
	sx, cx := Sincos(degrees.X)
	sy, cy := Sincos(degrees.Y)
	sz, cz := Sincos(degrees.Z)
	return Affine{X: X, Y: r3.Vec{Y: cx, Z: sx}, Z: r3.Vec{Y: -sx, Z: cx}}.
		Then(Affine{X: r3.Vec{X: cy, Z: -sy}, Y: Y, Z: r3.Vec{X: sy, Z: cy}}).
		Then(Affine{X: r3.Vec{X: cz, Y: sz}, Y: r3.Vec{X: -sz, Y: cz}, Z: Z})
}

// Placement returns the map that scales, then turns by degrees, then moves.
func Placement(scale, degrees, move r3.Vec) Affine {
	return Scaling(scale).Then(Rotation(degrees)).Then(Translation(move))
}

// Vector maps a direction, which ignores the origin.
func (m Affine) Vector(v r3.Vec) r3.Vec { return AddScaled(Mix(v.X, m.X, v.Y, m.Y), v.Z, m.Z) }

// Point maps a point.
func (m Affine) Point(p r3.Vec) r3.Vec { return r3.Add(m.Origin, m.Vector(p)) }

// Points maps points into a new slice.
func (m Affine) Points(ps []r3.Vec) []r3.Vec {
	out := make([]r3.Vec, len(ps))
	for i, p := range ps {
		out[i] = m.Point(p)
	}
	return out
}

// Then returns the map that applies m and then n.
func (m Affine) Then(n Affine) Affine {
	return Affine{X: n.Vector(m.X), Y: n.Vector(m.Y), Z: n.Vector(m.Z), Origin: n.Point(m.Origin)}
}

// Det returns the factor by which m scales volume, negative if it mirrors.
func (m Affine) Det() float64 { return r3.Dot(m.X, r3.Cross(m.Y, m.Z)) }

// Stretch returns the largest factor by which m scales a length. The columns
// of m must be perpendicular, as they are for a scaling followed by a turn.
func (m Affine) Stretch() float64 { return max(Len(m.X), Len(m.Y), Len(m.Z)) }

// Uniform reports whether m scales all three axes alike.
func (m Affine) Uniform() bool { return min(Len(m.X), Len(m.Y), Len(m.Z)) >= (1-1e-12)*m.Stretch() }

// Box is an axis-aligned bounding box.
type Box struct{ Min, Max r3.Vec }

// Bounds returns the box round the points. With none, it is empty and can grow.
func Bounds(ps ...r3.Vec) Box {
	inf := math.Inf(1)
	b := Box{Min: r3.Vec{X: inf, Y: inf, Z: inf}, Max: r3.Vec{X: -inf, Y: -inf, Z: -inf}}
	for _, p := range ps {
		b.Add(p)
	}
	return b
}

// Add grows the box to hold p.
func (b *Box) Add(p r3.Vec) {
	b.Min = r3.Vec{X: min(b.Min.X, p.X), Y: min(b.Min.Y, p.Y), Z: min(b.Min.Z, p.Z)}
	b.Max = r3.Vec{X: max(b.Max.X, p.X), Y: max(b.Max.Y, p.Y), Z: max(b.Max.Z, p.Z)}
}

// Size returns the length of the box's diagonal.
func (b Box) Size() float64 { return Dist(b.Min, b.Max) }

// Center returns the middle of the box.
func (b Box) Center() r3.Vec { return Lerp(b.Min, b.Max, 0.5) }

// Reach returns the largest magnitude of any coordinate in the box.
func (b Box) Reach() float64 {
	return max(-b.Min.X, -b.Min.Y, -b.Min.Z, b.Max.X, b.Max.Y, b.Max.Z)
}

// Near reports whether p is in the box or within margin of it along each axis.
func (b Box) Near(p r3.Vec, margin float64) bool {
	return p.X >= b.Min.X-margin && p.X <= b.Max.X+margin &&
		p.Y >= b.Min.Y-margin && p.Y <= b.Max.Y+margin &&
		p.Z >= b.Min.Z-margin && p.Z <= b.Max.Z+margin
}

// Meets reports whether two boxes share a point.
func (b Box) Meets(o Box) bool {
	return b.Min.X <= o.Max.X && o.Min.X <= b.Max.X && b.Min.Y <= o.Max.Y && o.Min.Y <= b.Max.Y && b.Min.Z <= o.Max.Z && o.Min.Z <= b.Max.Z
}

// Grown returns the box with a margin on every side.
func (b Box) Grown(margin float64) Box {
	d := r3.Vec{X: margin, Y: margin, Z: margin}
	return Box{r3.Sub(b.Min, d), r3.Add(b.Max, d)}
}

// Plane is the set of points p with Normal . p = Offset. Normal is a unit vector.
type Plane struct {
	Normal r3.Vec
	Offset float64
}

// Height returns the signed distance of p from the plane.
func (pl Plane) Height(p r3.Vec) float64 { return r3.Dot(pl.Normal, p) - pl.Offset }

// Project returns the point of the plane nearest to p.
func (pl Plane) Project(p r3.Vec) r3.Vec { return AddScaled(p, -pl.Height(p), pl.Normal) }

// Raised returns the plane moved by d along its normal.
func (pl Plane) Raised(d float64) Plane { return Plane{pl.Normal, pl.Offset + d} }

// Flipped returns the same plane facing the other way.
func (pl Plane) Flipped() Plane { return Plane{Neg(pl.Normal), -pl.Offset} }

// Area returns the vector area of a closed polygon (Newell's normal).
func Area(loop []r3.Vec) r3.Vec {
	var sum r3.Vec
	for i := 2; i < len(loop); i++ {
		sum = r3.Add(sum, Normal(loop[0], loop[i-1], loop[i]))
	}
	return r3.Scale(0.5, sum)
}
