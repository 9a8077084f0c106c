package curve

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Match returns the curves with their regular parameters in step: all have
// the same number of pieces, and equal u means equal t. If their numbers of
// segments differ it is MatchLengths. The results have derivatives to second
// order, and are meant for building surfaces between the curves.
func Match(curves ...Curve) []Curve {
	moving := slices.DeleteFunc(slices.Clone(curves), Curve.isPoint)
	var stops []float64
	for _, c := range moving {
		if c.End() != moving[0].End() {
			return MatchLengths(curves...)
		}
		for _, p := range c.pieces {
			stops = append(stops, p.t1)
		}
	}
	return inStep(curves, stops, func(t0, t1 float64) (piece, func(int) shape) {
		pace := sharedPace(moving, t0, t1)
		return pace, func(i int) shape {
			return retime(curves[i].pieces[curves[i].pieceAt((t0+t1)/2)], pace)
		}
	})
}

// MatchLengths is like Match, but equal u means equal fractions of length.
// The results' t is that fraction.
func MatchLengths(curves ...Curve) []Curve {
	rulers := make([][]ruler, len(curves))
	ends := make([][]float64, len(curves)) // the length at the end of each piece
	var stops []float64
	for i, c := range curves {
		if c.isPoint() {
			continue
		}
		sum := 0.0
		for k := range c.pieces {
			r := newRuler(&c.pieces[k])
			sum += r.total()
			rulers[i], ends[i] = append(rulers[i], r), append(ends[i], sum)
		}
		for _, end := range ends[i] {
			stops = append(stops, end/sum)
		}
	}
	return inStep(curves, stops, func(f0, f1 float64) (piece, func(int) shape) {
		pace := whole(nil, 0)
		pace.t0, pace.t1 = f0, f1
		return pace, func(i int) shape {
			total := ends[i][len(ends[i])-1]
			k, _ := slices.BinarySearch(ends[i], total*(f0+f1)/2)
			r := rulers[i][k]
			start := ends[i][k] - r.total()
			// Stops a hair apart were merged, so put such an end back on its corner.
			from, to := f0*total-start, f1*total-start
			if from < 2*sameStop*total {
				from = 0
			}
			if to > r.total()-2*sameStop*total {
				to = r.total()
			}
			return &paced{curves[i].pieces[k], r, from, to}
		}
	})
}

// sameStop is the distance in t, or in fraction of length, below which the
// joints of different curves count as opposite each other.
const sameStop = 1e-7

// inStep cuts all curves at the stops. For each interval, stretch returns a
// piece that sets the pace, and each moving curve's shape at that pace.
func inStep(curves []Curve, stops []float64, stretch func(from, to float64) (piece, func(int) shape)) []Curve {
	if len(stops) == 0 {
		return slices.Clone(curves)
	}
	slices.Sort(stops)
	still := make([]shape, len(curves))
	for i, c := range curves {
		if c.isPoint() {
			still[i] = newBezier([]r3.Vec{c.first()})
		}
	}
	out := make([]Curve, len(curves))
	from := 0.0
	for _, to := range stops {
		if to-from < sameStop {
			continue
		}
		pace, shapeOf := stretch(from, to)
		for i := range curves {
			if pace.shape = still[i]; pace.shape == nil {
				pace.shape = shapeOf(i)
			}
			out[i].pieces = append(out[i].pieces, pace)
		}
		from = to
	}
	return out
}

func (c Curve) isPoint() bool { return len(c.pieces) == 0 || c.bounds().Size() <= c.slack() }

// sharedPace returns a piece, with no shape, whose regular parameter suits
// all the curves between t0 and t1. If all start at rest it is
// t^(1 + the smallest v), so that one of them moves from the start.
func sharedPace(curves []Curve, t0, t1 float64) piece {
	starting, ending := math.Inf(1), math.Inf(1)
	for _, c := range curves {
		p := &c.pieces[c.pieceAt((t0+t1)/2)]
		rest := func(t float64) float64 {
			if p.own(t) == 0 {
				return p.power
			}
			return 1
		}
		starting, ending = min(starting, rest(t0)), min(ending, rest(t1))
	}
	pace := whole(nil, starting-1)
	if ending != 1 && starting >= 1 {
		pace = whole(nil, ending-1).between(1, 0)
	}
	pace.t0, pace.t1 = t0, t1
	return pace
}

// retimed is a shape whose x is (from + (to-from) y^(1/root))^power at y.
type retimed struct {
	shape                 shape
	from, to, power, root float64
}

// retime returns p's shape as a function of pace's x.
func retime(p piece, pace piece) shape {
	from, to := p.own(pace.t0), p.own(pace.t1)
	if pace.dx < 0 {
		from, to = to, from
	}
	if from == 0 && to == 1 && p.power == pace.power {
		return p.shape
	}
	return &retimed{p.shape, from, to, p.power, pace.power}
}

func (r *retimed) mapped(m vec.Affine) shape {
	s := *r
	s.shape = r.shape.mapped(m)
	return &s
}

func (r *retimed) jet(y float64, order int) Jet {
	var x [4]float64
	if y = vec.Clamp(y, 0, 1); r.root == 1 {
		x = powerRates(max(r.from+(r.to-r.from)*y, 0), r.power, r.to-r.from)
	} else if r.from == 0 {
		x = powerRates(y, r.power/r.root, 1)
		for d := range x {
			x[d] *= math.Pow(r.to, r.power)
		}
	} else {
		// Another curve starts as a square root, and this one waits for it.
		inner := powerRates(y, 1/r.root, 1)
		x = powerRates(max(r.from+(r.to-r.from)*inner[0], 0), r.power, r.to-r.from)
		x[1], x[2] = x[1]*inner[1], x[2]*inner[1]*inner[1]+x[1]*inner[2]
	}
	j := r.shape.jet(x[0], min(order, 2))
	out := Jet{j[0], r3.Scale(x[1], j[1])}
	if order > 1 {
		out[2] = vec.Mix(x[1]*x[1], j[2], x[2], j[1])
	}
	return out
}
