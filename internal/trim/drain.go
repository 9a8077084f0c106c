package trim

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// bore is the Face of a drain's triangles.
const bore = -2

// drain passes a tube through the floor of a closed soup, and keeps what lies round it.
func (s *soup) drain(d brep.Drain, thickness, tolerance float64, seed uint64) error {
	x, y := vec.Across(d.Inward)
	near := func(t *triangle) bool {
		box := vec.Bounds()
		for _, v := range t.v {
			p := r3.Sub(s.vertices[v], d.Origin)
			box.Add(r3.Vec{X: r3.Dot(p, x), Y: r3.Dot(p, y)})
		}
		return box.Near(r3.Vec{}, 1.01*d.Radius+s.fine)
	}
	var floor []triangle
	for i := range s.triangles {
		if near(&s.triangles[i]) {
			floor = append(floor, s.triangles[i])
		}
	}
	n := max(int(math.Ceil(math.Pi/math.Sqrt(2*0.9*tolerance/d.Radius))), 8)
	first := uint32(len(s.vertices))
	for k := range n {
		// The odd start keeps the tube's edges off those of a symmetric floor.
		sin, cos := math.Sincos(2 * math.Pi * (float64(k) + 0.371) / float64(n))
		from := r3.Add(d.Origin, vec.Mix(d.Radius*cos, x, d.Radius*sin, y))
		start, end, ok := s.passage(floor, from, d.Inward, thickness/2)
		if !ok {
			return fault.At("drain", "a drain of %g mm at %s does not fit the floor; make it smaller", 2*d.Radius, vec.Format(d.Origin))
		}
		s.add(vec.AddScaled(from, start, d.Inward))
		s.add(vec.AddScaled(from, end, d.Inward))
		a, b := first+uint32(2*k), first+uint32(2*((k+1)%n))
		source := facets.Source{Face: bore, Gap: float32(-2. / 3 * d.Radius * (1 - math.Cos(math.Pi/float64(n))))}
		s.triangles = append(s.triangles, triangle{v: [3]uint32{a, a + 1, b}, Source: source}, triangle{v: [3]uint32{b, a + 1, b + 1}, Source: source})
	}
	if err := s.untangle(near, func(a, b *triangle) bool { return (a.Face == bore) != (b.Face == bore) }, seed); err != nil {
		return err
	}
	stub := map[int32]bool{}
	for _, e := range s.open(everything) {
		stub[e.triangle] = true
	}
	s.removePieces(func(piece []int32) bool { return slices.ContainsFunc(piece, func(i int32) bool { return stub[i] }) })
	s.tidy()
	return nil
}

// passage returns the stretch of a line that runs from the air through the
// floor into the cavity, with a margin at each end.
func (s *soup) passage(floor []triangle, from, along r3.Vec, margin float64) (start, end float64, ok bool) {
	type hit struct {
		at            float64
		enters, inner bool
	}
	var hits []hit
	entry := math.Inf(1)
	for i := range floor {
		a, b, c := s.corners(&floor[i])
		n := vec.Normal(a, b, c)
		at := r3.Dot(n, r3.Sub(a, from)) / r3.Dot(n, along)
		if !(vec.TriangleDist(vec.AddScaled(from, at, along), a, b, c) < s.fine/100) {
			continue
		}
		h := hit{at, r3.Dot(n, along) < 0, floor[i].layer == brep.Inner}
		if hits = append(hits, h); h.enters && !h.inner && math.Abs(at) < math.Abs(entry) {
			entry = at
		}
	}
	exit := hit{at: math.Inf(1)}
	for _, h := range hits {
		if !h.enters && h.at > entry && h.at < exit.at {
			exit = h
		}
	}
	start, end = entry-margin, exit.at+margin
	for _, h := range hits {
		if h.enters && h.at > exit.at {
			end = min(end, (exit.at+h.at)/2)
		} else if !h.enters && h.at < entry {
			start = max(start, (entry+h.at)/2)
		}
	}
	return start, end, exit.inner
}
