package trim

import (
	"github.com/fbsurf/fbsurf/internal/sets"
)

// rejoin replaces the crossed triangles by their pieces, and swaps partners
// along every seam: what came up to it in one sheet goes on in the other.
func (c *crossings) rejoin(crossed []int32) error {
	if len(crossed) == 0 {
		return nil
	}
	// first has, for each stretch of a seam, the lower of its two triangles.
	first := map[[2]uint32]int32{}
	onSeam := make([]bool, len(c.vertices))
	for i := range c.seams {
		chain := c.chain(&c.seams[i])
		for k, id := range chain {
			if onSeam[id] = true; k > 0 {
				first[[2]uint32{min(chain[k-1], id), max(chain[k-1], id)}] = c.seams[i].triangles[0]
			}
		}
	}
	whole := len(c.triangles)
	var parents []int32
	for _, t := range crossed {
		pieces, err := c.divide(t)
		if err != nil {
			return err
		}
		for _, v := range pieces {
			piece := c.triangles[t]
			piece.v = v
			c.triangles, parents = append(c.triangles, piece), append(parents, t)
		}
	}
	for _, t := range crossed {
		c.triangles[t].v = [3]uint32{}
	}

	// Corners that edges hold together become one vertex.
	type joint struct {
		low, high uint32
		pairing   int8 // which of the two ways across a seam, or 0 off seams
	}
	var corners, seamEdges []halfEdge
	var links [][2]int
	waiting := map[joint][2]int{} // the corners at low and at high, or -1
	for i := range c.triangles {
		t := &c.triangles[i]
		if dead(t) || !onSeam[t.v[0]] && !onSeam[t.v[1]] && !onSeam[t.v[2]] {
			continue
		}
		number := [3]int{-1, -1, -1}
		for k, v := range t.v {
			if onSeam[v] {
				number[k], corners = len(corners), append(corners, halfEdge{int32(i), k})
			}
		}
		for k := range 3 {
			a, b := t.edge(k)
			key, here := joint{low: a, high: b}, [2]int{number[k], number[(k+1)%3]}
			if a > b {
				key, here = joint{low: b, high: a}, [2]int{here[1], here[0]}
			}
			if lower, ok := first[[2]uint32{key.low, key.high}]; ok && i >= whole {
				if key.pairing = 1; (parents[i-whole] == lower) != (a < b) {
					key.pairing = 2
				}
				seamEdges = append(seamEdges, halfEdge{int32(i), k})
			}
			if there, ok := waiting[key]; ok {
				links = append(links, [2]int{here[0], there[0]}, [2]int{here[1], there[1]})
				delete(waiting, key)
			} else {
				waiting[key] = here
			}
		}
	}
	same := sets.New(len(corners))
	for _, l := range links {
		if l[0] >= 0 {
			same.Join(l[0], l[1])
		}
	}
	ids := make([]uint32, len(corners))
	for i, corner := range corners {
		v := &c.triangles[corner.triangle].v[corner.k]
		if root := same.Find(i); root != i {
			*v = ids[root]
		} else if onSeam[*v] {
			onSeam[*v] = false // the first to come keeps the vertex
		} else {
			twin := c.add(c.vertices[*v])
			c.twins, *v = append(c.twins, [2]uint32{*v, twin}), twin
		}
		ids[i] = *v
	}
	for _, e := range seamEdges {
		if a, b := c.ends(e); a < b {
			c.creases = append(c.creases, [2]uint32{a, b})
		}
	}
	c.remove(dead)
	return nil
}
