package main

import (
	"math"
	"sort"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// OpenSCAD and Manifold take no tolerance: they mesh the points that they are
// given. This file picks those points as an expert would, outside the clock.

// pointAt evaluates a surface at parameters that run to its numbers of pieces.
func pointAt(sf surface.Surface, s, t float64) r3.Vec { return jetAt(sf, s, t, 0).P }

func jetAt(sf surface.Surface, s, t float64, order int) surface.Jet {
	ns, nt := sf.Pieces()
	i, j := min(int(s), ns-1), min(int(t), nt-1)
	return sf.Jet(i, j, s-float64(i), t-float64(j), order)
}

// threePoints returns points spread round the section at s.
func threePoints(sf surface.Surface, s float64) (a, b, c r3.Vec) {
	_, nt := sf.Pieces()
	return pointAt(sf, s, 0), pointAt(sf, s, float64(nt)/3), pointAt(sf, s, 2*float64(nt)/3)
}

// grid returns stations along s and t that keep chords about e from the skin.
func (sub *subject) grid(e float64) (s, t []float64) {
	sf := sub.skin[0]
	ns, nt := sf.Pieces()
	// bend is the greatest second derivative, across the normal, that a step
	// meets anywhere on its row, with the twist that a square cell would add.
	bend := func(across int, alongS bool) func(float64) float64 {
		return func(x float64) (most float64) {
			for y := 0.01; y < float64(across); y += 0.035 {
				var j surface.Jet
				if alongS {
					j = jetAt(sf, x, y, 2)
				} else {
					j = jetAt(sf, y, x, 2)
					j.S, j.T, j.SS = j.T, j.S, j.TT
				}
				l, m, _ := secondForm(j)
				most = max(most, math.Abs(l)+math.Abs(m)*vec.Len(j.S)/vec.Len(j.T))
			}
			return most
		}
	}
	s = stations(ns, bend(nt, true), math.Sqrt(e*sub.aspect))
	t = stations(nt, bend(ns, false), math.Sqrt(e/sub.aspect))
	// The peers' own operations step evenly.
	switch sub.method {
	case revolved:
		t = evenly(float64(nt), len(t)-1)
	case twisted:
		s = evenly(float64(ns), len(s)-1)
	}
	return s, t
}

// stations divides each piece into steps of equal sag, which is h^2 bend / 8
// for a step h, and at most rootSag^2.
func stations(pieces int, bend func(float64) float64, rootSag float64) []float64 {
	const n = 256
	at := []float64{0}
	for p := range pieces {
		var bends [n]float64
		for k := range n {
			bends[k] = bend(float64(p) + (float64(k)+0.5)/n)
		}
		var sum [n + 1]float64
		for k := range n {
			// Looking a little to each side keeps steps short across an inflection.
			sum[k+1] = sum[k] + math.Sqrt(max(bends[max(k-2, 0)], bends[k], bends[min(k+2, n-1)])/8)/n
		}
		steps := math.Ceil(sum[n] / rootSag)
		for i := 1.0; i < steps; i++ {
			goal := sum[n] * i / steps
			k := sort.SearchFloat64s(sum[:], goal) - 1
			at = append(at, float64(p)+(float64(k)+(goal-sum[k])/(sum[k+1]-sum[k]))/n)
		}
		at = append(at, float64(p+1))
	}
	return at
}

func evenly(end float64, steps int) []float64 {
	at := make([]float64, steps+1)
	for i := range at {
		at[i] = end * float64(i) / float64(steps)
	}
	return at
}

// bestAspect tries ways to share the tolerance between s and t, and keeps the
// one that needs the fewest triangles, which go as one over the deviation.
func (sub *subject) bestAspect(tolerance float64) {
	best, least := 1.0, math.Inf(1)
	for power := -3.0; power <= 3; power += 0.5 {
		sub.aspect = math.Exp2(power)
		m := sub.gridMesh(sub.grid(tolerance))
		if price := float64(len(m.Triangles)) * sub.gauge.deviation(m); price < least {
			best, least = sub.aspect, price
		}
	}
	sub.aspect = best
}

// gridMesh cuts each cell of a grid along its shorter diagonal.
func (sub *subject) gridMesh(s, t []float64) *mesh.Mesh {
	m := &mesh.Mesh{}
	for i := range s {
		for j := range t {
			m.Vertices = append(m.Vertices, pointAt(sub.skin[0], s[i], t[j]))
			if i == 0 || j == 0 {
				continue
			}
			c := uint32(len(m.Vertices) - 1)
			a, b, d := c-uint32(len(t))-1, c-uint32(len(t)), c-1
			if v := m.Vertices; vec.Dist(v[a], v[c]) > vec.Dist(v[b], v[d]) {
				a, b, c, d = b, c, d, a
			}
			m.Triangles = append(m.Triangles, [3]uint32{a, b, c}, [3]uint32{a, c, d})
		}
	}
	return m
}
