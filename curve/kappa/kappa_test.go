package kappa_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/curve/kappa"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

var curves = flag.Int("curves", 200, "how many random curves to try")

func ExampleThrough() {
	c, err := kappa.Through([]r3.Vec{{X: -1, Y: 1}, {}, {X: 1, Y: 1}}, false)
	if err != nil {
		fmt.Println(err)
		return
	}
	k, _ := c.Curvature(0.5)
	fmt.Printf("the parabola's curvature peaks at %.3f\n", k)
	// Output: the parabola's curvature peaks at 2.000
}

func points(xy ...float64) (p []r3.Vec) {
	for i := 0; i < len(xy); i += 2 {
		p = append(p, r3.Vec{X: xy[i], Y: xy[i+1]})
	}
	return p
}

func bend(c curve.Curve, piece int, u float64) float64 {
	j := c.PieceJet(piece, u, 2)
	return vec.Len(r3.Cross(j[1], j[2])) / math.Pow(vec.Len(j[1]), 3)
}

func TestCurvaturePeaksAtThePoints(t *testing.T) {
	for seed := range uint64(*curves) {
		rng := rand.New(rand.NewPCG(seed, 2))
		closed, depth := seed%2 == 0, float64(seed%3/2)
		p := make([]r3.Vec, 3+rng.IntN(8))
		for i := range p {
			p[i] = r3.Vec{X: 100 * rng.Float64(), Y: 100 * rng.Float64(), Z: 100 * depth * rng.Float64()}
			if seed%4 == 1 { // like the profile of a vase
				p[i] = r3.Vec{X: 20 + 0.3*p[i].X, Y: 30*float64(i) + 0.2*p[i].Y}
			}
		}
		c, err := kappa.Through(p, closed)
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		if !closed {
			if vec.Dist(c.At(0), p[0])+vec.Dist(c.At(c.End()), p[len(p)-1]) > 1e-9 {
				t.Errorf("seed %d: the curve misses its ends", seed)
			}
			p = p[1 : len(p)-1]
		}
		for i, want := range p {
			u := quad.Minimum(func(u float64) float64 { return -bend(c, i, u) }, 0, 1, 100)
			if got := c.PieceJet(i, u, 0)[0]; vec.Dist(got, want) > 1e-3 {
				t.Errorf("seed %d: segment %d peaks at %v, want %v", seed, i, got, want)
			}
			if next := (i + 1) % len(p); closed || next > 0 {
				kink, ratio := vec.Angle(c.Tangent(i, 1), c.Tangent(next, 0)), bend(c, i, 1)/bend(c, next, 0)
				if kink > 1e-8 || math.Abs(ratio-1) > 1e-4 {
					t.Errorf("seed %d: joint %d has a kink of %g and a curvature ratio of %g", seed, i, kink, ratio)
				}
			}
		}
	}
}

func TestPointsInLine(t *testing.T) {
	for _, p := range [][]r3.Vec{
		points(0, 0, 1, 0, 3, 0),
		points(0, 0, 1, 1, 1, 1, 2, 2, 5, 5, 6, 6),
		points(30, 0, 30, 20, 30, 40, 50, 80, 20, 120),
		points(30, 0, 30, 20, 30, 40, 30, 60, 30, 80, 50, 100),
		points(0, 0, 10, 10, 20, 0, 30, -10, 40, 0),
		points(0, 0, 10, 0, 20, 0, 20, 10, 20, 20, 10, 20, 0, 20, 0, 10, 0, 0),
	} {
		c, err := kappa.Through(p, false)
		if err != nil {
			t.Errorf("%v: %v", p, err)
			continue
		}
		for _, q := range p {
			miss := func(u float64) float64 { return vec.Dist(c.At(u), q) }
			if gap := miss(quad.Minimum(miss, 0, c.End(), 2000)); gap > 1e-5 {
				t.Errorf("%v: the curve misses %v by %g", p, q, gap)
			}
		}
		for i := 1; i < c.Pieces(); i++ {
			if kink := vec.Angle(c.Tangent(i-1, 1), c.Tangent(i, 0)); kink > 1e-6 {
				t.Errorf("%v: joint %d has a kink of %g", p, i, kink)
			}
		}
	}
}

func TestPeakEndsAtTheMaximum(t *testing.T) {
	// This is y = x^2 from x = -1 to 2, whose curvature peaks at the origin.
	segments, err := kappa.Peak([]curve.Segment{
		{Points: points(-1, 1, 0.5, -2, 2, 4)},
		{Points: points(6, 3, 0, 8), Join: &curve.Join{Order: 2}, Shape: []float64{0.5, 0, -0.5, 0}},
		{Points: points(-2, 6), Join: &curve.Join{Order: 2}},
	}, 0, 1)
	if err != nil {
		t.Fatal(err)
	}
	if cut := 1 / math.Gamma(segments[0].V+2); math.Abs(cut-1.0/3) > 1e-10 {
		t.Errorf("the parabola is cut at %g, want 1/3", cut)
	}
	c, err := curve.Loop(curve.Closing{Order: 2}, segments...)
	if err != nil {
		t.Fatal(err)
	}
	segments[1].V = 0
	uncut, _ := curve.Chain(segments[:2]...)
	x := 1 / math.Gamma(c.Segments()[1].V+2)
	if k := bend(c, 1, 1); k <= bend(uncut, 1, x-1e-4) || k <= bend(uncut, 1, x+1e-4) || math.Abs(k/bend(c, 2, 0)-1) > 1e-9 {
		t.Errorf("the second segment ends with curvature %g, which is no maximum, or is not carried on", k)
	}
}

func TestRefusals(t *testing.T) {
	_, few := kappa.Through(points(1, 1, 1, 1), false)
	_, many := kappa.Through(append(points(math.NaN(), 0), points(1, 1)...), false)
	_, straight := kappa.Peak([]curve.Segment{{Points: points(0, 0, 1, 1, 3, 3)}}, 0)
	_, rising := kappa.Peak([]curve.Segment{{Points: points(1, 1, 1.5, 2, 2, 4)}}, 0)
	for want, err := range map[string]error{"2 different points": few, "not finite": many, "no maximum": straight, "give v a number": rising} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}
