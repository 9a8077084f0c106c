package fit

import "math"

// normal is the normal equations of a small least-squares problem. A fit
// solves many thousands, so they are fixed arrays and not gonum's matrices.
type normal struct {
	n      int
	matrix [maxUnknowns][maxUnknowns]float64 // the lower half
	right  [maxUnknowns]float64
}

// add adds the square of row . step + residual to what is minimised.
func (e *normal) add(row *[maxUnknowns]float64, weight, residual float64) {
	for i := range e.n {
		w := weight * row[i]
		for j := 0; j <= i; j++ {
			e.matrix[i][j] += w * row[j]
		}
		e.right[i] -= w * residual
	}
}

// solve returns the step, with the diagonal raised by a share of itself, by
// Cholesky's method. If the matrix is singular the step is NaN.
func (e *normal) solve(damping float64) []float64 {
	l, step := e.matrix, e.right
	for i := range e.n {
		l[i][i] += damping*l[i][i] + 1e-9
		for j := 0; j <= i; j++ {
			for k := range j {
				l[i][j] -= l[i][k] * l[j][k]
			}
			if j < i {
				l[i][j] /= l[j][j]
				step[i] -= l[i][j] * step[j]
			}
		}
		l[i][i] = math.Sqrt(l[i][i])
		step[i] /= l[i][i]
	}
	for i := e.n - 1; i >= 0; i-- {
		for k := i + 1; k < e.n; k++ {
			step[i] -= l[k][i] * step[k]
		}
		step[i] /= l[i][i]
	}
	return step[:e.n]
}
