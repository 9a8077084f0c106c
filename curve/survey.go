package curve

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Joint is how two pieces of a curve meet, as measured on them.
type Joint struct {
	// T is where the later piece starts: 0 for the joint that closes a curve.
	T     float64
	Point r3.Vec
	Gap   float64
	// Angle is the turn of the tangent, in degrees.
	Angle float64
	// CurvatureJump is the distance between the two curvature vectors. It is
	// +Inf if the curvature is unbounded on either side.
	CurvatureJump float64
	// Order is the geometric continuity found: from 0 to 3, or -1 at a gap.
	Order int
}

// Joints measures every place where two pieces meet.
func (c Curve) Joints() []Joint {
	var all []Joint
	n := len(c.pieces)
	count := n - 1
	if c.Closed() && !c.isPoint() {
		count = n
	}
	slack, size := c.slack(), c.bounds().Size()
	for i := range count {
		k := (i + 1) % n
		x, y := c.pieces[i].jet(1, 4), c.pieces[k].jet(0, 4)
		j := Joint{T: c.pieces[k].t0, Point: y[0], Gap: vec.Dist(x[0], y[0]), Order: agreement(x, y, slack, size)}
		j.Angle = vec.Angle(c.Tangent(i, 1), c.Tangent(k, 0)) * 180 / math.Pi
		if j.CurvatureJump = vec.Dist(x.turning(), y.turning()); math.IsNaN(j.CurvatureJump) {
			j.CurvatureJump = math.Inf(1)
		}
		if j.Order == 0 && j.Angle < 1e-6 {
			j.Order = 1 // a side is at rest, and has only a limit for a tangent
		}
		all = append(all, j)
	}
	return all
}

// turning returns the curvature vector.
func (j Jet) turning() r3.Vec {
	if j.straight() {
		return r3.Vec{}
	}
	return j.byLength()[2]
}

// Extreme is a curvature and the t at which the curve has it.
type Extreme struct{ T, Curvature float64 }

// CurvatureRange returns the least and the greatest curvature, signed as
// Curvature signs it. At a cusp one is infinite. The search can miss a peak
// narrower than a few thousandths of a segment.
func (c Curve) CurvatureRange() (least, greatest Extreme) {
	flat := c.Flat()
	ends := [2]Extreme{{0, math.Inf(1)}, {0, math.Inf(-1)}}
	for i := range c.pieces {
		p := &c.pieces[i]
		length := quad.Fixed(p.speed, 0, 1)
		at := func(u float64) float64 {
			j := p.jet(u, 3)
			if j[1] == (r3.Vec{}) {
				j = p.jet(u+1e-9*(0.4-u), 3)
			}
			if j.straight() {
				return 0
			}
			k, _ := j.curvature(flat)
			return k
		}
		for side, sign := range [2]float64{1, -1} {
			u := quad.Minimum(func(u float64) float64 { return sign * at(u) }, 0, 1, max(32, 2048/len(c.pieces)))
			k := at(u)
			if beside := at(u + math.Copysign(1e-6, 0.5-u)); math.Abs(k) > 2*math.Abs(beside)+1/length {
				k = math.Copysign(math.Inf(1), k)
			}
			if sign*k < sign*ends[side].Curvature-1e-12/length || i == 0 {
				ends[side] = Extreme{c.Param(float64(i) + u), k}
			}
		}
	}
	return ends[0], ends[1]
}
