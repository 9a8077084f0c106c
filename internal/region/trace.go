package region

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// step is an edge of a loop. Where loops touch, shift moves its start aside.
type step struct {
	edge
	shift r3.Vec
}

// side says what loops go round at a node where several touch. Round such a
// node, wedges of fill and of void alternate.
type side int

const (
	fillSide side = iota
	voidSide
	// widerSide is the fill, unless that comes to a needle and the void does not.
	widerSide
)

// ray is an edge seen from one of its nodes.
type ray struct {
	edge  int
	out   bool
	angle float64
}

// trace links the edges into loops.
func (g *graph) trace(edges []edge, keep side) [][]step {
	count, leaving := make([]int32, len(g.at)), make([]int, len(g.at))
	for i, e := range edges {
		count[e.a]++
		leaving[e.a] = i
	}
	next, shifts := make([]int, len(edges)), make([]r3.Vec, len(edges))
	fans := map[int32][]ray{}
	for i, e := range edges {
		next[i] = leaving[e.b]
		d := r3.Sub(g.at[e.b], g.at[e.a])
		if count[e.a] > 1 {
			fans[e.a] = append(fans[e.a], ray{i, true, math.Atan2(d.Y, d.X)})
		}
		if count[e.b] > 1 {
			fans[e.b] = append(fans[e.b], ray{i, false, math.Atan2(-d.Y, -d.X)})
		}
	}
	for _, fan := range fans {
		g.pair(fan, keep, next, shifts)
	}
	var loops [][]step
	done := make([]bool, len(edges))
	for first := range edges {
		var loop []step
		for i := first; !done[i]; i = next[i] {
			loop, done[i] = append(loop, step{edges[i], shifts[i]}), true
		}
		if len(loop) > 2 {
			loops = append(loops, loop)
		}
	}
	return loops
}

// pair joins the two rays of each wedge on one side, and draws its tip back.
func (g *graph) pair(fan []ray, keep side, next []int, shifts []r3.Vec) {
	slices.SortFunc(fan, func(a, b ray) int { return cmp.Compare(a.angle, b.angle) })
	// Wedge i lies counter-clockwise of ray i, so it is fill if that leads out.
	width := func(i int) float64 { return math.Mod(fan[(i+1)%len(fan)].angle-fan[i].angle+2*math.Pi, 2*math.Pi) }
	if keep == widerSide {
		fill, void := math.Pi, math.Pi
		for i, r := range fan {
			if r.out {
				fill = min(fill, width(i))
			} else {
				void = min(void, width(i))
			}
		}
		if keep = fillSide; fill < vec.Radians(10) && void > 2*fill {
			keep = voidSide
		}
	}
	spared := false // one wedge with no tip can stay where it is
	for i, r := range fan {
		if r.out != (keep == fillSide) {
			continue
		}
		in, out := r, fan[(i+1)%len(fan)]
		if r.out {
			in, out = out, in
		}
		next[in.edge] = out.edge
		if !spared && width(i) > vec.Radians(170) {
			spared = true
			continue
		}
		sin, cos := math.Sincos(r.angle + width(i)/2)
		shifts[out.edge] = r3.Scale(2*g.snap, r3.Vec{X: cos, Y: sin})
	}
}

// dropSlivers fills the cracks, and then clears the hairs, that are on average
// thinner than two snaps. Shapes that were drawn edge to edge leave them.
func (g *graph) dropSlivers(edges []edge) []edge {
	for _, keep := range []side{voidSide, fillSide} {
		var kept []edge
		for _, loop := range g.trace(edges, keep) {
			area, length := 0.0, 0.0
			for _, s := range loop {
				area += vec.Normal(g.at[loop[0].a], g.at[s.a], g.at[s.b]).Z / 2
				length += vec.Dist(g.at[s.a], g.at[s.b])
			}
			if math.Abs(area) > g.snap*length {
				for _, s := range loop {
					kept = append(kept, s.edge)
				}
			}
		}
		edges = kept
	}
	return edges
}
