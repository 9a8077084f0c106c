// Package fit follows points with few cubic fractional Bézier segments.
//
// It finds the corners, and covers each stretch between them from its start:
// a segment is fitted, by its control points and shape parameters, to as many
// points as it can hold, and v then cuts it back to where the next one can
// reach furthest. That is the "cut and combine" of Said Mad Zain, Misro and
// Miura (CAD Conference 2022), who do it by eye.
package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	maxPoints   = 1_000_000
	maxSegments = 10_000
)

var errSegments = fault.At("tolerance", "the fit needs more than %d segments, which is the limit; raise the tolerance above the noise in the points", maxSegments)

// Data is points in order along a curve, in 2D or 3D.
type Data struct {
	Points []r3.Vec
	// Closed leads the curve back to its first point, which need not be repeated.
	Closed bool
	// Corners, unless nil, are the indices of all the points where the curve
	// has a corner. Otherwise corners are found.
	Corners []int
	// Pixel is the size of a pixel, if the points were traced from a picture.
	// Corners that the picture blurred are then made sharp again.
	Pixel float64
	// Radial says that x is a radius, so that the curve must not swing below x = 0.
	Radial bool
}

// Options are the settings of a fit.
type Options struct {
	// Tolerance is how far any point may lie from the curve. Zero means [DefaultTolerance].
	Tolerance float64
	// Order is that of the smooth joints: 1 for F1, or 2 for F2. Zero means 1.
	Order int
	// Corner, in degrees, makes a corner of every turn that is at least so
	// sharp, and of no other. With zero, turns from 60 degrees are corners, and
	// those from 25 degrees if they stand out from their neighbours.
	Corner float64
}

// Result is a fitted curve.
type Result struct {
	Curve curve.Curve
	// Segments make the curve, and have no more digits than the tolerance
	// needs. They are for [curve.Loop] if Closing is set, else for [curve.Chain].
	Segments []curve.Segment
	Closing  *curve.Closing
	// Worst and Mean are distances from the points to the segments that follow them.
	Worst, Mean float64
}

// DefaultTolerance returns about a 2000th of the data's size, but at least half a pixel.
func DefaultTolerance(data ...Data) float64 {
	box, pixel := vec.Bounds(), 0.0
	for _, d := range data {
		for _, p := range d.Points {
			box.Add(p)
		}
		pixel = max(pixel, d.Pixel)
	}
	size := r3.Sub(box.Max, box.Min)
	tol := max(max(size.X, size.Y, size.Z)/2000, pixel/2)
	return round(tol, magnitude(tol)-1)
}

// Curve fits one curve. Every point lies within the tolerance of it, and
// between points it keeps close to a smooth line through them.
func Curve(ctx context.Context, data Data, opts Options) (Result, error) {
	results, err := Curves(ctx, []Data{data}, opts)
	if err != nil {
		return Result{}, err
	}
	return results[0], nil
}

// Curves fits the outlines of one figure. If they are flat and do not cross,
// themselves or each other, then neither do the results.
func Curves(ctx context.Context, data []Data, opts Options) ([]Result, error) {
	opts, err := opts.complete(data)
	if err != nil {
		return nil, err
	}
	traces := make([]*trace, len(data))
	for i, d := range data {
		if traces[i], err = newTrace(d, opts); err != nil {
			return nil, err
		}
	}
	results := make([]Result, len(data))
	apart := areApart(traces)
	for attempt := 0; ; attempt++ {
		budget := maxSegments
		for i, t := range traces {
			if !t.fitted {
				if results[i], err = t.fit(ctx, opts, budget); err != nil {
					return nil, err
				}
			}
			if budget -= len(results[i].Segments); budget < 0 {
				return nil, errSegments
			}
		}
		var places []r3.Vec
		if apart {
			places = crossings(results)
		}
		for i, d := range data {
			if d.Radial && vec.Bounds(d.Points...).Min.X >= 0 {
				places = append(places, pastAxis(results[i].Curve)...)
			}
		}
		switch {
		case len(places) == 0:
			return results, nil
		case attempt == maxTightenings:
			return nil, fault.At("tolerance", "the outlines run so close at %s that their fits cross; move them apart, or lower the tolerance", vec.Format2(places[0]))
		default:
			// Where outlines run side by side, a crossing only moves along, so the reach grows.
			for _, t := range traces {
				t.tighten(places, 4*opts.Tolerance*math.Pow(2.5, float64(attempt)))
			}
		}
	}
}

// complete checks the options and the data, and fills in defaults.
func (o Options) complete(data []Data) (Options, error) {
	count, box := 0, vec.Bounds()
	for _, d := range data {
		if count += len(d.Points); count > maxPoints {
			return o, fmt.Errorf("there are more than %d points, which is the limit; thin them out", maxPoints)
		}
		if !vec.AllFinite(d.Points...) || !vec.Finite(d.Pixel) {
			return o, errors.New("a point is not finite; give ordinary numbers")
		}
		if slices.ContainsFunc(d.Corners, func(i int) bool { return i < 0 || i >= len(d.Points) }) {
			return o, fmt.Errorf("a corner is not the index of one of the %d points", len(d.Points))
		}
		for _, p := range d.Points {
			box.Add(p)
		}
	}
	if size := box.Size(); count == 0 || !(size > 1e-100 && size < 1e100) {
		return o, errFewPoints
	}
	o.Order, o.Tolerance = cmp.Or(o.Order, 1), cmp.Or(o.Tolerance, DefaultTolerance(data...))
	switch least := max(1e-7*box.Size(), 1e-11*box.Reach()); {
	case !(o.Tolerance >= least) || math.IsInf(o.Tolerance, 0):
		return o, fault.At("tolerance", "the tolerance is %g; for points of this size it must be a length of at least %.2g", o.Tolerance, 1.05*least)
	case o.Order != 1 && o.Order != 2:
		return o, fault.At("join", "smooth joints have order 1 or 2, not %d", o.Order)
	case !(o.Corner >= 0 && o.Corner <= 180):
		return o, fault.At("corner", "the corner angle is %g; make it from 0 to 180 degrees", o.Corner)
	}
	return o, nil
}

var errFewPoints = errors.New("a curve needs at least 2 different points, or 3 if closed; add points")

// Sample returns points of a curve, with its corners, for fitting it anew.
// Their chords are within tol of it.
func Sample(c curve.Curve, tol float64) Data {
	d := Data{Closed: c.Closed(), Corners: []int{}}
	n, longest := c.Pieces(), c.Length()/500
	for i := range n {
		if vec.Angle(c.Tangent((i+n-1)%n, 1), c.Tangent(i, 0)) > vec.Radians(8) {
			d.Corners = append(d.Corners, len(d.Points))
		}
		at := func(u float64) r3.Vec { return c.PieceJet(i, u, 0)[0] }
		nodes := polyline.Follow(at, max(tol, 1e-8*longest))
		for k, to := range nodes[1:] {
			from := nodes[k]
			steps := math.Ceil(vec.Dist(from.P, to.P) / longest)
			for step := 0.0; step < steps; step++ {
				d.Points = append(d.Points, at(from.X+(to.X-from.X)*step/steps))
			}
		}
	}
	if n > 0 {
		d.Points = append(d.Points, c.At(c.End()))
	}
	return d
}

// magnitude returns the power of ten of x's first digit.
func magnitude(x float64) int { return int(math.Floor(math.Log10(x) + 1e-9)) }

// round returns x as a multiple of a power of ten that prints short.
func round(x float64, power int) float64 {
	if power < 0 {
		return math.Round(x*math.Pow10(-power))/math.Pow10(-power) + 0
	}
	return math.Round(x/math.Pow10(power))*math.Pow10(power) + 0
}

func roundPoint(p r3.Vec, power int) r3.Vec {
	return r3.Vec{X: round(p.X, power), Y: round(p.Y, power), Z: round(p.Z, power)}
}
