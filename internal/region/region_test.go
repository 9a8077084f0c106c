package region

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

var drawings = flag.Int("drawings", 120, "how many random drawings to resolve")

const tol = 0.01

func polygon(xy ...float64) bez.Path {
	var p bez.Path
	for i := 2; i < len(xy); i += 2 {
		p = append(p, bez.Curve{{X: xy[i-2], Y: xy[i-1]}, {X: xy[i], Y: xy[i+1]}})
	}
	return p.Close()
}

func box(x, y, w, h float64) bez.Path { return polygon(x, y, x+w, y, x+w, y+h, x, y+h) }

func circle(x, y, r float64) bez.Path {
	p := bez.Arc(0, 2*math.Pi).Map(vec.Affine{X: r3.Vec{X: r}, Y: r3.Vec{Y: r}, Origin: r3.Vec{X: x, Y: y}})
	p[3][9] = p.Start()
	return p
}

func each(paths ...bez.Path) (shapes []*Shape) {
	for _, p := range paths {
		shapes = append(shapes, &Shape{Loops: []bez.Path{p}})
	}
	return shapes
}

func evenOdd(paths ...bez.Path) []*Shape { return []*Shape{{Loops: paths, EvenOdd: true}} }

func TestKnownRegions(t *testing.T) {
	lens := 200*math.Acos(0.5) - 5*math.Sqrt(300)
	const exact, parted = 1e-4, 60 * tol / 2
	for _, c := range []struct {
		name          string
		shapes        []*Shape
		loops, pieces int
		area, slack   float64
	}{
		{"overlapping circles", each(circle(0, 0, 10), circle(10, 0, 10)), 1, 8, 200*math.Pi - lens, exact},
		{"a circle twice", each(circle(0, 0, 10), circle(0, 0, 10).Reverse()), 1, 4, 100 * math.Pi, exact},
		{"a circle 5,000 times", slices.Repeat(each(circle(0, 0, 10)), 5000), 1, 4, 100 * math.Pi, exact},
		{"squares side by side", each(box(0, 0, 10, 10), box(10, 0, 10, 10)), 1, 4, 200, exact},
		{"a hairline crack", each(box(0, 0, 10, 10), box(10.0005, 0, 9.9995, 10)), 1, 4, 200, exact},
		{"a stadium", each(circle(0, 0, 5), box(0, -5, 20, 10), circle(20, 0, 5)), 1, 6, 200 + 25*math.Pi, exact},
		{"squares corner to corner", each(box(0, 0, 10, 10), box(10, 10, 10, 10)), 2, 8, 200, parted},
		{"a tip on a side", each(box(0, 0, 10, 10), polygon(10, 5, 20, 0, 20, 10)), 2, 7, 150, parted},
		{"a bow tie", each(polygon(0, 0, 10, 10, 10, 0, 0, 10)), 2, 6, 50, parted},
		{"tangent circles", each(circle(0, 0, 5), circle(10, 0, 5)), 2, 8, 50 * math.Pi, parted},
		{"tangent circles aslant", each(circle(0, 0, 6), circle(6, 8, 4)), 2, 9, 52 * math.Pi, parted},
		{"a hole that touches the rim", evenOdd(circle(0, 0, 10), circle(3, 4, 5)), 2, 9, 75 * math.Pi, parted},
		{"an inscribed hole", evenOdd(box(0, 0, 10, 10), circle(5, 5, 5)), 2, 8, 100 - 25*math.Pi, parted},
		{"a clip", []*Shape{{Loops: []bez.Path{circle(0, 0, 10)}, Clips: [][]*Shape{each(circle(10, 0, 10))}}}, 1, 4, lens, exact},
		{"no area", each(polygon(0, 0, 10, 10)), 0, 0, 0, 0},
	} {
		loops, err := Resolve(context.Background(), c.shapes, tol)
		area, pieces := 0.0, 0
		for _, loop := range loops {
			area, pieces = area+vec.Area(loop.Flatten(1e-7)).Z, pieces+len(loop)
		}
		if err != nil || len(loops) != c.loops || pieces != c.pieces || math.Abs(area-c.area) > c.slack {
			t.Errorf("%s: %d loops, %d pieces, area %.6f, error %v; want %d, %d, %.6f", c.name, len(loops), pieces, area, err, c.loops, c.pieces, c.area)
		}
	}
}

// probe returns the winding number of polygons round p, and their distance from it.
func probe(polygons [][]r3.Vec, p r3.Vec) (winding int, dist float64) {
	dist = math.Inf(1)
	for _, points := range polygons {
		for i := 1; i < len(points); i++ {
			a, b := points[i-1], points[i]
			dist = min(dist, vec.SegmentDist(p, a, b))
			if side := vec.Normal(a, b, p).Z; a.Y <= p.Y && b.Y > p.Y && side > 0 {
				winding++
			} else if a.Y > p.Y && b.Y <= p.Y && side < 0 {
				winding--
			}
		}
	}
	return winding, dist
}

func polygons(paths []bez.Path) (all [][]r3.Vec) {
	for _, p := range paths {
		all = append(all, p.Flatten(tol/10))
	}
	return all
}

// randomShapes draws on a coarse grid, with and without jitter about the size
// of the snap, so that shared edges, tangents and near misses are common.
func randomShapes(rng *rand.Rand) (shapes []*Shape) {
	jitter := []float64{0, 0, 3e-4, 2e-3, 1e-2}[rng.IntN(5)]
	n := func() float64 { return float64(1+rng.IntN(6))*4 + jitter*rng.NormFloat64() }
	p := func() r3.Vec { return r3.Vec{X: n(), Y: n()} }
	var last bez.Path
	for range 1 + rng.IntN(5) {
		s := &Shape{EvenOdd: rng.IntN(2) == 0}
		for range 1 + rng.IntN(2) {
			switch kind := rng.IntN(5); {
			case kind == 0:
				last = box(n(), n(), n(), n())
			case kind == 1:
				last = circle(n(), n(), n()/2)
			case kind == 2:
				last = polygon(n(), n(), n(), n(), n(), n(), n(), n(), n(), n())
			case kind == 3 && last != nil:
				last = last.Map(vec.Rotation(r3.Vec{Z: 3 * jitter * rng.NormFloat64()}))
			default:
				a, b := p(), p()
				last = bez.Path{{a, p(), p(), b}, {b, p(), p(), a}}
			}
			s.Loops = append(s.Loops, last)
		}
		shapes = append(shapes, s)
	}
	return shapes
}

func TestRandomDrawingsKeepTheirFill(t *testing.T) {
	for seed := range uint64(*drawings) {
		rng := rand.New(rand.NewPCG(seed, 1))
		shapes := randomShapes(rng)
		loops, err := Resolve(context.Background(), shapes, tol)
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		result := polygons(loops)
		var drawn [][][]r3.Vec
		for _, s := range shapes {
			drawn = append(drawn, polygons(s.Loops))
		}
		for range 100 {
			// Probe beside the curves, where a mistake would show.
			s := shapes[rng.IntN(len(shapes))].Loops[0]
			p := r3.Add(s[rng.IntN(len(s))].At(rng.Float64()), r3.Vec{X: 3 * tol * rng.NormFloat64(), Y: 3 * tol * rng.NormFloat64()})
			want, clear := 0, true
			for i, s := range shapes {
				w, dist := probe(drawn[i], p)
				if clear = clear && dist > tol; w != 0 && !(s.EvenOdd && w%2 == 0) {
					want = 1
				}
			}
			if got, _ := probe(result, p); clear && got != want {
				t.Errorf("seed %d: winding %d at %v, want %d", seed, got, p, want)
				break
			}
		}
	}
}

func TestStitch(t *testing.T) {
	line := func(x0, y0, x1, y1 float64) bez.Path { return bez.Path{{{X: x0, Y: y0}, {X: x1, Y: y1}}} }
	closed, open := Stitch([]bez.Path{
		line(0, 0, 10, 0), line(10, 10, 10.001, 0), line(0, 10, 0, 0), line(10, 10, 0, 10),
		line(10, 0, 0, 0), line(0, 0, 0, 4), line(0, 4, 0, 10), // drawn again, whole and in parts
		line(10, 10, 20, 20), line(30, 20, 20, 20), // a leader
		circle(5, 5, 2), circle(5, 5, 2).Reverse(),
	}, tol)
	if len(closed) != 2 || len(open) != 1 || len(open[0]) != 2 {
		t.Fatalf("%d closed and %d open paths, want 2 and 1", len(closed), len(open))
	}
	if area := math.Abs(vec.Area(closed[1].Flatten(tol)).Z); math.Abs(area-100) > 1e-9 {
		t.Errorf("the square has area %g", area)
	}
}

func TestASampleTellsATangleFromALargeDrawing(t *testing.T) {
	for side, want := range map[float64]error{100: errIntricate, 2000: nil} {
		rng := rand.New(rand.NewPCG(1, 1))
		var shapes []*Shape
		for range 2500 {
			shapes = append(shapes, each(circle(side*rng.Float64(), side*rng.Float64(), 20))...)
		}
		// Flattening compares no pairs but those of the sample.
		if err := newGraph(shapes, 0.1).flatten(); err != want {
			t.Errorf("circles in a square of %g: got %v, want %v", side, err, want)
		}
	}
}
