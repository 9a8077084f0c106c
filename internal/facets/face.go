package facets

import (
	"fmt"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/cdt"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
)

// chord is the stretch of a face's border that starts at a node, in its edge's parameter.
type chord struct {
	use      *brep.Use
	from, to float64
}

// face is a face being meshed.
type face struct {
	chart
	triangulation
	// chords has an entry for each node of the border.
	chords map[int32]chord
	queue  []int32
	// wishes are the chords that are too long for the triangles beside them.
	wishes []chord
	probes float64
	// expected is roughly how many triangles it will have.
	expected int
	// most is the number of nodes past which an offset is taken to be torn.
	most int
	// minutes counts the triangles that were too small to refine.
	minutes int
}

func (f *face) node(tri int32, k int) *node { return f.triangulation.node(tri, k) }

// facing returns 1 if triangles that run counter-clockwise in the chart face outward, and else -1.
func (f *face) facing() float64 {
	if f.Flip {
		return -1
	}
	return 1
}

func (f *face) borderNode(use *brep.Use, x float64) node {
	uv := use.UV(x)
	nd := f.chart.node(uv)
	for side, on := range [4]bool{uv.Y == 0, uv.X == 1, uv.Y == 1, uv.X == 0} {
		// A pole lies on both of the sides that run into it.
		if on || nd.pole && side%2 == use.Side()%2 {
			nd.sides |= 1 << side
		}
	}
	return nd
}

// outline lays the nodes of the border, whose edges have been cut.
func (f *face) outline(cuts func(edge int) []float64) {
	f.chords = map[int32]chord{}
	for k := range f.Uses {
		use := &f.Uses[k]
		xs := []float64{0, 1}
		if use.Edge != brep.Collapsed {
			xs = cuts(use.Edge)
		} else if f.place(use.From) == f.place(use.To) {
			continue
		}
		for i := range len(xs) - 1 {
			c := chord{use, xs[i], xs[i+1]}
			if use.Reversed {
				c.from, c.to = xs[len(xs)-1-i], xs[len(xs)-2-i]
			}
			f.chords[f.add(f.borderNode(use, c.from))] = c
		}
	}
}

// enclose triangulates the loop of the face's nodes.
func (f *face) enclose() error {
	room := min(f.expected*5/4, 1<<20) + 8
	f.nodes, f.triangles = slices.Grow(f.nodes, room/2), make([]triangle, 0, room)
	var mean metric
	for _, nd := range f.nodes {
		mean = mean.plus(1/(nd.xx+nd.yy), nd.metric)
	}
	n := int32(len(f.nodes))
	points, edges := make([]r2.Vec, n), make([][2]int32, n)
	// A power of two keeps points that are in line so.
	stretch := math.Exp2(math.Round(vec.Clamp(math.Log2(mean.yy/mean.xx)/2, -10, 10)))
	for i := range n {
		points[i], edges[i] = r2.Vec{X: f.nodes[i].at.X, Y: stretch * f.nodes[i].at.Y}, [2]int32{i, (i + 1) % n}
	}
	filled, err := cdt.Fill(points, edges)
	if err != nil || len(filled) == 0 {
		p, _ := f.At(0.5, 0.5)
		return fmt.Errorf("the face near %s is too thin to mesh", vec.Format(p))
	}
	open := map[[2]int32]int32{}
	for i, c := range filled {
		f.triangles = append(f.triangles, triangle{corner: c, beside: [3]int32{none, none, none}, sag: [3]float32{unknown, unknown, unknown}})
		for k := range 3 {
			f.pair(open, int32(i), k)
		}
		f.touched = append(f.touched, int32(i))
	}
	// The metric varies, so flips could go round in a circle; hence the limit.
	for i := 0; i < len(f.touched) && i < 30*int(n); i++ {
		for k := range 3 {
			if tri := f.touched[i]; f.crowded(tri, k) {
				f.flip(tri, k)
				break
			}
		}
	}
	f.touched = f.touched[:0]
	for tri := range f.triangles {
		f.touched = append(f.touched, int32(tri))
	}
	return nil
}

// splitBorder adds the cuts that edges have gained, which are at the middles of chords.
func (f *face) splitBorder(cut func(edge int, x float64) bool) {
	for again := true; again; {
		again = false
		for i := range f.triangles {
			tri := int32(i)
			if f.triangles[tri].state == waiting {
				f.triangles[tri].state, f.touched = bad, append(f.touched, tri)
			}
			for k := range 3 {
				if f.triangles[tri].beside[k] != none {
					continue
				}
				from := f.triangles[tri].corner[k]
				c := f.chords[from]
				if x := (c.from + c.to) / 2; c.use.Edge != brep.Collapsed && cut(c.use.Edge, x) {
					nd := f.borderNode(c.use, x)
					f.chords[from], f.chords[int32(len(f.nodes))] = chord{c.use, c.from, x}, chord{c.use, x, c.to}
					f.splitEdge(tri, k, nd)
					again = true
				}
			}
		}
	}
}
