package trim

import (
	"cmp"
	"slices"
	"sort"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Scraps of a loop can hang on where it dwindles, or round a tip. They lie too
// near the skin, so what was beside a fold is measured against the true faces.

// doubtful marks the vertices that scraps could have: those beside backward triangles.
func (s *soup) doubtful() []bool {
	marks := make([]bool, len(s.vertices))
	for _, i := range s.folds() {
		for _, v := range s.triangles[i].v {
			marks[v] = true
		}
	}
	return marks
}

// scrap returns a point of a doubtful triangle that is nearer the skin than promised.
// It passes over what is beside a skirt or a lip, where true offsets can be that near.
func (g gauge) scrap(s *soup, doubtful []bool, promised float64) (at r3.Vec, found bool) {
	var probes []probe
	var rims []r3.Vec
	seen := make([]bool, len(s.vertices))
	for i := range s.triangles {
		t := &s.triangles[i]
		a, b, c := s.corners(t)
		if t.role == brep.Skirt || t.role == brep.Extension && g.wall.Lip {
			rims = append(rims, a, b, c)
		}
		if t.role != brep.Offset && t.role != brep.Bridge || !doubtful[t.v[0]] && !doubtful[t.v[1]] && !doubtful[t.v[2]] {
			continue
		}
		depth := g.wall.Distance[t.layer] - promised
		probes = append(probes, probe{at: r3.Scale(1./3, r3.Add(a, r3.Add(b, c))), depth: depth})
		for _, v := range t.v {
			if !seen[v] {
				seen[v], probes = true, append(probes, probe{at: s.vertices[v], depth: depth})
			}
		}
	}
	g.sound(probes)
	for _, p := range probes {
		if p.near && !slices.ContainsFunc(rims, func(q r3.Vec) bool { return vec.Dist(p.at, q) < 1.5*g.wall.Thickness }) {
			return p.at, true
		}
	}
	return at, false
}

// sound is measure against the true faces, for many probes. It sorts them.
func (g gauge) sound(probes []probe) {
	if len(probes) == 0 {
		return
	}
	slices.SortFunc(probes, func(a, b probe) int { return cmp.Compare(a.at.X, b.at.X) })
	reach := max(g.wall.Distance[0], g.wall.Distance[1]) + g.coarse
	for i := range g.skin.triangles {
		t := &g.skin.triangles[i]
		a, b, c := g.skin.corners(t)
		box := vec.Bounds(a, b, c)
		first := sort.Search(len(probes), func(k int) bool { return probes[k].at.X >= box.Min.X-reach })
		for k := first; k < len(probes) && probes[k].at.X <= box.Max.X+reach; k++ {
			if p := &probes[k]; !p.near && box.Near(p.at, reach) && vec.TriangleDist(p.at, a, b, c) < p.depth+g.coarse {
				p.near = nearer(g.faces[t.Face].At, float64(t.U), float64(t.V), p)
			}
		}
	}
}

// nearer reports whether Gauss-Newton steps from (u, v) find a point of a face within a probe's depth.
func nearer(face brep.Patch, u, v float64, p *probe) bool {
	const step = 1e-6
	last := 0.0
	for round := range 6 {
		q, _ := face(u, v)
		gap := r3.Sub(p.at, q)
		distance := vec.Len(gap)
		// Each step gains less than the last, so a small gain ends the search.
		if distance < p.depth || round > 0 && 4*(last-distance) < distance-p.depth {
			return distance < p.depth
		}
		du, dv := step, step
		if u > 0.5 {
			du = -step
		}
		if v > 0.5 {
			dv = -step
		}
		qu, _ := face(u+du, v)
		qv, _ := face(u, v+dv)
		su, sv := r3.Sub(qu, q), r3.Sub(qv, q)
		e, f, h, x, y := r3.Dot(su, su), r3.Dot(su, sv), r3.Dot(sv, sv), r3.Dot(gap, su), r3.Dot(gap, sv)
		det := e*h - f*f + 1e-300
		u, v, last = vec.Clamp(u+du*(h*x-f*y)/det, 0, 1), vec.Clamp(v+dv*(e*y-f*x)/det, 0, 1), distance
	}
	return false
}
