package trim

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fbsurf/fbsurf/internal/cdt"
	"github.com/fbsurf/fbsurf/internal/collide"
	"github.com/fbsurf/fbsurf/internal/exact"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// maxPairs bounds the work on offsets that cross over and over.
const maxPairs = 500_000

// piercing is an edge, from its lower vertex to its higher, through a triangle.
type piercing struct {
	a, b     uint32
	triangle int32
}

// seam is the line along which two triangles cross.
type seam struct {
	triangles [2]int32
	ends      [2]uint32
	// stops are where third triangles cross it.
	stops []uint32
}

// place is a vertex in a triangle.
type place struct {
	triangle int32
	vertex   uint32
}

// crossings finds where triangles cross. It works on vertices that are shaken
// a little, so that no four lie in a plane, and takes signs exactly, so that
// the seams always join up into curves.
type crossings struct {
	*soup
	shaken    []r3.Vec
	shake     float64
	piercings map[piercing]uint32
	seams     []seam
	seamOf    map[[2]int32]int
	seamsIn   map[int32][]int
	// local has coordinates in which a triangle's corners are (0,0), (1,0) and (0,1).
	local map[place]r2.Vec
}

var localCorners = [3]r2.Vec{{}, {X: 1}, {Y: 1}}

func (c *crossings) tangled(at r3.Vec) error {
	return fmt.Errorf("its faces are too tangled to trim at %s", vec.Format(at))
}

// untangle cuts the chosen triangles where they cross, and joins each side of
// a cut to the other sheet. No connected piece then crosses another or itself.
func (s *soup) untangle(chosen func(t *triangle) bool, matter func(a, b *triangle) bool, seed uint64) error {
	c := &crossings{soup: s, shake: s.fine / 16, piercings: map[piercing]uint32{}, seamOf: map[[2]int32]int{}, seamsIn: map[int32][]int{}, local: map[place]r2.Vec{}}
	var index []int32
	var subset [][3]uint32
	for i := range s.triangles {
		if chosen(&s.triangles[i]) {
			index, subset = append(index, int32(i)), append(subset, s.triangles[i].v)
		}
	}
	if len(subset) == 0 {
		return nil
	}
	random := rand.New(rand.NewPCG(seed, 1))
	c.shaken = slices.Clone(s.vertices)
	for i, p := range c.shaken {
		c.shaken[i] = vec.AddScaled(p, c.shake, r3.Vec{X: random.Float64() - 0.5, Y: random.Float64() - 0.5, Z: random.Float64() - 0.5})
	}
	pairs := collide.Pairs(c.shaken, subset, maxPairs)
	for _, pair := range pairs {
		a, b := index[pair[0]], index[pair[1]]
		if len(pairs) == maxPairs || matter(&s.triangles[a], &s.triangles[b]) && !c.addSeam(a, b) {
			return c.tangled(s.vertices[s.triangles[a].v[0]])
		}
	}
	crossed := slices.Sorted(maps.Keys(c.seamsIn))
	triples := map[[3]int32]bool{}
	for _, t := range crossed {
		if !c.addStops(t, triples) {
			return c.tangled(s.vertices[s.triangles[t].v[0]])
		}
	}
	return c.rejoin(crossed)
}

func (c *crossings) addSeam(a, b int32) bool {
	var ends []uint32
	for _, pair := range [2][2]int32{{a, b}, {b, a}} {
		t, other := &c.triangles[pair[0]], c.triangles[pair[1]].v
		for k := range 3 {
			from, to := t.edge(k)
			if shared := slices.Contains(other[:], from); shared && pair[0] == a {
				ends = append(ends, from)
			} else if !shared && !slices.Contains(other[:], to) {
				if id, ok := c.pierce(pair[0], k, pair[1]); ok {
					ends = append(ends, id)
				}
			}
		}
	}
	if len(ends) != 2 || len(c.piercings) == 0 {
		return false
	}
	c.seamOf[[2]int32{a, b}] = len(c.seams)
	c.seamsIn[a], c.seamsIn[b] = append(c.seamsIn[a], len(c.seams)), append(c.seamsIn[b], len(c.seams))
	c.seams = append(c.seams, seam{triangles: [2]int32{a, b}, ends: [2]uint32(ends)})
	return true
}

// pierce returns the vertex where edge k of a triangle passes through another, if it does.
func (c *crossings) pierce(from int32, k int, through int32) (uint32, bool) {
	a, b := c.triangles[from].edge(k)
	start, end := localCorners[k], localCorners[(k+1)%3]
	if a > b {
		a, b, start, end = b, a, end, start
	}
	v := c.triangles[through].v
	p, q, x, y, z := c.shaken[a], c.shaken[b], c.shaken[v[0]], c.shaken[v[1]], c.shaken[v[2]]
	if turn := exact.Orient3(p, q, x, y); exact.Orient3(x, y, z, p)*exact.Orient3(x, y, z, q) >= 0 || turn != exact.Orient3(p, q, y, z) || turn != exact.Orient3(p, q, z, x) {
		return 0, false
	}
	// On this grid 1 - share is exact, so points on the long side are exactly in line.
	const least = 0x1p-50
	share := vec.Clamp(math.Round(crossShare(p, q, x, y, z)/least)*least, least, 1-least)
	key := piercing{a, b, through}
	id, known := c.piercings[key]
	if !known {
		shaken := vec.Lerp(p, q, share)
		at := vec.Lerp(c.vertices[a], c.vertices[b], crossShare(c.vertices[a], c.vertices[b], c.vertices[v[0]], c.vertices[v[1]], c.vertices[v[2]]))
		if !(vec.Dist(at, shaken) < 4*c.shake) {
			at = vec.Lerp(c.vertices[a], c.vertices[b], share)
		}
		id, c.shaken = c.add(at), append(c.shaken, shaken)
		weight := func(u, w r3.Vec) float64 { return math.Abs(r3.Dot(r3.Sub(q, p), vec.Normal(shaken, u, w))) }
		wx, wy, wz := weight(y, z), weight(z, x), weight(x, y)
		floor := 1e-14 * (wx + wy + wz)
		sum := wx + wy + wz + 3*floor
		c.piercings[key], c.local[place{through, id}] = id, r2.Vec{X: (wy + floor) / sum, Y: (wz + floor) / sum}
	}
	c.local[place{from, id}] = r2.Add(r2.Scale(1-share, start), r2.Scale(share, end))
	return id, true
}

// crossShare returns how far from p to q the plane of x, y and z lies.
func crossShare(p, q, x, y, z r3.Vec) float64 {
	n := vec.Normal(x, y, z)
	above, below := r3.Dot(n, r3.Sub(p, x)), r3.Dot(n, r3.Sub(q, x))
	return above / (above - below)
}

func (c *crossings) localOf(t int32, v uint32) r2.Vec {
	if k := slices.Index(c.triangles[t].v[:], v); k >= 0 {
		return localCorners[k]
	}
	return c.local[place{t, v}]
}

func (s *seam) other(t int32) int32 { return s.triangles[0] + s.triangles[1] - t }

// addStops finds the points of a triangle where two of its seams cross.
func (c *crossings) addStops(t int32, found map[[3]int32]bool) bool {
	in := c.seamsIn[t]
	lines := make([][2]r2.Vec, len(in))
	for i, s := range in {
		lines[i] = [2]r2.Vec{c.localOf(t, c.seams[s].ends[0]), c.localOf(t, c.seams[s].ends[1])}
	}
	for i, a := range lines {
		for j, b := range lines[:i] {
			if max(a[0].X, a[1].X) < min(b[0].X, b[1].X) || max(b[0].X, b[1].X) < min(a[0].X, a[1].X) {
				continue
			}
			first, second := &c.seams[in[i]], &c.seams[in[j]]
			if slices.Contains(first.ends[:], second.ends[0]) || slices.Contains(first.ends[:], second.ends[1]) || !exact.SegmentsMeet(a[0], a[1], b[0], b[1]) {
				continue
			}
			three := [3]int32{t, first.other(t), second.other(t)}
			if slices.Sort(three[:]); !found[three] {
				if found[three] = true; len(found) > maxPairs/25 || !c.addStop(three) {
					return false
				}
			}
		}
	}
	return true
}

// addStop adds the point where three triangles, in rising order, meet.
func (c *crossings) addStop(three [3]int32) bool {
	var seams [3]*seam // each lacks the triangle of its index
	for k, pair := range [3][2]int32{{three[1], three[2]}, {three[0], three[2]}, {three[0], three[1]}} {
		i, ok := c.seamOf[pair]
		if !ok {
			return false
		}
		seams[k] = &c.seams[i]
	}
	id := uint32(len(c.vertices))
	for k, t := range three {
		first, second := seams[(k+1)%3], seams[(k+2)%3]
		a, b, p, q := c.localOf(t, first.ends[0]), c.localOf(t, first.ends[1]), c.localOf(t, second.ends[0]), c.localOf(t, second.ends[1])
		share := r2.Cross(r2.Sub(p, a), r2.Sub(q, p)) / r2.Cross(r2.Sub(b, a), r2.Sub(q, p))
		if !(share > 0 && share < 1) {
			return false
		}
		c.local[place{t, id}] = r2.Add(a, r2.Scale(share, r2.Sub(b, a)))
		if seams[k].stops = append(seams[k].stops, id); k == 0 {
			c.add(vec.Lerp(c.vertices[first.ends[0]], c.vertices[first.ends[1]], share))
		}
	}
	return true
}

// chain returns the vertices along a seam, in order.
func (c *crossings) chain(s *seam) []uint32 {
	t := s.triangles[0]
	start := c.localOf(t, s.ends[0])
	slices.SortFunc(s.stops, func(a, b uint32) int {
		return cmp.Compare(r2.Norm2(r2.Sub(c.localOf(t, a), start)), r2.Norm2(r2.Sub(c.localOf(t, b), start)))
	})
	return slices.Concat(s.ends[:1], s.stops, s.ends[1:])
}

// divide returns a triangle's pieces, which have its seams as edges.
func (c *crossings) divide(t int32) ([][3]uint32, error) {
	ids := slices.Clone(c.triangles[t].v[:])
	points := slices.Clone(localCorners[:])
	number := map[uint32]int32{ids[0]: 0, ids[1]: 1, ids[2]: 2}
	var inner, border [][2]int32
	for _, i := range c.seamsIn[t] {
		chain := c.chain(&c.seams[i])
		for k, id := range chain {
			if _, known := number[id]; !known {
				number[id], ids, points = int32(len(ids)), append(ids, id), append(points, c.localOf(t, id))
			}
			if k > 0 {
				inner = append(inner, [2]int32{number[chain[k-1]], number[id]})
			}
		}
	}
	// round is how far round the border a point lies, or -1 inside.
	round := func(i int32) float64 {
		switch p := points[i]; {
		case p.Y == 0:
			return p.X
		case p.X == 0:
			return 3 - p.Y
		case 1-p.X == p.Y:
			return 1 + p.Y
		}
		return -1
	}
	var ring []int32
	for i := range int32(len(points)) {
		if round(i) >= 0 {
			ring = append(ring, i)
		}
	}
	slices.SortFunc(ring, func(a, b int32) int { return cmp.Compare(round(a), round(b)) })
	for k, i := range ring {
		border = append(border, [2]int32{i, ring[(k+1)%len(ring)]})
	}
	filled, err := cdt.FillWith(points, border, inner)
	if err != nil {
		return nil, c.tangled(c.vertices[ids[3%len(ids)]])
	}
	pieces := make([][3]uint32, len(filled))
	for i, f := range filled {
		pieces[i] = [3]uint32{ids[f[0]], ids[f[1]], ids[f[2]]}
	}
	return pieces, nil
}
