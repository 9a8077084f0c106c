package collide

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fbsurf/fbsurf/internal/meshtest"
	"gonum.org/v1/gonum/spatial/r3"
)

// passesAsSingle also holds that a set that passes has no pair.
func passesAsSingle(t *testing.T, s meshtest.Shape) bool {
	t.Helper()
	w := &worker{search: &search{vertices: s.Vertices, triangles: s.Triangles}}
	set := w.measure()
	var sample [sampleSize]int32
	for i := range sample {
		sample[i] = set[i%len(set)]
	}
	single := w.single(set, &sample)
	if slices.ContainsFunc(w.sums, func(sum uint64) bool { return sum != 0 }) {
		t.Fatal("the sums were not cleared")
	}
	for i := 0; single && i < len(s.Triangles); i++ {
		for _, other := range s.Triangles[:i] {
			if meet(s.Vertices, s.Triangles[i], other) {
				t.Fatalf("%v and %v meet in %v", s.Triangles[i], other, s)
			}
		}
	}
	return single
}

// Flat triangles on a small grid touch, overlap and nest in every way, and
// any two that do so as drawn are a pair.
func TestSingleSheetAgainstEveryPair(t *testing.T) {
	random, passed := rand.New(rand.NewPCG(5, 6)), 0
	const rounds = 60_000
	for round := range rounds {
		var s meshtest.Shape
		for range 4 + random.IntN(8) {
			p := [3]float64{}
			p[round%3], p[(round+1)%3] = float64(random.IntN(7)), float64(random.IntN(7))
			s.Vertices = append(s.Vertices, r3.Vec{X: p[0], Y: p[1], Z: p[2]})
		}
		for range 2 + random.IntN(4) {
			p := random.Perm(len(s.Vertices))
			if newTriangle(s.Vertices[p[0]], s.Vertices[p[1]], s.Vertices[p[2]]).turn == round%2*2-1 {
				p[0], p[1] = p[1], p[0]
			}
			s.Triangles = append(s.Triangles, [3]uint32{uint32(p[0]), uint32(p[1]), uint32(p[2])})
		}
		if passesAsSingle(t, s) {
			passed++
		}
	}
	if passed < rounds/50 {
		t.Errorf("only %d passed", passed)
	}
}

func TestSingleSheetMayHaveAHoleButNotWindTwice(t *testing.T) {
	ring := func(turns, inner float64) meshtest.Shape {
		return meshtest.Tube(41, 5, false, func(angle float64, j int) r3.Vec {
			return meshtest.Polar(inner+float64(j)+0.3*math.Sin(angle), turns*angle, 0)
		})
	}
	if !passesAsSingle(t, ring(1, 5)) || !passesAsSingle(t, ring(1, 5).And(ring(1, 10))) || passesAsSingle(t, ring(2, 5)) || passesAsSingle(t, ring(1, 5).And(ring(1, 6.5))) {
		t.Error("a ring was misjudged")
	}
}
