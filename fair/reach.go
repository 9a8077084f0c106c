package fair

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// reach returns a point that meets the targets, or else the nearest found.
func (s *solver) reach(start point) point {
	best := s.project(start)
	// A measure may peak between the start and the target, so look past it.
	for i := 0; i < min(len(s.Variables), 6) && !s.meets(best); i++ {
		for _, end := range []float64{s.Variables[i].Min, s.Variables[i].Max} {
			x := slices.Clone(start.x)
			if x[i] = end; vec.Finite(end) && !s.meets(best) {
				if p := s.project(s.at(x)); s.miss(p) < s.miss(best)-s.tolerance || s.meets(p) {
					best = p
				}
			}
		}
	}
	if s.meets(best) {
		return best
	}
	return s.nearest(start, best)
}

// nearest comes as near as it can to the targets that the start misses, while
// it holds those that the start meets. Compromise is nearest to all at once.
func (s *solver) nearest(start, compromise point) point {
	var held []int
	near := *s
	near.Targets, near.lowers, near.guide = nil, true, nil
	for k, miss := range start.misses {
		if math.Abs(miss) <= s.tolerance {
			held, near.Targets = append(held, k), append(near.Targets, s.Targets[k])
		}
	}
	if len(held) == 0 {
		return compromise
	}
	near.Measure = func(x []float64) (miss float64, measures []float64, err error) {
		p := s.at(x)
		for _, k := range held {
			if p.err == nil {
				measures, p.misses[k] = append(measures, p.measures[k]), 0
			}
		}
		return s.miss(p), measures, p.err
	}
	best, _ := near.lower(near.at(start.x))
	return s.at(best.x)
}

// project takes Gauss-Newton steps toward the targets, each the shortest that
// would meet them, for as long as those come nearer.
func (s *solver) project(p point) point {
	if s.guide != nil {
		p = s.approach(p)
	}
	stride := 2.0 // the longest step worth trying, over the scales
	for round := 0; round < 60 && p.err == nil && s.miss(p) > max(1e-10, s.Noise); round++ {
		step, before := s.newtonStep(p), s.miss(p)
		full := floats.Norm(step, 2)
		for length := min(full, stride); length > 1e-4*min(full, 1); length /= 2 {
			x := make([]float64, len(step))
			for i, v := range s.Variables {
				x[i] = vec.Clamp(p.x[i]+length/full*step[i]*v.Scale, v.Min, v.Max)
			}
			if q := s.at(x); s.miss(q) < before {
				p, stride = q, 2*length
				break
			}
		}
		if s.miss(p) > before*(1-1e-7) {
			break
		}
	}
	return p
}

// newtonStep returns that step, over the variables' scales. A variable that it
// would push past its range is left where it is.
func (s *solver) newtonStep(p point) []float64 {
	jacobian := mat.NewDense(len(p.misses), len(p.x), nil)
	for i, slope := range s.slopes(p) {
		jacobian.SetCol(i, slope.misses)
	}
	for {
		step := leastSquares(jacobian, p.misses)
		floats.Scale(-1, step)
		blocked := false
		for i, v := range s.Variables {
			if (p.x[i] <= v.Min && step[i] < 0 || p.x[i] >= v.Max && step[i] > 0) && mat.Norm(jacobian.ColView(i), 2) > 0 {
				jacobian.SetCol(i, make([]float64, len(p.misses)))
				blocked = true
			}
		}
		if !blocked {
			return step
		}
	}
}

// leastSquares returns the shortest x that brings a x nearest to b. Targets
// often repeat each other, or no variable moves them, so a may lack rank.
func leastSquares(a mat.Matrix, b []float64) []float64 {
	_, n := a.Dims()
	x := mat.NewVecDense(n, nil)
	var svd mat.SVD
	if svd.Factorize(a, mat.SVDThin) && svd.Rank(1e-6) > 0 {
		svd.SolveVecTo(x, mat.NewVecDense(len(b), b), svd.Rank(1e-6))
	}
	return x.RawVector().Data
}
