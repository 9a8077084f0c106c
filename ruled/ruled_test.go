package ruled_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/ruled"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

func Example() {
	base, err := curve.Circle(12)
	if err != nil {
		log.Fatal(err)
	}
	cone, err := ruled.New([]curve.Curve{base, curve.Point(r3.Vec{Z: 30})}, ruled.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", surface.At(cone, 0.5, 0))
	// Output: {6.0 0.0 15.0}
}

func TestRandomRails(t *testing.T) {
	r := st.Seeded(1)
	for range 150 {
		var rails []curve.Curve
		z, sameEnd := 0.0, true
		for i := range 2 + r.IntN(3) {
			z += r.Between(15, 40)
			rail := r.Curve(r3.Vec{Z: z}, r3.Vec{X: 80, Z: z}, r3.Vec{X: 3, Y: 9, Z: 3})
			if r.IntN(4) == 0 {
				rail = rail.Reverse()
			}
			rails = append(rails, rail)
			sameEnd = sameEnd && rails[i].End() == rails[0].End()
		}
		opts := ruled.Options{Smooth: r.IntN(2) == 0}
		sf := st.Must(ruled.New(rails, opts))
		// Rails paired by length interpolate a table, whose slope is good to 1e-7.
		r.Surface(t, sf, 1e-6)
		at := r.Float64()
		for i, rail := range rails {
			if sameEnd {
				st.Same(t, "a rail's point", surface.At(sf, float64(i), at), rail.At(at), 1e-9)
			}
			if opts.Smooth && i > 0 && i+1 < len(rails) {
				// The knots are uneven, so the derivatives differ by one rate.
				a, b := sf.Jet(i-1, 0, 1, at, 2), sf.Jet(i, 0, 0, at, 2)
				rate := vec.Len(a.S) / vec.Len(b.S)
				st.Same(t, "a loft's slope", r3.Scale(rate, b.S), a.S, 1e-9)
				st.Same(t, "its second derivative", r3.Scale(rate*rate, b.SS), a.SS, 1e-9)
			}
		}
	}
}

func TestAlignRemovesTwist(t *testing.T) {
	square, top := st.Rectangle(20, 20), r3.Vec{Z: 30}
	circle := st.Must(curve.Circle(10))
	volume := func(a, b curve.Curve, align bool) float64 {
		sf := st.Must(ruled.New([]curve.Curve{a, b.Translate(top)}, ruled.Options{Align: align}))
		return math.Abs(st.Volume(sf, top))
	}
	// Seen from the top's centre, the base adds a cone of 4000 or 1000 pi.
	st.Close(t, "twisted squares", volume(square, square.StartAt(1), false)+4000, 8000, 1e-6)
	st.Close(t, "aligned squares", volume(square, square.StartAt(1), true)+4000, 12000, 1e-6)
	st.Close(t, "squares drawn opposite ways", volume(square, square.StartAt(3).Reverse(), true)+4000, 12000, 1e-6)
	st.Close(t, "circles", volume(circle, circle.Rotate(r3.Vec{Z: 77}).Reverse(), true), 2000*math.Pi, 1e-4)
	st.Close(t, "a square and a circle", volume(square, circle, true), volume(square, circle.Rotate(r3.Vec{Z: 225}), false), 1e-4)
}

func TestCoonsMeetsItsEdges(t *testing.T) {
	r := st.Seeded(2)
	for range 100 {
		corners := st.XY(0, 0, 80, 0, 80, 80, 0, 80)
		var edges []curve.Curve
		for i := range 3 {
			edge := r.Curve(corners[i], corners[i+1], r3.Vec{X: 3, Y: 3, Z: 9})
			edge = edge.Translate(r3.Sub(corners[i], edge.At(0)))
			corners[i+1], edges = edge.At(edge.End()), append(edges, edge)
		}
		edges = append(edges, st.Bezier([]r3.Vec{corners[3], {X: -9, Y: 30, Z: 9}, {}}))
		given := []curve.Curve{edges[0], edges[2].Reverse(), edges[3], edges[1].Reverse()}
		sf := st.Must(ruled.NewCoons(given))
		r.Surface(t, sf, 1e-6)
		s, u := sf.End()
		for i, at := range [4][2]float64{{0, 0}, {s, 0}, {s, u}, {0, u}} {
			st.Same(t, "a corner", surface.At(sf, at[0], at[1]), corners[i], 1e-9)
		}
		if edges[0].End() == edges[2].End() {
			at := r.Between(0, s)
			st.Same(t, "the first edge", surface.At(sf, at, 0), edges[0].At(at), 1e-9)
			st.Same(t, "the opposite edge", surface.At(sf, at, u), edges[2].At(s-at), 1e-9)
		}
	}
}

func TestCoonsOfThreeSides(t *testing.T) {
	line := func(c ...float64) curve.Curve { return st.Polyline(st.XY(c...)) }
	edges := []curve.Curve{line(0, 0, 4, 0), line(4, 0, 0, 3), curve.Point(r3.Vec{Y: 3}), line(0, 0, 0, 3)}
	for range edges {
		edges = append(edges[1:], edges[0])
		st.Close(t, "the cone under a triangle", math.Abs(st.Volume(st.Must(ruled.NewCoons(edges)), vec.Z)), 2, 1e-12)
	}
}

func TestBadInput(t *testing.T) {
	square, line := st.Rectangle(2, 2), st.Polyline(st.XYZ(0, 0, 5, 1, 0, 5))
	rails := func(rails ...curve.Curve) error { _, err := ruled.New(rails, ruled.Options{}); return err }
	st.Refused(t, rails(square), "rails", "has 1")
	st.Refused(t, rails(square, line), "rails/1", "rail 2 is open but rail 1 is closed")
	st.Refused(t, rails(square, square), "rails/1", "same place")
	st.Refused(t, rails(square, curve.Point(vec.Z), square), "rails/1", "pinch")
	st.Refused(t, rails(curve.Point(vec.X), curve.Point(vec.Z)), "rails", "both rails are points")
	side := func(c ...float64) curve.Curve { return st.Polyline(st.XY(c...)) }
	_, err := ruled.NewCoons([]curve.Curve{side(0, 0, 4, 0), side(4, 0, 4, 4), side(4, 4.5, 0, 4), side(0, 4, 0, 0)})
	st.Refused(t, err, "edges/1", "do not meet", "gap of 0.5")
}

func BenchmarkLoft(b *testing.B) {
	circle := st.Must(curve.Circle(10))
	rails := []curve.Curve{st.Rectangle(20, 20), circle.Translate(r3.Vec{Z: 30}), st.Rectangle(9, 9).Translate(r3.Vec{Z: 60})}
	st.Benchmark(b, st.Must(ruled.New(rails, ruled.Options{Smooth: true, Align: true})))
}

// The speed of a wave is symmetric, which can fool a table of arc length.
func TestWavyRailsPairedByLength(t *testing.T) {
	for _, waves := range []float64{2, 4, 8, 16, 24} {
		rail := st.Must(curve.Func(func(t float64) r3.Vec {
			sin, cos := vec.Sincos(360 * t)
			return r3.Scale(12+2*math.Cos(2*math.Pi*waves*t), r3.Vec{X: cos, Y: sin})
		}))
		sf := st.Must(ruled.New([]curve.Curve{rail, st.Rectangle(36, 18).Translate(r3.Vec{Z: 30})}, ruled.Options{Align: true}))
		st.Seeded(3).Surface(t, sf, 1e-6)
	}
}
