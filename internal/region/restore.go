package region

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// run is a stretch of one strand that covers a loop's steps from first up to end.
type run struct {
	strand     int32
	t0, t1     float64
	first, end int
}

// run returns chord k of step i, turned the loop's way.
func (s step) run(i, k int) run {
	c := s.chords[k]
	if c.a != s.a {
		c.t0, c.t1 = c.t1, c.t0
	}
	return run{c.strand, c.t0, c.t1, i, i + 1}
}

func (r run) leadsTo(next run) bool {
	return r.strand == next.strand && r.t1 == next.t0 && (r.t1 > r.t0) == (next.t1 > next.t0)
}

// forward lengthens a run by a step, if its strand goes on that way.
func (r *run) forward(loop []step) bool {
	if r.end == len(loop) || loop[r.end].shift != (r3.Vec{}) {
		return false
	}
	for k := range loop[r.end].chords {
		if next := loop[r.end].run(r.end, k); r.leadsTo(next) {
			r.t1, r.end = next.t1, next.end
			return true
		}
	}
	return false
}

// backward lengthens a run by a step at its start.
func (r *run) backward(loop []step) bool {
	if loop[r.first].shift != (r3.Vec{}) {
		return false
	}
	i := (r.first + len(loop) - 1) % len(loop)
	for k := range loop[i].chords {
		if before := loop[i].run(i, k); before.leadsTo(*r) {
			r.t0, r.first = before.t0, i
			return true
		}
	}
	return false
}

// runs covers a loop with as few strands as it can. It returns the loop turned
// to start where the earliest strand that must start a run does.
func (g *graph) runs(loop []step) ([]step, []run) {
	start, earliest := 0, int32(math.MaxInt32)
	for i, s := range loop {
		fresh := s.chords[0].strand < earliest
		for k := 0; k < len(s.chords) && fresh; k++ {
			r := s.run(i, k)
			fresh = !r.backward(loop)
		}
		if fresh {
			start, earliest = i, s.chords[0].strand
		}
	}
	loop = slices.Concat(loop[start:], loop[:start])
	var runs []run
	for i := 0; i < len(loop); i = runs[len(runs)-1].end {
		var best run
		for k := range loop[i].chords {
			r := loop[i].run(i, k)
			for r.forward(loop) {
			}
			if r.end > best.end {
				best = r
			}
		}
		if len(runs) > 0 {
			g.handOver(loop, &runs[len(runs)-1], &best)
		}
		runs = append(runs, best)
	}
	return loop, runs
}

// handOver moves the joint of two runs back to where the second strand begins,
// if they have run together since then. That is where a line leaves a circle
// along its tangent.
func (g *graph) handOver(loop []step, before, after *run) {
	early := *after
	for early.first > before.first+1 && early.backward(loop) {
	}
	if early.first < after.first && isEnd(early.t0) && !isEnd(before.t1) {
		share := float64(early.first-before.first) / float64(before.end-before.first)
		before.t1 = g.strands[before.strand].Nearest(g.at[loop[early.first].a], before.t0+share*(before.t1-before.t0))
		before.end, *after = early.first, early
	}
}

func isEnd(t float64) bool { return t == 0 || t == 1 }

// restore returns a loop as stretches of the curves that its edges came from.
func (g *graph) restore(loop []step) bez.Path {
	loop, runs := g.runs(loop)
	joints := make([]r3.Vec, len(runs))
	for i := range runs {
		s := loop[runs[i].first]
		joints[i] = r3.Add(g.joint(&runs[(i+len(runs)-1)%len(runs)], &runs[i], g.at[s.a]), s.shift)
	}
	var path bez.Path
	from := joints[0]
	for i, r := range runs {
		c, to := g.strands[r.strand].Sub(r.t0, r.t1), joints[(i+1)%len(runs)]
		switch last := len(path) - 1; {
		case vec.Dist(from, to) < 0.9*g.snap && c.Straight(g.snap):
			continue // its joints have moved together, and may have passed each other
		case last >= 0 && g.inLine(path[last], c.Between(from, to)):
			path[last][1] = to
		default:
			path = append(path, c.Between(from, to))
		}
		from = to
	}
	if last := len(path) - 1; last >= 0 {
		path[last] = path[last].Between(path[last][0], path.Start())
	}
	if last := len(path) - 1; last > 1 && g.inLine(path[last], path[0]) {
		path[0][0], path = path[last][0], path[:last]
	}
	return path
}

// inLine reports whether two curves in a row make one straight line.
func (g *graph) inLine(a, b bez.Curve) bool {
	return len(a) == 2 && len(b) == 2 && vec.SegmentDist(a[1], a[0], b[1]) < 1e-6*g.snap
}

// joint returns the point near a node at which one run gives way to the next,
// and makes both end there as nearly as their curves allow.
func (g *graph) joint(before, after *run, node r3.Vec) r3.Vec {
	a, b := g.strands[before.strand].Curve, g.strands[after.strand].Curve
	if !isEnd(before.t1) && !isEnd(after.t0) {
		// A crossing must not eat up either run.
		if s, t, ok := g.meet(a, b, before.t1, after.t0); ok &&
			math.Abs(s-before.t1) < math.Abs(before.t1-before.t0)/3 && math.Abs(t-after.t0) < math.Abs(after.t1-after.t0)/3 {
			before.t1, after.t0 = s, t
			return a.At(s)
		}
	}
	slide := func(c bez.Curve, t float64) float64 {
		if near := c.Nearest(node, t); !isEnd(t) && vec.Dist(c.At(near), node) < vec.Dist(c.At(t), node) {
			return near
		}
		return t
	}
	before.t1, after.t0 = slide(a, before.t1), slide(b, after.t0)
	return node
}

// meet finds a crossing of two curves close to s and t, by Newton's method.
func (g *graph) meet(a, b bez.Curve, s, t float64) (float64, float64, bool) {
	start := a.At(s)
	for range 8 {
		p, da, _ := a.Jet(s)
		q, db, _ := b.Jet(t)
		gap, det := r3.Sub(q, p), r3.Cross(da, db).Z
		if vec.Len(gap) < 1e-7*g.snap {
			return s, t, vec.Dist(p, start) < 3*g.snap
		}
		s, t = s+r3.Cross(gap, db).Z/det, t+r3.Cross(gap, da).Z/det
		if !(s >= 0 && s <= 1 && t >= 0 && t <= 1) {
			break
		}
	}
	return 0, 0, false
}
