package mesh

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/sets"
)

// Corner k of triangle t is numbered 3t+k, and so is the side that leaves it.

func next(side int32) int32 {
	if side%3 == 2 {
		return side - 2
	}
	return side + 1
}

func (m *Mesh) vertexAt(corner int32) uint32 { return m.Triangles[corner/3][corner%3] }

func (m *Mesh) ends(side int32) (from, to uint32) { return m.vertexAt(side), m.vertexAt(next(side)) }

// eachEdge calls visit with the sides that lie on each edge, in rising order
// of the edge's lower vertex and then its higher. It passes over triangles
// with a bad index.
func (m *Mesh) eachEdge(visit func(lo, hi uint32, sides []int32)) {
	// A counting sort by the lower vertex leaves only a few sides to compare.
	start := make([]int32, len(m.Vertices)+2)
	for _, t := range m.Triangles {
		if m.has(t) {
			start[min(t[0], t[1])+2]++
			start[min(t[1], t[2])+2]++
			start[min(t[2], t[0])+2]++
		}
	}
	for i := 1; i < len(start); i++ {
		start[i] += start[i-1]
	}
	sides := make([]int32, 3*len(m.Triangles))
	for i, t := range m.Triangles {
		if m.has(t) {
			for k, lo := range [3]uint32{min(t[0], t[1]), min(t[1], t[2]), min(t[2], t[0])} {
				sides[start[lo+1]] = int32(3*i + k)
				start[lo+1]++
			}
		}
	}
	var keys []uint64
	for lo := range m.Vertices {
		group := sides[start[lo]:start[lo+1]]
		keys = keys[:0]
		for _, side := range group {
			keys = append(keys, uint64(max(m.ends(side)))<<32|uint64(side))
		}
		slices.Sort(keys)
		first := 0
		for i, key := range keys {
			group[i] = int32(key)
			if i+1 == len(keys) || keys[i+1]>>32 != key>>32 {
				visit(uint32(lo), uint32(key>>32), group[first:i+1])
				first = i + 1
			}
		}
	}
}

// joinCorners unites the corners that meet across the sides g and h of one
// edge, and reports whether the sides run in opposite directions.
func (m *Mesh) joinCorners(fans sets.Of[int32], g, h int32) (opposite bool) {
	from, to := h, next(h)
	if opposite = m.vertexAt(g) != m.vertexAt(h); opposite {
		from, to = to, from
	}
	fans.Join(g, from)
	fans.Join(next(g), to)
	return opposite
}
