package spline

import (
	"math"
	"testing"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

var goal = Goal{Aim: 1e-6, Noise: 1e-11}

func TestPolynomialsComeBackAtTheirDegree(t *testing.T) {
	for degree := 1; degree <= 16; degree++ {
		// The control points of x^n are all 0 but the last.
		c := FitCurve(func(x float64) r3.Vec { return r3.Vec{X: x, Y: 100 * math.Pow(x, float64(degree))} }, goal)
		if c.Degree != degree || c.Len() != degree+1 || c.Weights != nil {
			t.Fatalf("degree %d came back as %d with %d points", degree, c.Degree, c.Len())
		}
		for i, p := range c.Points {
			if want := (r3.Vec{X: float64(i) / float64(degree), Y: 100 * float64(i/degree)}); vec.Dist(p, want) > 1e-8 {
				t.Errorf("degree %d: point %d is %v, want %v", degree, i, p, want)
			}
		}
	}
}

func TestEllipsoidIsExact(t *testing.T) {
	s := FitSurface(func(u, v float64) r3.Vec {
		sin, cos := math.Sincos(math.Pi * v)
		return r3.Vec{X: 3 * sin * math.Cos(5*u), Y: 2 * sin * math.Sin(5*u), Z: cos}
	}, goal)
	if s.U.Len() != 9 || s.V.Len() != 5 {
		t.Fatalf("%d by %d points", s.U.Len(), s.V.Len())
	}
	for i := range 100 {
		p := s.At(float64(i)/99, math.Mod(float64(i)*0.618, 1))
		if off := p.X*p.X/9 + p.Y*p.Y/4 + p.Z*p.Z - 1; math.Abs(off) > 1e-12 {
			t.Fatalf("%v is off by %v", p, off)
		}
	}
}

func TestOtherShapesComeWithinTheAim(t *testing.T) {
	for name, f := range map[string]func(u, v float64) float64{
		"waves":  func(u, v float64) float64 { return math.Sin(64*math.Pi*u) * math.Cos(9*u*v) },
		"a root": func(u, v float64) float64 { return math.Pow(u, 1.2) * (1 + v*v) },
		"a kink": func(u, v float64) float64 { return math.Abs(v-0.3) + u },
		"a bump": func(u, v float64) float64 { return math.Exp(-300 * ((u-0.25)*(u-0.25) + (v-0.7)*(v-0.7))) },
	} {
		s := FitSurface(func(u, v float64) r3.Vec { return r3.Vec{X: u, Y: v, Z: f(u, v)} }, goal)
		worst := 0.0
		for i := range 20_000 {
			p := s.At(float64(i)/19_999, math.Mod(float64(i)*0.618034, 1))
			worst = max(worst, math.Abs(p.Z-f(max(p.X, 0), p.Y)))
		}
		// The fit sees samples only, so it may miss by a little more between them.
		if !(worst < 2*goal.Aim) || s.Error > goal.Aim {
			t.Errorf("%s: off by %v, and it says %v", name, worst, s.Error)
		}
	}
}

func TestATearShowsInTheError(t *testing.T) {
	if c := FitCurve(func(x float64) r3.Vec { return r3.Vec{X: x, Y: math.Floor(x + 0.7)} }, goal); c.Error < 0.01 {
		t.Errorf("the error is %v", c.Error)
	}
}
