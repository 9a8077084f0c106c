package printcheck

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/rays"
	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/internal/vec"
)

// capacity returns the volume of water that stays in the object's hollows.
//
// Water runs down the edges to a lowest vertex; all that drains to one is a
// basin. A basin fills to the lowest pass by which water can leave the object.
// By the divergence theorem the volume is then the integral of depth times the
// normal's z over the wet surface, since the water's top has depth 0.
func (o *object) capacity() float64 {
	basin := o.basins()
	level := o.levels(basin)
	var volume float64
	for i, t := range o.Triangles {
		a, b, c := o.corners(i)
		if h := level[basin[o.lowest(t)]]; !math.IsInf(h, 1) { // a sealed void never overflows, or fills
			volume += vec.Normal(a, b, c).Z / 2 * meanDepth(h-a.Z, h-b.Z, h-c.Z)
		}
	}
	return max(volume, 0)
}

// below orders the vertices by height, with no ties.
func (o *object) below(u, v uint32) bool {
	return o.Vertices[u].Z < o.Vertices[v].Z || o.Vertices[u].Z == o.Vertices[v].Z && u < v
}

func (o *object) lowest(t [3]uint32) uint32 {
	low := t[0]
	for _, v := range t[1:] {
		if o.below(v, low) {
			low = v
		}
	}
	return low
}

// basins returns the lowest vertex to which each vertex drains.
func (o *object) basins() []uint32 {
	down := make([]uint32, len(o.Vertices))
	for v := range down {
		down[v] = uint32(v)
	}
	for _, t := range o.Triangles {
		low := o.lowest(t)
		for _, v := range t {
			if o.below(low, down[v]) {
				down[v] = low
			}
		}
	}
	for v := range down {
		end := down[v]
		for down[end] != end {
			end = down[end]
		}
		for u := uint32(v); u != end; {
			u, down[u] = down[u], end
		}
	}
	return down
}

// pass is a way between two basins, open to water above a height.
type pass struct {
	from, to int
	height   float64
}

// levels returns the height to which each basin fills, by Kruskal's method.
// The outside counts as basin 0, and vertex v as v+1.
func (o *object) levels(basin []uint32) []float64 {
	passes := o.passes(basin)
	slices.SortFunc(passes, func(a, b pass) int { return cmp.Compare(a.height, b.height) })
	lakes := sets.New(len(basin) + 1)
	var merges []pass
	for _, p := range passes {
		if a, b := lakes.Find(p.from), lakes.Find(p.to); a != b {
			lakes.Join(a, b)
			merges = append(merges, pass{max(a, b), min(a, b), p.height})
		}
	}
	level := slices.Repeat([]float64{math.Inf(1)}, len(basin)+1)
	for _, m := range slices.Backward(merges) {
		if level[m.from] = level[m.to]; m.to == 0 {
			level[m.from] = m.height
		}
	}
	return level[1:]
}

func (o *object) passes(basin []uint32) (passes []pass) {
	tried := make([]bool, len(basin))
	for i, t := range o.Triangles {
		for k, u := range t {
			if v := t[(k+1)%3]; basin[u] < basin[v] {
				passes = append(passes, pass{int(basin[u]) + 1, int(basin[v]) + 1, max(o.Vertices[u].Z, o.Vertices[v].Z)})
			}
			if basin[u] != u || tried[u] || vec.Normal(o.corners(i)).Z >= 0 {
				continue
			}
			// From the lowest point of an underside, water drips to what lies beneath.
			tried[u] = true
			p := o.Vertices[u]
			hit := o.tree.First(rays.Ray{From: p, Along: vec.Neg(vec.Z), Near: o.noise(), Far: math.Inf(1)}, func(j int) bool { return o.solid[j] == o.solid[i] })
			if hit.Triangle < 0 {
				passes = append(passes, pass{int(u) + 1, 0, p.Z})
			} else if hit.Normal.Z > 0 {
				passes = append(passes, pass{int(u) + 1, int(basin[o.lowest(o.Triangles[hit.Triangle])]) + 1, p.Z})
			}
		}
	}
	return passes
}

// meanDepth returns the mean over a triangle of the positive part of a linear
// function, given its values at the corners.
func meanDepth(a, b, c float64) float64 {
	lo, hi := min(a, b, c), max(a, b, c)
	mid := max(min(a, b), min(max(a, b), c))
	switch {
	case hi <= 0:
		return 0
	case lo >= 0:
		return (a + b + c) / 3
	case mid <= 0:
		return hi * hi * hi / (3 * (hi - mid) * (hi - lo))
	}
	return (a+b+c)/3 + meanDepth(-a, -b, -c)
}
