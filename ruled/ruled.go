// Package ruled spans surfaces between curves: straight rulings, smooth lofts
// and Coons patches.
package ruled

import (
	"errors"
	"fmt"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/carry"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
)

// maxRails bounds the rails of one surface.
const maxRails = 1000

// Options are the settings of a ruled surface.
type Options struct {
	// Smooth lofts a natural cubic spline through the rails, which is C2,
	// in place of straight rulings.
	Smooth bool
	// Align picks each rail's start and direction for the least twist.
	Align bool
}

// Surface runs through its rails in order: s is 0 on the first, 1 on the
// second, and so on. Its t is the rails' t, or the fraction of their length
// when their numbers of segments differ.
type Surface struct {
	rails  []curve.Curve // in step
	spline *spline       // nil for straight rulings
}

// New spans two or more rails, all closed or all open. The first or last may be a curve.Point.
func New(rails []curve.Curve, opts Options) (Surface, error) {
	if err := checkRails(rails); err != nil {
		return Surface{}, err
	}
	if opts.Align {
		rails = align(rails)
	}
	sf := Surface{rails: curve.Match(rails...)}
	gaps := make([]float64, len(rails)-1)
	for i := range gaps {
		gaps[i] = meanGap(sf.rails[i], sf.rails[i+1])
		if gaps[i] <= 1e-9*rails[i].Length() {
			return Surface{}, fault.At(fmt.Sprint("rails/", i+1), "rails %d and %d are in the same place; move one, for instance with translate", i+1, i+2)
		}
	}
	if opts.Smooth && len(rails) > 2 {
		sf.spline = newSpline(gaps)
	}
	return sf, nil
}

func isPoint(c curve.Curve) bool { return c.Pieces() > 0 && c.Length() == 0 }

func checkRails(rails []curve.Curve) error {
	if len(rails) < 2 || len(rails) > maxRails {
		return fault.At("rails", "a ruled surface needs from 2 to %d rails, and this has %d", maxRails, len(rails))
	}
	var errs []error
	first := -1
	state := map[bool]string{true: "closed", false: "open"}
	for i, c := range rails {
		if isPoint(c) && vec.AllFinite(c.At(0)) && (i == 0 || i == len(rails)-1) {
			continue
		}
		err := carry.CheckOutline(c, fmt.Sprint("rail ", i+1))
		if isPoint(c) {
			err = fmt.Errorf("rail %d is a point, which would pinch the surface; only the first or last rail may be one", i+1)
		}
		if err == nil && first < 0 {
			first = i
		}
		if err == nil && c.Closed() != rails[first].Closed() {
			err = fmt.Errorf("rail %d is %s but rail %d is %s; close both with closed: true, or neither",
				i+1, state[c.Closed()], first+1, state[!c.Closed()])
		}
		errs = append(errs, fault.Under(fmt.Sprint("rails/", i), err))
	}
	if err := errors.Join(errs...); err != nil || first >= 0 {
		return err
	}
	return fault.At("rails", "both rails are points, which span only a line; make one a curve")
}

// meanGap returns the mean length of the rulings between two rails in step.
func meanGap(a, b curve.Curve) float64 {
	const n = 32
	sum := 0.0
	for k := range n {
		t := a.End() * (float64(k) + 0.5) / n
		sum += vec.Dist(a.At(t), b.At(t))
	}
	return sum / n
}

// Pieces implements surface.Surface.
func (sf Surface) Pieces() (ns, nt int) {
	if len(sf.rails) == 0 {
		return 0, 0
	}
	return len(sf.rails) - 1, sf.rails[0].Pieces()
}

// Regular implements surface.Locator.
func (sf Surface) Regular(s, t float64) (u, v float64) { return s, sf.rails[0].Regular(t) }

// Pace implements surface.Pacer.
func (sf Surface) Pace(_, j int, x, y float64) (s, t curve.Pace) {
	return curve.Pace{U: x, Rate: 1, Span: 1}, sf.rails[0].Pace(j, y)
}

// End implements surface.Locator.
func (sf Surface) End() (s, t float64) { return float64(len(sf.rails) - 1), sf.rails[0].End() }

// Jet implements surface.Surface.
func (sf Surface) Jet(i, j int, s, t float64, order int) surface.Jet {
	lo, hi := i, i+1
	if sf.spline != nil {
		lo, hi = max(i-splineReach, 0), min(i+1+splineReach, len(sf.rails)-1)
	}
	var jet surface.Jet
	for k := lo; k <= hi; k++ {
		var w [3]float64 // the weight of rail k, and its derivatives by s
		switch k {
		case i:
			w = [3]float64{1 - s, -1}
		case i + 1:
			w = [3]float64{s, 1}
		}
		if sf.spline != nil {
			sf.spline.bow(&w, i, k, s)
		}
		f := sf.rails[k].PieceJet(j, t, order)
		jet.P = vec.AddScaled(jet.P, w[0], f[0])
		jet.S, jet.T = vec.AddScaled(jet.S, w[1], f[0]), vec.AddScaled(jet.T, w[0], f[1])
		if order > 1 {
			jet.SS, jet.ST = vec.AddScaled(jet.SS, w[2], f[0]), vec.AddScaled(jet.ST, w[1], f[1])
			jet.TT = vec.AddScaled(jet.TT, w[0], f[2])
		}
	}
	return jet
}
