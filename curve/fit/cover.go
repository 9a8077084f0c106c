package fit

import (
	"context"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// cover lays segments along a trace, one after another.
type cover struct {
	ctx        context.Context
	order, dim int
	budget     int // of segments

	segments []curve.Segment
	closing  *curve.Closing
	// last is the last segment with all its points, if there is one.
	last []curve.Segment
	// These gather the distances of the given points.
	worst, sum float64
	count      int
}

// course is samples to be covered with no corner, and the joint at their end.
type course struct {
	samples samples
	end     joint
	// limit is the last sample that a segment may reach without being the final one.
	limit int
	dim   int
}

// step is a solved span that covers the samples from first to last.
type step struct {
	*span
	first, last int
}

// anchor returns the joint for a corner.
func anchor(s sample) joint { return joint{p: roundPoint(s.p, placeFor(s.tol))} }

// stretch covers samples from one corner to the next.
func (c *cover) stretch(s samples) error {
	start, end := anchor(s[0]), anchor(s[len(s)-1])
	if len(c.segments) == 0 {
		c.record(s[0], start.p)
	}
	if !slices.ContainsFunc(s, func(sm sample) bool { return vec.SegmentDist(sm.p, start.p, end.p) > sm.tol }) {
		c.line(start.p, end.p, s[1:])
		return nil
	}
	k := &course{s, end, len(s) - 2, c.dim}
	_, err := c.follow(k, start, 1, k.longest(start, 1, s[len(s)-1].along/2, 0), true)
	return err
}

// follow covers a course from a joint and a sample on, given the first step if
// there is one. Where no smooth segment will do it makes a corner if it may,
// and otherwise reports false.
func (c *cover) follow(k *course, start joint, first int, next *step, mayBreak bool) (bool, error) {
	for first < len(k.samples) {
		switch {
		case c.ctx.Err() != nil:
			return false, c.ctx.Err()
		case len(c.segments) > c.budget:
			return false, errSegments
		case next != nil:
			var err error
			if start, first, next, err = c.cutAndCombine(k, next); err != nil {
				return false, err
			}
			continue
		case !mayBreak:
			return false, nil
		case start.order == 0:
			to := anchor(k.samples[first])
			c.line(start.p, to.p, k.samples[first:first+1])
			start, first = to, first+1
		}
		if start.order = 0; first < len(k.samples) {
			next = k.longest(start, first, 0, 0)
		}
	}
	return true, nil
}

// cuts are the values of v that are tried. They keep from all of a segment to 62%.
var cuts = []float64{0, 0.1, 0.2, 0.35, 0.5, 0.75}

// cutAndCombine adds a step's segment, cut where the one after it gets
// furthest. It returns the joint there, the first sample that is left, and
// that next step, if any was found.
func (c *cover) cutAndCombine(k *course, s *step) (at joint, first int, next *step, err error) {
	segment, q := s.rounded(len(c.segments) == 0)
	if s.end != nil {
		if s.end.order > 0 {
			c.closing = &curve.Closing{Order: s.end.order}
		}
		c.add(segment, s.span, q, len(s.samples), 1)
		c.last = []curve.Segment{{Points: []r3.Vec{s.start.p, s.end.p}}}
		return *s.end, len(k.samples), nil, nil
	}
	// The library computes the joined points, so that what follows builds on its very digits.
	pair, err := curve.Chain(append(slices.Clone(c.last), segment)...)
	if err != nil {
		return at, 0, nil, err
	}
	full := pair.Segments()[len(c.last)]
	choices := slices.Clone(cuts)
	if left := k.samples[len(k.samples)-1].along - k.samples[s.last].along; left < s.length/4 {
		slices.Reverse(choices) // so that the final segment is no stub
	}
	covered := 0
	for _, v := range choices {
		count := s.covered(q, share(v))
		if count == 0 || next != nil && next.end != nil {
			continue
		}
		full.V = v
		cutOff, err := curve.Chain(full)
		if err != nil {
			return at, 0, nil, err
		}
		d := cutOff.Derivatives(1)
		j, beyond := joint{d[0], d[1], d[2], c.order}, 0
		if next != nil {
			beyond = next.last
		}
		if better := k.longest(j, s.first+count, s.length, beyond); better != nil || next == nil && (v == 0 || covered == 0) {
			at, next, covered, segment.V = j, better, count, v
		}
	}
	full.V = segment.V
	c.add(segment, s.span, q, covered, share(segment.V))
	c.last = []curve.Segment{full}
	return at, s.first + covered, next, nil
}

// share returns how much of a segment v keeps.
func share(v float64) float64 { return 1 / math.Gamma(v+2) }

// covered returns how many samples the curve serves if it is cut at t.
func (s *span) covered(q bez.Curve, t float64) (count int) {
	for i, sm := range s.samples {
		if s.feet[i] <= t {
			count = i + 1
		} else if vec.Dist(q.At(t), sm.p) > 0.999*sm.tol {
			break
		}
	}
	return count
}

func (c *cover) add(segment curve.Segment, s *span, q bez.Curve, covered int, cut float64) {
	c.segments = append(c.segments, segment)
	for i, sm := range s.samples[:covered] {
		c.record(sm, q.At(min(q.Nearest(sm.p, s.feet[i]), cut)))
	}
}

func (c *cover) line(a, b r3.Vec, covered samples) {
	for _, sm := range covered {
		c.record(sm, vec.Lerp(a, b, vec.OnSegment(sm.p, a, b)))
	}
	if a == b {
		return
	}
	segment := curve.Segment{Points: []r3.Vec{a, b}}
	if c.last = []curve.Segment{segment}; len(c.segments) > 0 {
		segment = curve.Segment{Points: []r3.Vec{b}, Join: &curve.Join{}}
	}
	c.segments = append(c.segments, segment)
}

func (c *cover) record(s sample, foot r3.Vec) {
	if d := vec.Dist(s.p, foot); s.given {
		c.worst, c.sum, c.count = max(c.worst, d), c.sum+d, c.count+1
	}
}

// try fits a segment from a joint to the samples from first to last.
func (k *course) try(start joint, first, last int) *step {
	s := &span{start: start, samples: k.samples[first : last+1], dim: k.dim}
	if last == len(k.samples)-1 {
		s.end = &k.end
	}
	if !s.solve() {
		return nil
	}
	return &step{s, first, last}
}

// longest returns a step from a joint that gets about as far as any can, given
// a guess at its length. It is nil unless it gets clearly past sample beyond.
func (k *course) longest(start joint, first int, guess float64, beyond int) (best *step) {
	final, origin := len(k.samples)-1, k.samples[first-1].along
	reach := func(i int) float64 { return k.samples[i].along - origin }
	// The best step ends at good or after, and before bad.
	good, bad := max(first-1, beyond), k.limit+1
	if beyond >= first {
		guess = 1.04 * reach(beyond)
	}
	triedFinal := false
	for {
		if !triedFinal && (reach(final) < 1.5*guess || good >= k.limit) {
			if s := k.try(start, first, final); s != nil {
				return s
			}
			triedFinal = true
		}
		if good+1 >= bad || best != nil && bad <= k.limit && reach(bad) < 1.04*reach(good) {
			return best
		}
		last := min(max(k.samples.index(origin+guess), good+1), bad-1)
		if s := k.try(start, first, last); s != nil {
			best, good = s, last
		} else if bad = last; best == nil && beyond >= first {
			return nil
		}
		if guess = 1.4 * reach(good); bad <= k.limit {
			guess = (reach(good) + reach(bad)) / 2
		}
	}
}
