package step

import (
	"fmt"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/spline"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// geometry is a curve or a surface of ISO 10303-42.
type geometry interface{ write(*records) ref }

// frame is an origin, an axis z, and a direction x across it.
type frame struct{ origin, z, x r3.Vec }

func (f frame) write(r *records) ref {
	return r.add("AXIS2_PLACEMENT_3D('',%s,%s,%s)", r.point(f.origin), r.direction(f.z), r.direction(f.x))
}

// local returns p along x, along z cross x, and along z.
func (f frame) local(p r3.Vec) r3.Vec {
	d := r3.Sub(p, f.origin)
	return r3.Vec{X: r3.Dot(d, f.x), Y: r3.Dot(d, r3.Cross(f.z, f.x)), Z: r3.Dot(d, f.z)}
}

type line struct{ from, to r3.Vec }

func (l line) write(r *records) ref {
	along := r.add("VECTOR('',%s,1.)", r.direction(vec.Unit(r3.Sub(l.to, l.from))))
	return r.add("LINE('',%s,%s)", r.point(l.from), along)
}

// circle runs counter-clockwise about z from x.
type circle struct {
	frame
	radius float64
}

func (c circle) write(r *records) ref {
	return r.add("CIRCLE('',%s,%s)", c.frame.write(r), r.length(c.radius))
}

type splineCurve struct{ *spline.Curve }

func (c splineCurve) write(r *records) ref {
	counts, knots := distinctKnots(c.Basis)
	shape := fmt.Sprintf("%d,%s,.UNSPECIFIED.,.U.,.U.", c.Degree, list(r.points(c.Points)))
	knotted := counts + "," + knots + ",.UNSPECIFIED."
	if c.Weights == nil {
		return r.add("B_SPLINE_CURVE_WITH_KNOTS('',%s,%s)", shape, knotted)
	}
	return r.add("(BOUNDED_CURVE()B_SPLINE_CURVE(%s)B_SPLINE_CURVE_WITH_KNOTS(%s)CURVE()GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE(%s)REPRESENTATION_ITEM(''))",
		shape, knotted, weights(c.Basis, 1))
}

// distinctKnots lists the multiplicities, and the knots.
func distinctKnots(b spline.Basis) (counts, knots string) {
	var times []int
	var values []number
	for i, knot := range b.Knots {
		if i == 0 || knot != b.Knots[i-1] {
			times, values = append(times, 0), append(values, number(knot))
		}
		times[len(times)-1]++
	}
	return list(times), list(values)
}

func weight(b spline.Basis, i int) float64 {
	if b.Weights == nil {
		return 1
	}
	return b.Weights[i]
}

func weights(b spline.Basis, factor float64) string {
	values := make([]number, b.Len())
	for i := range values {
		values[i] = number(factor * weight(b, i))
	}
	return list(values)
}

// probes are uneven, so that they do not keep step with a wave.
var probes = []float64{0, 0.04, 0.13, 0.22, 0.29, 0.37, 0.46, 0.58, 0.66, 0.73, 0.83, 0.94, 1}

// fitCurve returns the simplest curve that follows f, and how far it misses.
// A line or a circle counts if it comes within slack.
func fitCurve(f func(x float64) r3.Vec, goal spline.Goal, slack float64) (geometry, float64) {
	fit := spline.FitCurve(f, goal)
	var points []r3.Vec
	for i, n := 0, 2*fit.Len()+12; i <= n; i++ {
		points = append(points, f(float64(i)/float64(n)))
	}
	farthest := func(distance func(r3.Vec) float64) (most float64) {
		for _, p := range points {
			most = max(most, distance(p))
		}
		return most
	}
	l := line{points[0], points[len(points)-1]}
	if miss := farthest(func(p r3.Vec) float64 { return vec.SegmentDist(p, l.from, l.to) }); miss <= slack && l.from != l.to {
		return l, miss
	}
	c := circleThrough(points[0], points[len(points)/3], points[2*len(points)/3])
	if miss := farthest(c.distance); miss <= slack && c.radius < 1e3*vec.Bounds(points...).Size() {
		return c, miss
	}
	return splineCurve{fit}, fit.Error
}

// circleThrough returns the circle from a through b to c. It is NaN if they lie on a line.
func circleThrough(a, b, c r3.Vec) circle {
	u, v := r3.Sub(b, a), r3.Sub(c, a)
	n := r3.Cross(u, v)
	inward := r3.Scale(0.5/r3.Norm2(n), r3.Cross(vec.Mix(r3.Norm2(u), v, -r3.Norm2(v), u), n))
	return circle{frame{r3.Add(a, inward), vec.Unit(n), vec.Unit(vec.Neg(inward))}, vec.Len(inward)}
}

func (c circle) distance(p r3.Vec) float64 {
	q := c.local(p)
	return math.Hypot(math.Hypot(q.X, q.Y)-c.radius, q.Z)
}

// trace returns points along f, enough to tell areas and sides by.
func trace(f func(x float64) r3.Vec) (points []r3.Vec) {
	for i := range 33 {
		points = append(points, f(float64(i)/32))
	}
	return slices.Clip(points)
}
