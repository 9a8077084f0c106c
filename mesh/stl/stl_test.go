package stl_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/internal/meshtest"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/stl"
	peer "github.com/hschendel/stl"
	"gonum.org/v1/gonum/spatial/r3"
)

type writer func(io.Writer, string, ...*mesh.Mesh) error

func from(s meshtest.Shape) *mesh.Mesh {
	return &mesh.Mesh{Vertices: s.Vertices, Triangles: s.Triangles}
}

func written(t *testing.T, write writer, name string, meshes ...*mesh.Mesh) []byte {
	t.Helper()
	var buf bytes.Buffer
	if err := write(&buf, name, meshes...); err != nil {
		t.Fatal(err)
	}
	return buf.Bytes()
}

// facets lists the triangles as the other library holds them.
func facets(meshes ...*mesh.Mesh) (all []peer.Triangle) {
	single := func(p r3.Vec) peer.Vec3 { return peer.Vec3{float32(p.X) + 0, float32(p.Y) + 0, float32(p.Z) + 0} }
	for _, m := range meshes {
		var rounded r3.Triangle
		for _, t := range m.Triangles {
			var f peer.Triangle
			for k, v := range t {
				p := single(m.Vertices[v])
				f.Vertices[k], rounded[k] = p, r3.Vec{X: float64(p[0]), Y: float64(p[1]), Z: float64(p[2])}
			}
			f.Normal = single(r3.Unit(rounded.Normal()))
			all = append(all, f)
		}
	}
	return all
}

func TestBinaryMatchesAnotherWriter(t *testing.T) {
	meshes := []*mesh.Mesh{from(meshtest.Torus(60, 30)), from(meshtest.Cube(150, 150.0004))}
	got := written(t, stl.Write, "solid vase", meshes...)
	var want bytes.Buffer
	solid := peer.Solid{BinaryHeader: []byte("fbsurf solid_vase"), Triangles: facets(meshes...)}
	if err := solid.WriteAll(&want); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(got, want.Bytes()) {
		t.Errorf("the %d bytes differ from the other library's %d", len(got), want.Len())
	}
}

func TestASCIIReadsBackTheSameValues(t *testing.T) {
	meshes := []*mesh.Mesh{from(meshtest.Torus(12, 8)), from(meshtest.Cube(150, 150.0004)), from(meshtest.Cube(1e-9, 1e22))}
	text := written(t, stl.WriteASCII, "a \"b\"\nendsolid é", meshes...)
	solid, err := peer.ReadAll(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	want := facets(meshes...)
	if !slices.Equal(solid.Triangles, want) || solid.Name != "a__b__endsolid__" {
		t.Errorf("%q has %d triangles, which are not the %d written", solid.Name, len(solid.Triangles), len(want))
	}
	if lines := bytes.Count(text, []byte("\n")); lines != 7*len(want)+2 {
		t.Errorf("%d lines for %d triangles", lines, len(want))
	}
}

func TestLongNameStaysInTheHeader(t *testing.T) {
	if got := written(t, stl.Write, strings.Repeat("é", 200), from(meshtest.Cube(0, 1))); len(got) != 84+12*50 || got[80] != 12 {
		t.Errorf("%d bytes, with a count of %d", len(got), got[80])
	}
}

func TestErrors(t *testing.T) {
	r, closed := io.Pipe()
	r.Close()
	for _, write := range []writer{stl.Write, stl.WriteASCII} {
		for _, s := range []meshtest.Shape{meshtest.Cube(0, 1), meshtest.Torus(60, 30)} {
			if err := write(closed, "", from(s)); !errors.Is(err, io.ErrClosedPipe) {
				t.Errorf("a failed write gave %v", err)
			}
		}
		for _, m := range []*mesh.Mesh{nil, from(meshtest.Cube(0, math.NaN())), {Triangles: [][3]uint32{{}}}} {
			var buf bytes.Buffer
			if err := write(&buf, "", m); err == nil || buf.Len() > 0 {
				t.Errorf("%v gave %d bytes and %v", m, buf.Len(), err)
			}
		}
	}
}

func BenchmarkWriteAMillion(b *testing.B) {
	m := from(meshtest.Torus(1000, 500))
	for b.Loop() {
		if err := stl.Write(io.Discard, "torus", m); err != nil {
			b.Fatal(err)
		}
	}
}

func ExampleWriteASCII() {
	m := &mesh.Mesh{Vertices: []r3.Vec{{}, {X: 0.1}, {Y: 2}}, Triangles: [][3]uint32{{0, 1, 2}}}
	if err := stl.WriteASCII(os.Stdout, "sliver", m); err != nil {
		panic(err)
	}
	// Output:
	// solid sliver
	// facet normal 0 0 1
	//  outer loop
	//   vertex 0 0 0
	//   vertex 0.1 0 0
	//   vertex 0 2 0
	//  endloop
	// endfacet
	// endsolid sliver
}
