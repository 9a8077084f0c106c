package fit

import (
	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// maxTightenings bounds how often outlines are fitted again where their fits cross.
const maxTightenings = 10

// areApart reports whether the traces are flat, and their polygons do not cross.
func areApart(traces []*trace) bool {
	chains := make([]polyline.Chain, len(traces))
	for i, t := range traces {
		if chains[i] = t.given; t.dim == 3 {
			return false
		}
	}
	_, found := polyline.Crossing(chains, 0)
	return !found
}

// crossings returns places where fitted curves cross, if any do.
func crossings(results []Result) []r3.Vec {
	curves := make([]curve.Curve, len(results))
	for i, r := range results {
		curves[i] = r.Curve
	}
	first, found := curve.Crossing(curves...)
	for i := 0; i < len(curves) && !found; i++ {
		first, found = curve.Crossing(curves[i]) // a small one is looked at more closely by itself
	}
	if !found {
		return nil
	}
	places := []r3.Vec{first}
	var chords []polyline.Segment
	for _, c := range curves {
		points := c.Flatten(1e-6 * c.Length())
		for i := 1; i < len(points); i++ {
			chords = append(chords, polyline.Segment{A: points[i-1], B: points[i]})
		}
	}
	polyline.Pairs(chords, func(i, j int) {
		if a, b := chords[i], chords[j]; a.B != b.A && a.A != b.B && len(places) < 500 {
			share, _ := a.Meet(b)
			places = append(places, vec.Lerp(a.A, a.B, share))
		}
	})
	return places
}

// pastAxis returns a place on each piece of a curve that swings below x = 0.
func pastAxis(c curve.Curve) (places []r3.Vec) {
	for i := range c.Pieces() {
		at := func(u float64) r3.Vec { return c.PieceJet(i, u, 0)[0] }
		if p := at(quad.Minimum(func(u float64) float64 { return at(u).X }, 0, 1, 32)); p.X < -1e-12*vec.Len(p) {
			places = append(places, p)
		}
	}
	return places
}

// tighten lowers the tolerance of the points within reach of some places.
func (t *trace) tighten(places []r3.Vec, reach float64) {
	near := map[int]bool{}
	box := vec.Bounds(t.points...)
	for _, p := range places {
		for i := 0; i < len(t.points) && box.Near(p, t.size/4+reach); i++ {
			a, b := t.at(i), t.at(i+1)
			if (t.closed || i < len(t.points)-1) && vec.SegmentDist(p, a, b) < reach+vec.Dist(a, b)/4 {
				near[i], near[t.wrap(i+1)] = true, true
			}
		}
	}
	for i := range near {
		t.strict[i], t.fitted = 0.4*t.strict[i], false
		// Sharpening a corner may be what made the crossing.
		t.points[i] = t.given[i]
	}
}
