package collide

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	epsilon = 0x1p-53

	sweepSize  = 768  // sets up to this size are swept, if their boxes tell them apart
	smallSize  = 24   // sets up to this size are swept in any case
	workerSize = 4096 // sets from this size are worth a worker
	sampleSize = 24   // the triangles on which a cut is tried

	// A cut's cost is the share of a set's pairs that remain, at best 1/2.
	goodCost = 0.72
	// lookahead is the most by which cuts may raise the number of pairs. Parting
	// two caps repeats the sides between them, but opens the way to good cuts.
	lookahead = 4
)

// worker searches sets of triangles on one core.
type worker struct {
	*search
	pairs pairList
	seed  uint64
	// suspects counts the pairs that the quick tests could not part.
	suspects int

	// Scratch space.
	shared  []int32 // a stack of the triangles on both sides of each cut
	order   []uint64
	sorted  []box
	facets  []facet
	sums    []uint64 // for each vertex, and all zero between uses
	edges   []uint64
	strokes []stroke
}

func (w *worker) random(n int) int {
	w.seed = w.seed*6364136223846793005 + 1442695040888963407
	return int((w.seed >> 32) * uint64(n) >> 32)
}

// divide finds the pairs in set, which it reorders. The squares of the sizes
// of the sets that it sweeps add up to no more than budget.
func (w *worker) divide(set []int32, budget float64) {
	if len(set) < 2 || w.swamped() {
		return
	}
	var sample [sampleSize]int32
	for i := range sample {
		sample[i] = set[(i*len(set)+w.random(len(set)))/sampleSize]
	}
	if len(set) >= sheetSize && w.single(set, &sample) {
		return
	}
	best, cost := w.axisCut(&sample)
	axis := best.axis
	if len(set) <= smallSize || len(set) <= sweepSize && cost <= goodCost {
		w.sweep(set, axis)
		return
	}
	// The larger the set, the more a better cut is worth looking for.
	for try := 0; try < min(len(set)/4, 200) && cost > goodCost; try++ {
		c := w.slantedCut(set, try)
		if k := w.cost(&c, &sample); k < cost {
			best, cost = c, k
		}
	}
	from, to := w.partition(set, &best)
	n, below, above := float64(len(set)), float64(to), float64(len(set)-from)
	pairs := below*below + above*above
	if budget = min(budget, lookahead*n*n); pairs > budget || max(below, above) == n {
		w.sweep(set, axis)
		return
	}
	if len(set) >= workerSize && w.handOver(set[from:], budget*above*above/pairs) {
		w.divide(set[:to], budget*below*below/pairs)
		return
	}
	top := len(w.shared)
	w.shared = append(w.shared, set[from:to]...)
	w.divide(set[:to], budget*below*below/pairs)
	copy(set[from:], w.shared[top:])
	w.shared = w.shared[:top]
	w.divide(set[from:], budget*above*above/pairs)
}

// handOver starts another worker on a copy of set, if a core is free.
func (w *worker) handOver(set []int32, budget float64) bool {
	select {
	case w.spare <- struct{}{}:
	default:
		return false
	}
	s, own := w.search, slices.Clone(set)
	s.running.Go(func() {
		s.work(own, budget)
		<-s.spare
	})
	return true
}

// cut is a plane. Triangles on opposite sides of it are no pair.
type cut struct {
	// The plane lies across axis at the coordinate at, unless slanted.
	axis int
	at   float32

	slanted        bool
	origin, normal r3.Vec
	slack          float64 // bounds the rounding error of a height
	// pins are vertices that lie exactly in the plane and not on one line.
	// Triangles that touch it only there meet only in what they share.
	pins [3]uint32
}

const noPin = math.MaxUint32

// The sides of a cut, as bits.
const (
	below = 1 << iota
	above
	both = below | above
)

func (c *cut) boxSide(b *box) int {
	switch {
	case b.hi[c.axis] < c.at:
		return below
	case b.lo[c.axis] > c.at:
		return above
	}
	return both
}

func (w *worker) slantedSide(c *cut, t int32) (side int) {
	for _, v := range &w.triangles[t] {
		switch h := r3.Dot(c.normal, r3.Sub(w.vertices[v], c.origin)); {
		case h > c.slack:
			side |= above
		case h < -c.slack:
			side |= below
		case v != c.pins[0] && v != c.pins[1] && v != c.pins[2]:
			return both
		}
	}
	if side == 0 {
		return both
	}
	return side
}

func (w *worker) cost(c *cut, sample *[sampleSize]int32) float64 {
	var count [both + 1]int
	for _, t := range sample {
		if c.slanted {
			count[w.slantedSide(c, t)]++
		} else {
			count[c.boxSide(&w.boxes[t])]++
		}
	}
	a, b := count[below]+count[both], count[above]+count[both]
	if max(a, b) == sampleSize {
		return lookahead // it makes no headway
	}
	return float64(a*a+b*b) / (sampleSize * sampleSize)
}

// partition orders set as below, both, above, and returns the middle range.
func (w *worker) partition(set []int32, c *cut) (from, to int) {
	to = len(set)
	for i := 0; i < to; {
		t := set[i]
		var side int
		if c.slanted {
			side = w.slantedSide(c, t)
		} else {
			side = c.boxSide(&w.boxes[t])
		}
		switch side {
		case below:
			set[i], set[from] = set[from], t
			from++
			i++
		case above:
			to--
			set[i], set[to] = set[to], t
		default:
			i++
		}
	}
	return from, to
}

// axisCut returns a cut across the axis along which the boxes are most spread
// out for their size, with its cost.
func (w *worker) axisCut(sample *[sampleSize]int32) (cut, float64) {
	var best cut
	var middles [sampleSize]float32
	spread := -1.0
	for axis := range 3 {
		var sum, squares, width float64
		first := float64(w.boxes[sample[0]].lo[axis])
		for _, t := range sample {
			lo, hi := float64(w.boxes[t].lo[axis])-first, float64(w.boxes[t].hi[axis])-first
			sum, squares, width = sum+lo+hi, squares+(lo+hi)*(lo+hi), width+hi-lo
		}
		if s := (sampleSize*squares - sum*sum) / (width*width + w.slack); s > spread {
			best.axis, spread = axis, s
		}
	}
	for i, t := range sample {
		middles[i] = w.boxes[t].lo[best.axis]/2 + w.boxes[t].hi[best.axis]/2
	}
	slices.Sort(middles[:])
	best.at = middles[sampleSize/2-1]/2 + middles[sampleSize/2]/2
	return best, w.cost(&best, sample)
}

// slantedCut returns a plane drawn from two random triangles of the set. The
// kinds take turns.
func (w *worker) slantedCut(set []int32, kind int) cut {
	s, t := w.longEdgeFirst(set[w.random(len(set))]), w.longEdgeFirst(set[w.random(len(set))])
	a, b, c := w.vertices[s[0]], w.vertices[s[1]], w.vertices[s[2]]
	pins := [3]uint32{s[0], s[1], noPin}
	u, v := r3.Sub(b, a), r3.Sub(c, a)
	switch kind % 5 {
	case 0, 2: // upright on a long edge
		v = r3.Cross(u, v)
	case 1: // through a long edge and a vertex elsewhere
		pins[2] = t[w.random(3)]
		v = r3.Sub(w.vertices[pins[2]], a)
	case 3: // through a long edge, and along another
		v = r3.Sub(w.vertices[t[1]], w.vertices[t[0]])
	default: // between two layers
		pins = [3]uint32{noPin, noPin, noPin}
		a = vec.Lerp(a, w.vertices[t[2]], 0.5)
	}
	// If u and v are parallel, no height exceeds the slack and nothing is cut.
	return cut{slanted: true, origin: a, normal: r3.Cross(u, v), pins: pins, slack: w.heightSlack(u, v)}
}

// heightSlack bounds the rounding error of (u x v) . d, for any difference d
// of two points of the mesh.
func (s *search) heightSlack(u, v r3.Vec) float64 {
	size := (math.Abs(u.X) + math.Abs(u.Y) + math.Abs(u.Z)) * (math.Abs(v.X) + math.Abs(v.Y) + math.Abs(v.Z))
	return 16 * epsilon * size * s.extent
}

func (w *worker) longEdgeFirst(i int32) [3]uint32 {
	t := w.triangles[i]
	a, b, c := w.vertices[t[0]], w.vertices[t[1]], w.vertices[t[2]]
	ab, bc, ca := r3.Norm2(r3.Sub(a, b)), r3.Norm2(r3.Sub(b, c)), r3.Norm2(r3.Sub(c, a))
	switch {
	case bc > ab && bc >= ca:
		return [3]uint32{t[1], t[2], t[0]}
	case ca > ab:
		return [3]uint32{t[2], t[0], t[1]}
	}
	return t
}
