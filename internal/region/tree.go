package region

import "gonum.org/v1/gonum/spatial/r3"

// rect is an axis-aligned rectangle.
type rect struct{ x0, y0, x1, y1 float64 }

// around returns the rectangle round two points, with a margin.
func around(p, q r3.Vec, margin float64) rect {
	return rect{min(p.X, q.X) - margin, min(p.Y, q.Y) - margin, max(p.X, q.X) + margin, max(p.Y, q.Y) + margin}
}

func (r rect) meets(o rect) bool { return r.x0 <= o.x1 && o.x0 <= r.x1 && r.y0 <= o.y1 && o.y0 <= r.y1 }

func (r rect) union(o rect) rect {
	return rect{min(r.x0, o.x0), min(r.y0, o.y0), max(r.x1, o.x1), max(r.y1, o.y1)}
}

// tree finds the rectangles that meet a given one.
type tree struct {
	items []item
	nodes []branch
}

type item struct {
	rect
	index int32
}

// branch covers items[lo:hi]. Its children, if any, follow it, and the next
// branch that is not below it is at skip.
type branch struct {
	rect
	lo, hi, skip int32
}

const leafSize = 8

func newTree(n int, box func(i int) rect) *tree {
	t := &tree{items: make([]item, n)}
	for i := range t.items {
		t.items[i] = item{box(i), int32(i)}
	}
	if n > 0 {
		t.build(0, n)
	}
	return t
}

func (t *tree) build(lo, hi int) {
	items := t.items[lo:hi]
	all, sumX, sumY := items[0].rect, 0.0, 0.0
	for _, it := range items {
		all, sumX, sumY = all.union(it.rect), sumX+it.x0+it.x1, sumY+it.y0+it.y1
	}
	self := len(t.nodes)
	t.nodes = append(t.nodes, branch{rect: all, lo: int32(lo), hi: int32(hi)})
	if n := len(items); n > leafSize {
		wide, left := all.x1-all.x0 > all.y1-all.y0, 0
		for i, it := range items {
			if wide && it.x0+it.x1 < sumX/float64(n) || !wide && it.y0+it.y1 < sumY/float64(n) {
				items[i], items[left] = items[left], it
				left++
			}
		}
		left = min(max(left, n/8), n-n/8)
		t.build(lo, lo+left)
		t.build(lo+left, hi)
	}
	t.nodes[self].skip = int32(len(t.nodes))
}

func (t *tree) search(r rect, visit func(i int)) {
	for k := 0; k < len(t.nodes); k++ {
		b := &t.nodes[k]
		if !b.meets(r) {
			k = int(b.skip) - 1
		} else if b.hi-b.lo <= leafSize {
			for _, it := range t.items[b.lo:b.hi] {
				if it.meets(r) {
					visit(int(it.index))
				}
			}
		}
	}
}
