package ruled

// splineReach is how many rails away a spline still feels a rail. The pull at
// least halves with each rail, and falls to 0.27 for even gaps.
const splineReach = 48

// spline is the natural cubic spline through rails, with knots spaced as the
// rails are, so that uneven rails do not make it overshoot.
type spline struct {
	gaps []float64
	// bends[k][i] is the second derivative at rail i when rail k is 1 and all others 0.
	bends [][]float64
}

func newSpline(gaps []float64) *spline {
	n := len(gaps) + 1
	sp := &spline{gaps, make([][]float64, n)}
	for k := range n {
		y := make([]float64, n)
		y[k] = 1
		// h_{i-1} M_{i-1} + 2 (h_{i-1} + h_i) M_i + h_i M_{i+1} = 6 (change of slope), by elimination.
		m, upper := make([]float64, n), make([]float64, n)
		for i := 1; i < n-1; i++ {
			before, after := gaps[i-1], gaps[i]
			pivot := 2*(before+after) - before*upper[i-1]
			upper[i] = after / pivot
			m[i] = (6*((y[i+1]-y[i])/after-(y[i]-y[i-1])/before) - before*m[i-1]) / pivot
		}
		for i := n - 2; i > 0; i-- {
			m[i] -= upper[i] * m[i+1]
		}
		sp.bends[k] = m
	}
	return sp
}

// bow adds to rail k's weight how far span i departs from its chord at s.
func (sp *spline) bow(w *[3]float64, i, k int, s float64) {
	h2 := sp.gaps[i] * sp.gaps[i]
	m0, m1, r := h2*sp.bends[k][i], h2*sp.bends[k][i+1], 1-s
	w[0] += (m0*(r*r*r-r) + m1*(s*s*s-s)) / 6
	w[1] += (m1*(3*s*s-1) - m0*(3*r*r-1)) / 6
	w[2] += m0*r + m1*s
}
