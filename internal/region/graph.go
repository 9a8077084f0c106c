package region

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/exact"
	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// These bound memory and time on drawings far beyond anything printable.
const (
	maxChords = 2_000_000
	maxPairs  = 6_000_000 // besides a few for each chord
)

// graph is the chords of all the shapes' curves.
type graph struct {
	nodes
	shapes  []*Shape // those that are painted, then those that only clip
	painted int
	index   map[*Shape]int
	loops   []ring
	strands []strand
	chords  []chord
	pairs   int // how many pairs of chords have been compared
}

// ring is a closed path of a shape.
type ring struct {
	path  bez.Path
	shape int
}

// strand is one curve of a ring, with its neighbours there.
type strand struct {
	bez.Curve
	shape      int
	prev, next int32
}

// chord stands for a strand from t0, at node a, to t1, at node b.
type chord struct {
	a, b, strand int32
	settled      bool // it has been compared with all other settled chords
	t0, t1       float64
}

func newGraph(shapes []*Shape, snap float64) *graph {
	g := &graph{nodes: newNodes(snap), shapes: slices.Clone(shapes), painted: len(shapes), index: map[*Shape]int{}}
	for i := 0; i < len(g.shapes); i++ {
		for _, path := range g.shapes[i].Loops {
			g.loops = append(g.loops, ring{path, i})
		}
		for _, clip := range g.shapes[i].Clips {
			for _, s := range clip {
				if _, known := g.index[s]; !known {
					g.index[s] = len(g.shapes)
					g.shapes = append(g.shapes, s)
				}
			}
		}
	}
	return g
}

// sag is how far a chord may lie from its curve. It is small enough that the
// chords of curves that coincide snap together.
func (g *graph) sag() float64 { return g.snap / 3 }

// flatten makes the strands and chords of the loops.
func (g *graph) flatten() error {
	g.nodes, g.strands = newNodes(g.snap), nil
	count := 0
	for _, loop := range g.loops {
		first, n := len(g.strands), len(loop.path)
		for i, c := range loop.path {
			g.strands = append(g.strands, strand{c, loop.shape, int32(first + (i+n-1)%n), int32(first + (i+1)%n)})
			count += c.Steps(g.sag())
		}
	}
	if count > maxChords || count > maxChords/20 && g.hopeless() {
		return errIntricate
	}
	// The drawing's own points come first, so that others snap to them.
	starts := make([]int32, len(g.strands))
	for i, s := range g.strands {
		starts[i] = g.node(s.Curve[0])
	}
	g.chords = make([]chord, 0, count)
	for i, s := range g.strands {
		c := chord{a: starts[i], strand: int32(i)}
		first := len(g.chords)
		for k, n := 1, s.Steps(g.sag()); k <= n; k++ {
			if c.t1, c.b = float64(k)/float64(n), starts[s.next]; k < n {
				c.b = g.node(s.At(c.t1))
			}
			if c.a != c.b {
				g.chords = append(g.chords, c)
				c.a, c.t0 = c.b, c.t1
			}
		}
		if len(g.chords) > first {
			g.chords[len(g.chords)-1].t1 = 1
		}
	}
	return nil
}

// hopeless reports whether the strands are well past the limits of untangle.
// It tries a tenth of them, which have a hundredth of the pairs.
func (g *graph) hopeless() bool {
	const share = 10
	sample, pick := &graph{nodes: newNodes(g.snap)}, rand.New(rand.NewPCG(1, 1))
	for i, s := range g.strands {
		if pick.IntN(share) == 0 {
			for k, n := 0, s.Steps(g.sag()); k < n; k++ {
				a, b := sample.node(s.At(float64(k)/float64(n))), sample.node(s.At(float64(k+1)/float64(n)))
				sample.chords = append(sample.chords, chord{a: a, b: b, strand: int32(i)})
			}
		}
	}
	index := newTree(len(sample.chords), func(i int) rect { return sample.rect(sample.chords[i].a, sample.chords[i].b, 0) })
	var cuts []cut
	pairs := 0
	for i, c := range sample.chords {
		index.search(sample.rect(c.a, c.b, g.snap), func(j int) {
			// Neighbours along a loop grow in number with the sample, not with its square.
			if own, other := g.strands[c.strand], sample.chords[j].strand; other > c.strand && other != own.next && other != own.prev {
				pairs, cuts = pairs+1, sample.meeting(cuts, i, j, false)
			}
		})
		if pairs*share*share > 2*maxPairs || len(cuts)*share*share > maxChords {
			return true
		}
	}
	return false
}

func (g *graph) rect(a, b int32, margin float64) rect { return around(g.at[a], g.at[b], margin) }

// nearPairs visits the pairs of chords that may be within reach of each other,
// unless both are settled. It stops at maxPairs.
func (g *graph) nearPairs(reach float64, visit func(i, j int)) {
	index := newTree(len(g.chords), func(i int) rect { return g.rect(g.chords[i].a, g.chords[i].b, 0) })
	for i, c := range g.chords {
		if !c.settled && g.pairs <= maxPairs {
			g.pairs = max(g.pairs-4, 0)
			index.search(g.rect(c.a, c.b, reach), func(j int) {
				if j > i || g.chords[j].settled {
					g.pairs++
					visit(i, j)
				}
			})
		}
	}
}

// cut routes a chord through a node, a share of the way along it.
type cut struct {
	chord, node int32
	share       float64
}

// untangle cuts chords until they meet at their ends only, and no node is
// within snap of the middle of one.
func (g *graph) untangle(ctx context.Context) error {
	const rounds = 40
	for round := range rounds {
		var cuts []cut
		g.nearPairs(g.snap, func(i, j int) {
			if len(cuts) > maxChords {
				g.pairs = maxPairs + 1
				return
			}
			// Snapping a crossing can make another. Late rounds do not snap, to end that.
			cuts = g.meeting(cuts, i, j, round < rounds/2)
		})
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case g.pairs > maxPairs || len(g.chords)+len(cuts) > maxChords:
			return errIntricate
		case len(cuts) == 0:
			return nil
		}
		g.apply(cuts)
	}
	return errUnsettled
}

// meeting appends the cuts that two chords make in each other.
func (g *graph) meeting(cuts []cut, i, j int, snapped bool) []cut {
	before := len(cuts)
	if cuts = g.endsOn(g.endsOn(cuts, i, j), j, i); len(cuts) > before {
		return cuts
	}
	return g.crossing(cuts, i, j, snapped)
}

// endsOn appends the cuts of chord i at those ends of chord j that are near it.
func (g *graph) endsOn(cuts []cut, i, j int) []cut {
	c := g.chords[i]
	a, b := g.at[c.a], g.at[c.b]
	for _, n := range [2]int32{g.chords[j].a, g.chords[j].b} {
		// Both parts must be shorter than the whole, or cutting might never end.
		if p := g.at[n]; n != c.a && n != c.b && vec.SegmentDist(p, a, b) < g.snap && max(vec.Dist(p, a), vec.Dist(p, b)) < vec.Dist(a, b) {
			cuts = append(cuts, cut{int32(i), n, vec.OnSegment(p, a, b)})
		}
	}
	return cuts
}

func flat(p r3.Vec) r2.Vec { return r2.Vec{X: p.X, Y: p.Y} }

// crossing appends the cuts of two chords that cross.
func (g *graph) crossing(cuts []cut, i, j int, snapped bool) []cut {
	c, d := g.chords[i], g.chords[j]
	s, o := polyline.Segment{A: g.at[c.a], B: g.at[c.b]}, polyline.Segment{A: g.at[d.a], B: g.at[d.b]}
	if c.a == d.a || c.a == d.b || c.b == d.a || c.b == d.b || !exact.SegmentsMeet(flat(s.A), flat(s.B), flat(o.A), flat(o.B)) {
		return cuts
	}
	onS, onO := s.Meet(o)
	place := g.add
	if snapped {
		place = g.node
	}
	n := place(vec.Lerp(s.A, s.B, onS))
	return append(cuts, cut{int32(i), n, onS}, cut{int32(j), n, onO})
}

func (g *graph) apply(cuts []cut) {
	slices.SortFunc(cuts, func(p, q cut) int {
		return cmp.Or(cmp.Compare(p.chord, q.chord), cmp.Compare(p.share, q.share), cmp.Compare(p.node, q.node))
	})
	for i := range g.chords {
		g.chords[i].settled = true
	}
	for k := 0; k < len(cuts); {
		i := cuts[k].chord
		whole := g.chords[i]
		rest := whole
		rest.settled = false
		for ; k < len(cuts) && cuts[k].chord == i; k++ {
			if n := cuts[k].node; n != rest.a && n != whole.b {
				part := rest
				part.b, part.t1 = n, whole.t0+cuts[k].share*(whole.t1-whole.t0)
				g.chords = append(g.chords, part)
				rest.a, rest.t0 = n, part.t1
			}
		}
		g.chords[i] = rest
	}
}
