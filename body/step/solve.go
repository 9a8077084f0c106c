package step

import (
	"math"
	"slices"
	"sort"

	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/internal/spline"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// solveVertices moves each corner to where its edges truly meet. Where four
// faces meet in a point, a mesh may show two corners with a speck of a chain
// between; those become one, and the chain is reported as gone.
func (j *joiner) solveVertices() (gone []bool) {
	number := map[uint32]int{}
	vertex := func(v uint32) int {
		if _, known := number[v]; !known {
			number[v], j.out.vertices = len(j.out.vertices), append(j.out.vertices, j.mesh.Vertices[v])
		}
		return number[v]
	}
	for _, c := range j.chains {
		j.out.edges = append(j.out.edges, edge{from: vertex(c.vertices[0]), to: vertex(c.vertices[len(c.vertices)-1])})
	}
	gone = make([]bool, len(j.chains))
	solve := func() {
		meeting := make([][]int, len(j.out.vertices))
		for i, e := range j.out.edges {
			if !gone[i] {
				meeting[e.from], meeting[e.to] = append(meeting[e.from], i), append(meeting[e.to], i)
			}
		}
		parallel.Each(len(meeting), func(v int) { j.out.vertices[v] = j.solveVertex(j.out.vertices[v], meeting[v]) })
	}
	solve()
	same := sets.New(len(j.out.vertices))
	for i, e := range j.out.edges {
		c, from, to := j.chains[i].vertices, j.out.vertices[e.from], j.out.vertices[e.to]
		// The farther a corner had to move, the less sharply it is fixed.
		moved := max(vec.Dist(from, j.mesh.Vertices[c[0]]), vec.Dist(to, j.mesh.Vertices[c[len(c)-1]]))
		far := func(v uint32) bool { return vec.Dist(j.mesh.Vertices[v], from) > 2*(j.reach()+j.speck+moved) }
		if gone[i] = vec.Dist(from, to) < j.speck+moved/5 && !slices.ContainsFunc(c, far); gone[i] {
			same.Join(e.from, e.to)
		}
	}
	if slices.Contains(gone, true) {
		for i, e := range j.out.edges {
			j.out.edges[i] = edge{from: same.Find(e.from), to: same.Find(e.to)}
		}
		solve()
	}
	return gone
}

func (j *joiner) solveVertex(p r3.Vec, chains []int) r3.Vec {
	var supports []support
	for _, i := range chains {
		supports = append(supports, j.supports(i)...)
	}
	p = meet(p, j.goal.Noise, supports...)
	// Where edges meet at a tangent, only their ends tell the very point.
	for _, i := range chains {
		if e := j.follows[i]; e >= 0 {
			for _, x := range [2]float64{0, 1} {
				end := j.curves[e]().at(x, 0)
				if vec.Dist(end, p) < j.rough && !slices.ContainsFunc(supports, func(s support) bool { return s.distance(end) > s.distance(p)+j.goal.Aim }) {
					return end
				}
			}
		}
	}
	return p
}

// solveEdge sets the curve of chain i, and returns how far it misses its faces.
func (j *joiner) solveEdge(i int) (miss float64) {
	e, supports := &j.out.edges[i], j.supports(i)
	guide, goal := j.guide(i), j.goal
	// A solved point is only as sharp as the fitted surfaces are.
	goal.Noise, goal.Spans = max(goal.Noise, goal.Aim/100), 32+12*guide.Len()
	f := func(x float64) r3.Vec { return meet(guide.At(x), goal.Noise, supports...) }
	whole := j.wholeEdge(i, guide.At(0.25))
	if whole != nil {
		f, goal = whole, j.goal
	}
	miss, _ = j.out.fitEdge(e, f, goal, goal.Aim)
	if whole == nil && doublesBack(f) {
		return math.Inf(1)
	}
	off := 0.0
	for _, region := range j.chains[i].sides {
		surface := j.surface(region)
		for _, p := range e.points {
			off = max(off, surface.distance(p))
		}
	}
	return miss + off
}

// doublesBack reports whether a curve turns round on itself, as one does that
// follows the noise of a mesh past its true end.
func doublesBack(f func(x float64) r3.Vec) bool {
	const steps = 256
	var heading r3.Vec
	last := f(0)
	for i := 1.0; i <= steps; i++ {
		p := f(i / steps)
		if vec.Angle(heading, r3.Sub(p, last)) > 3 && heading != (r3.Vec{}) {
			return true
		}
		heading, last = r3.Sub(p, last), p
	}
	return false
}

// wholeEdge returns the shell's edge, run the way of chain i, if the chain is
// all of it. The chain passes early near its start.
func (j *joiner) wholeEdge(i int, early r3.Vec) func(x float64) r3.Vec {
	under := j.follows[i]
	if under < 0 {
		return nil
	}
	forward, e := along(j.Shell, j.users[under], j.goal), j.out.edges[i]
	f := forward
	if quarter := j.curves[under]().locator(0)(early); quarter.X > 0.5 {
		f = func(x float64) r3.Vec { return forward(1 - x) }
	}
	if vec.Dist(f(0), j.out.vertices[e.from])+vec.Dist(f(1), j.out.vertices[e.to]) > 10*j.goal.Aim {
		return nil
	}
	return f
}

// guide returns a smooth curve near chain i, from one true vertex to the other.
func (j *joiner) guide(i int) *spline.Curve {
	c, e := j.chains[i].vertices, j.out.edges[i]
	from, to := j.out.vertices[e.from], j.out.vertices[e.to]
	// A vertex may have moved past the first points of the chain.
	behind := func(end r3.Vec, corner, v uint32) bool {
		return vec.Dist(j.mesh.Vertices[v], end) <= 2*vec.Dist(j.mesh.Vertices[corner], end)+j.rough
	}
	inner := c[1 : len(c)-1]
	for len(inner) > 0 && behind(from, c[0], inner[0]) {
		inner = inner[1:]
	}
	for len(inner) > 0 && behind(to, c[len(c)-1], inner[len(inner)-1]) {
		inner = inner[:len(inner)-1]
	}
	points, lengths := []r3.Vec{from}, []float64{0}
	for _, v := range inner {
		points = append(points, j.mesh.Vertices[v])
	}
	points = append(points, to)
	for k, p := range points[1:] {
		lengths = append(lengths, lengths[k]+max(vec.Dist(points[k], p), math.SmallestNonzeroFloat32))
	}
	return spline.FitCurve(func(x float64) r3.Vec {
		x *= lengths[len(lengths)-1]
		k := min(max(sort.SearchFloat64s(lengths, x), 1), len(points)-1)
		return vec.Lerp(points[k-1], points[k], (x-lengths[k-1])/(lengths[k]-lengths[k-1]))
	}, spline.Goal{Aim: 2 * j.rough, Noise: j.goal.Noise})
}
