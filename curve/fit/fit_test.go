package fit_test

import (
	"context"
	"flag"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/curve/fit"
	"github.com/fbsurf/fbsurf/curve/picture"
	"github.com/fbsurf/fbsurf/curve/points"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

var cases = flag.Int("cases", 25, "how many random curves to fit")

func ExampleCurve() {
	var data fit.Data
	for x := 0.0; x <= 40; x++ {
		data.Points = append(data.Points, r3.Vec{X: x, Y: x * x / 40})
	}
	result, err := fit.Curve(context.Background(), data, fit.Options{Tolerance: 0.01})
	fmt.Println(len(result.Segments), "segment; within tolerance:", result.Worst <= 0.01, err)
	// Output: 1 segment; within tolerance: true <nil>
}

func sampled(n int, f func(x float64) r3.Vec) []r3.Vec {
	p := make([]r3.Vec, n+1)
	for i := range p {
		p[i] = f(float64(i) / float64(n))
	}
	return p
}

func polar(radius, turn float64) r3.Vec {
	sin, cos := vec.Sincos(360 * turn)
	return r3.Vec{X: radius * cos, Y: radius * sin}
}

func xy(numbers ...float64) (p []r3.Vec) {
	for i := 0; i < len(numbers); i += 2 {
		p = append(p, r3.Vec{X: numbers[i], Y: numbers[i+1]})
	}
	return p
}

// farthest returns the greatest distance of any point from a polyline.
func farthest(points, line []r3.Vec) (worst float64) {
	for _, p := range points {
		least := math.Inf(1)
		for i := 1; i < len(line) && least > worst; i++ {
			least = min(least, vec.SegmentDist(p, line[i-1], line[i]))
		}
		worst = max(worst, least)
	}
	return worst
}

// mustFit fits data, and checks the promises that hold for any fit. It also
// returns the number of corners.
func mustFit(t *testing.T, data fit.Data, opts fit.Options) (r fit.Result, corners int) {
	t.Helper()
	r, err := fit.Curve(context.Background(), data, opts)
	if err != nil {
		t.Fatal(err)
	}
	c, tol := r.Curve, opts.Tolerance
	if worst := farthest(data.Points, c.Flatten(tol/1000)); r.Worst > tol || worst > r.Worst+0.002*tol {
		t.Errorf("a point is %g from the curve; the tolerance is %g, and %g was reported", worst, tol, r.Worst)
	}
	if data.Closed && !c.Closed() {
		t.Error("the curve is open")
	}
	// Joins hand errors on. They must not grow, or another machine would draw another curve.
	nudged := slices.Clone(r.Segments)
	nudged[0].Points = vec.Rotation(r3.Vec{Z: 1e-11}).Points(nudged[0].Points)
	if other, err := curve.Chain(nudged[:max(len(nudged)-1, 1)]...); err != nil || len(nudged) > 1 && vec.Dist(other.At(other.End()), c.At(other.End())) > tol/1000 {
		t.Errorf("a nudge at the start moves the end; error %v", err)
	}
	for i, s := range c.Segments() {
		if warnings := s.Warnings(); warnings != nil {
			t.Error(warnings)
		}
		before := (i + c.Pieces() - 1) % c.Pieces()
		switch a, b := c.PieceJet(before, 1, 2), c.PieceJet(i, 0, 2); {
		case i == 0 && !data.Closed:
		case vec.Angle(a[1], b[1]) > 1e-7:
			corners++
		case opts.Order == 2 && vec.Dist(bend(a), bend(b)) > 1e-6*(vec.Len(bend(a))+1/c.Length()):
			t.Errorf("the curvature jumps at joint %d", i)
		}
	}
	return r, corners
}

func bend(j curve.Jet) r3.Vec { return r3.Scale(math.Pow(vec.Len(j[1]), -3), r3.Cross(j[1], j[2])) }

// The counts are those of Schneider's algorithm, from the npm package fit-curve.
func TestAirfoilsNeedFewerSegmentsThanSchneider(t *testing.T) {
	for name, counts := range map[string][2]int{"clarky": {12, 14}, "naca2412": {11, 14}, "s1223": {16, 24}} {
		text, err := os.ReadFile("../../../shared/data/points/" + name + ".dat")
		if err != nil {
			t.Skip("the sample airfoils are absent from ../shared/data")
		}
		list, err := points.Read(strings.NewReader(string(text)), points.Options{})
		if err != nil {
			t.Fatal(err)
		}
		data := fit.Data{Points: vec.Scaling(r3.Vec{X: 100, Y: 100}).Points(list.Points), Closed: list.Closed}
		for k, tol := range []float64{0.05, 0.02} {
			for order := 1; order <= 2; order++ {
				r, corners := mustFit(t, data, fit.Options{Tolerance: tol, Order: order})
				t.Logf("%s at %g, F%d: %d segments, %d corners", name, tol, order, len(r.Segments), corners)
				if corners > 2 || order == 1 && 10*len(r.Segments) > 6*counts[k] {
					t.Errorf("%s at %g: %d segments and %d corners; Schneider needs %d segments", name, tol, len(r.Segments), corners, counts[k])
				}
			}
		}
	}
}

func TestRandomSmoothCurves(t *testing.T) {
	for seed := range uint64(*cases) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 3))
			a, b, phase, depth := 12*rng.Float64(), 3*rng.Float64(), rng.Float64(), float64(rng.IntN(3)/2)
			closed, scale := rng.IntN(2) == 0, math.Pow(10, float64(rng.IntN(5)-2))
			truth := func(x float64) r3.Vec {
				if !closed {
					x *= 0.8
				}
				p := polar(40+polar(a, 3*x).X+polar(b, 7*x+phase).X, x)
				return r3.Scale(scale, r3.Add(p, r3.Vec{X: 500, Z: depth * polar(9, 2*x).Y}))
			}
			opts := fit.Options{Tolerance: scale * []float64{0.2, 0.05, 0.01}[rng.IntN(3)], Order: 1 + rng.IntN(2)}
			data := fit.Data{Points: sampled(200+rng.IntN(800), truth), Closed: closed}
			noise := opts.Tolerance * 0.5 * float64(rng.IntN(2))
			for i := 1; i < len(data.Points)-1; i++ {
				data.Points[i] = r3.Add(data.Points[i], polar(noise*rng.Float64(), rng.Float64()))
			}
			r, corners := mustFit(t, data, opts)
			t.Logf("F%d, closed %v, noise %v: %d segments, %d corners", opts.Order, closed, noise > 0, len(r.Segments), corners)
			// Only a curve that comes back on itself can be nearer to a point than was reported.
			if worst := farthest(data.Points, r.Curve.Flatten(opts.Tolerance/1000)); r.Worst > worst+0.1*opts.Tolerance {
				t.Errorf("the worst distance is %g, and %g was reported", worst, r.Worst)
			}
			along := sampled(1000, func(x float64) r3.Vec { return r.Curve.Jet(x*r.Curve.End(), 0)[0] })
			if off := farthest(along, sampled(5000, truth)); off > 2*opts.Tolerance || corners > 0 {
				t.Errorf("the curve wanders by %.2f tolerances, and has %d corners", off/opts.Tolerance, corners)
			}
		})
	}
}

func TestRoughPointsAreStillMet(t *testing.T) {
	for seed := range uint64(*cases) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 4))
			rough := []float64{0.1, 1, 30}[rng.IntN(3)]
			p := sampled(4+rng.IntN(30), func(x float64) r3.Vec { return polar(10+rough*rng.Float64(), 0.95*x) })
			data := fit.Data{Points: p, Closed: rng.IntN(2) == 0}
			r, _ := mustFit(t, data, fit.Options{Tolerance: 0.01, Order: 1 + rng.IntN(2)})
			if at, found := curve.Crossing(r.Curve); found {
				t.Errorf("the curve crosses itself at %v", at)
			}
		})
	}
}

func TestShapes(t *testing.T) {
	dense := func(round float64, corners ...float64) []r3.Vec {
		c, _ := curve.Polyline(round, xy(corners...)...)
		return sampled(120*c.Pieces(), func(x float64) r3.Vec { return c.At(x * c.End()) })
	}
	rounded, _ := curve.Polyline(5, xy(0, 0, 100, 0, 100, 60, 0, 60, 0, 0)...)
	for _, c := range []struct {
		name            string
		data            fit.Data
		most, corners   int
		length, percent float64
	}{
		{"two points", fit.Data{Points: xy(0, 0, 0, 0, 3, 4)}, 1, 0, 5, 0},
		{"a bare square", fit.Data{Points: xy(0, 0, 10, 0, 10, 10, 0, 10), Closed: true}, 4, 4, 40, 0},
		{"a blunt corner", fit.Data{Points: dense(0, 0, 0, 40, 0, 80, 30)}, 2, 1, 90, 0},
		{"a chamfer", fit.Data{Points: xy(0, 0, 50, 0, 53, 4, 53, 50)}, 3, 2, 101, 0},
		{"a circle of 12 points", fit.Data{Points: sampled(12, func(x float64) r3.Vec { return polar(50, x) }), Closed: true}, 5, 0, 100 * math.Pi, 0.3},
		{"sides with no points between arcs", fit.Data{Points: rounded.Flatten(0.02), Closed: true}, 10, 0, 280 + 10*math.Pi, 0.1},
		{"a drawn curve", fit.Sample(rounded, 0.005), 10, 0, 280 + 10*math.Pi, 0.1},
	} {
		for order := 1; order <= 2; order++ {
			t.Run(fmt.Sprint(c.name, order), func(t *testing.T) {
				r, corners := mustFit(t, c.data, fit.Options{Tolerance: 0.05, Order: order})
				if len(r.Segments) > c.most*order || corners != c.corners || math.Abs(r.Curve.Length()/c.length-1) > c.percent/100+1e-12 {
					t.Errorf("%d segments, %d corners, length %g; want at most %d, %d, %g", len(r.Segments), corners, r.Curve.Length(), c.most*order, c.corners, c.length)
				}
			})
		}
	}
}

func TestTracedSquareKeepsItsSides(t *testing.T) {
	for degrees := 0.0; degrees < 45; degrees += 7 {
		img, turn := image.NewAlpha(image.Rect(0, 0, 100, 100)), vec.Rotation(r3.Vec{Z: degrees})
		for i := range img.Pix {
			for k := range 25 {
				p := turn.Point(r3.Vec{X: float64(i%100) + float64(k%5)/5 - 50.3, Y: float64(i/100) + float64(k/5)/5 - 49.5})
				if max(math.Abs(p.X), math.Abs(p.Y)) < 30 {
					img.Pix[i] += 10
				}
			}
		}
		s, err := picture.Trace(t.Context(), img)
		if err != nil {
			t.Fatal(err)
		}
		r, err := fit.Curve(context.Background(), fit.Data{Points: s.Outlines[0], Closed: true, Pixel: 1}, fit.Options{})
		if err != nil || len(r.Segments) != 4 || math.Abs(r.Curve.Length()-240) > 1 {
			t.Errorf("at %g degrees: %d segments, length %g, error %v; want 4 and 240", degrees, len(r.Segments), r.Curve.Length(), err)
		}
	}
}

func TestCloseOutlinesStayApart(t *testing.T) {
	ring := func(radius float64) fit.Data {
		return fit.Data{Closed: true, Points: sampled(600, func(x float64) r3.Vec { return polar(radius+polar(3, 5*x).X, x+radius) })}
	}
	inner, outer := ring(30), ring(30)
	outer.Points = vec.Scaling(r3.Vec{X: 1.001, Y: 1.001}).Points(append(outer.Points[77:], outer.Points[1:77]...))
	results, err := fit.Curves(context.Background(), []fit.Data{inner, outer}, fit.Options{Tolerance: 0.2})
	if err != nil {
		t.Fatal(err)
	}
	if at, found := curve.Crossing(results[0].Curve, results[1].Curve); found {
		t.Errorf("the fits cross at %v", at)
	}
}

func TestRadiusStaysPositive(t *testing.T) {
	// A smooth line through these would pass the axis between the third and the fourth.
	data := fit.Data{Points: xy(20, 0, 8, 20, 0.1, 40, 0.1, 60, 8, 80, 20, 100), Radial: true}
	r, _ := mustFit(t, data, fit.Options{Tolerance: 0.05})
	if least := vec.Bounds(r.Curve.Flatten(1e-5)...).Min.X; least < 0 {
		t.Errorf("the radius falls to %g", least)
	}
}

func TestRefusals(t *testing.T) {
	line := fit.Data{Points: xy(0, 0, 100, 0)}
	rng := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		data fit.Data
		opts fit.Options
		want string
	}{
		{fit.Data{}, fit.Options{}, "at least 2 different"},
		{fit.Data{Points: xy(1, 1, 1, 1)}, fit.Options{}, "at least 2 different"},
		{fit.Data{Points: line.Points, Closed: true}, fit.Options{}, "3 if closed"},
		{fit.Data{Points: xy(1, 1, math.NaN(), 1)}, fit.Options{}, "not finite"},
		{fit.Data{Points: line.Points, Corners: []int{2}}, fit.Options{}, "not the index"},
		{line, fit.Options{Tolerance: 1e-9}, "at least 1"},
		{line, fit.Options{Tolerance: -1}, "at least 1"},
		{line, fit.Options{Order: 3}, "order 1 or 2"},
		{fit.Data{Points: sampled(50000, func(x float64) r3.Vec { return r3.Vec{X: 1e5 * x, Y: rng.Float64()} })}, fit.Options{Tolerance: 0.02}, "raise the tolerance"},
	} {
		if _, err := fit.Curve(context.Background(), c.data, c.opts); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v, want %q", err, c.want)
		}
	}
}

// FuzzCurve fits points on a small grid, which double back, repeat and line up.
func FuzzCurve(f *testing.F) {
	f.Add([]byte{0, 0, 40, 3, 80, 20, 100, 60, 100, 60, 50, 90}, true, true, uint8(9))
	f.Fuzz(func(t *testing.T, numbers []byte, closed, second bool, slack uint8) {
		data, opts := fit.Data{Closed: closed}, fit.Options{Tolerance: 0.01 + float64(slack)/20, Order: 1}
		for i := 1; i < min(len(numbers), 60); i += 2 {
			data.Points = append(data.Points, r3.Vec{X: float64(numbers[i-1]), Y: float64(numbers[i])})
		}
		if second {
			opts.Order = 2
		}
		if len(slices.Compact(slices.Clone(data.Points))) > 3 {
			mustFit(t, data, opts)
		}
	})
}
