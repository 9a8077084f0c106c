package spline

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Goal says how closely to fit.
type Goal struct {
	// Aim is the distance to come within, where the shape is not met exactly.
	Aim float64
	// Noise is the distance that rounding in the shape's evaluation accounts for.
	Noise float64
	// Spans, if not 0, limits a curve that is costly to evaluate and may be ragged.
	Spans int
}

// Refinement stops at these, and the fit's Error tells how near it came.
const (
	maxPoints  = 200_000
	maxSpans   = 8192
	maxRounds  = 30
	finestSpan = 0x1p-26
)

// Curve is a fitted curve. Error is its largest sampled distance from the shape.
type Curve struct {
	Basis
	Points []r3.Vec
	Error  float64
}

// At returns the point at t.
func (c *Curve) At(t float64) r3.Vec {
	var buf [maxDegree + 1]float64
	return c.at(t, buf[:]).apply(c.Points)
}

// FitCurve fits f on [0, 1], and passes through its ends.
func FitCurve(f func(x float64) r3.Vec, goal Goal) *Curve {
	along := family{func(x, _ float64) r3.Vec { return f(x) }, []float64{0}}
	b := along.firstBasis(goal)
	b, miss := along.refine(b, goal, cmp.Or(goal.Spans, maxSpans))
	return &Curve{b, b.solver().solve(along.sample(b.nodes, 0)), miss}
}

// Surface is a fitted surface. Points[i][j] goes with function i of U and j of V.
type Surface struct {
	U, V   Basis
	Points [][]r3.Vec
	Error  float64
}

// At returns the point at the spline's own parameters.
func (s *Surface) At(u, v float64) (sum r3.Vec) {
	var bufU, bufV [maxDegree + 1]float64
	across, along := s.U.at(u, bufU[:]), s.V.at(v, bufV[:])
	for i, w := range across.values {
		sum = vec.AddScaled(sum, w, along.apply(s.Points[across.first+i]))
	}
	return sum
}

// FitSurface fits f on the unit square, and passes through its corners.
func FitSurface(f func(u, v float64) r3.Vec, goal Goal) *Surface {
	// Uneven, so that they do not keep step with a wave.
	lines := []float64{0, 0.13, 0.37, 0.58, 0.83, 1}
	alongU, alongV := family{f, lines}, family{func(v, u float64) r3.Vec { return f(u, v) }, lines}
	s := &Surface{}
	s.U = alongU.firstBasis(goal)
	s.V = alongV.firstBasis(goal)
	// Each direction must hold along all the lines that the other's nodes draw.
	goal.Aim /= 2
	for settled := false; !settled; {
		before := s.U.Len() * s.V.Len()
		var missU, missV float64
		s.U, missU = alongU.refine(s.U, goal, min(maxSpans, maxPoints/s.V.Len()))
		alongV.lines = slices.Concat(s.U.nodes, lines[1:5])
		s.V, missV = alongV.refine(s.V, goal, min(maxSpans, maxPoints/s.U.Len()))
		settled = s.Points != nil && s.U.Len()*s.V.Len() <= before
		alongU.lines, s.Error, s.Points = slices.Concat(s.V.nodes, lines[1:5]), missU+missV, make([][]r3.Vec, s.U.Len())
	}
	solveU, solveV := s.U.solver(), s.V.solver()
	for i, u := range s.U.nodes {
		s.Points[i] = solveV.solve(alongV.sample(s.V.nodes, u))
	}
	column := make([]r3.Vec, s.U.Len())
	for j := range s.V.Len() {
		for i := range column {
			column[i] = s.Points[i][j]
		}
		for i, p := range solveU.solve(column) {
			s.Points[i][j] = p
		}
	}
	return s
}

// family is the curves f(x, line) that one basis must fit.
type family struct {
	f     func(x, line float64) r3.Vec
	lines []float64
}

func (c family) sample(xs []float64, line float64) []r3.Vec {
	points := make([]r3.Vec, len(xs))
	for i, x := range xs {
		points[i] = c.f(x, line)
	}
	return points
}

// misses returns places between the nodes, and how far the fits miss there at most.
func (c family) misses(b Basis) (xs, misses []float64) {
	for i, x := range b.nodes[1:] {
		// A wide gap gets several, lest a narrow bump go unseen.
		gap := x - b.nodes[i]
		n := math.Ceil(24 * gap)
		for k := range int(n) {
			xs = append(xs, b.nodes[i]+gap*(float64(k)+0.47)/n)
		}
	}
	rows := make([]row, len(xs))
	for i, x := range xs {
		rows[i] = b.at(b.parameter(x), nil)
	}
	misses, solver := make([]float64, len(xs)), b.solver()
	for _, line := range c.lines {
		controls := solver.solve(c.sample(b.nodes, line))
		for i, x := range xs {
			misses[i] = max(misses[i], vec.Dist(rows[i].apply(controls), c.f(x, line)))
		}
	}
	return xs, misses
}

func (c family) miss(b Basis) float64 {
	_, misses := c.misses(b)
	return slices.Max(misses)
}

// firstBasis returns a basis that holds the curves exactly, or else one to refine.
func (c family) firstBasis(goal Goal) Basis {
	last := c.miss(bezier(1))
	if last <= goal.Noise {
		return bezier(1)
	}
	// At equal steps h round an ellipse, p3 - p0 = (1 + 2 cos h) (p2 - p1).
	var outer, inner float64
	for _, line := range c.lines {
		p := c.sample([]float64{0, 0.25, 0.5, 0.75}, line)
		outer, inner = outer+r3.Dot(r3.Sub(p[3], p[0]), r3.Sub(p[2], p[1])), inner+r3.Norm2(r3.Sub(p[2], p[1]))
	}
	if angle := 4 * math.Acos((outer/inner-1)/2); angle > 1e-3 && angle < 2*math.Pi+1e-6 && c.miss(arc(angle)) <= goal.Noise {
		return arc(angle)
	}
	// The miss of a polynomial drops to nothing at its degree. Another's only dwindles.
	for degree := 2; degree <= maxDegree && last > goal.Noise; degree++ {
		miss := c.miss(bezier(degree))
		if miss <= goal.Noise && (degree <= smoothDegree || last > 1e3*goal.Noise) {
			return bezier(degree)
		}
		last = miss
	}
	return smooth(nil)
}

// refine halves the spans that miss, and returns the best basis with its miss.
func (c family) refine(b Basis, goal Goal, most int) (best Basis, least float64) {
	for round := range maxRounds {
		xs, misses := c.misses(b)
		if worst := slices.Max(misses); round == 0 || worst < least {
			best, least = b, worst
		}
		if !(least > goal.Aim) {
			break
		}
		if b.Degree != smoothDegree {
			b, least = smooth(nil), math.Inf(1)
			continue
		}
		inner := slices.Clone(b.Knots[b.Degree+1 : b.Len()])
		for i, x := range xs {
			k := sort.SearchFloat64s(b.Knots, x)
			if lo, hi := b.Knots[k-1], b.Knots[k]; misses[i] > goal.Aim && hi-lo > finestSpan {
				inner = append(inner, (lo+hi)/2)
			}
		}
		slices.Sort(inner)
		if inner = slices.Compact(inner); len(inner) >= most || len(inner) == b.Len()-b.Degree-1 {
			break
		}
		b = smooth(inner)
	}
	return best, least
}
