package curve

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// bend returns the curvature times the binormal, given the first and second
// derivatives in any parameter.
func bend(d1, d2 r3.Vec) r3.Vec {
	speed := vec.Len(d1)
	return r3.Scale(1/(speed*speed*speed), r3.Cross(d1, d2))
}

// straight reports whether the first three derivatives lie on one line, to
// within rounding. That noise would pass for curvature where a line is at rest.
func (j Jet) straight() bool {
	parallel := func(a, b r3.Vec) bool { return r3.Norm2(r3.Cross(a, b)) <= 1e-26*r3.Norm2(a)*r3.Norm2(b) }
	return parallel(j[1], j[2]) && parallel(j[1], j[3]) && parallel(j[2], j[3])
}

// byLength returns the point and its first three derivatives by arc length.
func (j Jet) byLength() [4]r3.Vec {
	v := vec.Len(j[1])
	tangent := r3.Scale(1/v, j[1])
	dv := r3.Dot(tangent, j[2])
	turn := r3.Scale(1/(v*v), vec.Reject(j[2], tangent))
	across := r3.Scale(1/(v*v*v), vec.AddScaled(vec.Reject(j[3], tangent), -3*v*dv, turn))
	return [4]r3.Vec{j[0], tangent, turn, vec.AddScaled(across, -r3.Dot(turn, turn), tangent)}
}

// curvature returns k and its derivative by the jet's parameter.
func (j Jet) curvature(signed bool) (k, rate float64) {
	speed2 := r3.Dot(j[1], j[1])
	b := bend(j[1], j[2])
	db := vec.AddScaled(bend(j[1], j[3]), -3*r3.Dot(j[1], j[2])/speed2, b)
	if signed {
		return b.Z, db.Z
	}
	if k = vec.Len(b); k == 0 {
		return 0, vec.Len(db)
	}
	return k, r3.Dot(b, db) / k
}

// Curvature returns the curvature k at t and its rate dk/dt. On a flat curve
// k is positive where the curve turns left; on others it is never negative.
// Both are NaN at a cusp.
func (c Curve) Curvature(t float64) (k, rate float64) {
	p := &c.pieces[c.pieceAt(t)]
	own := p.own(t)
	x := powerRates(own, p.power, (p.to-p.from)/(p.t1-p.t0))
	flat := c.Flat()
	k, rate = p.shape.jet(x[0], 3).curvature(flat)
	if flat && p.dx < 0 {
		k, rate = -k, -rate
	}
	return k, rate * x[1]
}

// Torsion returns the torsion at t, which is 0 where the curve is straight.
func (c Curve) Torsion(t float64) float64 {
	j := c.Jet(c.Regular(t), 3)
	b := r3.Cross(j[1], j[2])
	if vec.Len(b) <= 1e-12*math.Pow(vec.Len(j[1]), 2) {
		return 0
	}
	return r3.Dot(b, j[3]) / r3.Dot(b, b)
}
