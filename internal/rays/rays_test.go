package rays

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fbsurf/fbsurf/internal/meshtest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Every ray from the core of a torus meets it, even at a vertex, and the tree
// finds the hit that trying every triangle finds.
func TestFirstAgainstEveryTriangle(t *testing.T) {
	s := meshtest.Torus(40, 20)
	tree, random := New(s.Vertices, s.Triangles), rand.New(rand.NewPCG(1, 2))
	all := func(int) bool { return true }
	for i := range 600 {
		from := meshtest.Polar(30, 7*random.Float64(), 0)
		along := [...]r3.Vec{vec.Z, r3.Sub(s.Vertices[i], from), {X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}}[i%3]
		ray := Ray{From: from, Along: along, Far: math.Inf(1)}
		want := Hit{T: ray.Far}
		for j := range s.Triangles {
			tree.try(&ray, j, all, &want)
		}
		got := tree.First(ray, all)
		if got.Triangle < 0 || math.Abs(got.T-want.T) > 1e-9 {
			t.Fatalf("%+v meets %+v, want %+v", ray, got, want)
		}
		c := s.Triangles[got.Triangle]
		if d := vec.TriangleDist(vec.AddScaled(from, got.T, along), s.Vertices[c[0]], s.Vertices[c[1]], s.Vertices[c[2]]); d > 1e-7 {
			t.Fatalf("%+v ends %v from its triangle", ray, d)
		}
	}
}
