package fit

import (
	"context"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// trace is data made ready: no point repeats, and the corners are known.
type trace struct {
	points []r3.Vec
	// given is the points before corners were sharpened, with the first again if closed.
	given   []r3.Vec
	closed  bool
	corners []int
	// strict is the share of the tolerance that holds at each point.
	strict []float64
	size   float64
	dim    int
	fitted bool // at the present strictness
}

func newTrace(d Data, opts Options) (*trace, error) {
	box := vec.Bounds(d.Points...)
	t := &trace{closed: d.Closed, size: box.Size(), dim: 3}
	if box.Min.Z == 0 && box.Max.Z == 0 {
		t.dim = 2
	}
	same := func(a, b r3.Vec) bool { return vec.Dist(a, b) <= min(1e-9*t.size, opts.Tolerance/1000) }
	kept := make([]int, len(d.Points))
	for i, p := range d.Points {
		if i == 0 || !same(p, t.points[len(t.points)-1]) {
			t.points = append(t.points, p)
		}
		kept[i] = len(t.points) - 1
	}
	n := len(t.points)
	if t.closed && n > 1 && same(t.points[0], t.points[n-1]) {
		n--
	}
	if n < 2 || t.closed && n < 3 {
		return nil, errFewPoints
	}
	t.points, t.strict = t.points[:n], slices.Repeat([]float64{1}, n)
	if t.given = slices.Clone(t.points); t.closed {
		t.given = append(t.given, t.given[0])
	}
	noise := t.noise()
	if noise > 2*opts.Tolerance && n > 3*maxSegments {
		return nil, errSegments
	}
	if d.Corners == nil {
		t.findCorners(max(min(30*noise, 12*opts.Tolerance), 3*d.Pixel), opts.Corner, d.Pixel)
	}
	for _, i := range d.Corners {
		t.corners = append(t.corners, kept[i]%n)
	}
	if !t.closed {
		t.corners = append(t.corners, 0, n-1)
	}
	slices.Sort(t.corners)
	if t.corners = slices.Compact(t.corners); len(t.corners) > maxSegments {
		return nil, errSegments
	}
	return t, nil
}

// wrap returns the index of point i, which may be counted round a closed trace.
func (t *trace) wrap(i int) int { return (i%len(t.points) + len(t.points)) % len(t.points) }

func (t *trace) at(i int) r3.Vec { return t.points[t.wrap(i)] }

// fit covers the trace with at most budget segments.
func (t *trace) fit(ctx context.Context, opts Options, budget int) (Result, error) {
	c := &cover{ctx: ctx, budget: budget, order: opts.Order, dim: t.dim}
	// An outline far smaller than the tolerance must still be an outline.
	tol := min(opts.Tolerance, t.size/20)
	var err error
	if stops := slices.Clip(t.corners); len(stops) == 0 {
		err = c.loop(t, tol)
	} else {
		if t.closed {
			stops = append(stops, stops[0]+len(t.points))
		}
		for i := 1; i < len(stops) && err == nil; i++ {
			err = c.stretch(t.samples(stops[i-1], stops[i], tol))
		}
	}
	if err != nil {
		return Result{}, err
	}
	r := Result{Segments: c.segments, Closing: c.closing, Worst: c.worst, Mean: c.sum / float64(max(c.count, 1))}
	if r.Closing != nil {
		r.Curve, err = curve.Loop(*r.Closing, r.Segments...)
	} else {
		r.Curve, err = curve.Chain(r.Segments...)
	}
	t.fitted = true
	return r, err
}
