package fair

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

// lagrangian is the energy with terms that hold the targets: the augmented
// Lagrangian of Hestenes and Powell,
//
//	L = energy/unit + sum of (multiplier + stiffness/2 c) c,  c = weight miss.
type lagrangian struct {
	*solver
	unit, stiffness      float64
	weights, multipliers []float64

	last, best point
	bestZ      []float64
	wall       error // why the last point that made no shape did not
}

// newLagrangian weighs the targets alike, and starts with the multipliers that
// balance the energy's slope as well as any can.
func newLagrangian(s *solver, start point) *lagrangian {
	l := &lagrangian{solver: s, unit: cmp.Or(math.Abs(start.energy), 1), stiffness: 4, last: start}
	slopes := s.slopes(start)
	pull := make([]float64, len(slopes))
	for i := range slopes {
		pull[i] = -slopes[i].energy
	}
	l.unit = max(l.unit/100, floats.Norm(pull, 2))
	floats.Scale(1/l.unit, pull)
	if len(s.Targets) > 0 {
		normals := mat.NewDense(len(slopes), len(s.Targets), nil)
		for k := range s.Targets {
			column := make([]float64, len(slopes))
			for i := range slopes {
				column[i] = slopes[i].misses[k]
			}
			l.weights = append(l.weights, 1/max(floats.Norm(column, 2), 1e-3))
			floats.Scale(l.weights[k], column)
			normals.SetCol(k, column)
		}
		l.multipliers = leastSquares(normals, pull)
	}
	return l
}

func (l *lagrangian) of(p point) float64 {
	if p.err != nil || p.x == nil {
		return math.Inf(1)
	}
	sum := p.energy / l.unit
	for k, miss := range p.misses {
		c := l.weights[k] * miss
		sum += (l.multipliers[k] + l.stiffness/2*c) * c
	}
	return sum
}

func (l *lagrangian) value(z []float64) float64 {
	x := make([]float64, len(z))
	for i, v := range l.Variables {
		x[i], _ = v.fold(z[i])
	}
	if !slices.Equal(x, l.last.x) {
		l.last = l.at(x)
	}
	if l.wall = cmp.Or(l.last.err, l.wall); l.of(l.last) < l.of(l.best) {
		l.best, l.bestZ = l.last, slices.Clone(z)
	}
	return l.of(l.last)
}

func (l *lagrangian) gradient(dst, z []float64) {
	clear(dst)
	if l.value(z); l.last.err != nil {
		return
	}
	for i, slope := range l.slopes(l.last) {
		dst[i] = slope.energy / l.unit
		for k, miss := range l.last.misses {
			dst[i] += (l.multipliers[k] + l.stiffness*l.weights[k]*miss) * l.weights[k] * slope.misses[k]
		}
		_, rate := l.Variables[i].fold(z[i])
		dst[i] *= rate
	}
}

// lower descends from a point that meets the targets to another, and says why
// if that is no minimum.
func (s *solver) lower(start point) (best point, stopped error) {
	budget := s.evaluations.Load() + int64(s.MaxEvaluations)
	l := newLagrangian(s, start)
	z := make([]float64, len(start.x))
	for i, v := range s.Variables {
		z[i] = v.unfold(start.x[i])
	}
	spent := func() (optimize.Status, error) {
		if s.evaluations.Load() >= budget {
			return optimize.Failure, ErrEvaluations
		}
		return optimize.NotTerminated, s.ctx.Err()
	}
	drift := math.Inf(1)
	for round := range 12 {
		progress := 1e-9 // what a step must gain
		if len(s.Targets) > 0 {
			// Precision is wasted until the multipliers have settled.
			progress = max(1e-4/math.Pow(40, float64(round)), 1e-7)
		}
		l.best, l.bestZ, l.wall = point{}, z, nil
		// The search's own verdict is not needed: a slope tells more than a failed line search.
		_, _ = optimize.Minimize(optimize.Problem{Func: l.value, Grad: l.gradient, Status: spent}, z, &optimize.Settings{
			GradientThreshold: max(1e-5, s.Noise),
			Converger:         &optimize.FunctionConverge{Absolute: max(progress, s.Noise), Iterations: 3},
		}, &optimize.BFGS{})
		if z = l.bestZ; l.best.x == nil {
			return start, fmt.Errorf("no step from the start makes a shape: %w", l.wall)
		}
		if _, stopped = spent(); stopped != nil {
			break
		}
		stopped = l.whyNotLevel(z)
		before := drift
		drift = 0
		for k, miss := range l.best.misses {
			l.multipliers[k] += l.stiffness * l.weights[k] * miss
			drift = max(drift, math.Abs(l.weights[k]*miss))
		}
		if drift < max(3e-4, s.tolerance) && progress <= 1e-7 {
			break
		}
		if stopped = cmp.Or(stopped, errUnsettled); drift > max(before/4, 3e-4) {
			l.stiffness *= 5
		}
	}
	if best = s.project(s.onEnds(l.best)); !s.meets(best) {
		return s.retreat(start, best, true), cmp.Or(stopped, errUnsettled)
	}
	if best.energy >= start.energy {
		return start, stopped
	}
	return best, stopped
}

// onEnds moves the variables that have all but reached an end of their range onto it.
func (s *solver) onEnds(p point) point {
	x := slices.Clone(p.x)
	for i, v := range s.Variables {
		for _, end := range [2]float64{v.Min, v.Max} {
			if math.Abs(x[i]-end) < 1e-3*v.Scale {
				x[i] = end
			}
		}
	}
	if q := s.at(x); q.err == nil {
		return q
	}
	return p
}

var errUnsettled = errors.New("the energy and the targets did not settle together")

// whyNotLevel returns nil if the Lagrangian has no slope to speak of at z.
func (l *lagrangian) whyNotLevel(z []float64) error {
	gradient := make([]float64, len(z))
	switch l.gradient(gradient, z); {
	case floats.Norm(gradient, math.Inf(1)) <= max(3e-3, 10*math.Sqrt(l.Noise)):
		return nil
	case l.wall != nil:
		return invalidBeyond(l.wall)
	}
	return errors.New("the energy is not smooth there, and no step lowers it")
}
