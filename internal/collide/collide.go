// Package collide finds the triangles of a mesh that run into each other.
//
// It cuts the set of triangles in two by a plane, again and again, and a
// triangle that the plane may touch goes to both sides. Planes across the axes
// serve for most meshes. Long slanted triangles and fans, whose boxes all
// overlap, are cut by planes that run along their own edges. No tree is kept.
// Cutting stops early at a set that is a single layer as seen along an axis.
package collide

import (
	"math"
	"runtime"
	"slices"
	"sync"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Pairs returns the pairs of triangles that meet anywhere but in the vertices
// or the edge that they share by index: that cross, touch or overlap. The
// answer is exact. Each pair is in rising order and so is the list, of which
// only the start is returned if limit is positive (or, in a tangle of a
// million pairs, some part of that length). Triangles with no
// area, a bad index or a coordinate beyond the range of float32 meet nothing.
func Pairs(vertices []r3.Vec, triangles [][3]uint32, limit int) [][2]int32 {
	s := &search{vertices: vertices, triangles: triangles, limit: limit}
	// One worker more than there are cores keeps them all busy.
	s.spare = make(chan struct{}, runtime.GOMAXPROCS(0))
	set := s.measure()
	n := float64(len(set))
	s.work(set, lookahead*n*n)
	s.running.Wait()
	var pairs [][2]int32
	for _, key := range s.found.keys {
		pairs = append(pairs, [2]int32{int32(key >> 32), int32(key)})
	}
	return pairs
}

// box holds a triangle's coordinates rounded to float32. Rounding keeps
// order, so boxes that are strictly apart hold triangles that are.
type box struct{ lo, hi [3]float32 }

// search is what the workers share.
type search struct {
	vertices  []r3.Vec
	triangles [][3]uint32
	boxes     []box
	limit     int
	// extent bounds the difference of any two coordinates, and slack the
	// rounding error of a 2D cross product of such differences.
	extent, slack float64

	spare   chan struct{} // holds a token for each extra worker
	running sync.WaitGroup
	mu      sync.Mutex
	found   pairList
}

// measure fills in the boxes and returns the triangles that have one.
func (s *search) measure() []int32 {
	usable := make([]bool, len(s.vertices))
	bounds := vec.Bounds()
	// The triangles may be few of a large mesh, so only their own vertices are looked at.
	isUsable := func(v uint32) bool {
		if p := s.vertices[v]; !usable[v] && math.Abs(p.X)+math.Abs(p.Y)+math.Abs(p.Z) <= 3*math.MaxFloat32 {
			if usable[v] = true; !bounds.Near(p, 0) {
				bounds.Add(p)
			}
		}
		return usable[v]
	}
	s.boxes = make([]box, len(s.triangles))
	set := make([]int32, 0, len(s.triangles))
	for i, t := range s.triangles {
		if int(max(t[0], t[1], t[2])) >= len(s.vertices) || !isUsable(t[0]) || !isUsable(t[1]) || !isUsable(t[2]) {
			continue
		}
		a, b, c := &s.vertices[t[0]], &s.vertices[t[1]], &s.vertices[t[2]]
		s.boxes[i] = box{
			[3]float32{float32(min(a.X, b.X, c.X)), float32(min(a.Y, b.Y, c.Y)), float32(min(a.Z, b.Z, c.Z))},
			[3]float32{float32(max(a.X, b.X, c.X)), float32(max(a.Y, b.Y, c.Y)), float32(max(a.Z, b.Z, c.Z))},
		}
		set = append(set, int32(i))
	}
	s.extent = bounds.Size()
	s.slack = 16 * epsilon * s.extent * s.extent
	return set
}

// work searches a set and adds what it finds to the shared list.
func (s *search) work(set []int32, budget float64) {
	w := &worker{search: s, seed: 1}
	w.divide(set, budget)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.found.keys = append(s.found.keys, w.pairs.keys...)
	s.found.tidy(s.limit)
}

// pairList collects pairs as keys that sort as the pairs do.
type pairList struct {
	keys   []uint64
	tidied int    // the length after the last tidy
	cutoff uint64 // if not zero, no key from here on is wanted
}

func pairKey(i, j int32) uint64 { return uint64(min(i, j))<<32 | uint64(max(i, j)) }

func (l *pairList) wants(key uint64) bool { return l.cutoff == 0 || key < l.cutoff }

func (l *pairList) add(key uint64, limit int) {
	if l.keys = append(l.keys, key); len(l.keys) > 2*l.tidied {
		l.tidy(limit)
	}
}

// tidy sorts the keys and drops repeats and those past the limit.
func (l *pairList) tidy(limit int) {
	slices.Sort(l.keys)
	if l.keys = slices.Compact(l.keys); limit > 0 && len(l.keys) >= limit {
		l.keys, l.cutoff = l.keys[:limit], l.keys[limit-1]
	}
	l.tidied = len(l.keys)
}
