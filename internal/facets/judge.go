package facets

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// acceptShare of the tolerance is for the model of a triangle's error. The rest
// is for what the model misses.
const acceptShare = 0.97

// cuspShare of the tolerance is for an offset beside its folds. Where a loop
// dwindles, trimming leaves scraps of it that stray by twice their triangles' error.
const cuspShare = 0.4

// verdict is why a triangle does not do.
type verdict uint8

const (
	fits      verdict = iota
	misshapen         // it is near enough, but turned or folded
	tooFar
)

// trial is a triangle under test.
type trial struct {
	*face
	c      [3]*node
	border [3]bool
	sag    [3]float32
	normal r3.Vec // twice its area long
	dome
	// plain is the last sample's height without padding, and centre that of the middle.
	plain, centre float64
}

func (f *face) trial(tri int32) trial {
	t := &f.triangles[tri]
	return trial{
		face: f, c: [3]*node{f.node(tri, 0), f.node(tri, 1), f.node(tri, 2)}, sag: t.sag,
		border: [3]bool{t.beside[0] == none, t.beside[1] == none, t.beside[2] == none},
	}
}

// oversize reports whether an edge bows so far that glance would refuse the
// triangle. Most of those ahead of the front do, and this is far quicker.
func (f *face) oversize(tri int32) bool {
	for k, other := range f.triangles[tri].beside {
		a, b := f.node(tri, k), f.node(tri, next(k))
		if other != none && !a.pole && !b.pole && math.Abs(r3.Dot(r3.Sub(b.p, a.p), r3.Sub(b.n, a.n))) > 8*f.tolerance {
			return f.Role != brep.Bridge
		}
	}
	return false
}

// glance judges a triangle by its corners alone. Their normals give the slopes of the face along each edge.
func (t *trial) glance() verdict {
	limit := t.limit()
	longest, shortest, short, spread := 0.0, math.Inf(1), 0, 1.0
	var sum r3.Vec
	far := false
	for k, a := range t.c {
		b := t.c[next(k)]
		d, na, nb := r3.Sub(b.p, a.p), t.toward(a, b), t.toward(b, a)
		length := r3.Dot(d, d)
		if length > longest {
			longest = length
		}
		if length < shortest {
			shortest, short = length, k
		}
		if cos := r3.Dot(na, nb); cos < spread {
			spread = cos
		}
		sum = r3.Add(sum, na)
		start, end := -r3.Dot(d, na), r3.Dot(d, nb)
		t.edges[k] = arch{bow: (start + end) / 2, skew: (start - end) / 2}
		far = far || !t.border[k] && t.edges[k].peak() > 1.02*limit
	}
	t.normal = vec.Normal(t.c[0].p, t.c[1].p, t.c[2].p)
	switch {
	case t.spansSeam():
		return misshapen
	case t.Role == brep.Bridge:
		return fits
	case longest < t.tolerance*t.tolerance/4:
		t.dome = dome{}
		return fits
	case far:
		return tooFar
	}
	t.trustBorder()
	if !t.within(1.02 * limit) {
		return tooFar
	}
	size := vec.Len(t.normal)
	if spread < 0.6 && size > sqrt(longest)*t.tolerance/4 {
		return misshapen
	}
	if t.Role != brep.Skin {
		a, b, c := t.c[short].radius(), t.c[next(short)].radius(), t.c[prev(short)].radius()
		least, most := min(a, b, c), max(a, b, c)
		// An offset may narrow to a point, so long triangles must not run into a fold.
		if span := most - least; least < t.depth/4 && most > -t.depth/4 && span > max(0.75*max(most, -least), 3*math.Abs(a-b), 6*t.tolerance) &&
			longest > 16*t.tolerance*t.tolerance {
			return misshapen
		}
		if least*most < 0 || min(math.Abs(least), math.Abs(most)) < t.depth/4 && size < sqrt(longest)*t.tolerance/2 || most < 0 && t.Role >= brep.Skirt {
			return fits
		} else if most < 0 {
			sum = vec.Neg(sum)
		}
	}
	if spread >= 0.6 && r3.Dot(t.normal, sum)*t.facing() <= 0.7*size*vec.Len(sum) {
		return misshapen
	}
	return fits
}

// trustBorder scales down the arches over the border, whose chords have been measured.
func (t *trial) trustBorder() {
	for k := range t.edges {
		if e := &t.edges[k]; t.border[k] {
			if over := e.peak() / (chordShare * t.tolerance); over > 1 {
				*e = arch{e.bow / over, e.skew / over, e.wave / over}
			}
		}
	}
}

// spansSeam reports whether the triangle reaches so far round a closed face
// that it could share an edge with its own other side.
func (t *trial) spansSeam() bool {
	if t.wraps == [2]bool{} {
		return false
	}
	// Most triangles are far too small for that.
	if a, b, c := t.c[0].at, t.c[1].at, t.c[2].at; t.pinched == [2]bool{} && r2.Norm2(r2.Sub(a, b))+r2.Norm2(r2.Sub(b, c)) < 0.1 {
		return false
	}
	for k, a := range t.c {
		if !t.border[k] && t.roundSeam(a, t.c[next(k)]) > 0.45 {
			return true
		}
	}
	return false
}

// roundSeam returns the share of the way round a closed face from a to b.
func (c *chart) roundSeam(a, b *node) (share float64) {
	if a.pole || b.pole {
		return 0
	}
	d := r2.Sub(c.uv(a.at), c.uv(b.at))
	for axis, x := range [2]float64{d.X, d.Y} {
		if c.wraps[axis] {
			share = max(share, math.Abs(x))
		}
	}
	return share
}

// height returns how far the face lies above the triangle's point at b. The
// face's point with the same parameters has slipped sideways from there, and
// the face curves away over that distance, which is added.
func (t *trial) height(b [3]float64) float64 {
	a := t.c[0]
	e1, e2 := r3.Sub(t.c[1].p, a.p), r3.Sub(t.c[2].p, a.p)
	on := r3.Add(a.p, vec.Mix(b[1], e1, b[2], e2))
	normals := [3]r3.Vec{t.toward(a, t.c[1]), t.toward(t.c[1], t.c[2]), t.toward(t.c[2], a)}
	for again := true; ; again = false {
		p, n := t.point(r2.Add(a.at, r2.Add(r2.Scale(b[1], r2.Sub(t.c[1].at, a.at)), r2.Scale(b[2], r2.Sub(t.c[2].at, a.at)))))
		gap := r3.Sub(p, on)
		h := r3.Dot(gap, n)
		slip := vec.AddScaled(gap, -h, n)
		worst := sqrt(r3.Norm2(slip) * max(r3.Norm2(r3.Sub(normals[0], n)), r3.Norm2(r3.Sub(normals[1], n)), r3.Norm2(r3.Sub(normals[2], n))))
		curving, x, y := worst, 0.0, 0.0
		if area := r3.Norm2(t.normal); area > 0 {
			x, y = r3.Dot(r3.Cross(slip, e2), t.normal)/area, r3.Dot(r3.Cross(e1, slip), t.normal)/area
			curving = min(worst, math.Abs(r3.Dot(slip, vec.Mix(x, r3.Sub(normals[1], normals[0]), y, r3.Sub(normals[2], normals[0])))))
		}
		// Where the slip could tip the balance, take it back and look again.
		if !again || worst < 0.15*t.tolerance || math.Abs(h)+worst < 0.9*t.tolerance || math.Abs(x)+math.Abs(y) > 1 {
			t.plain = h
			return math.Copysign(min(math.Abs(h)+0.6*curving, vec.Len(gap)), h)
		}
		b[1], b[2] = b[1]-x, b[2]-y
	}
}

// examine judges a triangle by samples of the face as well.
func (t *trial) examine() verdict {
	v := t.glance()
	if v == tooFar || t.Role == brep.Bridge {
		return v
	}
	limit := t.limit()
	for k := range t.edges {
		if t.sag[k] != t.sag[k] {
			var b [3]float64
			b[k], b[next(k)] = 0.5, 0.5
			t.sag[k] = float32(t.height(b))
		}
		e := &t.edges[k]
		e.bow, e.wave = 4*float64(t.sag[k]), e.bow-4*float64(t.sag[k])
		if !t.border[k] && !(e.peak() <= limit) {
			return tooFar
		}
	}
	t.trustBorder()
	centre := [3]float64{1. / 3, 1. / 3, 1. / 3}
	t.bubble = 27 * (t.height(centre) - t.at(1./3, 1./3, 1./3))
	if t.centre = t.plain; !t.within(limit) {
		return tooFar
	}
	if t.uneven() {
		for _, b := range [...][3]float64{{0.72, 0.28, 0}, {0.28, 0.72, 0}, {0.6, 0.2, 0.2}, {0.14, 0.43, 0.43}} {
			for range 3 {
				if b = [3]float64{b[2], b[0], b[1]}; !t.onBorder(b) && !(math.Abs(t.height(b)) <= limit) {
					return tooFar
				}
			}
		}
	}
	// A triangle that covers much of its chart could hide a bump between those samples.
	a, b, c := t.c[0].at, t.c[1].at, t.c[2].at
	extra := int(t.probes * max(8*area(a, b, c), sqrt(max(r2.Norm2(r2.Sub(a, b)), r2.Norm2(r2.Sub(b, c)), r2.Norm2(r2.Sub(c, a))))/5))
	for i := 1; i < extra; i++ {
		p := scatter(i)
		x, y := p.X, p.Y
		if x+y > 1 {
			x, y = 1-x, 1-y
		}
		if !(math.Abs(t.height([3]float64{1 - x - y, x, y})) <= t.tolerance) {
			return tooFar
		}
	}
	return v
}

func (t *trial) onBorder(b [3]float64) bool {
	return b[2] == 0 && t.border[0] || b[0] == 0 && t.border[1] || b[1] == 0 && t.border[2]
}

// uneven reports whether the dome is so far from quadratic that terms it lacks may matter too.
func (t *trial) uneven() bool {
	most := math.Abs(t.bubble) / 27
	for _, e := range t.edges {
		most = max(most, math.Abs(e.wave)/4, math.Abs(e.skew)/20)
	}
	return most > 0.12*t.tolerance
}

// mean returns the face's mean height over the triangle, by a rule that is exact
// for cubics. It takes the bows from the corners' slopes, since samples are padded.
func (t *trial) mean() float64 {
	weight, bows := 0.45, 0.0
	for k, e := range t.edges {
		if bows += e.bow + e.wave; t.c[k].pole {
			weight = 0.5 // exact for quadratics and for the tip of a cone
		}
	}
	return weight*t.centre + (1./12-weight/9)*bows
}

// limit returns how far the face may lie from the triangle.
func (t *trial) limit() float64 {
	if t.c[0].cusp && t.c[1].cusp && t.c[2].cusp && t.border == [3]bool{} {
		return cuspShare * acceptShare * t.tolerance
	}
	return acceptShare * t.tolerance
}
