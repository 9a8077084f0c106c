package rings

import (
	"math"
	"sort"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/lathe"
	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// ring is a circle of vertices at a point of the section.
type ring struct {
	at     r3.Vec
	steps  int  // chords round the turn; 0 at a pole
	half   bool // turned by half a step
	crease bool
	first  uint32 // its first vertex
}

// planner places the rings of a section.
type planner struct {
	brep.Budget
	angle   float64 // radians
	full    bool
	stagger bool
	slack   float64
}

// Shares of the tolerance for a ring's own chords. The best triangle on a dome
// is equilateral in the curvature's metric, and its edges sag 3/4 as far as its
// middle. On a saddle or a cone the edges may use it all. Each has some room,
// so that neighbouring rings can keep one count and stagger.
const (
	domeShare, domeLimit = 0.72, 0.84
	saddleShare          = 0.88
	fullShare            = 0.98
)

func (p *planner) sag(r ring) float64 {
	if r.steps == 0 {
		return 0
	}
	half := p.angle / float64(2*r.steps)
	return r.at.X * half * half / 2
}

// steps returns how many chords keep a circle within sag, none longer than 60 degrees.
func (p *planner) steps(radius, sag float64) int {
	return int(math.Ceil(p.angle/min(math.Sqrt(8*sag/radius), math.Pi/3) - 1e-9))
}

// room returns how far the chords of a ring at q may sag toward the axis. Only
// the part of that along the normal leaves the surface. The rest slides along
// the profile, which curves away, and which is known only so far on.
func (p *planner) room(q lathe.Point, known float64) float64 {
	if !(q.Speed > 0) {
		return p.Tolerance
	}
	// The root of  sag a + sag^2 b = tolerance.
	n := q.Normal()
	a, b := max(math.Abs(n.X), 0.3), n.Y*n.Y*math.Abs(q.Turn)/(2*q.Speed)
	return max(p.Tolerance, min(known, 2*p.Tolerance/(a+math.Sqrt(a*a+4*b*p.Tolerance))))
}

// next returns the ring at q that follows prev, and whether the two are staggered.
// Known is the distance to the nearer end of q's span.
func (p *planner) next(prev ring, q lathe.Point, known float64, corner, straight bool) (r ring, staggered bool) {
	r = ring{at: q.P, crease: corner}
	if q.P.X <= max(p.slack, 3*p.Grain) {
		r.at.X = 0
		return r, false
	}
	room := p.room(q, known)
	share, limit := fullShare, fullShare
	if !straight && q.Turn*q.Normal().X > 0 {
		share, limit = domeShare, domeLimit
	} else if !straight {
		share = saddleShare
	}
	ideal, least := p.steps(q.P.X, share*room), p.steps(q.P.X, limit*room)
	// Rings nearer than their chords sag must line up, or triangles fold over.
	narrow := vec.Dist(prev.at, q.P) < 2.5*max(p.sag(prev), p.sag(ring{at: q.P, steps: ideal}))
	switch {
	case narrow && prev.steps >= p.steps(q.P.X, fullShare*room), straight && prev.steps == ideal:
		r.steps, r.half = prev.steps, prev.half
	case !straight && prev.steps >= least && float64(prev.steps) <= 1.1*float64(ideal):
		r.steps, r.half, staggered = prev.steps, prev.half != p.stagger, p.stagger
	default:
		r.steps = ideal
	}
	return r, staggered
}

// path returns the rings of a path. A loop does not repeat its first ring.
func (p *planner) path(path lathe.Path, loop bool) ([]ring, error) {
	rings := []ring{{}}
	total := 0
	for i, s := range path {
		b := band{planner: p, span: s, nodes: polyline.Follow(s.Position, p.Tolerance/16)}
		first, last := s.At(0), s.At(1)
		b.straight = len(b.nodes) <= 8 && vec.Angle(first.Tangent, last.Tangent)+vec.Angle(first.Tangent, s.At(0.4).Tangent) < 1e-9 && b.flat(first, last)
		following := path[(i+1)%len(path)].At(0)
		b.corner = i == len(path)-1 && !loop || vec.Angle(last.Tangent, following.Tangent) > brep.CreaseAngle
		if i == 0 {
			rings[0], _ = p.next(ring{at: r3.Vec{X: math.Inf(1)}}, first, 0, true, b.straight && path.Last().Turn == 0)
			rings[0].crease = !loop || vec.Angle(path.Last().Tangent, first.Tangent) > brep.CreaseAngle
		}
		b.beforeCurve = following.Turn != 0 && (loop || i < len(path)-1)
		if loop && i == len(path)-1 {
			b.closing = &rings[0]
		}
		for x, step := 0.0, 1.0; x < 1; {
			prev := &rings[len(rings)-1]
			r, to := b.advance(*prev, x, step)
			x, step = to, to-x
			if total += 2 * r.steps; total > p.Triangles {
				return nil, brep.ErrTooMany
			}
			if vec.Dist(prev.at, r.at) > 2.5*p.Grain && prev.steps+r.steps > 0 {
				rings = append(rings, r)
			} else if prev.crease = prev.crease || r.crease; r.steps == 0 {
				*prev = r
			}
		}
	}
	if loop && len(rings) > 1 {
		rings = rings[:len(rings)-1]
	}
	return rings, nil
}

// band finds how far the triangles between two rings can reach along a span.
type band struct {
	*planner
	span  lathe.Span
	nodes []polyline.Node // they show any bump that even samples would miss
	// corner and beforeCurve describe the span's end.
	straight, corner, beforeCurve bool
	closing                       *ring // the ring at its end, if that exists already
}

func (b *band) flat(first, last lathe.Point) bool {
	for _, n := range b.nodes {
		if vec.SegmentDist(n.P, first.P, last.P) > b.slack {
			return false
		}
	}
	return true
}

// advance returns the farthest ring that can follow prev, which is at x.
func (b *band) advance(prev ring, x, guess float64) (ring, float64) {
	try := func(to float64) (ring, bool) {
		q := b.span.At(to)
		r, staggered := b.next(prev, q, min(vec.Dist(q.P, b.nodes[0].P), vec.Dist(q.P, b.nodes[len(b.nodes)-1].P)), to == 1 && b.corner, b.straight)
		if to == 1 && b.straight && b.beforeCurve && r.steps > 0 {
			r.steps = max(r.steps, b.steps(r.at.X, domeLimit*b.Tolerance))
			r.half = r.half && r.steps == prev.steps
		}
		if to == 1 && b.closing != nil {
			r, staggered = *b.closing, b.closing.steps == prev.steps && b.closing.half != prev.half
		}
		return r, b.straight || b.fits(prev, r, staggered, x, to)
	}
	good, bad := x, math.Inf(1)
	var best ring
	for to := min(x+guess, 1); ; {
		r, ok := try(to)
		if ok || vec.Dist(prev.at, r.at) < b.Tolerance/50 && b.short(x, to) || to-x < 1e-12 {
			best, good = r, to
		} else {
			bad = to
		}
		if good == 1 || bad-good < 0.01*(good-x) {
			break
		}
		if to = (good + bad) / 2; bad > 1 {
			to = min(x+1.25*(good-x), 1)
		} else if good == x {
			to = x + 0.7*(bad-x)
		}
	}
	// Share what is left evenly, so that the span does not end in a sliver.
	if middle := (x + 1) / 2; good < 1 && middle < good {
		if r, ok := try(middle); ok {
			return r, middle
		}
	}
	return best, good
}

func (b *band) short(from, to float64) bool {
	return vec.Dist(b.span.Position(from), b.span.Position((from+to)/2)) < b.Tolerance/50
}

// fits reports whether all triangles between two rings are within tolerance.
//
// Turned back into the half-plane, a triangle's point lies on the chord from
// ring to ring, less a deficit in radius. That is at most the radius times half
// the variance of the corners' angles, which gives the bounds below.
func (b *band) fits(from, to ring, staggered bool, x0, x1 float64) bool {
	chord := r3.Sub(to.at, from.at)
	direction, sag0, sag1 := vec.Unit(chord), b.sag(from), b.sag(to)
	bend := 0.0
	if staggered {
		bend = 2 * (1 - math.Cos(b.angle/float64(2*to.steps)))
	}
	within := func(x float64) bool {
		q := b.span.At(x)
		if r3.Dot(q.Tangent, direction) < math.Cos(math.Pi/8) {
			return false
		}
		t := vec.Clamp(r3.Dot(r3.Sub(q.P, from.at), q.Tangent)/r3.Dot(chord, q.Tangent), 0, 1)
		on := vec.Lerp(from.at, to.at, t)
		least, most := 0.0, (1-t)*sag0+t*sag1
		if staggered {
			least = on.X - math.Sqrt(on.X*on.X-bend*t*(1-t)*from.at.X*to.at.X)
			most = max((1-t)*sag0, t*sag1)
		}
		gap, n := r3.Dot(r3.Sub(on, q.P), q.Normal()), q.Normal()
		// The deficit also slides the point along the profile, which curves away.
		slide := most * math.Abs(n.Y)
		curving := 0.0
		if q.Speed > 0 {
			curving = min(slide*slide*math.Abs(q.Turn)/(2*q.Speed), slide)
		}
		return max(math.Abs(gap-least*n.X), math.Abs(gap-most*n.X))+curving <= 0.992*b.Tolerance
	}
	for _, k := range [...]float64{8, 5, 11, 6.5, 9.5, 3.5, 12.5, 2, 14, 0.7, 15.3} {
		if !within(x0 + (x1-x0)*k/16) {
			return false
		}
	}
	for i := sort.Search(len(b.nodes), func(i int) bool { return b.nodes[i].X > x0 }); i < len(b.nodes) && b.nodes[i].X < x1; i++ {
		if !within(b.nodes[i].X) {
			return false
		}
	}
	return true
}
