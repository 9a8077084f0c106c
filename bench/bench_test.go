package main

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

func subjectOf(t *testing.T, part string) *subject {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.yaml")
	if err := os.WriteFile(path, []byte("parts: {p: "+part+"}"), 0o666); err != nil {
		t.Fatal(err)
	}
	sub, err := load(shape{}, path)
	if err != nil {
		t.Fatal(err)
	}
	return sub
}

const ball = "revolve: {profile: {arc: {radius: 10, from: -90, to: 90}}}"

func TestGaugeFindsKnownGaps(t *testing.T) {
	one := func(a, b, c r3.Vec) *mesh.Mesh {
		return &mesh.Mesh{Vertices: []r3.Vec{a, b, c}, Triangles: [][3]uint32{{0, 1, 2}}}
	}
	at := func(r, degrees, z float64) r3.Vec {
		sin, cos := vec.Sincos(degrees)
		return r3.Vec{X: r * cos, Y: r * sin, Z: z}
	}
	sphere := newGauge(subjectOf(t, "{"+ball+"}").skin, 0, false)
	cup := subjectOf(t, "{revolve: {profile: {points: [[30, 0], [30, 80]]}}, wall: 2}").gauge
	low := math.Sqrt(99) // where the sphere's radius is 1
	for _, c := range []struct {
		name string
		g    *gauge
		m    *mesh.Mesh
		want float64
	}{
		{"uneven, round a pole", sphere, one(at(1, 0, low), at(1, 100, low), at(1, 215, low)), 10 - low},
		{"across the seam", cup, one(at(30, -2, 9), at(30, 4, 9), at(30, 4, 50)), 30 * (1 - math.Cos(vec.Radians(3)))},
		{"inside the wall", cup, one(at(28, 10, 9), at(28, 16, 9), at(28, 16, 50)), 28 * (1 - math.Cos(vec.Radians(3)))},
		{"on the floor", cup, one(at(28, 0, 2), at(28, 90, 2), at(0, 0, 2)), 0},
		{"above the floor", cup, one(at(28, 0, 3), at(28, 90, 3), at(0, 0, 3)), 28},
	} {
		if got := c.g.deviation(c.m); math.Abs(got-c.want) > 0.005*c.want {
			t.Errorf("%s: deviation %g, want %g", c.name, got, c.want)
		}
	}
}

// On a sphere of radius r, the integral of sqrt K is 4 pi r.
func TestFloorOfSpheres(t *testing.T) {
	for part, radii := range map[string]float64{"{" + ball + "}": 10, "{" + ball + ", wall: 2, open: none}": 10 + 8} {
		want := 4 * math.Pi * radii / (2 * 3 * math.Sqrt(3) / 4 * 0.01)
		if got := subjectOf(t, part).floor(0.01); math.Abs(got/want-1) > 1e-3 {
			t.Errorf("%s: floor %g, want %g", part, got, want)
		}
	}
}
