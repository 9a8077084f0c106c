package skin

import (
	"cmp"
	"slices"
	"sort"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// side is a stretch of a face's border that is looking for its edge.
type side struct {
	face      int
	use       brep.Use
	collapsed bool
	ends      [2]r3.Vec
	parts     []*side // what it was split into
}

func (d *side) loose() bool { return !d.collapsed && d.use.Edge == brep.Collapsed }

func (d *side) uv(x float64) r2.Vec {
	return r2.Add(r2.Scale(1-x, d.use.From), r2.Scale(x, d.use.To))
}

// trace returns the curve of a side, from its start to its end.
func (s *Skin) trace(d *side) func(x float64) r3.Vec {
	return func(x float64) r3.Vec { uv := d.uv(x); return s.jet(d.face, uv.X, uv.Y, 0).P }
}

// reach is how far apart two edge curves may lie and still be one.
func (s *Skin) reach() float64 { return 4 * s.Slack }

// stitch gives each side, four to a face, its edge.
func (s *Skin) stitch(sides []*side) {
	faces := make(map[Piece]int, len(s.Pieces))
	for f, p := range s.Pieces {
		faces[p] = f
	}
	for _, d := range sides {
		d.ends = [2]r3.Vec{s.trace(d)(0), s.trace(d)(1)}
	}
	for f, p := range s.Pieces {
		if g, ok := faces[Piece{p.Surface, p.I + 1, p.J}]; ok {
			s.join(sides[4*f+brep.SideU1], sides[4*g+brep.SideU0])
		}
		if g, ok := faces[Piece{p.Surface, p.I, p.J + 1}]; ok {
			s.join(sides[4*f+brep.SideV1], sides[4*g+brep.SideV0])
		}
	}
	loose := s.match(slices.Clone(sides))
	loose = s.match(s.splitAtEnds(s.splitAtTurns(loose)))
	for _, d := range loose {
		d.use.Edge = s.NewEdge(true)
	}
	var add func(d *side)
	add = func(d *side) {
		if d.parts == nil {
			s.Faces[d.face].Uses = append(s.Faces[d.face].Uses, d.use)
		}
		for _, part := range d.parts {
			add(part)
		}
	}
	for _, d := range sides {
		add(d)
	}
}

// slant is a direction that no usual row of points is perpendicular to.
var slant = vec.Unit(r3.Vec{X: 0.81, Y: 0.47, Z: 0.35})

// match joins the sides that run along the same curve, and returns the rest.
func (s *Skin) match(sides []*side) []*side {
	taken := func(d *side) bool { return !d.loose() }
	sides = slices.DeleteFunc(sides, taken)
	key := func(d *side) float64 { return r3.Dot(slant, vec.Lerp(d.ends[0], d.ends[1], 0.5)) }
	sorted := slices.SortedStableFunc(slices.Values(sides), func(a, b *side) int { return cmp.Compare(key(a), key(b)) })
	for i, a := range sorted {
		for _, b := range sorted[i+1:] {
			if key(b)-key(a) > s.reach() || s.join(a, b) {
				break
			}
		}
	}
	return slices.DeleteFunc(sides, taken)
}

// join gives two sides one edge if they run along the same curve, at any pace.
func (s *Skin) join(a, b *side) bool {
	if !a.loose() || !b.loose() {
		return false
	}
	onA, onB := s.trace(a), s.trace(b)
	near := func(p, q r3.Vec) bool { return vec.Dist(p, q) <= s.reach() }
	for _, reversed := range [2]bool{true, false} {
		inStep := func(x float64) float64 {
			if reversed {
				return 1 - x
			}
			return x
		}
		follows := func(share func(float64) float64) bool {
			last := 0.0
			for _, x := range probes[1 : len(probes)-1] {
				y := share(x)
				if !near(onA(x), onB(y)) || inStep(y) <= last {
					return false
				}
				last = inStep(y)
			}
			return true
		}
		if first := int(inStep(0)); !near(a.ends[0], b.ends[first]) || !near(a.ends[1], b.ends[1-first]) {
			continue
		}
		if !follows(inStep) {
			share := func(x float64) float64 { return nearest(onB, onA(x)) }
			if !follows(share) {
				continue
			}
			b.use.Share = share
		}
		a.use.Edge = s.NewEdge(false)
		b.use.Edge, b.use.Reversed = a.use.Edge, reversed
		s.wraps = s.wraps || s.seam(a, b) || s.seam(b, a)
		return true
	}
	return false
}

// seam reports whether two joined sides are where a surface closes on itself along t.
func (s *Skin) seam(last, first *side) bool {
	p, q := s.Pieces[last.face], s.Pieces[first.face]
	return p.Surface == q.Surface && p.J >= q.J && last.use.Side() == brep.SideV1 && first.use.Side() == brep.SideV0
}

func nearest(on func(float64) r3.Vec, p r3.Vec) float64 {
	return quad.Minimum(func(x float64) float64 { return vec.Dist(on(x), p) }, 0, 1, 48)
}

// split cuts each side at the places that where returns.
func (s *Skin) split(sides []*side, where func(d *side) []float64) []*side {
	var out []*side
	for _, d := range sides {
		on, cuts := s.trace(d), where(d)
		slices.Sort(cuts)
		stops := []float64{0}
		for _, x := range cuts {
			last := stops[len(stops)-1]
			if apart := func(y float64) bool { return vec.Dist(on(x), on(y))+vec.Dist(on(x), on((x+y)/2)) > 2*s.reach() }; apart(last) && apart(1) {
				stops = append(stops, x)
			}
		}
		if len(stops) == 1 {
			out = append(out, d)
			continue
		}
		stops = append(stops, 1)
		for k, x := range stops[1:] {
			use := brep.Use{Edge: brep.Collapsed, From: d.uv(stops[k]), To: d.uv(x)}
			d.parts = append(d.parts, &side{face: d.face, use: use, ends: [2]r3.Vec{on(stops[k]), on(x)}})
		}
		out = append(out, d.parts...)
	}
	return out
}

// splitAtTurns splits the sides that double back, as the end of an outline
// does when it is scaled down to a line.
func (s *Skin) splitAtTurns(sides []*side) []*side {
	return s.split(sides, func(d *side) (cuts []float64) {
		const n = 41
		on := s.trace(d)
		a, b := on(0), on(1.0/n)
		for k := 2.0; k <= n; k++ {
			c := on(k / n)
			if ahead := vec.Unit(r3.Sub(b, a)); r3.Dot(ahead, vec.Unit(r3.Sub(c, b))) < -0.9999 {
				cuts = append(cuts, quad.Minimum(func(x float64) float64 { return -r3.Dot(ahead, on(x)) }, (k-2)/n, k/n, 4))
			}
			if vec.Dist(b, c) > 1e-3*s.Slack {
				a, b = b, c
			}
		}
		return cuts
	})
}

// splitAtEnds splits each side where another ends on it.
func (s *Skin) splitAtEnds(sides []*side) []*side {
	var ends []r3.Vec
	for _, d := range sides {
		ends = append(ends, d.ends[:]...)
	}
	slices.SortFunc(ends, func(a, b r3.Vec) int { return cmp.Compare(r3.Dot(a, slant), r3.Dot(b, slant)) })
	return s.split(sides, func(d *side) (cuts []float64) {
		on := s.trace(d)
		coarse := vec.Clamp(vec.Dist(d.ends[0], on(0.5))/50, 2*s.reach(), 500*s.Slack)
		nodes := polyline.Follow(on, coarse)
		for k, b := range nodes[1:] {
			a := nodes[k]
			lo, hi := min(r3.Dot(a.P, slant), r3.Dot(b.P, slant))-2*coarse, max(r3.Dot(a.P, slant), r3.Dot(b.P, slant))+2*coarse
			for _, p := range ends[sort.Search(len(ends), func(i int) bool { return r3.Dot(ends[i], slant) >= lo }):] {
				if r3.Dot(p, slant) > hi {
					break
				}
				if vec.SegmentDist(p, a.P, b.P) > 2*coarse || min(vec.Dist(p, d.ends[0]), vec.Dist(p, d.ends[1])) <= s.reach() && vec.Dist(p, on(0.01)) <= vec.Dist(p, on(0.02)) {
					continue
				}
				x := quad.Minimum(func(x float64) float64 { return vec.Dist(on(x), p) }, a.X, b.X, 4)
				if vec.Dist(on(x), p) <= s.reach() {
					cuts = append(cuts, x)
				}
			}
		}
		return cuts
	})
}
