package facets

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// triangle runs counter-clockwise in the chart. Edge k goes from corner k to k+1.
type triangle struct {
	corner [3]int32
	beside [3]int32 // the triangle across each edge, or none
	// sag is the sampled height of the face over the middle of each edge, or NaN.
	sag   [3]float32
	gap   float32 // its mean height over the triangle
	state state
}

const none = -1

var unknown = float32(math.NaN())

type state uint8

const (
	bad     state = iota
	likely        // its corners say that it fits
	good          // samples say so too
	waiting       // only a finer border can help
)

func next(k int) int { return (k + 1) % 3 }
func prev(k int) int { return (k + 2) % 3 }

// triangulation is the triangles of a chart, and the changes that keep it one.
type triangulation struct {
	nodes     []node
	triangles []triangle
	touched   []int32 // changed since they were last judged
}

func (t *triangulation) node(tri int32, k int) *node { return &t.nodes[t.triangles[tri].corner[k]] }

// edgeFrom returns the edge of a triangle that starts at a node.
func (t *triangulation) edgeFrom(tri, from int32) int {
	if c := &t.triangles[tri].corner; c[0] == from {
		return 0
	} else if c[1] == from {
		return 1
	}
	return 2
}

// across returns the neighbour at an edge, and that edge's index in it.
func (t *triangulation) across(tri int32, k int) (other int32, j int) {
	if other = t.triangles[tri].beside[k]; other != none {
		j = t.edgeFrom(other, t.triangles[tri].corner[next(k)])
	}
	return other, j
}

// spoke is an edge on the rim of a hole, with what lies outside it.
type spoke struct {
	from, to, outside int32
	sag               float32
}

func (t *triangulation) spoke(tri int32, k int) spoke {
	old := &t.triangles[tri]
	return spoke{old.corner[k], old.corner[next(k)], old.beside[k], old.sag[k]}
}

// fan joins a node to a run of edges, in the given triangles and then in new
// ones. Edge 0 of each is on the run.
func (t *triangulation) fan(centre int32, run []spoke, slots [4]int32) {
	n := len(run)
	for i := range n {
		if slots[i] == none {
			slots[i] = int32(len(t.triangles))
			t.triangles = append(t.triangles, triangle{})
		}
	}
	closed := run[0].from == run[n-1].to
	for i, s := range run {
		after, before := slots[(i+1)%n], slots[(i+n-1)%n]
		if !closed && i == n-1 {
			after = none
		}
		if !closed && i == 0 {
			before = none
		}
		t.put(slots[i], s, centre, after, before)
	}
	for _, tri := range slots[:n] {
		t.link(tri, 0)
	}
	for _, tri := range slots[:n] {
		t.settle(tri)
	}
}

func (t *triangulation) put(tri int32, s spoke, apex, after, before int32) {
	t.triangles[tri] = triangle{corner: [3]int32{s.from, s.to, apex}, beside: [3]int32{s.outside, after, before}, sag: [3]float32{s.sag, unknown, unknown}}
	t.touched = append(t.touched, tri)
}

// link makes the neighbour at an edge point back.
func (t *triangulation) link(tri int32, k int) {
	if other, j := t.across(tri, k); other != none {
		t.triangles[other].beside[j] = tri
	}
}

// pair joins an edge to its opposite among the open ones, or else adds it to them.
func (t *triangulation) pair(open map[[2]int32]int32, tri int32, k int) (other int32) {
	c := &t.triangles[tri].corner
	other, found := open[[2]int32{c[next(k)], c[k]}]
	if !found {
		open[[2]int32{c[k], c[next(k)]}] = tri
		return none
	}
	t.triangles[tri].beside[k] = other
	t.link(tri, k)
	return other
}

func (t *triangulation) add(nd node) int32 {
	t.nodes = append(t.nodes, nd)
	return int32(len(t.nodes) - 1)
}

// splitTriangle adds a node inside a triangle.
func (t *triangulation) splitTriangle(tri int32, nd node) {
	t.fan(t.add(nd), []spoke{t.spoke(tri, 0), t.spoke(tri, 1), t.spoke(tri, 2)}, [4]int32{tri, none, none, none})
}

// splitEdge adds a node on an edge.
func (t *triangulation) splitEdge(tri int32, k int, nd node) {
	run := append(make([]spoke, 0, 4), t.spoke(tri, next(k)), t.spoke(tri, prev(k)))
	other, j := t.across(tri, k)
	if other != none {
		run = append(run, t.spoke(other, next(j)), t.spoke(other, prev(j)))
	}
	t.fan(t.add(nd), run, [4]int32{tri, other, none, none})
}

// convex reports whether an edge can be flipped, and returns its quadrilateral:
// the edge's ends, this triangle's apex and the neighbour's.
func (t *triangulation) convex(tri int32, k int) (a, b, c, d *node, ok bool) {
	other, j := t.across(tri, k)
	if other == none {
		return nil, nil, nil, nil, false
	}
	a, b, c, d = t.node(tri, k), t.node(tri, next(k)), t.node(tri, prev(k)), t.node(other, prev(j))
	left, right := area(a.at, d.at, c.at), area(d.at, b.at, c.at)
	return a, b, c, d, min(left, right) > 1e-9*(left+right) && c.sides&d.sides == 0
}

func area(a, b, c r2.Vec) float64 { return r2.Cross(r2.Sub(b, a), r2.Sub(c, a)) }

// flip turns an edge. Afterwards edge 0 of both triangles faces the old apex of tri.
func (t *triangulation) flip(tri int32, k int) (other int32) {
	other, j := t.across(tri, k)
	left, right := t.spoke(tri, prev(k)), t.spoke(tri, next(k))
	first, second := t.spoke(other, next(j)), t.spoke(other, prev(j))
	t.put(tri, first, left.from, other, left.outside)
	t.put(other, second, left.from, right.outside, tri)
	t.triangles[tri].sag[2], t.triangles[other].sag[1] = left.sag, right.sag
	t.link(tri, 0)
	t.link(other, 1)
	return other
}

// crowded reports whether the other diagonal is the Delaunay one, in the metric of its ends.
func (t *triangulation) crowded(tri int32, k int) bool {
	a, b, c, d, ok := t.convex(tri, k)
	if !ok {
		return false
	}
	m := c.plus(1, d.metric).plus(1, a.metric).plus(1, b.metric)
	// The cotangents of the angles that face the edge sum to less than 0.
	atC, atD := m.dot(r2.Sub(a.at, c.at), r2.Sub(b.at, c.at))*area(b.at, a.at, d.at), m.dot(r2.Sub(a.at, d.at), r2.Sub(b.at, d.at))*area(a.at, b.at, c.at)
	return a.sides&b.sides != 0 || atC+atD < -1e-6*(math.Abs(atC)+math.Abs(atD))
}

// settle flips the edges that face a new node, which is corner 2. Each flip
// adds an edge to that node, so this ends whatever the metric.
func (t *triangulation) settle(tri int32) {
	if t.crowded(tri, 0) {
		other := t.flip(tri, 0)
		t.settle(tri)
		t.settle(other)
	}
}

// locate walks from a triangle to the one that holds a point, or returns none.
func (t *triangulation) locate(tri int32, at r2.Vec) int32 {
	for step := 0; step < 200 && tri != none; step++ {
		exit := -1
		for i := range 3 {
			if k := (i + step) % 3; area(t.node(tri, k).at, t.node(tri, next(k)).at, at) < 0 {
				exit = k
			}
		}
		if exit < 0 {
			return tri
		}
		tri = t.triangles[tri].beside[exit]
	}
	return none
}
