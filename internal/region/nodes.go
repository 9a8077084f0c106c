package region

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// nodes is a set of points that keep a distance from each other.
type nodes struct {
	at   []r3.Vec
	snap float64
	// The points in one square of a grid form a list. Links count from 1.
	first map[[2]int64]int32
	next  []int32
}

func newNodes(snap float64) nodes { return nodes{snap: snap, first: map[[2]int64]int32{}} }

// cell returns a coordinate's square. Wide squares make most searches look in one.
func (n *nodes) cell(x float64) int64 { return int64(math.Floor(x/(16*n.snap) + 0.37)) }

// node returns the nearest point within snap of p, which it adds if there is none.
func (n *nodes) node(p r3.Vec) int32 {
	best, reach := int32(-1), n.snap
	for x := n.cell(p.X - n.snap); x <= n.cell(p.X+n.snap); x++ {
		for y := n.cell(p.Y - n.snap); y <= n.cell(p.Y+n.snap); y++ {
			for i := n.first[[2]int64{x, y}]; i > 0; i = n.next[i-1] {
				if d := vec.Dist(p, n.at[i-1]); d < reach {
					best, reach = i-1, d
				}
			}
		}
	}
	if best >= 0 {
		return best
	}
	return n.add(p)
}

func (n *nodes) add(p r3.Vec) int32 {
	key := [2]int64{n.cell(p.X), n.cell(p.Y)}
	n.at, n.next = append(n.at, p), append(n.next, n.first[key])
	n.first[key] = int32(len(n.at))
	return int32(len(n.at) - 1)
}
