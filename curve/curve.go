// Package curve builds fractional Bézier curves, and the lines, arcs and
// formulas that go with them, in two and three dimensions.
//
// A curve has two parameters. The papers' parameter t runs from 0 to the
// number of segments, and is the one users give. For a fractional parameter
// v > 0 a segment starts at rest in t, so its tangent there is 0/0. Geometry
// therefore uses the regular parameter u, which is t^(v+1) within a segment
// and runs from 0 to the number of smooth pieces.
//
// Angles are in degrees. A flat curve lies in the xy-plane.
package curve

import (
	"math"
	"sort"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Jet is a point followed by its first four derivatives.
type Jet [5]r3.Vec

// Curve is a connected chain of smooth pieces. It is immutable, and safe for
// concurrent use. The zero Curve is empty; builders refuse it, and it has no
// points to evaluate.
type Curve struct {
	pieces []piece
}

// shape is a smooth map from [0, 1] into space.
type shape interface {
	// jet fills in derivatives up to order.
	jet(x float64, order int) Jet
	mapped(m vec.Affine) shape
}

// piece is the stretch of a shape from x = from^power to x = to^power. While
// the curve's t goes from t0 to t1, the shape's own t goes from from to to.
type piece struct {
	shape    shape
	from, to float64
	power    float64 // v + 1, or 1/2 for a formula that starts as a square root
	t0, t1   float64
	x0, dx   float64  // from^power, and to^power - from^power
	source   *Segment // the control points that the shape came from, if any
}

// whole returns all of a shape as a piece that spans one unit of t.
func whole(s shape, v float64) piece {
	return piece{shape: s, to: 1, power: v + 1, t1: 1, dx: 1}
}

// between returns the part of p between two values of the shape's own t.
func (p piece) between(from, to float64) piece {
	p.from, p.to = from, to
	p.x0 = math.Pow(from, p.power)
	p.dx = math.Pow(to, p.power) - p.x0
	return p
}

// own converts the curve's t to the shape's own t.
func (p *piece) own(t float64) float64 {
	return vec.Clamp(p.from+(p.to-p.from)*(t-p.t0)/(p.t1-p.t0), 0, 1)
}

// jet returns derivatives by the piece's regular parameter, in [0, 1].
func (p *piece) jet(u float64, order int) (j Jet) {
	p.fill(&j, u, order)
	return j
}

// fill is jet into the caller's Jet. It calls the commonest shapes directly,
// because through the interface each Jet would be copied twice.
func (p *piece) fill(j *Jet, u float64, order int) {
	switch x := p.x0 + p.dx*u; s := p.shape.(type) {
	case *bezier:
		s.fill(j, x, order)
	case *helix:
		s.fill(j, x, order)
	case *placed:
		s.fill(j, x, order)
	default:
		*j = s.jet(x, order)
	}
	if p.dx != 1 {
		k := 1.0
		for d := 1; d <= order; d++ {
			k *= p.dx
			j[d] = r3.Scale(k, j[d])
		}
	}
}

// inSequence makes a curve of pieces, numbering their t end to end from 0.
func inSequence(pieces []piece) Curve {
	t := 0.0
	for i := range pieces {
		p := &pieces[i]
		p.t0, p.t1 = t, t+(p.t1-p.t0)
		if n := math.Round(p.t1); math.Abs(p.t1-n) < 1e-12 {
			p.t1 = n
		}
		t = p.t1
	}
	return Curve{pieces}
}

// Pieces returns the number of smooth pieces, which is where u ends. It
// exceeds the number of segments only if a formula has corners or roots.
func (c Curve) Pieces() int { return len(c.pieces) }

// End returns the value at which t ends: the number of segments.
func (c Curve) End() float64 {
	if len(c.pieces) == 0 {
		return 0
	}
	return c.pieces[len(c.pieces)-1].t1
}

// At returns the point at t, which is clamped to [0, End].
func (c Curve) At(t float64) r3.Vec { return c.Jet(c.Regular(t), 0)[0] }

// Jet returns the point at the regular parameter u, and its derivatives by u
// up to order (at most 4). A joint belongs to the later piece.
func (c Curve) Jet(u float64, order int) (j Jet) {
	i := min(max(int(u), 0), len(c.pieces)-1)
	c.pieces[i].fill(&j, u-float64(i), order)
	return j
}

// PieceJet is Jet on one piece, with u in [0, 1], so that either side of a
// joint can be asked for.
func (c Curve) PieceJet(piece int, u float64, order int) (j Jet) {
	c.pieces[piece].fill(&j, u, order)
	return j
}

// Tangent returns the unit tangent of a piece at u in [0, 1]. Where repeated
// control points bring the curve to rest, it is the limit from inside.
func (c Curve) Tangent(piece int, u float64) r3.Vec {
	j := c.pieces[piece].jet(u, 4)
	size := max(vec.Len(j[1]), vec.Len(j[2]), vec.Len(j[3]), vec.Len(j[4]))
	for d := 1; d <= 4; d++ {
		if vec.Len(j[d]) > 1e-11*size || d == 1 && u > 0 && u < 1 && vec.Len(j[d]) > 0 {
			if u > 0.5 && d%2 == 0 {
				return vec.Unit(vec.Neg(j[d]))
			}
			return vec.Unit(j[d])
		}
	}
	p := &c.pieces[piece]
	return vec.Unit(r3.Sub(p.jet(min(u+0.01, 1), 0)[0], p.jet(max(u-0.01, 0), 0)[0]))
}

// pieceAt returns the index of the piece that holds t.
func (c Curve) pieceAt(t float64) int {
	return sort.Search(len(c.pieces)-1, func(i int) bool { return t < c.pieces[i].t1 })
}

// Regular converts t to the regular parameter u.
func (c Curve) Regular(t float64) float64 {
	i := c.pieceAt(t)
	p := &c.pieces[i]
	return float64(i) + vec.Clamp((math.Pow(p.own(t), p.power)-p.x0)/p.dx, 0, 1)
}

// Param converts the regular parameter u to t.
func (c Curve) Param(u float64) float64 {
	i := min(max(int(u), 0), len(c.pieces)-1)
	p := &c.pieces[i]
	own := math.Pow(max(p.x0+p.dx*(u-float64(i)), 0), 1/p.power)
	return p.t0 + (p.t1-p.t0)*(own-p.from)/(p.to-p.from)
}

// Derivatives returns the point at t and its first three derivatives by t.
// At the start of a segment with v > 0 some are infinite or NaN.
func (c Curve) Derivatives(t float64) [4]r3.Vec { return c.pieces[c.pieceAt(t)].derivatives(t) }

func (p *piece) derivatives(t float64) [4]r3.Vec {
	own := p.own(t)
	j := p.shape.jet(math.Pow(own, p.power), 3)
	x := powerRates(own, p.power, (p.to-p.from)/(p.t1-p.t0))
	// Faà di Bruno's formula.
	return [4]r3.Vec{
		j[0],
		r3.Scale(x[1], j[1]),
		vec.Mix(x[1]*x[1], j[2], x[2], j[1]),
		vec.AddScaled(vec.Mix(x[1]*x[1]*x[1], j[3], 3*x[1]*x[2], j[2]), x[3], j[1]),
	}
}

// powerRates returns y^power and three derivatives, where y grows at rate.
func powerRates(y, power, rate float64) [4]float64 {
	var x [4]float64
	factor := 1.0
	for d := range x {
		if factor != 0 {
			x[d] = factor * math.Pow(y, power-float64(d))
		}
		factor *= (power - float64(d)) * rate
	}
	return x
}

func (c Curve) first() r3.Vec { return c.pieces[0].jet(0, 0)[0] }
func (c Curve) last() r3.Vec  { return c.pieces[len(c.pieces)-1].jet(1, 0)[0] }

// bounds returns the box round a few samples of each piece: a scale for
// comparisons, not a tight bound.
func (c Curve) bounds() vec.Box {
	box := vec.Bounds()
	for i := range c.pieces {
		for _, u := range []float64{0, 0.13, 0.29, 0.47, 0.61, 0.83, 1} {
			box.Add(c.pieces[i].jet(u, 0)[0])
		}
	}
	return box
}

// slack is the distance below which two points of c count as the same.
func (c Curve) slack() float64 {
	box := c.bounds()
	return 1e-9*box.Size() + 1e-14*box.Reach()
}

// Closed reports whether the curve ends where it starts.
func (c Curve) Closed() bool {
	return len(c.pieces) > 0 && vec.Dist(c.first(), c.last()) <= c.slack()
}

// Flat reports whether the curve lies in the xy-plane.
func (c Curve) Flat() bool {
	box := c.bounds()
	return max(-box.Min.Z, box.Max.Z) <= c.slack()
}

// Segments returns the curve's Bézier segments with all their control points,
// including those that joins computed, and no joins. Arcs and formulas have
// no control points and are left out. A reversed segment keeps its order.
func (c Curve) Segments() []Segment {
	var all []Segment
	for _, p := range c.pieces {
		if p.source != nil {
			all = append(all, p.source.clone())
		}
	}
	return all
}
