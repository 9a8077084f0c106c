package kappa

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// atRest is the change in any t or lambda below which a spline has settled.
const atRest = 1e-9

// settle finds the unknowns. On failure it returns the point that is furthest from rest.
func (s *spline) settle() (worst int, ok bool) {
	for _, longest := range []float64{0.8, 0.3, 0.08} {
		copy(s.control, s.points)
		for k := range s.unknowns {
			s.unknowns[k] = 0.5
		}
		for range 4 {
			if s.relax(longest) || s.polish() {
				return 0, true
			}
		}
	}
	miss := s.misses()
	floats.Mul(miss, miss)
	return floats.MaxIdx(miss) % len(s.points), false
}

// relax alternates the paper's local and global steps, and reports whether
// they came to rest. Full steps can swing for ever, so an unknown that turns
// back takes shorter ones.
func (s *spline) relax(longest float64) bool {
	type stride struct{ share, last float64 }
	n, change := len(s.points), 0.0
	strides := slices.Repeat([]stride{{share: longest}}, 2*n)
	move := func(k int, to float64) {
		d, st := to-s.unknowns[k], &strides[k]
		if st.share = min(1.05*st.share, longest); d*st.last < 0 {
			st.share = max(st.share/2, 1e-4)
		}
		s.unknowns[k] += st.share * d
		st.last, change = d, max(change, math.Abs(d))
	}
	for round := range 400 {
		change = 0
		for i := range n {
			if round > 0 && (s.closed || i < n-1) {
				move(n+i, s.balance(i))
			}
		}
		for i, p := range s.points {
			move(i, peakAt(s.joint(i-1), p, s.joint(i)))
		}
		if !s.interpolate() {
			return false
		}
		if change < atRest/100 && floats.Norm(s.misses(), 2) < atRest {
			return true
		}
	}
	return false
}

// misses returns how far each unknown is from what the control points ask of it.
func (s *spline) misses() []float64 {
	n := len(s.points)
	miss := make([]float64, 2*n)
	for i := range n {
		miss[i] = vertex(s.joint(i-1), s.control[i], s.joint(i)) - s.t[i]
		if miss[n+i] = 0.5 - s.lambda[i]; s.closed || i < n-1 {
			miss[n+i] = s.balance(i) - s.lambda[i]
		}
	}
	return miss
}

// polish runs Newton's method on the misses, for where relaxing only creeps,
// and reports whether they vanished.
func (s *spline) polish() bool {
	m := len(s.unknowns)
	at := func(x []float64) []float64 {
		for k := range x {
			s.unknowns[k] = vec.Clamp(x[k], edge, 1-edge)
		}
		s.interpolate()
		return s.misses()
	}
	miss := s.misses()
	for range 30 {
		x, size := slices.Clone(s.unknowns), floats.Norm(miss, 2)
		if !(size >= atRest) {
			return size < atRest
		}
		slopes := mat.NewDense(m, m, nil)
		for k := range m {
			probe, h := slices.Clone(x), math.Copysign(1e-8, 0.5-x[k])
			probe[k] += h
			column := at(probe)
			floats.Sub(column, miss)
			floats.Scale(-1/h, column)
			slopes.SetCol(k, column)
		}
		var step mat.VecDense
		improved := false
		if step.SolveVec(slopes, mat.NewVecDense(m, miss)) == nil {
			for share := 1.0; share > 1e-3 && !improved; share /= 2 {
				miss = at(floats.AddScaledTo(make([]float64, m), x, share, step.RawVector().Data))
				improved = floats.Norm(miss, 2) < size
			}
		}
		if !improved {
			at(x)
			break
		}
	}
	return false
}
