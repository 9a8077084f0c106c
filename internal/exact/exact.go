// Package exact decides the signs of geometric determinants without error.
// It tries plain floats against the error bounds of Shewchuk (Adaptive
// Precision Floating-Point Arithmetic and Fast Robust Geometric Predicates,
// 1997), and sums exact expansions only when those cannot tell.
package exact

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	epsilon = 0x1p-53
	bound2  = (3 + 16*epsilon) * epsilon
	bound3  = (7 + 56*epsilon) * epsilon
)

// Orient2 returns 1 if c lies left of the line from a to b, -1 if right, and 0 if on it.
func Orient2(a, b, c r2.Vec) int {
	left, right := float64((a.X-c.X)*(b.Y-c.Y)), float64((a.Y-c.Y)*(b.X-c.X))
	det, slack := left-right, bound2*(math.Abs(left)+math.Abs(right))
	switch {
	case det > slack:
		return 1
	case det < -slack:
		return -1
	case slack == 0:
		return 0
	}
	var sum expansion
	for _, e := range [3][2]r2.Vec{{a, b}, {b, c}, {c, a}} {
		sum.addProduct(e[0].X, e[1].Y)
		sum.addProduct(-e[0].Y, e[1].X)
	}
	return sum.sign()
}

// Orient3 returns 1 if d lies in front of the counter-clockwise triangle abc,
// -1 if behind it, and 0 if in its plane.
func Orient3(a, b, c, d r3.Vec) int {
	u, v, w := r3.Sub(b, a), r3.Sub(c, a), r3.Sub(d, a)
	xy, yx := float64(u.X*v.Y), float64(u.Y*v.X)
	yz, zy := float64(u.Y*v.Z), float64(u.Z*v.Y)
	zx, xz := float64(u.Z*v.X), float64(u.X*v.Z)
	det := float64((yz-zy)*w.X) + float64((zx-xz)*w.Y) + float64((xy-yx)*w.Z)
	slack := bound3 * ((math.Abs(yz)+math.Abs(zy))*math.Abs(w.X) +
		(math.Abs(zx)+math.Abs(xz))*math.Abs(w.Y) + (math.Abs(xy)+math.Abs(yx))*math.Abs(w.Z))
	switch {
	case det > slack:
		return 1
	case det < -slack:
		return -1
	case slack == 0:
		return 0
	}
	var sum expansion
	if subtracts(b, a) && subtracts(c, a) && subtracts(d, a) {
		sum.addDet(u, v, w)
	} else {
		sum.addDet(b, c, d)
		sum.addDet(a, d, c)
		sum.addDet(a, b, d)
		sum.addDet(a, c, b)
	}
	return sum.sign()
}

// subtracts reports whether a - b has no rounding error, as is usual for
// coordinates that came from float32.
func subtracts(a, b r3.Vec) bool {
	_, x := twoSum(a.X, -b.X)
	_, y := twoSum(a.Y, -b.Y)
	_, z := twoSum(a.Z, -b.Z)
	return x == 0 && y == 0 && z == 0
}

func twoSum(a, b float64) (sum, err float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// expansion is an exact sum of floats that do not overlap, smallest first.
type expansion struct {
	terms [96]float64
	n     int
}

func (e *expansion) add(x float64) {
	if x == 0 {
		return
	}
	kept := 0
	for _, term := range e.terms[:e.n] {
		var err float64
		if x, err = twoSum(x, term); err != 0 {
			e.terms[kept] = err
			kept++
		}
	}
	if x != 0 {
		e.terms[kept] = x
		kept++
	}
	e.n = kept
}

func (e *expansion) addProduct(a, b float64) {
	p := float64(a * b)
	e.add(math.FMA(a, b, -p))
	e.add(p)
}

func (e *expansion) addDet(u, v, w r3.Vec) {
	for _, f := range [6][3]float64{
		{u.X, v.Y, w.Z}, {u.Y, v.Z, w.X}, {u.Z, v.X, w.Y},
		{-u.Y, v.X, w.Z}, {-u.Z, v.Y, w.X}, {-u.X, v.Z, w.Y},
	} {
		p := float64(f[0] * f[1])
		e.addProduct(math.FMA(f[0], f[1], -p), f[2])
		e.addProduct(p, f[2])
	}
}

func (e *expansion) sign() int {
	switch {
	case e.n == 0:
		return 0
	case e.terms[e.n-1] > 0:
		return 1
	}
	return -1
}

// SegmentsMeet reports whether the closed segments ab and cd share a point.
func SegmentsMeet(a, b, c, d r2.Vec) bool {
	if max(a.X, b.X) < min(c.X, d.X) || max(c.X, d.X) < min(a.X, b.X) ||
		max(a.Y, b.Y) < min(c.Y, d.Y) || max(c.Y, d.Y) < min(a.Y, b.Y) {
		return false
	}
	return Orient2(a, b, c)*Orient2(a, b, d) <= 0 && Orient2(c, d, a)*Orient2(c, d, b) <= 0
}
