package plot

import (
	"image/color"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// trace is a curve, sampled piece by piece.
type trace struct {
	curve.Curve
	ink    color.NRGBA
	pieces [][]node
	length float64
}

type node struct {
	t, length, curvature float64
	at                   r3.Vec
	bend                 r3.Vec // the curvature vector
}

func follow(c curve.Curve, ink color.NRGBA) trace {
	tr, flat := trace{Curve: c, ink: ink}, c.Flat()
	for i := range c.Pieces() {
		// Waves and coils need steps in proportion to how much they turn.
		turn := 0.0
		for k := range 61 {
			j := c.PieceJet(i, (float64(k)+0.5)/61, 2)
			if rate := vec.Len(r3.Cross(j[1], j[2])) / r3.Norm2(j[1]); vec.Finite(rate) {
				turn += rate / 61
			}
		}
		steps := min(max(16, 400/c.Pieces(), int(12*turn)), max(16, 20000/c.Pieces()))
		nodes := make([]node, steps+1)
		for k := range nodes {
			pace := c.Pace(i, float64(k)/float64(steps))
			j := c.PieceJet(i, pace.U, 2)
			n := node{t: c.Param(float64(i)) + pace.Span*float64(k)/float64(steps), at: j[0]}
			n.bend = r3.Scale(1/r3.Norm2(j[1]), vec.Reject(j[2], vec.Unit(j[1])))
			if n.curvature = vec.Len(n.bend); n.curvature*vec.Len(j[1]) < 1e-9 {
				n.curvature, n.bend = 0, r3.Vec{} // rounding, on a straight stretch
			} else if flat {
				n.curvature = math.Copysign(n.curvature, r3.Cross(j[1], j[2]).Z)
			}
			if k > 0 {
				tr.length += vec.Dist(n.at, nodes[k-1].at)
			}
			n.length = tr.length
			nodes[k] = n
		}
		tr.pieces = append(tr.pieces, nodes)
	}
	return tr
}

// usualCurvature returns the largest magnitude of curvature worth drawing. A
// cusp's would flatten all the rest, so it is left to run off the scale.
func usualCurvature(traces []trace) float64 {
	var sizes []float64
	for _, tr := range traces {
		for _, n := range slices.Concat(tr.pieces...) {
			if vec.Finite(n.curvature) && n.curvature != 0 {
				sizes = append(sizes, math.Abs(n.curvature))
			}
		}
	}
	if len(sizes) == 0 {
		return 0
	}
	slices.Sort(sizes)
	return min(sizes[len(sizes)-1], 5*sizes[len(sizes)*95/100])
}

// comb adds teeth that point away from the centre of curvature, and the line
// through their tips. A tooth of the usual curvature is reach long.
func (tr trace) comb(comb *strokes, onto func(r3.Vec) r2.Vec, usual, reach float64) {
	tip := func(n node) r2.Vec {
		return onto(vec.AddScaled(n.at, -reach/max(usual, math.Abs(n.curvature)), n.bend))
	}
	gap, next := min(tr.length/70, reach/7), 0.0
	for _, nodes := range tr.pieces {
		comb.add(mapped(nodes, tip)...)
		for k, n := range nodes {
			if n.length >= next || k == 0 || k == len(nodes)-1 {
				comb.add(onto(n.at), tip(n))
				next = n.length + gap
			}
		}
	}
}

func (tr trace) joins() (at []float64) {
	for _, nodes := range tr.pieces[1:] {
		at = append(at, nodes[0].t)
	}
	return at
}
