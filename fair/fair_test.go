package fair_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"sync/atomic"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/fair"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/revolve"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// The fairest torus has R/r = sqrt 2, as Willmore conjectured.
func Example() {
	result, err := fair.Minimize(context.Background(), fair.Problem{
		Variables: []fair.Variable{{Start: 3, Min: 1.1, Max: 5}},
		Measure: func(x []float64) (float64, []float64, error) {
			section, err := curve.Circle(1)
			if err != nil {
				return 0, nil, err
			}
			torus, err := revolve.New(section.Translate(r3.Vec{X: x[0]}), revolve.Options{})
			if err != nil {
				return 0, nil, err
			}
			return surface.Measure(torus).Willmore.Value, nil, nil
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("R = %.3f, energy %.4f\n", result.X[0], result.Energy)
	// Output: R = 1.414, energy 19.7392
}

var (
	ctx = context.Background()
	inf = math.Inf(1)
)

// can is a closed cylinder of radius x[0] and height x[1], with its area for energy.
func can(volume float64) fair.Problem {
	return fair.Problem{
		Variables: []fair.Variable{{Start: 2, Min: 0.1, Max: 20}, {Start: 3, Min: 0.1, Max: 40}},
		Targets:   []fair.Target{{Value: volume}},
		Measure: func(x []float64) (float64, []float64, error) {
			return 2 * math.Pi * x[0] * (x[0] + x[1]), []float64{math.Pi * x[0] * x[0] * x[1]}, nil
		},
	}
}

func found(t *testing.T, r fair.Result, err error, want ...float64) {
	t.Helper()
	if err != nil || r.Stopped != nil {
		t.Fatalf("error %v, stopped by %v", err, r.Stopped)
	}
	for i := range want {
		st.Close(t, fmt.Sprint("variable ", i), r.X[i], want[i], 2e-3)
	}
}

func TestLeastAreaForAVolume(t *testing.T) {
	p := can(250 * math.Pi)
	r, err := fair.Minimize(ctx, p)
	found(t, r, err, 5, 10)
	st.Close(t, "the volume", r.Measures[0], 250*math.Pi, 1e-3)

	p.Variables[0].Max = 4
	r, err = fair.Minimize(ctx, p)
	found(t, r, err, 4, 250.0/16)
}

// The estimate leaves out a wall of 0.1. With it, the inside of the best can is still as high as it is wide.
func TestAnEstimateSparesMeasure(t *testing.T) {
	p := can(250 * math.Pi)
	var calls atomic.Int32
	p.Estimate, p.Noise = p.Measure, 1e-5
	p.Variables[0].Start, p.Variables[1].Start = 4, 15
	p.Measure = func(x []float64) (float64, []float64, error) {
		calls.Add(1)
		return 2 * math.Pi * x[0] * (x[0] + x[1]), []float64{math.Pi * (x[0] - 0.1) * (x[0] - 0.1) * (x[1] - 0.2)}, nil
	}
	r := st.Must(fair.Minimize(ctx, p))
	st.Close(t, "the volume's share of its target", r.Measures[0]/(250*math.Pi), 1, 3e-5)
	st.Close(t, "the area's share of the least", r.Energy/(6*math.Pi*5.1*5.1), 1, 1e-4)
	if r.Stopped != nil || calls.Load() > 20 {
		t.Errorf("stopped by %v, after %d calls of Measure", r.Stopped, calls.Load())
	}
}

func TestRangesHoldAndReleaseAVariable(t *testing.T) {
	r, err := fair.Minimize(ctx, fair.Problem{
		Variables: []fair.Variable{{Start: 0, Min: 0, Max: inf}, {Start: 9, Min: -inf, Max: 2}, {Start: 0.5, Min: 0, Max: 1}, {Min: -inf, Max: inf}},
		Measure: func(x []float64) (float64, []float64, error) {
			if x[0] < 0 || x[1] > 2 || x[2] < 0 || x[2] > 1 {
				t.Errorf("measured outside the ranges, at %v", x)
			}
			return 1 + math.Pow(x[0]-3, 2) + math.Pow(x[1]-5, 2) + x[2] + 10*math.Pow(x[3]-x[0], 2), nil, nil
		},
	})
	found(t, r, err, 3, 2, 0, 3)
}

func TestUnreachableTargetsGiveTheNearest(t *testing.T) {
	p := can(1e6)
	r, err := fair.Reach(ctx, p)
	if !errors.Is(err, fair.ErrUnreachable) {
		t.Fatal(err)
	}
	st.Close(t, "the largest volume", r.Measures[0], 16000*math.Pi, 1e-6)

	// A measure that is already met is held, and not traded away.
	volume := p.Measure
	p.Targets = append(p.Targets, fair.Target{Value: 3})
	p.Measure = func(x []float64) (float64, []float64, error) {
		e, m, err := volume(x)
		return e, append(m, x[1]), err
	}
	r, _ = fair.Reach(ctx, p)
	found(t, r, nil, 20, 3)
}

func TestReachLooksPastAPeak(t *testing.T) {
	r, err := fair.Reach(ctx, fair.Problem{
		Variables: []fair.Variable{{Start: -0.5, Min: -2, Max: 3}},
		Targets:   []fair.Target{{Value: 8.125}},
		Measure:   func(x []float64) (float64, []float64, error) { return 0, []float64{x[0] * (x[0]*x[0] - 3)}, nil },
	})
	found(t, r, err, 2.5)
}

func TestStoppingEarlyIsTold(t *testing.T) {
	thin := errors.New("too thin")
	check := func(x []float64) error {
		if x[0] < 1 {
			return thin
		}
		return nil
	}
	slide := func(x []float64) (float64, []float64, error) { return x[0], nil, nil }
	walled := func(x []float64) (float64, []float64, error) { return x[0], nil, check(x) }
	x := []fair.Variable{{Start: 4, Min: 0, Max: 5}}
	for _, p := range []fair.Problem{{Variables: x, Measure: walled}, {Variables: x, Measure: slide, Valid: check}} {
		r := st.Must(fair.Minimize(ctx, p))
		if !errors.Is(r.Stopped, thin) || r.X[0] < 1 || r.X[0] > 1.05 {
			t.Errorf("stopped at %v by %v", r.X, r.Stopped)
		}
	}
	p := can(250 * math.Pi)
	p.MaxEvaluations = 6
	r := st.Must(fair.Minimize(ctx, p))
	if !errors.Is(r.Stopped, fair.ErrEvaluations) {
		t.Errorf("stopped by %v", r.Stopped)
	}
	st.Close(t, "the volume after an early stop", r.Measures[0], 250*math.Pi, 1e-3)
}

func TestRefusals(t *testing.T) {
	p := can(1)
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := fair.Minimize(cancelled, p); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gives %v", err)
	}
	p.Measure = func([]float64) (float64, []float64, error) { return inf, []float64{1}, nil }
	if _, err := fair.Minimize(ctx, p); !errors.Is(err, fair.ErrDiverges) {
		t.Errorf("an infinite energy gives %v", err)
	}
	p.Variables[1].Max = 0
	_, err := fair.Reach(ctx, p)
	st.Refused(t, err, "", "variable 2")
}
