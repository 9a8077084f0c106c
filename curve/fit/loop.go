package fit

import "github.com/fbsurf/fbsurf/internal/vec"

// loop covers a closed trace that has no corner.
//
// The closing join copies the first segment's speed as well as its direction,
// so the final segment must be about as long as the first. If it cannot be,
// the loop is laid again with a shorter first segment.
func (c *cover) loop(t *trace, tol float64) error {
	seam, n := t.flattest(), len(t.points)
	s := t.samples(seam, seam+n, tol)
	total := s[len(s)-1].along
	empty := *c
	for length, tries := total/4, 0; tries < 4 && length > tol; length *= 0.7 {
		start, ok := c.across(s, length)
		if !ok {
			continue
		}
		k := &course{samples: s, end: start, limit: s.index(1.4 * length), dim: c.dim}
		opening := k.longest(start, 1, length, 0)
		if opening == nil || opening.end != nil {
			continue
		}
		_, q := opening.rounded(true)
		k.end.p, k.end.d1, k.end.d2 = q.Jet(0)
		k.limit = min(s.index(total-0.5*vec.Len(k.end.d1)), len(s)-2)
		if done, err := c.follow(k, start, 1, opening, false); done || err != nil {
			return err
		}
		*c = empty
		tries++
	}
	// The points are too rough for a smooth seam.
	return c.stretch(s)
}

// flattest returns a point in the straightest part of a closed trace.
func (t *trace) flattest() (best int) {
	least, turns := 10.0, t.turns(t.size/20)
	for i, own := range turns {
		if sum := own.angle + turns[t.wrap(own.back)].angle + turns[t.wrap(own.ahead)].angle; sum < least-1e-6 {
			best, least = i, sum
		}
	}
	return best
}

// across fits one segment over the seam of a loop, to a length on either side,
// and returns its point and derivatives there. Both sides can then match them.
func (c *cover) across(s samples, length float64) (joint, bool) {
	total := s[len(s)-1].along
	var both samples
	for _, sm := range s[min(s.index(total-0.7*length), len(s)-2) : len(s)-1] {
		sm.along -= total
		both = append(both, sm)
	}
	middle := len(both) - 1
	both = append(both, s[:max(s.index(0.7*length), 1)+1]...)
	over := span{start: joint{p: both[0].p}, samples: both[1:], dim: c.dim}
	if !over.solve() {
		return joint{}, false
	}
	p, d1, d2 := over.curve(nil, over.x).Jet(over.feet[middle])
	p = roundPoint(p, placeFor(s[0].tol))
	return joint{p, d1, d2, c.order}, vec.Dist(p, s[0].p) < aim*s[0].tol
}
