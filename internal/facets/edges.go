package facets

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

func sqrt(x float64) float64 { return math.Sqrt(max(x, 0)) }

// pace is edges that are cut at the same parameters.
type pace struct {
	edges []int
	cuts  []float64 // from 0 to 1
}

// strain returns how many chords the stretch from x0 to x1 of the edges needs, as a fraction.
func (m *mesher) strain(p *pace, x0, x1 float64) float64 {
	most := 0.0
	for _, e := range p.edges {
		first := m.users[e][0]
		at := func(share float64) (r3.Vec, r3.Vec) { return m.shell.At(first, x0+share*(x1-x0)) }
		a, _ := at(0)
		b, _ := at(1)
		n := max(int((x1-x0)*m.probes), 3) | 1
		var gaps [3]float64
		for k := 1; k <= n+1; k++ {
			gaps[0], gaps[1], gaps[2] = gaps[1], gaps[2], 0
			if k <= n {
				q, _ := at(float64(k) / float64(n+1))
				gaps[2] = vec.SegmentDist(q, a, b)
			}
			// The peak of the parabola through three samples.
			peak := gaps[1]
			if bend := 2*gaps[1] - gaps[0] - gaps[2]; bend > 0 && peak >= max(gaps[0], gaps[2]) {
				peak += (gaps[2] - gaps[0]) * (gaps[2] - gaps[0]) / (8 * bend)
			}
			// A small loop must still be a polygon, and a curve must not be one chord.
			limit := min(chordShare*m.Tolerance, max(vec.Dist(a, b)/10, 4*m.Grain))
			if x1-x0 == 1 {
				limit = min(limit, max(m.Tolerance/50, 2*m.Grain))
			}
			most = max(most, min(peak/limit, max(peak/(chordShare*m.Tolerance), 4)))
		}
		if vec.Dist(a, b) < 8*m.Grain {
			continue
		}
		// The triangles beside the edge need short chords too, if their face twists.
		for _, r := range m.users[e] {
			if c, use := &m.faces[r.Face].chart, m.shell.Use(r); c.Role != brep.Bridge {
				for _, share := range [2]float64{0.25, 0.75} {
					x, step := x0+share*(x1-x0), (x1-x0)/8
					along := r2.Scale(4, r2.Sub(c.place(use.UV(x+step)), c.place(use.UV(x-step))))
					most = max(most, 0.97*c.node(use.UV(x)).square(along))
				}
			}
		}
	}
	return sqrt(most)
}

// cut divides a pace into chords that are equally strained.
func (m *mesher) cut(p *pace) error {
	xs, counts := []float64{0}, []float64{0}
	for step := 1.0; xs[len(xs)-1] < 1; {
		x := xs[len(xs)-1]
		to := min(x+step, 1)
		strain := m.strain(p, x, to)
		if strain > 1.3 && to-x > 1e-9 {
			step = (to - x) / min(strain, 4)
			continue
		}
		if len(xs) > m.Triangles/8 {
			return brep.ErrTooMany
		} else if len(xs)%256 == 0 && m.ctx.Err() != nil {
			return m.ctx.Err()
		}
		xs, counts = append(xs, to), append(counts, counts[len(counts)-1]+min(strain, 1.3)+1e-9)
		step = (to - x) / max(strain, 0.5)
	}
	total := counts[len(counts)-1]
	if p.cuts = []float64{0, 1}; len(xs) == 2 && total <= 1 {
		return nil
	}
	n := int(math.Ceil(total * 1.01))
	p.cuts = p.cuts[:1]
	var reach func(to float64)
	reach = func(to float64) {
		from := p.cuts[len(p.cuts)-1]
		// Halve any chord that turns out too long.
		if to-from > 1e-9 && m.strain(p, from, to) > 1.008 {
			reach((from + to) / 2)
			reach(to)
			return
		}
		p.cuts = append(p.cuts, to)
	}
	for k, i := 1, 0; k < n; k++ {
		want := total * float64(k) / float64(n)
		for counts[i+1] < want {
			i++
		}
		reach(xs[i] + (xs[i+1]-xs[i])*(want-counts[i])/(counts[i+1]-counts[i]))
	}
	reach(1)
	return m.ctx.Err()
}
