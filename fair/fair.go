// Package fair tunes a shape's parameters: it lowers an energy, or reaches
// targets such as a capacity, while ranges and other measures hold.
//
// It knows nothing of shapes. A Problem's Measure builds one from the
// parameters, with packages such as curve, surface and body. The search is
// local, and the same problem gives the same result.
package fair

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fbsurf/fbsurf/internal/vec"
)

// Variable is a parameter that may change.
type Variable struct {
	// Min and Max may be infinite. A Start outside them is moved onto them.
	Start, Min, Max float64
	// Scale is the size of a change that alters the shape markedly. Zero means
	// a quarter of the range, or if that is infinite, of the start.
	Scale float64
}

// Target is the value that a measure must have.
type Target struct {
	Value float64
	// Scale is what a miss is compared with. Zero means the value itself.
	Scale float64
}

// Problem is what to change and what to aim for. Its functions must be safe
// for concurrent use.
type Problem struct {
	Variables []Variable
	Targets   []Target
	// Measure returns the energy at x, and a measure for each target. An error
	// means that x makes no shape, and the search then keeps away from it.
	Measure func(x []float64) (energy float64, measures []float64, err error)
	// Estimate, if set, is a quick stand-in for a slow Measure: the same energy,
	// with rough measures. The search follows it, and Measure corrects it now and
	// then, so the targets hold as well but the minimum is only near.
	Estimate func(x []float64) (energy float64, measures []float64, err error)
	// Valid, if set, is a check too slow for every step. The result passes it.
	Valid func(x []float64) error
	// Noise is the relative error of Measure, if that is above rounding, as for
	// a volume taken from a mesh. Targets are met to three times that, or to 1e-6.
	Noise float64
	// MaxEvaluations bounds the calls of Measure and Estimate while the energy is lowered. Zero means 20,000.
	MaxEvaluations int
}

// Result is the best point found. X has no more digits than it needs.
type Result struct {
	X        []float64
	Energy   float64
	Measures []float64
	// Stopped is nil if the search converged, and otherwise says why it ended early.
	Stopped     error
	Evaluations int
}

var (
	// ErrUnreachable comes with the Result that is nearest to the targets.
	ErrUnreachable = errors.New("the target is out of reach")
	// ErrDiverges is the error for an energy that is not finite at the start.
	ErrDiverges = errors.New("the energy diverges")
	// ErrEvaluations is why a search stopped that used up MaxEvaluations.
	ErrEvaluations = errors.New("the limit on evaluations was reached")
)

// Reach meets the targets with a small change, and ignores the energy.
func Reach(ctx context.Context, p Problem) (Result, error) { return solve(ctx, p, false) }

// Minimize meets the targets, and lowers the energy to a local minimum while they hold.
func Minimize(ctx context.Context, p Problem) (Result, error) { return solve(ctx, p, true) }

func solve(ctx context.Context, p Problem, lower bool) (Result, error) {
	s, err := newSolver(ctx, p, lower)
	if err != nil {
		return Result{}, err
	}
	x := make([]float64, len(s.Variables))
	for i, v := range s.Variables {
		x[i] = vec.Clamp(v.Start, v.Min, v.Max)
	}
	start := s.at(x)
	if start.err != nil {
		return Result{}, start.err
	}
	s.guide = s.newGuide(start)
	best := s.reach(start)
	var stopped error
	if feasible := best; lower && s.meets(best) {
		best, stopped = s.descend(best)
		if best = s.tidy(best); s.valid(best) != nil && s.valid(feasible) == nil {
			stopped = invalidBeyond(s.valid(best))
			best = s.retreat(feasible, best, true)
		}
	} else {
		best = s.tidy(best)
	}
	invalid := s.valid(best)
	if invalid != nil && len(s.Targets) > 0 && s.valid(start) == nil {
		best, stopped, invalid = s.retreat(start, best, false), invalidBeyond(invalid), nil
	}
	if err := cmp.Or(ctx.Err(), invalid); err != nil {
		return Result{}, err
	}
	result := Result{best.x, best.energy, best.measures, stopped, int(s.evaluations.Load())}
	if !s.meets(best) {
		return result, ErrUnreachable
	}
	return result, nil
}

func invalidBeyond(err error) error {
	return fmt.Errorf("going further would make the shape invalid: %w", err)
}

// retreat returns a valid point near the end of the valid stretch from good
// toward bad. With hold, it meets the targets as both of those do.
func (s *solver) retreat(good, bad point, hold bool) point {
	for range 8 {
		x := make([]float64, len(good.x))
		for i := range x {
			x[i] = (good.x[i] + bad.x[i]) / 2
		}
		mid := s.at(x)
		if hold {
			mid = s.project(mid)
		}
		if mid = s.tidy(mid); mid.err == nil && (!hold || s.meets(mid) && mid.energy <= good.energy) && s.valid(mid) == nil {
			good = mid
		} else {
			bad = point{x: x}
		}
	}
	return good
}

// tidy rounds a point to the fewest decimals that leave it as good.
func (s *solver) tidy(p point) point {
	for digits := 3; digits <= 10 && p.err == nil; digits++ {
		x := slices.Clone(p.x)
		for i, v := range s.Variables {
			decimals := digits - int(math.Floor(math.Log10(v.Scale)))
			if math.Abs(x[i]-v.Start) < math.Pow10(-decimals)/2 {
				x[i] = v.Start
			} else {
				x[i], _ = strconv.ParseFloat(strconv.FormatFloat(x[i], 'f', max(decimals, 0), 64), 64)
			}
			x[i] = vec.Clamp(x[i]+0, v.Min, v.Max)
		}
		q := s.at(x)
		asNear := s.miss(q) <= s.miss(p)+s.tolerance/10 && (s.meets(q) || !s.meets(p))
		if asNear && (!s.lowers || q.energy <= p.energy+1e-7*math.Abs(p.energy)) {
			return q
		}
	}
	return p
}
