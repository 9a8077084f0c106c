package collide

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// facet is a triangle laid out for the quick tests.
type facet struct {
	index  int32
	corner [3]uint32
	p      [3][3]float64
	// Drawn with the axes x and y, it is at its largest and counter-clockwise.
	x, y uint8
	// clear is whether rounding leaves no doubt of that.
	clear bool
}

// sweep tests the pairs of set whose boxes overlap, passing along one axis.
func (w *worker) sweep(set []int32, axis int) {
	w.order = w.order[:0]
	for _, t := range set {
		// These bits sort as the float does.
		bits := math.Float32bits(w.boxes[t].lo[axis])
		bits ^= uint32(int32(bits)>>31) | 1<<31
		w.order = append(w.order, uint64(bits)<<32|uint64(t))
	}
	slices.Sort(w.order)
	w.sorted, w.facets = slices.Grow(w.sorted[:0], len(set)), slices.Grow(w.facets[:0], len(set))
	boxes, facets := w.sorted[:len(set)], w.facets[:len(set)]
	y, z := (axis+1)%3, (axis+2)%3
	for i, key := range w.order {
		b := &w.boxes[int32(key)]
		boxes[i] = box{[3]float32{b.lo[axis], b.lo[y], b.lo[z]}, [3]float32{b.hi[axis], b.hi[y], b.hi[z]}}
		w.layOut(&facets[i], int32(key))
	}
	for i := range boxes {
		if w.swamped() {
			return
		}
		a, f := &boxes[i], &facets[i]
		for j := i + 1; j < len(boxes) && boxes[j].lo[0] <= a.hi[0]; j++ {
			b := &boxes[j]
			if bit(b.lo[1] <= a.hi[1])&bit(a.lo[1] <= b.hi[1])&bit(b.lo[2] <= a.hi[2])&bit(a.lo[2] <= b.hi[2]) == 0 {
				continue
			}
			if g := &facets[j]; !w.apart(f, g) {
				w.suspects++
				if key := pairKey(f.index, g.index); w.pairs.wants(key) && meet(w.vertices, f.corner, g.corner) {
					w.pairs.add(key, w.limit)
				}
			}
		}
	}
}

// swamped reports whether to give up on a tangle in which nearly every pair
// meets, having found enough to show.
func (w *worker) swamped() bool { return w.pairs.cutoff != 0 && w.suspects > 1_000_000 }

// bit turns tests into arithmetic, where branches would be hard to predict.
func bit(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

func (w *worker) layOut(f *facet, t int32) {
	f.index, f.corner = t, w.triangles[t]
	a, b, c := w.vertices[f.corner[0]], w.vertices[f.corner[1]], w.vertices[f.corner[2]]
	f.p = [3][3]float64{{a.X, a.Y, a.Z}, {b.X, b.Y, b.Z}, {c.X, c.Y, c.Z}}
	n := vec.Normal(a, b, c)
	area, x, y := n.Z, uint8(0), uint8(1)
	if math.Abs(n.X) > math.Abs(area) {
		area, x, y = n.X, 1, 2
	}
	if math.Abs(n.Y) > math.Abs(area) {
		area, x, y = n.Y, 2, 0
	}
	if area < 0 {
		x, y = y, x
	}
	f.x, f.y, f.clear = x, y, math.Abs(area) > w.slack
}

// after and before step round a triangle, from the corner whose bit is set.
var (
	cornerOf = [8]uint8{1: 0, 2: 1, 4: 2}
	after    = [4]uint8{1, 2, 0}
	before   = [4]uint8{2, 0, 1}
)

// apart reports whether plain arithmetic proves that f and g are no pair. It
// looks at them as drawn in f's axes: f is drawn one to one, so what they do
// not share there they do not share in space.
func (w *worker) apart(f, g *facet) bool {
	if !f.clear {
		return false
	}
	u, v := &f.corner, &g.corner
	with0 := bit(u[0] == v[0]) | bit(u[1] == v[0])<<1 | bit(u[2] == v[0])<<2
	with1 := bit(u[0] == v[1]) | bit(u[1] == v[1])<<1 | bit(u[2] == v[1])<<2
	with2 := bit(u[0] == v[2]) | bit(u[1] == v[2])<<1 | bit(u[2] == v[2])<<2
	inF, inG := with0|with1|with2, bit(with0 != 0)|bit(with1 != 0)<<1|bit(with2 != 0)<<2
	x, y, slack := f.x, f.y, w.slack
	switch {
	case inF == 0:
		return w.outside(f, g) || g.clear && w.outside(g, f) || w.oneSide(f, g) || w.oneSide(g, f)
	case inF == 7:
		return false
	case inF&(inF-1) != 0:
		// They share an edge, and g's third corner must lie beyond it.
		i := cornerOf[^inF&7]
		a, b, p := &f.p[after[i&3]], &f.p[before[i&3]], &g.p[cornerOf[^inG&7]]
		return (b[x]-a[x])*(p[y]-a[y])-(b[y]-a[y])*(p[x]-a[x]) < -slack
	}
	// They share a corner, from which f spans the angle a to b and g c to d.
	i, j := cornerOf[inF&7], cornerOf[inG&7]
	o, a, b, c, d := &f.p[i], &f.p[after[i&3]], &f.p[before[i&3]], &g.p[after[j&3]], &g.p[before[j&3]]
	ax, ay, bx, by := a[x]-o[x], a[y]-o[y], b[x]-o[x], b[y]-o[y]
	cx, cy, dx, dy := c[x]-o[x], c[y]-o[y], d[x]-o[x], d[y]-o[y]
	ac, ad, bc, bd, cd := ax*cy-ay*cx, ax*dy-ay*dx, bx*cy-by*cx, bx*dy-by*dx, cx*dy-cy*dx
	// Neither c nor d is within f's angle, and a is not within g's.
	cOut, dOut := bit(ac < -slack)|bit(bc > slack), bit(ad < -slack)|bit(bd > slack)
	aOut := bit(cd > slack)&(bit(ac > slack)|bit(ad < -slack)) | bit(cd < -slack)&(bit(ac < -slack)|bit(ad > slack))
	return cOut&dOut&aOut != 0
}

// outside reports whether g, as drawn in f's axes, lies beyond an edge of f.
func (w *worker) outside(f, g *facet) bool {
	x, y, slack := f.x, f.y, -w.slack
	px, py, qx, qy, rx, ry := g.p[0][x], g.p[0][y], g.p[1][x], g.p[1][y], g.p[2][x], g.p[2][y]
	ax, ay := f.p[2][x], f.p[2][y]
	var beyond uint8
	for i := range 3 {
		bx, by := f.p[i][x], f.p[i][y]
		dx, dy := bx-ax, by-ay
		beyond |= bit(dx*(py-ay)-dy*(px-ax) < slack) & bit(dx*(qy-ay)-dy*(qx-ax) < slack) & bit(dx*(ry-ay)-dy*(rx-ax) < slack)
		ax, ay = bx, by
	}
	return beyond != 0
}

// oneSide reports whether all of g lies on one side of f's plane.
func (w *worker) oneSide(f, g *facet) bool {
	from := func(p *[3]float64) r3.Vec {
		return r3.Vec{X: p[0] - f.p[0][0], Y: p[1] - f.p[0][1], Z: p[2] - f.p[0][2]}
	}
	u, v := from(&f.p[1]), from(&f.p[2])
	n, slack := r3.Cross(u, v), w.heightSlack(u, v)
	a, b, c := r3.Dot(n, from(&g.p[0])), r3.Dot(n, from(&g.p[1])), r3.Dot(n, from(&g.p[2]))
	return a > slack && b > slack && c > slack || a < -slack && b < -slack && c < -slack
}
