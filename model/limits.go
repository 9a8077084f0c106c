package model

import (
	"fmt"
	"math"
)

// The limits of a model. Those on degree, segments and turns are package curve's.
const (
	maxFileSize = 4 << 20
	maxValues   = 250_000 // with aliases written out
	maxNesting  = 32
	maxNames    = 10_000 // params, or curves
	maxParts    = 1000
	maxCopies   = 100_000 // of one curve, and their segments
	maxSegments = 250_000 // of all curves together, copies included
	maxNumber   = 1e12
	maxFaults   = 50

	defaultTolerance = 0.01
	minTolerance     = 1e-6
)

// CheckTolerance returns an error for a tolerance, in mm, that no model can be meshed to.
func CheckTolerance(mm float64) error {
	switch {
	case !(mm > 0) || math.IsInf(mm, 0):
		return fmt.Errorf("the tolerance is %g mm, but must be a positive number; %g suits most prints", mm, defaultTolerance)
	case mm < minTolerance:
		return fmt.Errorf("the tolerance is %g mm, and the limit is %g, since mesh files hold only seven digits; %g suits most prints", mm, minTolerance, defaultTolerance)
	}
	return nil
}

// unusable says why a value cannot be used, or returns "".
func unusable(x float64) string {
	switch {
	case math.IsNaN(x):
		return "is not a number (NaN), as comes of 0/0 or the root of a negative number; give a finite value"
	case math.IsInf(x, 0):
		return "is infinite, as comes of dividing by 0; give a finite value"
	case math.Abs(x) > maxNumber:
		return fmt.Sprintf("is %g, and the limit is %g either way; give a smaller value", x, maxNumber)
	}
	return ""
}
