package meshfile

import (
	"math"
	"math/bits"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Welder numbers points so that equal ones have one number. It is an open
// hash table, several times as fast as a map. The zero value is ready for use.
type Welder struct {
	slots []slot
	count int
}

type slot struct {
	key   [3]uint32
	index uint32 // plus one, so that zero is free
}

// NewWelder returns a Welder with room for n points.
func NewWelder(n int) *Welder { return &Welder{slots: make([]slot, 1<<bits.Len(uint(n+n/2)))} }

// Index returns the index that the rounded point p was first given with.
func (w *Welder) Index(p r3.Vec, index uint32) uint32 {
	if 4*w.count >= 3*len(w.slots)-4 {
		old := w.slots
		w.slots = make([]slot, max(16, 2*len(old)))
		for _, s := range old {
			if s.index != 0 {
				*w.find(s.key) = s
			}
		}
	}
	key := [3]uint32{math.Float32bits(float32(p.X)), math.Float32bits(float32(p.Y)), math.Float32bits(float32(p.Z))}
	s := w.find(key)
	if s.index == 0 {
		*s = slot{key, index + 1}
		w.count++
	}
	return s.index - 1
}

func (w *Welder) find(key [3]uint32) *slot {
	h := mix(mix(uint64(key[0])<<32|uint64(key[1])) + uint64(key[2]))
	for ; ; h++ {
		if s := &w.slots[h&uint64(len(w.slots)-1)]; s.index == 0 || s.key == key {
			return s
		}
	}
}

func mix(x uint64) uint64 {
	hi, lo := bits.Mul64(x^0x2545f4914f6cdd1d, 0x9e3779b97f4a7c15)
	return hi ^ lo
}

// rimVertices lists the vertices with an edge that no triangle runs back
// along. Round any other, each neighbour comes once after it and once before,
// so the sum of their hashes with those signs is zero.
func (b *Builder) rimVertices() (rim []uint32) {
	sums := make([]uint64, len(b.Vertices))
	for _, p := range b.parts {
		for _, t := range p.triangles {
			x, y, z := mix(uint64(t[0])), mix(uint64(t[1])), mix(uint64(t[2]))
			sums[t[0]] += y - z
			sums[t[1]] += z - x
			sums[t[2]] += x - y
		}
	}
	for i, sum := range sums {
		if sum != 0 {
			rim = append(rim, uint32(i))
		}
	}
	return rim
}

// Closed reports whether the triangles so far have no rim.
func (b *Builder) Closed() bool { return len(b.rimVertices()) == 0 }

// crackWidth is the widest crack that is closed, as a share of the largest
// coordinate: a few float32 steps, or the last of seven printed digits.
const crackWidth = 1e-6

// stitch joins the vertices on rims that lie at one point, and then those that
// only rounding parts. It leaves closed shells alone, even where they touch.
func (b *Builder) stitch() {
	rim := b.rimVertices()
	if len(rim) == 0 {
		return
	}
	same := NewWelder(len(rim) / 4)
	if n, _ := b.merge(rim, func(v uint32) uint32 { return same.Index(b.Vertices[v], v) }); n > 0 {
		b.Note("joined %s on open edges to others at the same point", vertices(n))
		rim = b.rimVertices()
	}
	box := vec.Bounds()
	for _, v := range rim {
		box.Add(b.Vertices[v])
	}
	// Far from the origin a share of the coordinate could be a whole feature.
	width := crackWidth * min(box.Reach(), 10*box.Size())
	if !(width > 0) {
		return
	}
	near := grid{points: b.Vertices, origin: box.Min, width: width, cells: map[[3]int32][]uint32{}}
	if n, widest := b.merge(rim, near.first); n > 0 {
		b.Note("closed cracks up to %.2g mm wide by joining %s to their neighbours", widest, vertices(n))
	}
}

// merge replaces each of the vertices by its target, unless that would
// collapse a triangle. It returns how many moved, and how far at most.
func (b *Builder) merge(vertices []uint32, target func(uint32) uint32) (moved int, widest float64) {
	to := make([]uint32, len(b.Vertices))
	for i := range to {
		to[i] = uint32(i)
	}
	for _, v := range vertices {
		to[v] = target(v)
	}
	for _, p := range b.parts {
		for _, t := range p.triangles {
			for k, u := range t {
				if v := t[(k+1)%3]; to[u] == to[v] && b.Vertices[u] != b.Vertices[v] {
					to[u], to[v] = u, v
				}
			}
		}
	}
	for _, v := range vertices {
		if to[v] != v {
			moved, widest = moved+1, max(widest, vec.Dist(b.Vertices[v], b.Vertices[to[v]]))
		}
	}
	for _, p := range b.parts {
		for i, t := range p.triangles {
			p.triangles[i] = [3]uint32{to[t[0]], to[t[1]], to[t[2]]}
		}
	}
	return moved, widest
}

// grid finds points that lie within width of each other.
type grid struct {
	points []r3.Vec
	origin r3.Vec
	width  float64
	cells  map[[3]int32][]uint32
}

// cell returns the cell of p moved by shift along each axis. Cells are several
// widths wide, so that most searches stay in one or two.
func (g *grid) cell(p r3.Vec, shift float64) [3]int32 {
	p = r3.Sub(p, g.origin)
	at := func(x float64) int32 { return int32(int64((x + shift) / (8 * g.width))) }
	return [3]int32{at(p.X), at(p.Y), at(p.Z)}
}

// first returns an earlier vertex near v, or else remembers and returns v.
func (g *grid) first(v uint32) uint32 {
	p := g.points[v]
	lo, hi := g.cell(p, -g.width), g.cell(p, g.width)
	for i := range 8 {
		c, repeated := lo, false
		for k := range c {
			if i>>k&1 == 1 {
				c[k], repeated = hi[k], repeated || lo[k] == hi[k]
			}
		}
		if repeated {
			continue
		}
		for _, u := range g.cells[c] {
			if vec.Dist(p, g.points[u]) <= g.width {
				return u
			}
		}
	}
	c := g.cell(p, 0)
	g.cells[c] = append(g.cells[c], v)
	return v
}
