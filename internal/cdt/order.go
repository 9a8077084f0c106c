package cdt

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Below this many points or edges, their order does not matter for speed.
const few = 32

type keyed struct {
	key   uint64
	index int32
}

// random returns a number below n, from a sequence that is the same every run.
func (t *triangulation) random(n int) int32 {
	t.seed = t.seed*6364136223846793005 + 1442695040888963407
	return int32((t.seed >> 32) * uint64(n) >> 32)
}

// draw takes a random item out of a list.
func (t *triangulation) draw(list *[]int32) int32 {
	l := *list
	k, last := t.random(len(l)), len(l)-1
	item := l[k]
	l[k], *list = l[last], l[:last]
	return item
}

func (t *triangulation) shuffled(n int) []keyed {
	t.order = t.order[:0]
	for i := range n {
		t.order = append(t.order, keyed{index: int32(i)})
		if n > few {
			j := t.random(i + 1)
			t.order[i], t.order[j] = t.order[j], t.order[i]
		}
	}
	return t.order
}

// insertionOrder draws the points at random in rounds of doubling size, which
// keeps flips few, and sorts each round along a Z curve, which keeps walks short.
func (t *triangulation) insertionOrder(n int) []keyed {
	order := t.shuffled(n)
	if n <= few {
		return order
	}
	lo, hi := t.points[0], t.points[0]
	for _, p := range t.points[:n] {
		lo = r2.Vec{X: min(lo.X, p.X), Y: min(lo.Y, p.Y)}
		hi = r2.Vec{X: max(hi.X, p.X), Y: max(hi.Y, p.Y)}
	}
	scale := 0x1p31 / max(hi.X-lo.X, hi.Y-lo.Y, smallest)
	for i, k := range order {
		p := r2.Scale(scale, r2.Sub(t.points[k.index], lo))
		order[i].key = spread(uint64(p.X)) | spread(uint64(p.Y))<<1
	}
	for ; n > few; n /= 2 {
		slices.SortFunc(order[n/2:n], func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	}
	return order
}

// spread puts a zero bit between the low 32 bits of x.
func spread(x uint64) uint64 {
	x = (x | x<<16) & 0x0000ffff0000ffff
	x = (x | x<<8) & 0x00ff00ff00ff00ff
	x = (x | x<<4) & 0x0f0f0f0f0f0f0f0f
	x = (x | x<<2) & 0x3333333333333333
	return (x | x<<1) & 0x5555555555555555
}
