// Package spline fits B-splines to curves and surfaces that can only be
// evaluated. What is polynomial, or runs round an ellipse, comes out exactly.
// The algorithms are those of Piegl and Tiller, The NURBS Book, chapters 2 and 9.
package spline

import (
	"math"
	"slices"
	"sort"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// maxDegree is the highest that Open CASCADE reads.
const maxDegree = 25

// Basis is the B-splines along one direction, on [0, 1].
type Basis struct {
	Degree int
	// Knots has each knot as often as its multiplicity.
	Knots []float64
	// Weights is set, and Angle is what it spans in radians, if it is that of an arc.
	Weights []float64
	Angle   float64

	// nodes are where a fit passes through the given shape.
	nodes []float64
}

// clamped returns the knots for spans with the given ends.
func clamped(degree int, inner []float64) []float64 {
	return slices.Concat(make([]float64, degree+1), inner, slices.Repeat([]float64{1}, degree+1))
}

// bezier has its nodes at Chebyshev's points, which keep high degrees accurate.
func bezier(degree int) Basis {
	b := Basis{Degree: degree, Knots: clamped(degree, nil), nodes: make([]float64, degree+1)}
	for i := 1; i <= degree; i++ {
		b.nodes[i] = (1 - math.Cos(math.Pi*float64(i)/float64(degree))) / 2
	}
	return b
}

// smoothDegree is the degree of what is fitted within a tolerance.
const smoothDegree = 5

// smooth has simple knots, and its nodes at their running means (Greville's points).
func smooth(inner []float64) Basis {
	b := Basis{Degree: smoothDegree, Knots: clamped(smoothDegree, inner)}
	for i := range len(b.Knots) - smoothDegree - 1 {
		sum := 0.0
		for _, knot := range b.Knots[i+1 : i+1+smoothDegree] {
			sum += knot
		}
		b.nodes = append(b.nodes, sum/smoothDegree)
	}
	return b
}

// arc is rational quadratics of at most a quarter turn each.
func arc(angle float64) Basis {
	n := int(math.Ceil(angle/(math.Pi/2) - 1e-6))
	b := Basis{Degree: 2, Angle: angle}
	var inner []float64
	for i := range 2*n + 1 {
		x, weight := float64(i)/float64(2*n), 1.0
		if i%2 == 1 {
			weight = math.Cos(angle / float64(2*n))
		} else if i > 0 && i < 2*n {
			inner = append(inner, x, x)
		}
		b.nodes, b.Weights = append(b.nodes, x), append(b.Weights, weight)
	}
	b.Knots = clamped(2, inner)
	return b
}

// Len returns the number of control points.
func (b *Basis) Len() int { return len(b.nodes) }

// parameter returns the spline's parameter for the shape's. They differ only
// on an arc, where the spline's goes with the tangent of half the angle.
func (b *Basis) parameter(x float64) float64 {
	if b.Weights == nil {
		return x
	}
	n := float64(b.Len() / 2)
	piece, half := min(math.Floor(x*n), n-1), b.Angle/n/2
	return (piece + (1+math.Tan((x*n-piece-0.5)*half)/math.Tan(half/2))/2) / n
}

// row is the functions that are not zero at some parameter.
type row struct {
	first  int
	values []float64
}

// at evaluates the functions at t, into buf if that has room.
func (b *Basis) at(t float64, buf []float64) row {
	p, k := b.Degree, b.Knots
	span := p + sort.Search(b.Len()-p-1, func(i int) bool { return k[p+i+1] > t })
	values := append(buf[:0], 1)
	for j := 1; j <= p; j++ {
		carried := 0.0
		for r := range j {
			right, left := k[span+r+1]-t, t-k[span+1-j+r]
			share := values[r] / (right + left)
			values[r], carried = carried+right*share, left*share
		}
		values = append(values, carried)
	}
	if b.Weights != nil {
		sum := 0.0
		for i := range values {
			values[i] *= b.Weights[span-p+i]
			sum += values[i]
		}
		for i := range values {
			values[i] /= sum
		}
	}
	return row{span - p, values}
}

func (r row) apply(points []r3.Vec) (sum r3.Vec) {
	for i, w := range r.values {
		sum = vec.AddScaled(sum, w, points[r.first+i])
	}
	return sum
}

// solver turns points at the nodes into control points. It holds the factors L
// and U of the banded matrix of the functions at the nodes. That is totally
// positive, so it needs no pivoting (de Boor and Pinkus, 1977).
type solver []row

func (b *Basis) solver() solver {
	s := make(solver, b.Len())
	for i, x := range b.nodes {
		s[i] = b.at(b.parameter(x), nil)
		r := s[i]
		for j := r.first; j < i; j++ {
			pivot := s[j].values[j-s[j].first:]
			r.values[j-r.first] /= pivot[0]
			for k := 1; k < len(pivot); k++ {
				r.values[j-r.first+k] -= r.values[j-r.first] * pivot[k]
			}
		}
	}
	return s
}

// solve works in place.
func (s solver) solve(points []r3.Vec) []r3.Vec {
	for i, r := range s {
		points[i] = r3.Sub(points[i], row{r.first, r.values[:i-r.first]}.apply(points))
	}
	for i, r := range slices.Backward(s) {
		upper := r.values[i-r.first:]
		points[i] = r3.Scale(1/upper[0], r3.Sub(points[i], row{i + 1, upper[1:]}.apply(points)))
	}
	return points
}
