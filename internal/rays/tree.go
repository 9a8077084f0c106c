package rays

import (
	"math"
	"math/bits"
	"sort"

	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	leafSize = 4
	gridBits = 11 // for each axis
	// An index takes the bits of a key that its place on the grid leaves.
	indexBits = 64 - 3*gridBits
	maxDepth  = 64
)

// Tree is a hierarchy of boxes over triangles in Morton order. It is safe for
// concurrent use.
type Tree struct {
	vertices  []r3.Vec
	triangles [][3]uint32
	order     []int32
	nodes     []node
}

// node is a leaf of count triangles from order[next], or else has the node
// after it and the node next as its children, below and above along axis.
type node struct {
	box         [2][3]float32
	next        int32
	count, axis uint8
}

// New indexes triangles, whose corners must be finite vertices.
func New(vertices []r3.Vec, triangles [][3]uint32) *Tree {
	tree := &Tree{vertices: vertices, triangles: triangles, order: make([]int32, len(triangles))}
	if len(triangles) == 0 {
		return tree
	}
	box := vec.Bounds(vertices...)
	size := r3.Sub(box.Max, box.Min)
	scale := (1<<gridBits - 1) / max(size.X, size.Y, size.Z, math.SmallestNonzeroFloat32)
	keys := make([]uint64, len(triangles))
	parallel.Ranges(len(keys), func(from, to int) {
		for i := from; i < to; i++ {
			t := triangles[i]
			p := r3.Scale(scale, r3.Sub(r3.Scale(1.0/3, r3.Add(r3.Add(vertices[t[0]], vertices[t[1]]), vertices[t[2]])), box.Min))
			keys[i] = (spread(p.X)|spread(p.Y)<<1|spread(p.Z)<<2)<<indexBits | uint64(i)
		}
	})
	keys = radixSort(keys)
	for i, key := range keys {
		tree.order[i] = int32(key & (1<<indexBits - 1))
	}
	tree.nodes = make([]node, 0, len(keys)*3/4+1)
	tree.build(keys, 0, len(keys))
	return tree
}

// Order lists the triangles so that near ones follow each other.
func (tree *Tree) Order() []int32 { return tree.order }

// spread puts two zeros between the bits of x's whole part.
func spread(x float64) uint64 {
	n := uint64(int64(x)) & (1<<gridBits - 1)
	n = (n | n<<16) & 0x0000ff0000ff
	n = (n | n<<8) & 0x00f00f00f00f
	n = (n | n<<4) & 0x0c30c30c30c3
	return (n | n<<2) & 0x249249249249
}

// radixSort sorts by the place on the grid.
func radixSort(keys []uint64) []uint64 {
	spare := make([]uint64, len(keys))
	for shift := indexBits; shift < 64; shift += gridBits {
		var start [1<<gridBits + 1]int
		for _, key := range keys {
			start[key>>shift&(1<<gridBits-1)+1]++
		}
		for i := 1; i < len(start); i++ {
			start[i] += start[i-1]
		}
		for _, key := range keys {
			slot := &start[key>>shift&(1<<gridBits-1)]
			spare[*slot] = key
			*slot++
		}
		keys, spare = spare, keys
	}
	return keys
}

// build adds the nodes for keys[from:to], and returns their box.
func (tree *Tree) build(keys []uint64, from, to int) [2][3]float32 {
	index := len(tree.nodes)
	if to-from <= leafSize {
		tree.nodes = append(tree.nodes, node{box: tree.bounds(from, to), next: int32(from), count: uint8(to - from)})
		return tree.nodes[index].box
	}
	var n node
	middle := (from + to) / 2
	if bit := bits.Len64(keys[from]^keys[to-1]) - 1; bit >= indexBits {
		n.axis = uint8((bit - indexBits) % 3)
		middle = from + sort.Search(to-from, func(i int) bool { return keys[from+i]>>bit&1 == 1 })
	}
	tree.nodes = append(tree.nodes, n)
	below := tree.build(keys, from, middle)
	n.next = int32(len(tree.nodes))
	above := tree.build(keys, middle, to)
	for k := range 3 {
		n.box[0][k], n.box[1][k] = min(below[0][k], above[0][k]), max(below[1][k], above[1][k])
	}
	tree.nodes[index] = n
	return n.box
}

// bounds returns a box a little larger than the triangles, whatever the rounding.
func (tree *Tree) bounds(from, to int) [2][3]float32 {
	box := vec.Bounds()
	for _, t := range tree.order[from:to] {
		for _, v := range tree.triangles[t] {
			box.Add(tree.vertices[v])
		}
	}
	pad := 0x1p-22 * box.Reach()
	moved := func(p r3.Vec, by float64) [3]float32 {
		return [3]float32{float32(p.X + by), float32(p.Y + by), float32(p.Z + by)}
	}
	return [2][3]float32{moved(box.Min, -pad), moved(box.Max, pad)}
}
