// Package bez is the classical Bézier curve as a bare list of control points,
// for code that cuts, moves and measures many of them before any becomes a
// curve.Curve.
package bez

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// MaxPoints is the most control points that a Curve may have.
const MaxPoints = 10

// Curve holds from 2 to MaxPoints control points.
type Curve []r3.Vec

// End returns the last point.
func (c Curve) End() r3.Vec { return c[len(c)-1] }

// At returns the point at t.
func (c Curve) At(t float64) r3.Vec {
	p, _, _ := c.Jet(t)
	return p
}

// Jet returns the point at t with two derivatives, by de Casteljau's scheme.
func (c Curve) Jet(t float64) (p, d1, d2 r3.Vec) {
	var w [MaxPoints]r3.Vec
	n := copy(w[:], c) - 1
	for level := n; level > 1; level-- {
		if level == 2 {
			d2 = r3.Scale(float64(n*(n-1)), r3.Sub(r3.Sub(w[2], w[1]), r3.Sub(w[1], w[0])))
		}
		for i := range level {
			w[i] = vec.Mix(1-t, w[i], t, w[i+1])
		}
	}
	return vec.Lerp(w[0], w[1], t), r3.Scale(float64(n), r3.Sub(w[1], w[0])), d2
}

// Frame returns the point at t, the unit tangent and the curvature vector.
// At an end with repeated control points they are taken just inside.
func (c Curve) Frame(t float64) (p, tangent, bend r3.Vec) {
	p, d1, d2 := c.Jet(t)
	if d1 == (r3.Vec{}) {
		_, d1, d2 = c.Jet(vec.Clamp(t, 1e-4, 1-1e-4))
	}
	tangent = vec.Unit(d1)
	return p, tangent, r3.Scale(1/r3.Dot(d1, d1), vec.Reject(d2, tangent))
}

// Sub returns the stretch from t0 to t1, which runs backward if t1 is the less.
func (c Curve) Sub(t0, t1 float64) Curve {
	n := len(c) - 1
	out := make(Curve, n+1)
	for k := range out {
		// Control point k is the blossom at t1 taken k times, and t0 the rest.
		var w [MaxPoints]r3.Vec
		copy(w[:], c)
		for level := n; level > 0; level-- {
			t := t0
			if level <= k {
				t = t1
			}
			for i := range level {
				if w[i] != w[i+1] {
					w[i] = vec.Lerp(w[i], w[i+1], t)
				}
			}
		}
		out[k] = w[0]
	}
	return out
}

// Between returns the curve with its ends moved to a and b. Each end takes its
// half of the control points along, so from degree 3 its tangent stays.
func (c Curve) Between(a, b r3.Vec) Curve {
	n := len(c) - 1
	da, db := r3.Sub(a, c[0]), r3.Sub(b, c[n])
	out := make(Curve, n+1)
	for i, p := range c {
		out[i] = r3.Add(p, vec.Lerp(da, db, vec.Clamp(float64(2*i-n+1)/2, 0, 1)))
	}
	out[0], out[n] = a, b
	return out
}

// Nearest returns the t in [0, 1] of a point nearest to p, searching from t.
func (c Curve) Nearest(p r3.Vec, t float64) float64 {
	for range 12 {
		q, d1, d2 := c.Jet(t)
		gap, speed2 := r3.Sub(q, p), r3.Dot(d1, d1)
		slope := max(speed2+r3.Dot(gap, d2), speed2/2)
		if slope == 0 {
			break
		}
		last := t
		t = vec.Clamp(t-vec.Clamp(r3.Dot(gap, d1)/slope, -0.2, 0.2), 0, 1)
		if math.Abs(t-last) < 1e-5 {
			break // the error that is left is about the square of this step
		}
	}
	return t
}

// Steps returns a number of equal steps in t whose chords stay within tol of
// the curve: the error of linear interpolation is at most h^2/8 times the
// largest second derivative.
func (c Curve) Steps(tol float64) int {
	n, most := len(c)-1, 0.0
	for i := 1; i < n; i++ {
		most = max(most, vec.Dist(r3.Sub(c[i+1], c[i]), r3.Sub(c[i], c[i-1])))
	}
	return 1 + int(min(math.Sqrt(float64(n*(n-1))*most/(8*tol)), 1e6))
}

// Straight reports whether every control point is within tol of the chord.
func (c Curve) Straight(tol float64) bool {
	return !slices.ContainsFunc(c, func(p r3.Vec) bool { return vec.SegmentDist(p, c[0], c.End()) > tol })
}

// grow makes the box hold the curve, to within slack.
func (c Curve) grow(box *vec.Box, slack float64, depth int) {
	box.Add(c[0])
	box.Add(c.End())
	if depth < 24 && slices.ContainsFunc(c, func(p r3.Vec) bool { return !box.Near(p, slack) }) {
		c.Sub(0, 0.5).grow(box, slack, depth+1)
		c.Sub(0.5, 1).grow(box, slack, depth+1)
	}
}
