package fair

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/floats"
)

// solver is a checked Problem with its defaults filled in.
type solver struct {
	Problem
	ctx         context.Context
	lowers      bool    // whether the energy counts
	tolerance   float64 // of a target, over its scale
	evaluations *atomic.Int64
	verdicts    map[string]error // of Valid, by the point
	guide       *guide           // nil with no Estimate
}

// The least noise of a measure, and the least tolerance of a target.
const rounding, fineTolerance = 1e-12, 1e-6

func newSolver(ctx context.Context, p Problem, lowers bool) (*solver, error) {
	if len(p.Variables) == 0 || p.Measure == nil {
		return nil, errors.New("the problem needs at least one variable, and a Measure")
	}
	p.Variables, p.Targets = slices.Clone(p.Variables), slices.Clone(p.Targets)
	for i := range p.Variables {
		v := &p.Variables[i]
		if !(v.Min < v.Max) || !vec.Finite(v.Start, v.Scale) || v.Scale < 0 {
			return nil, fmt.Errorf("variable %d is %+v; give it a finite start and scale, and a Min below its Max", i+1, *v)
		}
		if v.Scale = cmp.Or(v.Scale, (v.Max-v.Min)/4); math.IsInf(v.Scale, 0) {
			v.Scale = cmp.Or(math.Abs(v.Start)/4, 1)
		}
	}
	for i := range p.Targets {
		t := &p.Targets[i]
		if t.Scale = cmp.Or(math.Abs(t.Scale), math.Abs(t.Value), 1); !vec.Finite(t.Value, t.Scale) {
			return nil, fmt.Errorf("target %d is %+v; give it a finite value and scale", i+1, *t)
		}
	}
	p.Noise, p.MaxEvaluations = max(p.Noise, rounding), cmp.Or(p.MaxEvaluations, 20_000)
	return &solver{p, ctx, lowers, max(fineTolerance, 3*p.Noise), new(atomic.Int64), map[string]error{}, nil}, nil
}

// point is what Measure found at x.
type point struct {
	x        []float64
	energy   float64
	measures []float64
	misses   []float64 // of the targets, over their scales
	err      error
}

func (s *solver) at(x []float64) point {
	p := point{x: x, err: s.ctx.Err()}
	if p.err != nil {
		return p
	}
	s.evaluations.Add(1)
	switch p.energy, p.measures, p.err = s.Measure(slices.Clone(x)); {
	case p.err != nil:
	case len(p.measures) != len(s.Targets) || !vec.Finite(p.measures...):
		p.err = fmt.Errorf("the measures are %v, but there must be a finite one for each of %d targets", p.measures, len(s.Targets))
	case s.lowers && !vec.Finite(p.energy):
		p.err = ErrDiverges
	default:
		for k, t := range s.Targets {
			p.misses = append(p.misses, (p.measures[k]-t.Value)/t.Scale)
		}
	}
	return p
}

// miss returns how far a point is from all targets.
func (s *solver) miss(p point) float64 {
	if p.err != nil {
		return math.Inf(1)
	}
	return floats.Norm(p.misses, 2)
}

func (s *solver) meets(p point) bool { return s.miss(p) <= s.tolerance }

func (s *solver) valid(p point) error {
	if p.err != nil || s.Valid == nil {
		return p.err
	}
	key := fmt.Sprint(p.x)
	if _, known := s.verdicts[key]; !known {
		s.verdicts[key] = s.Valid(slices.Clone(p.x))
	}
	return s.verdicts[key]
}

// slope is the derivatives by one variable, over its scale.
type slope struct {
	energy float64
	misses []float64
}

// slopes takes a difference for each variable, on whichever side makes a shape.
func (s *solver) slopes(p point) []slope {
	all := make([]slope, len(p.x))
	parallel.Each(len(all), func(i int) {
		v := s.Variables[i]
		all[i].misses = make([]float64, len(p.misses))
		for _, step := range []float64{math.Sqrt(s.Noise), -math.Sqrt(s.Noise)} {
			x := slices.Clone(p.x)
			if x[i] += step * v.Scale; x[i] < v.Min || x[i] > v.Max {
				continue
			}
			if q := s.at(x); q.err == nil {
				all[i].energy = (q.energy - p.energy) / step
				floats.Scale(1/step, floats.SubTo(all[i].misses, q.misses, p.misses))
				return
			}
		}
	})
	return all
}
