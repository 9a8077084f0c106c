package curve

import (
	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Flatten returns points along the curve, from start to end and including
// every joint, whose chords stay within about tol of it. A tolerance below a
// billionth of the curve's size counts as that.
func (c Curve) Flatten(tol float64) []r3.Vec {
	if !(tol > c.slack()) {
		tol = c.slack()
	}
	var points []r3.Vec
	for i := range c.pieces {
		nodes := polyline.Follow(func(u float64) r3.Vec { return c.pieces[i].jet(u, 0)[0] }, tol)
		for _, n := range nodes[min(i, 1):] {
			points = append(points, n.P)
		}
	}
	if c.Closed() {
		points[len(points)-1] = points[0]
	}
	return points
}

// Crossing returns a point where flat curves cross or touch, themselves or
// each other. It can miss a loop thinner than 1e-5 of their size, or 1e-6 of them all.
func Crossing(curves ...Curve) (at r3.Vec, found bool) {
	chains := make([]polyline.Chain, len(curves))
	all, tol := vec.Bounds(), 0.0
	for _, c := range curves {
		all.Add(c.bounds().Min)
		all.Add(c.bounds().Max)
	}
	for i, c := range curves {
		// Thousands of small holes need no finer chords than the whole does.
		own := max(1e-5*c.bounds().Size(), 1e-6*all.Size())
		chains[i], tol = c.Flatten(own), max(tol, own)
	}
	return polyline.Crossing(chains, tol)
}
