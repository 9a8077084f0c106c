package fair

import (
	"cmp"
	"slices"
)

// guide is a search on the Problem's Estimate. Its measures are tilted to have
// Measure's slopes at the start, and shifted to have its values at the last point measured.
type guide struct {
	solver
	shift []float64 // of each measure
}

// newGuide returns nil if there is no estimate at the start.
func (s *solver) newGuide(start point) *guide {
	if s.Estimate == nil || len(s.Targets) == 0 {
		return nil
	}
	g := &guide{*s, make([]float64, len(s.Targets))}
	g.Measure, g.Valid, g.Noise, g.tolerance = s.Estimate, nil, rounding, fineTolerance
	guess := g.at(start.x)
	if guess.err != nil {
		return nil
	}
	measured, guessed := s.slopes(start), g.slopes(guess)
	g.Measure = func(x []float64) (float64, []float64, error) {
		energy, measures, err := s.Estimate(slices.Clone(x))
		if err != nil || len(measures) != len(s.Targets) {
			return energy, measures, err
		}
		measures = slices.Clone(measures)
		for k, t := range s.Targets {
			measures[k] += g.shift[k]
			for i, v := range s.Variables {
				measures[k] += t.Scale * (measured[i].misses[k] - guessed[i].misses[k]) * (x[i] - start.x[i]) / v.Scale
			}
		}
		return energy, measures, nil
	}
	return g
}

// align shifts the estimate to agree with a measured point, and returns it there.
func (g *guide) align(p point) point {
	if guess := g.at(p.x); guess.err == nil {
		for k := range g.shift {
			g.shift[k] += p.measures[k] - guess.measures[k]
		}
	}
	return g.at(p.x)
}

// approach comes nearer to the targets with one call of Measure a step.
func (s *solver) approach(p point) point {
	for round := 0; round < 20 && p.err == nil && s.miss(p) > max(1e-10, s.Noise); round++ {
		q := s.at(s.guide.project(s.guide.align(p)).x)
		if !(s.miss(q) < s.miss(p)) {
			break
		}
		p = q
	}
	return p
}

// descend is lower, on the estimate if there is one.
func (s *solver) descend(start point) (best point, stopped error) {
	if s.guide == nil {
		return s.lower(start)
	}
	best = start
	for range 3 {
		from := s.guide.project(s.guide.align(best))
		if !s.guide.meets(from) {
			return s.lower(start)
		}
		var found point
		found, stopped = s.guide.lower(from)
		if best = s.at(found.x); best.err != nil || s.miss(best) < 10*s.tolerance || stopped != nil {
			break
		}
	}
	switch best = s.project(best); {
	case best.err != nil:
		return s.retreat(start, best, true), invalidBeyond(best.err)
	case !s.meets(best):
		return s.retreat(start, best, true), cmp.Or(stopped, errUnsettled)
	case best.energy >= start.energy:
		return start, stopped
	}
	return best, stopped
}
