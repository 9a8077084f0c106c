package main

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/kdtree"
	"gonum.org/v1/gonum/spatial/r3"
)

// A gauge measures how far triangles lie from a skin, or from the inner face
// of its wall. It shares nothing with the tessellator but the surfaces.
type gauge struct {
	tree  *kdtree.Tree
	seeds map[*float64]foot // by the first coordinate of the tree's point
	wall  float64
	flats []vec.Plane // of caps, rims and the floor
}

// foot is a point of the skin.
type foot struct {
	piece
	s, t float64
}

func newGauge(skin []surface.Surface, wall float64, capped bool) *gauge {
	g := &gauge{seeds: map[*float64]foot{}, wall: wall}
	const spacing = 1.0 // mm
	var points kdtree.Points
	for _, p := range piecesOf(skin) {
		ns, nt := 8.0, 8.0
		for k := range 81 {
			j := p.jet(float64(k/9)/8, float64(k%9)/8, 1)
			ns, nt = max(ns, math.Ceil(vec.Len(j.S)/spacing)), max(nt, math.Ceil(vec.Len(j.T)/spacing))
		}
		for s := 0.5; s < ns; s++ {
			for t := 0.5; t < nt; t++ {
				at := p.jet(s/ns, t/nt, 0).P
				point := kdtree.Point{at.X, at.Y, at.Z}
				points, g.seeds[&point[0]] = append(points, point), foot{p, s / ns, t / nt}
			}
		}
	}
	g.tree = kdtree.New(points, false)
	if capped {
		ns, _ := skin[0].Pieces()
		g.flats = []vec.Plane{rimPlane(skin[0], 0), rimPlane(skin[0], float64(ns))}
		if wall > 0 {
			g.flats = append(g.flats, vec.Plane{Normal: r3.Vec{Z: 1}, Offset: pointAt(skin[0], 0, 0).Z + wall})
		}
	}
	return g
}

func rimPlane(sf surface.Surface, s float64) vec.Plane {
	a, b, c := threePoints(sf, s)
	n := vec.Unit(vec.Normal(a, b, c))
	return vec.Plane{Normal: n, Offset: r3.Dot(n, a)}
}

// deviation returns the greatest distance found. It tries 13 points on every
// triangle but those of flat caps, whose edges their neighbours share, and
// then 325 on each of the worst.
func (g *gauge) deviation(m *mesh.Mesh) float64 {
	type suspect struct {
		corners [3]r3.Vec
		off     float64
	}
	all := make([]suspect, len(m.Triangles))
	measure := func(some []suspect, weights [][2]float64) {
		parallel.Ranges(len(some), func(from, to int) {
			worst := 0.0
			for i := from; i < to; i++ {
				some[i].off = g.triangle(some[i].corners, weights, worst)
				worst = max(worst, some[i].off)
			}
		})
		slices.SortFunc(some, func(a, b suspect) int { return cmp.Compare(b.off, a.off) })
	}
	for i, v := range m.Triangles {
		all[i].corners = [3]r3.Vec{m.Vertices[v[0]], m.Vertices[v[1]], m.Vertices[v[2]]}
	}
	measure(all, coarseWeights)
	measure(all[:min(len(all), 300)], fineWeights)
	return all[0].off
}

// The weights of two corners at the points that are tried. Quarter points catch S-bends.
var (
	coarseWeights = [][2]float64{
		{1. / 3, 1. / 3}, {0.25, 0.25}, {0.5, 0.25}, {0.25, 0.5},
		{0.25, 0}, {0.5, 0}, {0.75, 0}, {0.75, 0.25}, {0.5, 0.5}, {0.25, 0.75}, {0, 0.75}, {0, 0.5}, {0, 0.25},
	}
	fineWeights = lattice(24)
)

func lattice(n float64) (weights [][2]float64) {
	for a := 0.0; a <= n; a++ {
		for b := 0.0; a+b <= n; b++ {
			weights = append(weights, [2]float64{a / n, b / n})
		}
	}
	return weights
}

// triangle returns the greatest deviation at the weighted points. A descent
// may end in the wrong valley, so whatever would set a record is tried again
// from many seeds.
func (g *gauge) triangle(c [3]r3.Vec, weights [][2]float64, record float64) (worst float64) {
	if slices.ContainsFunc(g.flats, func(p vec.Plane) bool {
		return max(math.Abs(p.Height(c[0])), math.Abs(p.Height(c[1])), math.Abs(p.Height(c[2]))) < 1e-4
	}) {
		return 0
	}
	off := func(distance float64) float64 { return min(distance, math.Abs(distance-g.wall)) }
	var f foot
	for k, w := range weights {
		q := r3.Add(c[0], vec.Mix(w[0], r3.Sub(c[1], c[0]), w[1], r3.Sub(c[2], c[0])))
		var distance float64
		if k == 0 {
			f, distance = g.nearest(q, 1)
		} else {
			f, distance = descend(f, q)
		}
		if f.s == 0 || f.s == 1 || f.t == 0 || f.t == 1 { // the nearest point may be on the next piece
			if other, d := g.nearest(q, 4); d < distance {
				f, distance = other, d
			}
		}
		if off(distance) > 1.001*max(record, worst) {
			_, d := g.nearest(q, 48)
			distance = min(distance, d)
		}
		worst = max(worst, off(distance))
	}
	return worst
}

// nearest returns the closest point found from so many seeds, and its distance.
func (g *gauge) nearest(q r3.Vec, seeds int) (best foot, least float64) {
	keeper := kdtree.NewNKeeper(seeds)
	g.tree.NearestSet(keeper, kdtree.Point{q.X, q.Y, q.Z})
	least = math.Inf(1)
	for _, seed := range keeper.Heap {
		if f, d := descend(g.seeds[&seed.Comparable.(kdtree.Point)[0]], q); d < least {
			best, least = f, d
		}
	}
	return best, least
}

// descend slides a foot toward q by damped Gauss-Newton steps, within its piece.
func descend(f foot, q r3.Vec) (foot, float64) {
	j := f.jet(f.s, f.t, 1)
	distance, damping := vec.Dist(j.P, q), 1.0
	for range 60 {
		d := r3.Sub(q, j.P)
		ss, st, tt := r3.Norm2(j.S)+1e-12, r3.Dot(j.S, j.T), r3.Norm2(j.T)+1e-12
		x, y := r3.Dot(d, j.S), r3.Dot(d, j.T)
		// With one parameter held at a border, the other makes up for it.
		ds := vec.Clamp(f.s+(tt*x-st*y)/(ss*tt-st*st), 0, 1) - f.s
		dt := vec.Clamp(f.t+(y-st*ds)/tt, 0, 1) - f.t
		ds = vec.Clamp(f.s+(x-st*dt)/ss, 0, 1) - f.s
		// A step h along the surface gains h^2 / (2 distance) at most.
		if h2 := r3.Norm2(vec.Mix(damping*ds, j.S, damping*dt, j.T)); !(h2 > 2e-7*distance) {
			break
		}
		s, t := f.s+damping*ds, f.t+damping*dt
		if next := f.jet(s, t, 1); vec.Dist(next.P, q) < distance {
			f.s, f.t, j, distance, damping = s, t, next, vec.Dist(next.P, q), 1
		} else {
			damping /= 3
		}
	}
	return f, distance
}
