package mesh_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/internal/meshtest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

var cube = meshtest.Cube

func from(s meshtest.Shape, edits ...func(*mesh.Mesh)) *mesh.Mesh {
	m := &mesh.Mesh{Vertices: s.Vertices, Triangles: s.Triangles}
	for _, edit := range edits {
		edit(m)
	}
	return m
}

// weld gives vertices at one position one index.
func weld(m *mesh.Mesh) {
	for i, t := range m.Triangles {
		for k, v := range t {
			m.Triangles[i][k] = uint32(slices.Index(m.Vertices, m.Vertices[v]))
		}
	}
}

func moved(s meshtest.Shape, d r3.Vec) meshtest.Shape {
	s.Vertices = vec.Translation(d).Points(s.Vertices)
	return s
}

func dropFace(m *mesh.Mesh)  { m.Triangles = m.Triangles[2:] }
func flipFirst(m *mesh.Mesh) { slices.Reverse(m.Triangles[0][:]) }

func cylinder(n int, height float64) meshtest.Shape {
	return meshtest.Tube(n, 2, false, func(angle float64, ring int) r3.Vec { return meshtest.Polar(10, angle, height*float64(ring)) })
}

func moebius() *mesh.Mesh {
	const n = 24
	m := from(meshtest.Tube(n, 2, false, func(angle float64, ring int) r3.Vec {
		side := float64(2*ring - 1)
		return meshtest.Polar(10+side*math.Cos(angle/2), angle, side*math.Sin(angle/2))
	}))
	m.Triangles[2*n-2], m.Triangles[2*n-1] = [3]uint32{n - 1, n, 0}, [3]uint32{n - 1, 0, 2*n - 1}
	return m
}

func TestMeasures(t *testing.T) {
	m := from(cube(1e8, 1e8+3))
	if box := m.Bounds(); m.Area() != 54 || m.Volume() != 27 || box.Min.Y != 1e8 || box.Max.Z != 1e8+3 {
		t.Errorf("area %v, volume %v, bounds %v", m.Area(), m.Volume(), box)
	}
	for _, m := range []*mesh.Mesh{{}, {Triangles: [][3]uint32{{0, 1, 2}}}} {
		m.Normals()
		if m.Area() != 0 || m.Volume() != 0 || m.Bounds() != (r3.Box{}) || m.Topology() != (mesh.Topology{}) {
			t.Errorf("%v has measures", m)
		}
	}
}

func TestRound(t *testing.T) {
	m := mesh.Mesh{Vertices: []r3.Vec{{X: 0.1, Y: -1e-60, Z: 200.000005}}}
	m.Round()
	if p := m.Vertices[0]; p != (r3.Vec{X: float64(float32(0.1)), Z: 200}) || math.Signbit(p.Y) {
		t.Errorf("got %v", p)
	}
}

func TestTopology(t *testing.T) {
	for name, c := range map[string]struct {
		m    *mesh.Mesh
		want mesh.Topology
	}{
		"cube":             {from(cube(0, 2)), mesh.Topology{Shells: 1}},
		"two tori":         {from(meshtest.Torus(8, 6).And(meshtest.Torus(5, 4))), mesh.Topology{Shells: 2, Genus: 2}},
		"box with no base": {from(cube(0, 2), dropFace), mesh.Topology{Shells: 1, OpenEdges: 4, OpenLength: 8}},
		"hexagonal pipe":   {from(cylinder(6, 5)), mesh.Topology{Shells: 1, OpenEdges: 12, OpenLength: 120}},
		"one turned over":  {from(cube(0, 2), flipFirst), mesh.Topology{Shells: 1, FlippedEdges: 3}},
		"corner to corner": {from(cube(0, 1).And(cube(1, 2)), weld), mesh.Topology{Shells: 2, PinchedVertices: 1}},
		"edge to edge":     {from(cube(0, 1).And(moved(cube(0, 1), r3.Vec{X: 1, Y: 1})), weld), mesh.Topology{Shells: 1, NonManifoldEdges: 1}},
	} {
		got := c.m.Topology()
		if got.OpenLength = math.Round(got.OpenLength*1e9) / 1e9; got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestEdgeCountsAgainstAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		m := &mesh.Mesh{Vertices: make([]r3.Vec, 8)}
		uses := map[[2]int]int{}
		for range rng.IntN(20) {
			p := rng.Perm(8)
			m.Triangles = append(m.Triangles, [3]uint32{uint32(p[0]), uint32(p[1]), uint32(p[2])})
			for k := range 3 {
				uses[[2]int{p[k], p[(k+1)%3]}]++
			}
		}
		var want [3]int
		for a := range 8 {
			for b := range a {
				switch there, back := uses[[2]int{a, b}], uses[[2]int{b, a}]; {
				case there+back == 1:
					want[0]++
				case there+back > 2:
					want[1]++
				case there != back:
					want[2]++
				}
			}
		}
		if got := m.Topology(); [3]int{got.OpenEdges, got.NonManifoldEdges, got.FlippedEdges} != want {
			t.Fatalf("%v: got %+v, want %v", m.Triangles, got, want)
		}
	}
}

func TestValidSolids(t *testing.T) {
	for name, m := range map[string]*mesh.Mesh{
		"cube":             from(cube(0, 1)),
		"torus":            from(meshtest.Torus(40, 20)),
		"a hair apart":     from(cube(0, 1).And(moved(cube(0, 1), r3.Vec{Z: 1 + 1e-15}))),
		"void":             from(cube(0, 5).And(cube(1, 4).Reversed())),
		"island in a void": from(cube(2, 3).And(cube(0, 5)).And(cube(1, 4).Reversed())),
		"in a torus' hole": from(meshtest.Torus(40, 20).And(cube(-2, 2))),
		"unused twin":      from(cube(0, 1), func(m *mesh.Mesh) { m.Vertices = append(m.Vertices, r3.Vec{}) }),
	} {
		if err := m.Validate(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestFaults(t *testing.T) {
	set := func(i int, p r3.Vec) func(*mesh.Mesh) { return func(m *mesh.Mesh) { m.Vertices[i] = p } }
	for _, c := range []struct {
		m    *mesh.Mesh
		kind mesh.FaultKind
		text string
	}{
		{&mesh.Mesh{}, mesh.Empty, "no triangles"},
		{from(cube(0, 1), set(3, r3.Vec{Y: math.NaN()})), mesh.NotFinite, "not a number"},
		{from(cube(0, 1e39)), mesh.NotFinite, "7 places"},
		{from(cube(0, 1), func(m *mesh.Mesh) { m.Triangles[5][1] = 8 }), mesh.BadIndex, "does not exist"},
		{from(cube(0, 2), set(2, r3.Vec{X: 1, Y: 1})), mesh.Degenerate, "no area at (0, 0, 0)"},
		{from(cube(0, 1).And(cube(1, 2))), mesh.Coincident, "at (1, 1, 1)"},
		{from(cube(0, 2), dropFace), mesh.Open, "open at (1, 0, 0) (4 places"},
		{from(cube(0, 1).And(moved(cube(0, 1), r3.Vec{X: 1, Y: 1})), weld), mesh.NonManifold, "at (1, 1, 0.5)"},
		{from(cube(0, 1), flipFirst), mesh.Flipped, "3 places"},
		{from(cube(0, 1).And(cube(1, 2)), weld), mesh.Pinched, "at (1, 1, 1)"},
		{from(cube(0, 1).Reversed()), mesh.InsideOut, "inside out"},
		{from(cube(0, 5).And(cube(1, 4))), mesh.InsideOut, "at (1, 1, 1)"},
		{from(cube(0, 5).And(cube(6, 7).Reversed())), mesh.InsideOut, "at (6, 6, 6)"},
		{from(cube(0, 2).And(cube(1, 3))), mesh.Crossing, "crosses"},
		{from(cube(0, 2).And(moved(cube(0, 2), r3.Vec{X: 1, Y: 1, Z: 2}))), mesh.Crossing, ", 2)"},
		{from(cube(0, 2), set(7, r3.Vec{X: 1, Y: 0.5, Z: -1})), mesh.Crossing, ", 0)"},
	} {
		err := c.m.Validate()
		f, ok := errors.AsType[*mesh.Fault](err)
		if !ok || f.Kind != c.kind || !errors.Is(err, mesh.ErrInvalid) || !strings.Contains(err.Error(), c.text) {
			t.Errorf("got %v, want %v with %q", err, c.kind, c.text)
		}
	}
}

func TestValidateSheet(t *testing.T) {
	for want, m := range map[string]*mesh.Mesh{
		"":              from(cylinder(12, 5)),
		"one-sided":     moebius(),
		"opposite ways": from(cylinder(12, 5), flipFirst),
		"crosses":       from(cylinder(12, 5).And(moved(cylinder(12, 5), r3.Vec{X: 3, Z: 1}))),
	} {
		got, err := m.ValidateSheet()
		if err != nil || len(got) != min(len(want), 1) || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("got %q and %v, want %q", got, err, want)
		}
	}
	if _, err := from(cylinder(12, 0)).ValidateSheet(); !errors.Is(err, mesh.ErrInvalid) {
		t.Errorf("a sheet with no area gave %v", err)
	}
}

func TestNormals(t *testing.T) {
	each := func(m *mesh.Mesh, count int, want func(p, facing r3.Vec) r3.Vec) {
		t.Helper()
		normals, corners := m.Normals()
		if len(normals) != count {
			t.Errorf("%d normals, want %d", len(normals), count)
		}
		for i, f := range m.Triangles {
			facing := vec.Unit(vec.Normal(m.Vertices[f[0]], m.Vertices[f[1]], m.Vertices[f[2]]))
			for k, v := range f {
				if got, want := normals[corners[i][k]], want(m.Vertices[v], facing); vec.Dist(got, want) > 1e-12 {
					t.Fatalf("normal %v at %v, want %v", got, m.Vertices[v], want)
				}
			}
		}
	}
	flat := func(_, facing r3.Vec) r3.Vec { return facing }
	each(from(cube(0, 1)), 24, flat)
	// A vertex has two long triangles on one side and one on the other.
	tall := from(cylinder(12, 1000))
	each(tall, 24, func(p, _ r3.Vec) r3.Vec { return r3.Vec{X: p.X / 10, Y: p.Y / 10} })
	for i := range uint32(12) {
		tall.Creases = append(tall.Creases, [2]uint32{23 - i, 11 - i})
	}
	each(tall, 48, flat)
}

func BenchmarkValidate(b *testing.B) {
	m := from(meshtest.Torus(1000, 500))
	m.Round()
	b.ReportAllocs()
	for b.Loop() {
		if err := m.Validate(); err != nil {
			b.Fatal(err)
		}
	}
}

func ExampleMesh_Validate() {
	m := &mesh.Mesh{
		Vertices:  []r3.Vec{{}, {X: 6}, {Y: 6}, {Z: 6}},
		Triangles: [][3]uint32{{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}},
	}
	fmt.Println(m.Volume(), m.Validate())
	m.Triangles = m.Triangles[:3]
	fmt.Println(m.Validate())
	// Output:
	// 36 <nil>
	// the surface is open at (3, 3, 0) (3 places in all)
}
