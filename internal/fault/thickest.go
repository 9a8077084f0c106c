package fault

import (
	"fmt"
	"math"
)

// Thickest adds a remedy to an error about a wall: the thickest wall below the
// one that failed, to two digits, that works. It tries about 2*steps walls at most.
func Thickest(err error, failed float64, steps int, works func(wall float64) bool) error {
	round := func(x float64) float64 {
		scale := math.Pow(10, 1-math.Floor(math.Log10(x)))
		return math.Floor(x*scale+1e-9) / scale
	}
	good, bad := 0.0, failed
	for try := 0; good == 0 && try < steps; try++ {
		if w := round(bad / float64(2+try)); works(w) {
			good = w
		} else {
			bad = w
		}
	}
	if good == 0 {
		return At("wall", "%w; a wall of %.2g mm fails too, so ease the shape there, or remove wall", bare(err), bad)
	}
	for range steps {
		if w := round((good + bad) / 2); w <= good {
			break
		} else if works(w) {
			good = w
		} else {
			bad = w
		}
	}
	return At("wall", "%w; the thickest wall that works is about %s mm", bare(err), fmt.Sprintf("%.4g", good))
}

// bare returns the first error in err, without its path.
func bare(err error) error { return Split(err)[0].Err }

// About reports whether the first error in err is about the input at path.
func About(err error, path string) bool { return err != nil && Split(err)[0].Path == path }
