package cdt

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/internal/exact"
	"gonum.org/v1/gonum/spatial/r2"
)

type region struct {
	points          []r2.Vec
	boundary, inner [][2]int32
}

func (r region) loop(xy ...float64) region {
	first, n := int32(len(r.points)), int32(len(xy)/2)
	for i := range n {
		r.points = append(r.points, r2.Vec{X: xy[2*i], Y: xy[2*i+1]})
		r.boundary = append(r.boundary, [2]int32{first + i, first + (i+1)%n})
	}
	return r
}

func (r region) square(lo, hi float64) region { return r.loop(lo, lo, hi, lo, hi, hi, lo, hi) }

func (r region) with(x, y float64) region {
	r.points = append(r.points, r2.Vec{X: x, Y: y})
	return r
}

func (r region) edge(a, b int32) region {
	r.inner = append(r.inner, [2]int32{a, b})
	return r
}

func (r region) curve(n int, f func(u float64) (x, y float64)) region {
	var xy []float64
	for i := range n {
		x, y := f(float64(i) / float64(n))
		xy = append(xy, x, y)
	}
	return r.loop(xy...)
}

func ellipse(a, b float64) func(float64) (x, y float64) {
	return func(u float64) (x, y float64) { return a * math.Cos(2*math.Pi*u), b * math.Sin(2*math.Pi*u) }
}

// check verifies that the triangles are positive, that their unpaired edges
// are the boundary, and that free edges are Delaunay. It returns their area.
func check(t *testing.T, r region, triangles [][3]int32) (area float64) {
	t.Helper()
	apex := map[[2]int32]int32{}
	for _, f := range triangles {
		a, b, c := r.points[f[0]], r.points[f[1]], r.points[f[2]]
		if exact.Orient2(a, b, c) <= 0 {
			t.Fatalf("triangle %v is not counter-clockwise", f)
		}
		area += r2.Cross(r2.Sub(b, a), r2.Sub(c, a)) / 2
		for i := range 3 {
			e := [2]int32{f[i], f[(i+1)%3]}
			if _, twice := apex[e]; twice {
				t.Fatalf("edge %v is used twice", e)
			}
			apex[e] = f[(i+2)%3]
		}
	}
	for i, e := range slices.Concat(r.boundary, r.inner) {
		back := [2]int32{e[1], e[0]}
		_, left := apex[e]
		_, right := apex[back]
		if i < len(r.boundary) && left == right || i >= len(r.boundary) && !(left && right) {
			t.Fatalf("edge %v has triangles left %v and right %v", e, left, right)
		}
		delete(apex, e)
		delete(apex, back)
	}
	for e, c := range apex {
		d, ok := apex[[2]int32{e[1], e[0]}]
		if !ok {
			t.Fatalf("edge %v is open", e)
		}
		angle := func(p int32) float64 {
			u, v := r2.Sub(r.points[e[0]], r.points[p]), r2.Sub(r.points[e[1]], r.points[p])
			return math.Atan2(math.Abs(r2.Cross(u, v)), r2.Dot(u, v))
		}
		if angle(c)+angle(d) > math.Pi+1e-9 {
			t.Fatalf("edge %v is not Delaunay", e)
		}
	}
	return area
}

func TestRegions(t *testing.T) {
	var r region
	for name, c := range map[string]struct {
		region
		area  float64
		count int
	}{
		"nothing":         {r, 0, 0},
		"clockwise":       {r.loop(0, 0, 0, 1, 1, 0), 0.5, 1},
		"concave":         {r.loop(0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2), 3, 4},
		"collinear":       {r.loop(0, 0, 1, 0, 2, 0, 3, 0, 3, 1, 3, 2), 3, 4},
		"hole and island": {r.square(0, 5).square(1, 4).square(2, 3), 17, 10},
		"loose points":    {r.square(0, 2).with(1, 1).with(5, 5), 4, 4},
		"inner edge":      {r.loop(0, 0, 5, -1, 10, 0, 5, 1).edge(0, 2), 10, 2},
		"far away":        {r.square(1e9, 1e9+1), 1, 2},
	} {
		t.Run(name, func(t *testing.T) {
			got, err := FillWith(c.points, c.boundary, c.inner)
			if err != nil {
				t.Fatal(err)
			}
			if area := check(t, c.region, got); area != c.area || len(got) != c.count {
				t.Errorf("%d triangles of area %v, want %d of %v", len(got), area, c.count, c.area)
			}
		})
	}
}

func TestBadInput(t *testing.T) {
	var r region
	open := r.square(0, 1)
	open.boundary = open.boundary[1:]
	for want, c := range map[string]region{
		"two points lie at (1, 1)": r.square(0, 1).with(1, 1),
		"crosses":                  r.loop(0, 0, 1, 1, 1, 0, 0, 1),
		"(1, 0) lies on the edge":  r.square(0, 2).with(1, 0),
		"out of range":             r.square(0, 1).with(math.NaN(), 0),
		"there are 4 points":       r.square(0, 1).edge(0, 4),
		"to itself":                r.square(0, 1).edge(2, 2),
		"is open":                  open,
	} {
		if _, err := FillWith(c.points, c.boundary, c.inner); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// conflicts reports by brute force whether e crosses an edge or holds a point.
func (r region) conflicts(e [2]int32) bool {
	a, b := r.points[e[0]], r.points[e[1]]
	for _, p := range r.points {
		if p != a && p != b && exact.SegmentsMeet(a, b, p, p) {
			return true
		}
	}
	for _, f := range r.inner {
		if !slices.Contains(f[:], e[0]) && !slices.Contains(f[:], e[1]) && exact.SegmentsMeet(a, b, r.points[f[0]], r.points[f[1]]) {
			return true
		}
	}
	return false
}

// A coarse grid is full of collinear and cocircular points.
func TestRandomEdgesOnAGrid(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 1500 {
		side, step := 4+rng.IntN(20), []float64{1, 0.1}[rng.IntN(2)]
		r := region{}.square(-1, 25)
		n := 3 + rng.IntN(min(side*side-3, 70))
		for _, k := range rng.Perm(side * side)[:n] {
			r = r.with(float64(k%side)*step, float64(k/side)*step)
		}
		for range 40 {
			e := [2]int32{4 + rng.Int32N(int32(n)), 4 + rng.Int32N(int32(n))}
			if e[0] == e[1] || slices.Contains(r.inner, e) || slices.Contains(r.inner, [2]int32{e[1], e[0]}) {
				continue
			}
			if !r.conflicts(e) {
				r.inner = append(r.inner, e)
			} else if rng.IntN(10) == 0 {
				if _, err := FillWith(r.points, r.boundary, append(r.inner, e)); err == nil {
					t.Fatalf("edge %v was accepted in %v", e, r)
				}
			}
		}
		got, err := FillWith(r.points, r.boundary, r.inner)
		if err != nil {
			t.Fatal(err)
		}
		if area := check(t, r, got); math.Abs(area-26*26) > 1e-9 || len(got) != 2*n+2 {
			t.Fatalf("%d triangles of area %v in %v", len(got), area, r)
		}
		if again, _ := FillWith(r.points, r.boundary, r.inner); !slices.Equal(got, again) {
			t.Fatal("two runs differ")
		}
	}
}

// outlines are shapes of about n points on which simple methods are quadratic.
func outlines(n int) map[string]region {
	var r region
	rng := rand.New(rand.NewPCG(3, 4))
	return map[string]region{
		"circle":  r.curve(n, ellipse(50, 50)),
		"ellipse": r.curve(n, ellipse(50, 2)),
		"washer":  r.curve(n/2, ellipse(50, 50)).curve(n/2, ellipse(49, 49)),
		"strip": r.curve(n, func(u float64) (x, y float64) {
			return min(u, 1-u), math.Floor(2 * u)
		}),
		"run over a long edge": r.curve(n, func(u float64) (x, y float64) {
			if u == 0 || u > 1-1.5/float64(n) {
				return u, 0
			}
			return u, 1e-3
		}),
		"arc over a long edge": r.curve(n, func(u float64) (x, y float64) { return u, u * (1 - u) * 1e-3 }),
		"star": r.curve(n, func(u float64) (x, y float64) {
			radius := 1 + 0.05*rng.Float64()
			return ellipse(radius, radius)(u)
		}),
	}
}

func TestLongOutlines(t *testing.T) {
	for name, r := range outlines(4000) {
		t.Run(name, func(t *testing.T) {
			got, err := Fill(r.points, r.boundary)
			if err != nil {
				t.Fatal(err)
			}
			check(t, r, got)
		})
	}
}

func BenchmarkFill(b *testing.B) {
	cases := outlines(100_000)
	cases["8 points"] = region{}.loop(0, 0, 1, 0, 2, 0, 2, 1, 2, 2, 1, 2, 0, 2, 0, 1)
	for name, r := range cases {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Fill(r.points, r.boundary); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
