package step

import (
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// The grid on which folds are looked for: across them, and along them.
const foldSamples, foldLines = 1024, 32

// splitFolds cuts an offset down the middle of each band in which it runs
// backward. The two sheets that cross there are then different faces.
func (s *splitter) splitFolds(f int) {
	depths := [2][]int{foldDepths(s.Faces[f], 0), foldDepths(s.Faces[f], 1)}
	flat := func(axis int) int {
		return len(slices.DeleteFunc(slices.Clone(depths[axis]), func(d int) bool { return d > 0 }))
	}
	axis := 0
	if flat(1) > flat(0) {
		axis = 1
	}
	depth, top := depths[axis], 1.0 // top is where the face ends by now
	for end := len(depth); end > 0; end-- {
		start := end
		for start > 0 && depth[start-1] > 0 {
			start--
		}
		if band := depth[start:end]; len(band) > 0 && start > 0 && end < len(depth) {
			// A fold that dies out does so on the line that is folded longest.
			deepest := slices.Max(band)
			first := slices.Index(band, deepest)
			last := first
			for last < len(band) && band[last] == deepest {
				last++
			}
			middle, leeway := float64(2*start+first+last)/2/foldSamples, float64(last-first)/2/foldSamples
			top *= s.splitFace(f, axis, middle/top, leeway/top)
		}
		end = max(start, 1)
	}
}

// foldDepths counts, at each step along an axis, the lines on which a face runs backward.
func foldDepths(f brep.Face, axis int) []int {
	const h = 1e-4
	at := func(x, y float64) (p, n r3.Vec) {
		if axis == 1 {
			x, y = y, x
		}
		return f.At(x, y)
	}
	depths := make([]int, foldSamples)
	for line := range foldLines + 1 {
		y := (1 - h) * float64(line) / foldLines
		last, _ := at(0, y)
		for i := range depths {
			x := float64(i+1) / foldSamples
			p, n := at(x, y)
			beside, _ := at(x, y+h)
			if turn := r3.Dot(vec.Normal(last, p, beside), n); turn != 0 && (turn < 0) != (f.Flip != (axis == 1)) {
				depths[i]++
			}
			last = p
		}
	}
	return depths
}

// unfolded returns a test for where a face does not run backward.
func unfolded(f brep.Face) func(uv r2.Vec) bool {
	return func(uv r2.Vec) bool {
		const h = 1e-5
		u, v := vec.Clamp(uv.X, h, 1-2*h), vec.Clamp(uv.Y, h, 1-2*h)
		p, n := f.At(u, v)
		return r3.Dot(vec.Normal(p, position(f)(u+h, v), position(f)(u, v+h)), n) < 0 == f.Flip
	}
}
