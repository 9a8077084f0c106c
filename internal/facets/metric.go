package facets

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// metric is a quadratic form on steps in a chart. The best triangles are
// equilateral in it, with sides of 1.
type metric struct{ xx, xy, yy float64 }

func (m metric) dot(a, b r2.Vec) float64 {
	return m.xx*a.X*b.X + m.xy*(a.X*b.Y+a.Y*b.X) + m.yy*a.Y*b.Y
}

func (m metric) square(a r2.Vec) float64 { return m.dot(a, a) }
func (m metric) det() float64            { return m.xx*m.yy - m.xy*m.xy }
func (m metric) plus(k float64, n metric) metric {
	return metric{m.xx + k*n.xx, m.xy + k*n.xy, m.yy + k*n.yy}
}

// perpendicular returns the step to the left of a that is as long and at right angles to it.
func (m metric) perpendicular(a r2.Vec) r2.Vec {
	return r2.Scale(1/math.Sqrt(m.det()), r2.Vec{X: -m.xy*a.X - m.yy*a.Y, Y: m.xx*a.X + m.xy*a.Y})
}

// stretched returns the metric in which a step is at least so long, and those at right angles are as before.
func (m metric) stretched(step r2.Vec, length float64) metric {
	now := m.square(step)
	if !(length*length > now) {
		return m
	}
	x, y := m.xx*step.X+m.xy*step.Y, m.xy*step.X+m.yy*step.Y
	return m.plus((length*length-now)/(now*now), metric{x * x, x * y, y * y})
}

// form returns the symmetric part of the products of two pairs of derivatives.
func form(a, b [2]r3.Vec) metric {
	return metric{r3.Dot(a[0], b[0]), (r3.Dot(a[0], b[1]) + r3.Dot(a[1], b[0])) / 2, r3.Dot(a[1], b[1])}
}

// An edge of length L under curvature k sags by k L^2 / 8, and the middle of an
// equilateral triangle on a dome by k L^2 / 6. The targets leave room for the
// less regular triangles that close the gaps.
const (
	domeTarget   = 6 * 0.85
	saddleTarget = 8 * 0.9
	rolledTarget = 8 * chordShare
	// chordShare of the tolerance is for the chords of a face's border.
	chordShare = 0.94
	// maxTurn is how far the normal should turn along an edge, in radians.
	maxTurn = 0.6
)

// shape is what the derivatives of a face say about a point.
type shape struct {
	metric
	// backward says that an offset has folded over here.
	backward bool
	// tight is the largest curvature.
	tight float32
}

// radius returns the least radius of curvature, negative where an offset has folded.
func (s *shape) radius() float64 {
	if s.backward {
		return -1 / (float64(s.tight) + 1e-9)
	}
	return 1 / (float64(s.tight) + 1e-9)
}

// shapeOf works from the derivatives of the point and of the normal.
func shapeOf(dp, dn [2]r3.Vec, tolerance, size float64) (s shape, long r2.Vec) {
	first, second, third := form(dp, dp), form(dp, dn), form(dn, dn)
	// The first form is singular where an offset folds, but this sum is not,
	// and it has the same principal directions.
	g := first.plus(tolerance*tolerance, third)
	g = g.plus(1e-12, metric{g.xx + 1e-9*g.yy + 1e-200, 0, g.yy + 1e-9*g.xx + 1e-200})
	a := r2.Vec{X: 1 / math.Sqrt(g.xx)}
	b := g.perpendicular(a)
	half, cross := (second.square(a)-second.square(b))/2, second.dot(a, b)
	cos, sin := math.Abs(half)+math.Sqrt(half*half+cross*cross), cross*math.Copysign(1, half)
	if norm := math.Sqrt(cos*cos + sin*sin); norm > 0 {
		cos, sin = cos/norm, sin/norm
		a, b = r2.Add(r2.Scale(cos, a), r2.Scale(sin, b)), r2.Sub(r2.Scale(cos, b), r2.Scale(sin, a))
	}
	ka, kb := second.square(a), second.square(b)
	target := saddleTarget
	if min(math.Abs(ka), math.Abs(kb))*size*size < tolerance {
		target = rolledTarget
	} else if ka*kb > 0 {
		target = domeTarget
	}
	for _, e := range [2]r2.Vec{a, b} {
		turn, length := third.square(e), first.square(e)
		weight := max(math.Abs(second.square(e))/(target*tolerance), turn/(maxTurn*maxTurn), 0.25/(size*size))
		x, y := g.xx*e.X+g.xy*e.Y, g.xy*e.X+g.yy*e.Y
		s.metric = s.plus(weight, metric{x * x, x * y, y * y})
		s.tight = max(s.tight, float32(math.Sqrt(math.Abs(turn/(length+1e-30)))))
	}
	if !(s.det() > 0) || !vec.Finite(s.xx, s.yy) {
		s.metric = metric{xx: 1, yy: 1}
	}
	if third.square(a) < third.square(b) {
		return s, a
	}
	return s, b
}
