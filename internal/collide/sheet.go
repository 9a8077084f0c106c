package collide

import (
	"cmp"
	"slices"

	"github.com/fbsurf/fbsurf/internal/exact"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// sheetSize is the least set worth trying as a single sheet.
const sheetSize = 96

// view looks along an axis, from the front or from behind.
type view struct {
	axis int
	turn int // 1 if triangles that face the viewer run counter-clockwise, else -1
}

func (v view) flat(p r3.Vec) r2.Vec { return (&triangle{axis: v.axis}).flat(p) }

// single reports whether set is one layer as seen along some axis, and so has
// no pairs. If all triangles face the viewer, then the number that cover a point
// is the number of times their outline winds round it. So it is enough that the
// outline does not touch itself, and nowhere winds twice (compare Volino and
// Magnenat-Thalmann, Efficient Self-Collision Detection, 1994).
func (w *worker) single(set []int32, sample *[sampleSize]int32) bool {
	v, found := w.facing(sample)
	if !found {
		return false
	}
	for _, i := range set {
		t := &w.triangles[i]
		if exact.Orient2(v.flat(w.vertices[t[0]]), v.flat(w.vertices[t[1]]), v.flat(w.vertices[t[2]])) != v.turn {
			return false
		}
	}
	outline := w.outline(set, v)
	// Long slivers are all outline, and this would be no quicker than a sweep.
	return len(outline)*len(outline) <= 200*len(set) && windsOnce(outline)
}

// facing returns the view that the whole sample faces most squarely.
func (w *worker) facing(sample *[sampleSize]int32) (best view, found bool) {
	normals := vec.Bounds()
	for _, i := range sample {
		t := &w.triangles[i]
		normals.Add(vec.Unit(vec.Normal(w.vertices[t[0]], w.vertices[t[1]], w.vertices[t[2]])))
	}
	least := 0.05
	for k, cosine := range [6]float64{normals.Min.X, normals.Min.Y, normals.Min.Z, -normals.Max.X, -normals.Max.Y, -normals.Max.Z} {
		if cosine > least {
			best, found, least = view{k % 3, 1 - k/3*2}, true, cosine
		}
	}
	return best, found
}

// stroke is an edge of an outline, from left to right.
type stroke struct {
	ends [2]uint32
	a, b r2.Vec
	// rise is the change in winding number from below it to above, and under
	// is the winding number below.
	rise, under int
}

// outline returns the edges of set that no other triangle of it runs back along.
func (w *worker) outline(set []int32, v view) []stroke {
	// Round an inner vertex each neighbour comes once after it and once before,
	// so their hashes cancel. On the outline they do with a chance of 2^-64.
	if w.sums == nil {
		w.sums = make([]uint64, len(w.vertices))
	}
	for _, i := range set {
		t := &w.triangles[i]
		x, y, z := scramble(t[0]), scramble(t[1]), scramble(t[2])
		w.sums[t[0]] += y - z
		w.sums[t[1]] += z - x
		w.sums[t[2]] += x - y
	}
	edges := w.edges[:0]
	for _, i := range set {
		t := &w.triangles[i]
		for _, e := range [3][2]uint32{{t[0], t[1]}, {t[1], t[2]}, {t[2], t[0]}} {
			if w.sums[e[0]] != 0 && w.sums[e[1]] != 0 {
				edges = append(edges, uint64(min(e[0], e[1]))<<33|uint64(max(e[0], e[1]))<<1|uint64(bit(e[0] > e[1])))
			}
		}
	}
	slices.Sort(edges)
	strokes := w.strokes[:0]
	for k := 0; k < len(edges); k++ {
		s := stroke{ends: [2]uint32{uint32(edges[k] >> 33), uint32(edges[k] >> 1)}, rise: v.turn * (1 - 2*int(edges[k]&1))}
		w.sums[s.ends[0]], w.sums[s.ends[1]] = 0, 0
		if k+1 < len(edges) && edges[k]^edges[k+1] == 1 {
			k++ // an inner edge between two vertices of the outline
			continue
		}
		if s.a, s.b = v.flat(w.vertices[s.ends[0]]), v.flat(w.vertices[s.ends[1]]); s.a.X > s.b.X {
			s.a, s.b, s.ends, s.rise = s.b, s.a, [2]uint32{s.ends[1], s.ends[0]}, -s.rise
		}
		strokes = append(strokes, s)
	}
	w.edges, w.strokes = edges, strokes
	return strokes
}

// scramble is the mixing function of SplitMix64 (Steele, Lea and Flood, 2014).
func scramble(v uint32) uint64 {
	x := (uint64(v) + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// windsOnce reports whether strokes meet only at the vertices that they share,
// and each parts what is covered once from what is not covered.
func windsOnce(strokes []stroke) bool {
	slices.SortFunc(strokes, func(s, t stroke) int { return cmp.Compare(s.a.X, t.a.X) })
	for i := range strokes {
		s := &strokes[i]
		low, high := min(s.a.Y, s.b.Y), max(s.a.Y, s.b.Y)
		for j := i + 1; j < len(strokes) && strokes[j].a.X <= s.b.X; j++ {
			t := &strokes[j]
			above := t.a.Y > high && t.b.Y > high
			if !above && (t.a.Y >= low || t.b.Y >= low) {
				if s.touches(t) {
					return false
				}
				above = cmp.Or(exact.Orient2(s.a, s.b, t.a), exact.Orient2(s.a, s.b, t.b)) > 0
			}
			// Each counts what lies below it just right of its start.
			switch {
			case t.a.X == s.b.X || t.a.X == t.b.X:
			case above:
				t.under += s.rise
			case t.a.X == s.a.X:
				s.under += t.rise
			}
		}
		if s.a.X < s.b.X && min(s.under, s.under+s.rise) != 0 {
			return false
		}
	}
	return true
}

// touches reports whether two strokes meet other than in one shared vertex.
func (s *stroke) touches(t *stroke) bool {
	for i, end := range s.ends {
		if j := slices.Index(t.ends[:], end); j >= 0 {
			shared, p, q := [2]r2.Vec{s.a, s.b}[i], [2]r2.Vec{s.b, s.a}[i], [2]r2.Vec{t.b, t.a}[j]
			return exact.Orient2(shared, p, q) == 0 && r2.Dot(r2.Sub(p, shared), r2.Sub(q, shared)) >= 0
		}
	}
	return exact.SegmentsMeet(s.a, s.b, t.a, t.b)
}
