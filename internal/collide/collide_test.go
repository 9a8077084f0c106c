package collide

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/fbsurf/fbsurf/internal/cdt"
	"github.com/fbsurf/fbsurf/internal/meshtest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

func xyz(x, y, z float64) r3.Vec { return r3.Vec{X: x, Y: y, Z: z} }

func TestTwoTriangles(t *testing.T) {
	for name, c := range map[string]struct {
		second [3]uint32
		more   []r3.Vec
		want   bool
	}{
		"pierced":             {[3]uint32{3, 4, 5}, []r3.Vec{xyz(1, 1, -1), xyz(1, 1, 1), xyz(9, 9, 0)}, true},
		"touched":             {[3]uint32{3, 4, 5}, []r3.Vec{xyz(1, 1, 0), xyz(1, 1, 1), xyz(2, 1, 1)}, true},
		"a hair above":        {[3]uint32{3, 4, 5}, []r3.Vec{xyz(1, 1, 1e-30), xyz(1, 1, 1), xyz(2, 1, 1)}, false},
		"within":              {[3]uint32{3, 4, 5}, []r3.Vec{xyz(1, 1, 0), xyz(2, 1, 0), xyz(1, 2, 0)}, true},
		"same place":          {[3]uint32{3, 4, 5}, []r3.Vec{xyz(0, 0, 0), xyz(-1, 0, 0), xyz(0, -1, 0)}, true},
		"same vertex":         {[3]uint32{0, 3, 4}, []r3.Vec{xyz(-1, 0, 0), xyz(0, -1, 0)}, false},
		"vertex and crossing": {[3]uint32{0, 3, 4}, []r3.Vec{xyz(1, 1, 1), xyz(1, 1, -1)}, true},
		"vertex and round it": {[3]uint32{0, 3, 4}, []r3.Vec{xyz(9, -1, 0), xyz(-1, 9, 0)}, true},
		"along an edge":       {[3]uint32{0, 3, 4}, []r3.Vec{xyz(2, 0, 0), xyz(0, -1, 0)}, true},
		"flat neighbour":      {[3]uint32{1, 0, 3}, []r3.Vec{xyz(1, -1, 0)}, false},
		"fold":                {[3]uint32{1, 0, 3}, []r3.Vec{xyz(1, 1, 0)}, true},
		"nearly a fold":       {[3]uint32{1, 0, 3}, []r3.Vec{xyz(1, 1, 1e-30)}, false},
		"twice":               {[3]uint32{2, 1, 0}, nil, true},
		"no area":             {[3]uint32{0, 0, 1}, nil, false},
		"bad index":           {[3]uint32{0, 1, 7}, nil, false},
		"not a number":        {[3]uint32{0, 1, 3}, []r3.Vec{xyz(math.NaN(), 0, 0)}, false},
	} {
		vertices := append([]r3.Vec{{}, {X: 4}, {Y: 4}}, c.more...)
		if got := Pairs(vertices, [][3]uint32{{0, 1, 2}, c.second}, 0); (len(got) == 1) != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

// separated decides by separating axes, which is exact for small whole numbers.
func separated(s, t []r3.Vec) bool {
	var edges []r3.Vec
	for _, poly := range [][]r3.Vec{s, t} {
		for i := range poly {
			edges = append(edges, r3.Sub(poly[i], poly[(i+1)%len(poly)]))
		}
	}
	edges = append(edges, r3.Cross(edges[0], edges[1]))
	for i, e := range edges {
		for _, f := range edges[:i] {
			var heights [2][]float64
			for k, poly := range [][]r3.Vec{s, t} {
				for _, p := range poly {
					heights[k] = append(heights[k], r3.Dot(r3.Cross(e, f), p))
				}
			}
			if slices.Max(heights[0]) < slices.Min(heights[1]) || slices.Max(heights[1]) < slices.Min(heights[0]) {
				return true
			}
		}
	}
	return false
}

// Pulled back a little from what it shares, a triangle is clear of the other
// unless the two are a pair.
func TestAgainstSeparatingAxes(t *testing.T) {
	const scale = 1024
	rng := rand.New(rand.NewPCG(1, 1))
	var outcomes [3][2]int
	for range 20000 {
		vertices, depth := make([]r3.Vec, 6), 1+rng.IntN(3)
		for i := range vertices {
			vertices[i] = r3.Scale(scale, xyz(float64(rng.IntN(4)), float64(rng.IntN(4)), float64(rng.IntN(depth))))
		}
		shared := rng.IntN(3)
		u, v := [3]uint32{0, 1, 2}, [3][3]uint32{{3, 4, 5}, {0, 4, 5}, {0, 1, 5}}[shared]
		a, b, c := vertices[v[0]], vertices[v[1]], vertices[v[2]]
		if vec.Normal(a, b, c) == (r3.Vec{}) || vec.Normal(vertices[0], vertices[1], vertices[2]) == (r3.Vec{}) {
			continue
		}
		near := func(p, q r3.Vec) r3.Vec { return vec.Lerp(p, q, 1.0/scale) }
		second := [3][]r3.Vec{{a, b, c}, {near(a, b), b, c, near(a, c)}, {near(a, c), near(b, c), c}}[shared]
		want := !separated(vertices[:3], second)
		outcomes[shared][bit(want)]++
		for _, w := range []*[3]uint32{&u, &v} {
			rng.Shuffle(3, func(i, j int) { w[i], w[j] = w[j], w[i] })
		}
		if got := Pairs(vertices, [][3]uint32{u, v}, 0); (len(got) == 1) != want || meet(vertices, u, v) != want {
			t.Fatalf("%v and %v of %v: got %v, want %v", u, v, vertices, got, want)
		}
	}
	for shared, n := range outcomes {
		if min(n[0], n[1]) < 100 {
			t.Errorf("with %d shared corners the outcomes are only %v", shared, n)
		}
	}
}

// capped closes the first and last rings of a tube with Delaunay triangles.
func capped(s meshtest.Shape, n int) meshtest.Shape {
	for _, first := range []int{0, len(s.Vertices) - n} {
		var points []r2.Vec
		var edges [][2]int32
		for i, p := range s.Vertices[first : first+n] {
			points, edges = append(points, r2.Vec{X: p.X, Y: p.Y}), append(edges, [2]int32{int32(i), int32((i + 1) % n)})
		}
		triangles, err := cdt.Fill(points, edges)
		if err != nil {
			panic(err)
		}
		for _, t := range triangles {
			s.Triangles = append(s.Triangles, [3]uint32{uint32(first) + uint32(t[0]), uint32(first) + uint32(t[1]), uint32(first) + uint32(t[2])})
		}
	}
	return s
}

// fanned joins the first ring of a tube to each apex.
func fanned(s meshtest.Shape, n int, apexes ...r3.Vec) meshtest.Shape {
	for _, p := range apexes {
		for i := range n {
			s.Triangles = append(s.Triangles, [3]uint32{uint32(len(s.Vertices)), uint32(i), uint32((i + 1) % n)})
		}
		s.Vertices = append(s.Vertices, p)
	}
	return s
}

// solids are shapes of about n triangles that do not cross themselves.
func solids(n int) map[string]meshtest.Shape {
	side := int(math.Sqrt(float64(n) / 2))
	walls := func(lean, twist, taper float64) meshtest.Shape {
		return meshtest.Tube(n/8, 4, true, func(angle float64, ring int) r3.Vec {
			top := float64(bit(ring == 1 || ring == 2))
			radius := (50 - 5*float64(ring/2)) * (1 - taper*top)
			return vec.AddScaled(meshtest.Polar(radius, angle+twist*top, 100*top), lean*top, xyz(1, 0.6, 0))
		})
	}
	ring := func(angle float64, j int) r3.Vec {
		return vec.AddScaled(meshtest.Polar(50, angle, 0), float64(j), xyz(70, 40, 100))
	}
	all := map[string]meshtest.Shape{
		"torus":            meshtest.Torus(side, side),
		"oblique cylinder": capped(meshtest.Tube(n/4, 2, false, ring), n/4),
		"oblique pipe":     walls(80, 0, 0),
		"twisted pipe":     walls(0, 1.5, 0),
		"funnel":           walls(10, 0, 0.99),
		"two cones":        fanned(meshtest.Tube(n/2, 1, false, ring), n/2, xyz(5, 9, 60), xyz(0, 0, 0)),
	}
	for _, s := range all {
		for i, p := range s.Vertices {
			s.Vertices[i] = xyz(float64(float32(p.X)), float64(float32(p.Y)), float64(float32(p.Z)))
		}
	}
	return all
}

func bruteForce(s meshtest.Shape) (pairs [][2]int32) {
	boxes := make([]vec.Box, len(s.Triangles))
	for i, t := range s.Triangles {
		boxes[i] = vec.Bounds(s.Vertices[t[0]], s.Vertices[t[1]], s.Vertices[t[2]])
	}
	before := func(p, q r3.Vec) bool { return p.X < q.X || p.Y < q.Y || p.Z < q.Z }
	for i, a := range boxes {
		for j := i + 1; j < len(boxes); j++ {
			if b := &boxes[j]; !before(a.Max, b.Min) && !before(b.Max, a.Min) && meet(s.Vertices, s.Triangles[i], s.Triangles[j]) {
				pairs = append(pairs, [2]int32{int32(i), int32(j)})
			}
		}
	}
	return pairs
}

func TestSolidsAreClear(t *testing.T) {
	for name, s := range solids(20000) {
		if got := Pairs(s.Vertices, s.Triangles, 5); len(got) > 0 {
			t.Errorf("%s: %v", name, got)
		}
	}
}

func TestDamagedSolidsAgainstBruteForce(t *testing.T) {
	for name, s := range solids(1300) {
		rng := rand.New(rand.NewPCG(2, 2))
		for range 2 {
			n := len(s.Vertices)
			for range 4 {
				s.Vertices[rng.IntN(n)] = s.Vertices[rng.IntN(n)]
				s.Triangles[rng.IntN(len(s.Triangles))][0] = rng.Uint32N(uint32(n))
				s.Vertices[rng.IntN(n)].X += 10 * rng.NormFloat64()
			}
			if got, want := Pairs(s.Vertices, s.Triangles, 0), bruteForce(s); len(want) == 0 || !slices.Equal(got, want) {
				t.Fatalf("%s: %d pairs, want %d", name, len(got), len(want))
			}
		}
	}
}

func TestLimitOnAnyNumberOfCores(t *testing.T) {
	moved := meshtest.Torus(50, 30)
	for i := range moved.Vertices {
		moved.Vertices[i].X += 7
	}
	s := meshtest.Torus(60, 30).And(moved)
	want := bruteForce(s)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 2, 8} {
		runtime.GOMAXPROCS(cores)
		for _, limit := range []int{1, 40, len(want), len(want) + 1} {
			if got := Pairs(s.Vertices, s.Triangles, limit); !slices.Equal(got, want[:min(limit, len(want))]) {
				t.Errorf("%d cores, limit %d: not the first pairs", cores, limit)
			}
		}
	}
}

func BenchmarkPairs(b *testing.B) {
	cases := solids(100_000)
	cases["torus of a million"] = meshtest.Torus(1000, 500)
	for name, s := range cases {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Pairs(s.Vertices, s.Triangles, 1)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(s.Triangles)), "ns/triangle")
		})
	}
}
