package region

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// dent moves the point of a strand at t.
type dent struct {
	t     float64
	shift r3.Vec
}

// partTangents bends apart smooth curves that touch at one point, as two
// circles do, and reports whether there were any. Snapping would weld them
// along the stretch where they are close.
func (g *graph) partTangents() bool {
	dents := map[int32][]dent{}
	g.nearPairs(2*g.snap, func(i, j int) {
		c, d := g.chords[i], g.chords[j]
		a, b := g.strands[c.strand], g.strands[d.strand]
		if c.strand == d.strand || a.next == d.strand || a.prev == d.strand || len(a.Curve)+len(b.Curve) == 4 {
			return
		}
		if max(a.shape, b.shape) >= g.painted {
			return // a shape that touches its clip loses nothing by it
		}
		along := r3.Dot(vec.Unit(r3.Sub(g.at[c.b], g.at[c.a])), vec.Unit(r3.Sub(g.at[d.b], g.at[d.a])))
		if math.Abs(along) < 0.95 || slices.Equal(a.Curve, b.Curve) {
			return
		}
		g.pairs += 30 // for the cost of what follows
		at, found, ok := g.touch(c.strand, d.strand, (c.t0+c.t1)/2, (d.t0+d.t1)/2)
		if ok && !slices.ContainsFunc(dents[at], func(o dent) bool { return math.Abs(o.t-found.t) < 0.02 }) {
			dents[at] = append(dents[at], found)
		}
	})
	if len(dents) == 0 {
		return false
	}
	strand := int32(0)
	for i, loop := range g.loops {
		var path bez.Path
		var shifts []r3.Vec // of the start of each curve
		for _, c := range loop.path {
			own := dents[strand]
			if !slices.ContainsFunc(own, func(d dent) bool { return d.t == 0 }) {
				own = append(own, dent{})
			}
			own = append(own, dent{t: 1})
			slices.SortFunc(own, func(a, b dent) int { return cmp.Compare(a.t, b.t) })
			for k := 1; k < len(own); k++ {
				path, shifts = append(path, c.Sub(own[k-1].t, own[k].t)), append(shifts, own[k-1].shift)
			}
			strand++
		}
		bent := make(bez.Path, len(path))
		for k, c := range path {
			next := (k + 1) % len(path)
			bent[k] = c.Between(r3.Add(c[0], shifts[k]), r3.Add(path[next][0], shifts[next]))
		}
		g.loops[i].path = bent
	}
	return true
}

// touch looks for a point contact of strands i and j near s and t. It returns
// the more curved of them, and the dent that takes it clear.
func (g *graph) touch(i, j int32, s, t float64) (strand int32, d dent, ok bool) {
	a, b := g.strands[i], g.strands[j]
	var gap, normal r3.Vec
	var slope, ka, kb float64
	// Newton's method on the slope of a's height above b.
	for range 6 {
		p, along, bendA := a.Frame(s)
		t = b.Nearest(p, t)
		q, tangent, bendB := b.Frame(t)
		gap, normal = r3.Sub(p, q), r3.Cross(vec.Z, tangent)
		slope, ka, kb = r3.Dot(normal, along), r3.Dot(normal, bendA), r3.Dot(normal, bendB)
		if !(math.Abs(ka-kb) > 0.1*max(math.Abs(ka), math.Abs(kb))) {
			return 0, d, false
		}
		_, velocity, _ := a.Jet(s)
		s = vec.Clamp(s-slope/(ka-kb)/max(vec.Len(velocity), g.snap), 0, 1)
	}
	if math.Abs(slope) > 1e-3 || vec.Len(gap) > 1.5*g.snap {
		return 0, d, false
	}
	if math.Abs(kb) > math.Abs(ka) {
		i, j, s, t, ka, kb, gap = j, i, t, s, kb, ka, vec.Neg(gap)
	}
	if ka < kb {
		normal, ka, kb = vec.Neg(normal), -ka, -kb
	}
	// Within reach of the contact the two are less than a snap apart. They
	// must go on smoothly, and keep parting, that far on both sides.
	reach := math.Sqrt(2 * g.snap / (ka - kb))
	least, _ := g.bends(i, s, normal, reach)
	_, most := g.bends(j, t, normal, reach)
	if !(least-most > (ka-kb)/4) || reach*ka > 0.2 || reach > 2000*g.snap {
		return 0, d, false
	}
	d = dent{s, r3.Scale(3*g.snap-r3.Dot(gap, normal), normal)}
	if c := g.strands[i]; s > 0.5 && vec.Dist(c.At(s), c.End()) < reach {
		i, d.t = c.next, 0
	} else if s <= 0.5 && vec.Dist(c.At(s), c.Curve[0]) < reach {
		d.t = 0
	}
	return i, d, true
}

// bends returns the range of the curvature toward normal within reach of a
// point of a strand. A corner there makes it NaN.
func (g *graph) bends(i int32, t float64, normal r3.Vec, reach float64) (least, most float64) {
	s := g.strands[i]
	p, _, bend := s.Frame(t)
	least, most = r3.Dot(bend, normal), r3.Dot(bend, normal)
	for end, neighbour := range [2]int32{s.prev, s.next} {
		if q, tangent, _ := s.Frame(float64(end)); vec.Dist(p, q) < reach {
			_, onward, bend := g.strands[neighbour].Frame(float64(1 - end))
			if vec.Angle(tangent, onward) > 0.01 {
				return math.NaN(), math.NaN()
			}
			least, most = min(least, r3.Dot(bend, normal)), max(most, r3.Dot(bend, normal))
		}
	}
	return least, most
}
