package picture

import (
	"iter"

	"gonum.org/v1/gonum/spatial/r3"
)

// contours yields the closed lines along which the field has its level, by
// marching squares. A line is cut short at limit points.
func (f *field) contours(limit int) iter.Seq[[]r3.Vec] {
	return func(yield func([]r3.Vec) bool) {
		// Every line passes somewhere between an empty pixel and a full one to its right.
		passed := make([]bool, len(f.values))
		for i := 1; i < len(f.values); i++ {
			if f.inside(i) && !f.inside(i-1) && !passed[i] && !yield(f.follow(i, passed, limit)) {
				return
			}
		}
	}
}

// follow walks between a full pixel on its left and an empty one on its right.
func (f *field) follow(start int, passed []bool, limit int) []r3.Vec {
	var points []r3.Vec
	for in, out := start, start-1; len(points) < limit; {
		if out == in-1 {
			if passed[in] {
				break
			}
			passed[in] = true
		}
		share := (float64(f.values[in]) - f.level) / (float64(f.values[in]) - float64(f.values[out]))
		p := f.centre(in)
		points = append(points, r3.Add(p, r3.Scale(share, r3.Sub(f.centre(out), p))))
		// Ahead is a quarter turn to the left from the way that leads out.
		ahead := (out - in) * f.width
		if out-in != 1 && out-in != -1 {
			ahead = -(out - in) / f.width
		}
		left, right := in+ahead, out+ahead
		// Two full pixels that meet at a corner are joined if the middle is full.
		middle := (float64(f.values[in]) + float64(f.values[out]) + float64(f.values[left]) + float64(f.values[right])) / 4
		switch {
		case f.inside(right) && (f.inside(left) || middle > f.level):
			in = right
		case f.inside(left):
			in, out = left, right
		default:
			out = left
		}
	}
	return append(points, points[0])
}

func (f *field) centre(i int) r3.Vec {
	return r3.Vec{X: float64(i%f.width) - 0.5, Y: float64(i/f.width) - 0.5}
}
