package facets

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
)

// refine adds nodes until every triangle fits. A front of good triangles grows
// from the border, and each new node makes an ideal triangle on it (Rebay,
// Efficient Unstructured Mesh Generation by Means of Delaunay Triangulation and
// Bowyer-Watson Algorithm, 1993). It calls spend as nodes are added.
func (f *face) refine(spend func(nodes int) error) error {
	paid := len(f.nodes)
	for {
		f.judgeTouched()
		for len(f.queue) > 0 {
			tri := f.queue[0]
			if f.queue = f.queue[1:]; f.triangles[tri].state != bad {
				continue
			}
			if f.improve(tri); f.minutes > maxMinutes || len(f.nodes) > f.most {
				return Torn{f.node(tri, 0).p}
			}
			f.judgeTouched()
			if len(f.nodes)-paid >= 1024 {
				if err := spend(len(f.nodes) - paid); err != nil {
					return err
				}
				paid = len(f.nodes)
			}
		}
		for i := range f.triangles {
			if f.triangles[i].state == likely {
				f.verify(int32(i))
			}
			if f.triangles[i].state == bad {
				f.queue = append(f.queue, int32(i))
			}
		}
		if len(f.queue) == 0 {
			return spend(len(f.nodes) - paid)
		}
	}
}

// judgeTouched glances at the changed triangles, and queues the bad ones on the front.
func (f *face) judgeTouched() {
	const judged = 255
	for _, tri := range f.touched {
		if f.triangles[tri].state == bad {
			f.triangles[tri].state = judged
			if f.oversize(tri) {
				continue
			}
			if t := f.trial(tri); t.glance() == fits {
				f.triangles[tri].state = likely
			}
		}
	}
	for _, tri := range f.touched {
		switch t := &f.triangles[tri]; t.state {
		case judged:
			if t.state = bad; f.front(tri) >= 0 {
				f.queue = append(f.queue, tri)
			}
		case likely:
			for _, other := range t.beside {
				if other != none && f.triangles[other].state == bad {
					f.queue = append(f.queue, other)
				}
			}
		}
	}
	f.touched = f.touched[:0]
}

func (f *face) verify(tri int32) {
	t := f.trial(tri)
	if f.triangles[tri].state = bad; t.examine() == fits {
		f.triangles[tri].state, f.triangles[tri].gap = good, float32(t.mean())
	}
	f.triangles[tri].sag = t.sag
	for k := range 3 {
		if other, j := f.across(tri, k); other != none {
			f.triangles[other].sag[j] = t.sag[k]
		}
	}
}

// front returns an edge of a triangle that has the border or a good triangle behind it, or -1.
func (f *face) front(tri int32) int {
	for k, other := range f.triangles[tri].beside {
		if other == none {
			return k
		} else if s := f.triangles[other].state; s == likely || s == good || s == waiting {
			return k
		}
	}
	return -1
}

// improve does away with a bad triangle on the front.
func (f *face) improve(tri int32) {
	k := f.front(tri)
	if k < 0 || f.mendByFlip(tri) {
		return
	}
	if f.minute(tri) {
		f.triangles[tri].state, f.minutes = waiting, f.minutes+1
		for _, other := range f.triangles[tri].beside {
			if other != none {
				f.queue = append(f.queue, other)
			}
		}
		return
	}
	before := f.triangles[tri].corner
	if !f.advance(tri, k) || f.triangles[tri].corner == before {
		f.divide(tri)
	}
}

// maxMinutes is far more minute triangles than a singular point takes. A torn line takes ever more.
const maxMinutes = 50_000

// minute reports whether a triangle is too small in its chart to refine. Only a
// point or line where the face has no one normal leads here.
func (f *face) minute(tri int32) bool {
	a, b, c := f.node(tri, 0).at, f.node(tri, 1).at, f.node(tri, 2).at
	size := area(a, b, c)
	return size < 1e-11*f.width(f.uv(a)) || size < 1e-7*sqrt(max(r2.Norm2(r2.Sub(a, b)), r2.Norm2(r2.Sub(b, c)))) && r2.Norm2(r2.Sub(a, b))+r2.Norm2(r2.Sub(b, c)) < 1e-3
}

// mendByFlip flips an edge if both new triangles then fit.
func (f *face) mendByFlip(tri int32) bool {
	for k := range 3 {
		a, b, c, d, ok := f.convex(tri, k)
		if !ok || c.square(r2.Sub(c.at, d.at)) > 9 {
			continue
		}
		other, j := f.across(tri, k)
		open := func(tri int32, k int) bool { return f.triangles[tri].beside[k] == none }
		sag := [3]float32{unknown, unknown, unknown}
		left := trial{face: f, c: [3]*node{a, d, c}, sag: sag, border: [3]bool{open(other, next(j)), false, open(tri, prev(k))}}
		right := trial{face: f, c: [3]*node{d, b, c}, sag: sag, border: [3]bool{open(other, prev(j)), open(tri, next(k)), false}}
		if left.glance() != fits || right.glance() != fits || left.examine() != fits || right.examine() != fits {
			continue
		}
		f.flip(tri, k)
		for i, t := range [2]*trial{&left, &right} {
			changed := &f.triangles[[2]int32{tri, other}[i]]
			changed.state, changed.sag, changed.gap = good, t.sag, float32(t.mean())
			for _, beside := range changed.beside {
				if beside != none {
					f.queue = append(f.queue, beside)
				}
			}
		}
		return true
	}
	return false
}

// advance adds the node that makes an ideal triangle on edge k, if there is room for it.
func (f *face) advance(tri int32, k int) bool {
	a, b, c := f.node(tri, k), f.node(tri, next(k)), f.node(tri, prev(k))
	m := metric{}.plus(0.5, a.metric).plus(0.5, b.metric)
	base, middle := r2.Sub(b.at, a.at), r2.Scale(0.5, r2.Add(a.at, b.at))
	half := sqrt(m.square(base)) / 2
	up := r2.Scale(0.5/half, m.perpendicular(base))
	// The node goes no farther than the circumcentre, which no other node is near.
	apex := r2.Sub(c.at, middle)
	centre := (m.square(apex) - half*half) / (2 * m.dot(apex, up))
	radius := max(1/math.Sqrt(3), half)
	height := min(radius+sqrt(radius*radius-half*half), centre, 1.02)
	if !(height > half/4) {
		return false
	}
	at := r2.Add(middle, r2.Scale(height, up))
	host := f.locate(tri, at)
	if host == none {
		return false
	}
	nd := f.chart.node(f.uv(at))
	// Where the face bends more sharply ahead, step less far.
	if ahead := sqrt(nd.square(up)); ahead > 1.1 && height*ahead > 0.95 {
		height = max(height/((1+ahead)/2), height/4)
		at = r2.Add(middle, r2.Scale(height, up))
		if host = f.locate(tri, at); host == none {
			return false
		}
		nd = f.chart.node(f.uv(at))
	}
	room := 0.45 * min(height*height+half*half, 0.5)
	for j := range 3 {
		p, q := f.node(host, j), f.node(host, next(j))
		share := area(p.at, q.at, nd.at)
		if m.square(r2.Sub(p.at, nd.at)) < room || share <= 1e-9*area(p.at, q.at, f.node(host, prev(j)).at) ||
			f.triangles[host].beside[j] == none && share*share*m.det() < min(room/3, height*height/2)*m.square(r2.Sub(q.at, p.at)) {
			return false
		}
	}
	f.splitTriangle(host, nd)
	return true
}

// divide splits a triangle's longest edge. If that is on the border, it splits
// the triangle, or wishes for a finer border when little is left of it.
func (f *face) divide(tri int32) {
	t := f.trial(tri)
	why := t.examine()
	if why == fits {
		f.verify(tri)
		return
	}
	m := t.c[0].plus(1, t.c[1].metric).plus(1, t.c[2].metric)
	longest, most := 0, -1.0
	for k, a := range t.c {
		b := t.c[next(k)]
		length := m.square(r2.Sub(b.at, a.at)) / 3
		if t.spansSeam() {
			length = t.roundSeam(a, b)
		} else if why == misshapen {
			// The metric does not see why, so go by length and turn.
			length = vec.Dist(a.p, b.p) + (f.depth+f.tolerance)*vec.Dist(a.n, b.n) + f.tolerance*r2.Norm(r2.Sub(b.at, a.at))
		} else if !t.border[k] {
			length = max(length, t.edges[k].peak()/f.tolerance)
		}
		if length > most {
			longest, most = k, length
		}
	}
	a, b, c := t.c[longest], t.c[next(longest)], t.c[prev(longest)]
	middle := r2.Scale(0.5, r2.Add(a.at, b.at))
	if t.border[longest] {
		if why == tooFar && area(a.at, b.at, c.at)*sqrt(m.det()) > 0.4*m.square(r2.Sub(b.at, a.at)) {
			f.splitTriangle(tri, f.chart.node(f.uv(r2.Scale(0.5, r2.Add(middle, c.at)))))
		} else {
			f.wish(tri, tri, longest)
		}
		return
	}
	// A node close beside a chord of the border would leave a sliver there.
	for _, beside := range [2]int32{tri, f.triangles[tri].beside[longest]} {
		for k, other := range f.triangles[beside].beside {
			p, q := f.node(beside, k).at, f.node(beside, next(k)).at
			if other == none && area(p, q, middle)*sqrt(m.det()) < 0.1*m.square(r2.Sub(q, p)) && f.wish(tri, beside, k) {
				return
			}
		}
	}
	f.splitEdge(tri, longest, f.chart.node(f.uv(middle)))
}

// wish sets a triangle aside until a chord of the border, edge k of another, is
// halved. It reports false if the chord is too short for that.
func (f *face) wish(tri, beside int32, k int) bool {
	f.triangles[tri].state = waiting
	c, a, b := f.chords[f.triangles[beside].corner[k]], f.node(beside, k), f.node(beside, next(k))
	if c.use.Edge == brep.Collapsed || vec.Dist(a.p, b.p) < f.tolerance/2 || math.Abs(c.to-c.from) < 1e-6 {
		return false
	}
	f.wishes = append(f.wishes, c)
	return true
}
