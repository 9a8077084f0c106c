package trim

import (
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// pinch parts an offset where it narrows to a point and comes out folded, as
// inside a cone. Its mesh would pass through that point as a tangle, or as a
// thin neck that crosses nothing. Each side gets a tip of its own instead.
func (s *soup) pinch(bends []facets.Bend, tolerance float64) {
	side := func(v uint32) int {
		switch r := bends[v].Radius; {
		case r == 0 || r > 2*tolerance:
			return 1
		case r < -2*tolerance:
			return -1
		}
		return 0
	}
	var near []int32
	joined := sets.New(len(s.vertices))
	for i := range s.triangles {
		t := &s.triangles[i]
		if sum := side(t.v[0]) + side(t.v[1]) + side(t.v[2]); sum != 3 && sum != -3 && t.role != brep.Bridge {
			near = append(near, int32(i))
			joined.Join(int(t.v[0]), int(t.v[1]))
			joined.Join(int(t.v[0]), int(t.v[2]))
		}
	}
	// A band is the triangles along one fold.
	bands := map[int][]int32{}
	for _, i := range near {
		root := joined.Find(int(s.triangles[i].v[0]))
		bands[root] = append(bands[root], i)
	}
	owners := sync.OnceValue(s.owners)
	for _, k := range slices.Sorted(maps.Keys(bands)) {
		band := bands[k]
		if slices.ContainsFunc(band, func(i int32) bool { return dead(&s.triangles[i]) || !offset(&s.triangles[i]) }) {
			continue
		}
		var border []halfEdge
		var hole []int32
		tip, ok := s.focus(band, bends, tolerance)
		if ok {
			border, hole = s.widen(band, tip, bends, owners(), tolerance)
		}
		if border == nil {
			tip, border, hole = s.needle(band, bends, owners, tolerance)
		}
		s.tips(border, tip, bends)
		for _, i := range hole {
			s.triangles[i].v = [3]uint32{}
		}
	}
	s.remove(dead)
}

// owners returns the offset triangle of each directed edge.
func (s *soup) owners() map[[2]uint32]int32 {
	owner := map[[2]uint32]int32{}
	for i := range s.triangles {
		for k := 0; k < 3 && offset(&s.triangles[i]); k++ {
			a, b := s.triangles[i].edge(k)
			owner[[2]uint32{a, b}] = int32(i)
		}
	}
	return owner
}

func offset(t *triangle) bool { return t.role == brep.Offset || t.role == brep.Extension }

// focus returns the point that all of a band passes through, if there is one:
// the tangent planes at its vertices meet there, and some of them lie close by.
func (s *soup) focus(band []int32, bends []facets.Bend, tolerance float64) (tip r3.Vec, ok bool) {
	var vertices []uint32
	for _, i := range band {
		vertices = append(vertices, s.triangles[i].v[:]...)
	}
	if !slices.ContainsFunc(vertices, func(v uint32) bool { return math.Abs(bends[v].Radius) < 12*tolerance }) {
		return tip, false
	}
	weight := func(v uint32) float64 { return math.Pow(math.Abs(bends[v].Radius)/tolerance+3, -2) }
	var middle, facing, pull r3.Vec
	total := 0.0
	for _, v := range vertices {
		middle, facing, total = vec.AddScaled(middle, weight(v), s.vertices[v]), vec.AddScaled(facing, weight(v), bends[v].Normal), total+weight(v)
	}
	middle = r3.Scale(1/total, middle)
	// Least squares, drawn weakly to the middle.
	x, y, z := r3.Vec{X: 1e-6 * total}, r3.Vec{Y: 1e-6 * total}, r3.Vec{Z: 1e-6 * total}
	for _, v := range vertices {
		n, w := bends[v].Normal, weight(v)
		x, y, z = vec.AddScaled(x, w*n.X, n), vec.AddScaled(y, w*n.Y, n), vec.AddScaled(z, w*n.Z, n)
		pull = vec.AddScaled(pull, w*r3.Dot(n, r3.Sub(s.vertices[v], middle)), n)
	}
	tip = vec.AddScaled(middle, 1/r3.Dot(x, r3.Cross(y, z)), r3.Vec{X: r3.Dot(pull, r3.Cross(y, z)), Y: r3.Dot(pull, r3.Cross(z, x)), Z: r3.Dot(pull, r3.Cross(x, y))})
	for _, v := range vertices {
		if math.Abs(bends[v].Radius) < 3*tolerance && !s.sees(v, tip, bends, 0.9*tolerance) {
			return tip, false
		}
	}
	return tip, vec.Dist(tip, middle) < 50*tolerance && vec.Len(facing) < 0.995*total
}

// sees reports whether a vertex's tangent plane passes near a point.
func (s *soup) sees(v uint32, p r3.Vec, bends []facets.Bend, within float64) bool {
	return math.Abs(r3.Dot(r3.Sub(s.vertices[v], p), bends[v].Normal)) < within
}

// widen grows a band until every edge of its border faces the tip properly, and
// returns that border with the triangles inside. It gives up if the tip is too far off.
func (s *soup) widen(band []int32, tip r3.Vec, bends []facets.Bend, owner map[[2]uint32]int32, tolerance float64) (border []halfEdge, hole []int32) {
	hole = slices.Clone(band)
	inside := map[int32]bool{}
	for _, i := range band {
		inside[i] = true
	}
	outside := func(e halfEdge) (int32, bool) {
		a, b := s.ends(e)
		other, ok := owner[[2]uint32{b, a}]
		return other, ok && !dead(&s.triangles[other])
	}
	for n := 0; n < len(hole); n++ {
		for k := range 3 {
			e := halfEdge{hole[n], k}
			a, b := s.ends(e)
			other, ok := outside(e)
			normal := vec.Unit(vec.Normal(s.vertices[a], s.vertices[b], tip))
			if ok && !inside[other] && r3.Dot(normal, vec.Unit(r3.Add(bends[a].Normal, bends[b].Normal)))*math.Copysign(1, bends[a].Radius) < 0.7 {
				inside[other], hole = true, append(hole, other)
			}
		}
		if len(hole) > 10*len(band)+200 {
			return nil, nil
		}
	}
	starts := map[uint32]bool{}
	for _, i := range hole {
		for k := range 3 {
			e := halfEdge{i, k}
			if other, ok := outside(e); !ok || !inside[other] {
				// A chord to the tip strays by about a quarter of the tangent plane's miss.
				a, b := s.ends(e)
				if starts[a] || bends[a].Radius*bends[b].Radius <= 0 || bends[a].Radius > 0 && !s.sees(a, tip, bends, 2.5*tolerance) {
					return nil, nil
				}
				starts[a], border = true, append(border, e)
			}
		}
	}
	return border, hole
}

// tips closes each loop of a border with a fan.
func (s *soup) tips(border []halfEdge, at r3.Vec, bends []facets.Bend) {
	leaving := map[uint32]halfEdge{}
	for _, e := range border {
		a, _ := s.ends(e)
		leaving[a] = e
	}
	for _, first := range border {
		v, _ := s.ends(first)
		folded, tip := bends[v].Radius < 0, uint32(len(s.vertices))
		var sum r3.Vec
		count := 0.0
		for e, ok := leaving[v]; ok; e, ok = leaving[v] {
			delete(leaving, v)
			t := s.triangles[e.triangle]
			t.v[(e.k+2)%3], t.Backward, t.Rough = tip, folded, false
			s.triangles, sum, count = append(s.triangles, t), r3.Add(sum, s.vertices[v]), count+1
			_, v = s.ends(e)
		}
		if count > 0 && folded {
			s.add(vec.Lerp(at, r3.Scale(1/count, sum), 0.3)) // so that the tips do not touch
		} else if count > 0 {
			s.add(at)
		}
	}
}
