package obj_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/internal/meshtest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/obj"
	"gonum.org/v1/gonum/spatial/r3"
)

func cube(name string, lo, hi float64) *mesh.Mesh {
	s := meshtest.Cube(lo, hi)
	return &mesh.Mesh{Name: name, Vertices: s.Vertices, Triangles: s.Triangles}
}

func TestPartsReadBack(t *testing.T) {
	var text strings.Builder
	if err := obj.Write(&text, "set\nf 1 1 1", cube("lid\\", 0, 1), cube("lid#", 2, 4), cube("", 5, 8)); err != nil {
		t.Fatal(err)
	}
	var names []string
	var back mesh.Mesh
	var normals []r3.Vec
	scan := func(line, format string, args ...any) bool {
		_, err := fmt.Sscanf(line, format, args...)
		return err == nil
	}
	for line := range strings.Lines(text.String()) {
		var name string
		var p r3.Vec
		var v, n [3]uint32
		switch {
		case scan(line, "# fbsurf %s\n", &name):
		case scan(line, "o %s\n", &name):
			names = append(names, name)
		case scan(line, "vn %g %g %g\n", &p.X, &p.Y, &p.Z):
			normals = append(normals, p)
		case scan(line, "v %g %g %g\n", &p.X, &p.Y, &p.Z):
			back.Vertices = append(back.Vertices, p)
		case scan(line, "f %d//%d %d//%d %d//%d\n", &v[0], &n[0], &v[1], &n[1], &v[2], &n[2]):
			back.Triangles = append(back.Triangles, [3]uint32{v[0] - 1, v[1] - 1, v[2] - 1})
			facing := vec.Unit(vec.Normal(back.Vertices[v[0]-1], back.Vertices[v[1]-1], back.Vertices[v[2]-1]))
			for _, k := range n {
				if vec.Dist(normals[k-1], facing) > 1e-7 {
					t.Errorf("%q has the normal %v, want %v", line, normals[k-1], facing)
				}
			}
		default:
			t.Fatalf("stray line %q", line)
		}
	}
	if err := back.Validate(); err != nil || back.Volume() != 1+8+27 || len(back.Vertices) != 24 {
		t.Errorf("%d vertices, volume %v, %v", len(back.Vertices), back.Volume(), err)
	}
	if want := []string{"lid_", "lid_-2", "set_f_1_1_1"}; !slices.Equal(names, want) {
		t.Errorf("objects %q, want %q", names, want)
	}
}

func TestErrors(t *testing.T) {
	r, closed := io.Pipe()
	r.Close()
	if err := obj.Write(closed, "", cube("", 0, 1)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failed flush gave %v", err)
	}
	if err := obj.Write(io.Discard, "", cube("", 0, 1e39)); !errors.Is(err, mesh.ErrInvalid) {
		t.Errorf("a huge cube gave %v", err)
	}
}

func ExampleWrite() {
	m := &mesh.Mesh{Name: "sail", Vertices: []r3.Vec{{}, {X: 0.1}, {Y: 2}}, Triangles: [][3]uint32{{0, 1, 2}}}
	if err := obj.Write(os.Stdout, "boat", m); err != nil {
		panic(err)
	}
	// Output:
	// # fbsurf boat
	// o sail
	// v 0 0 0
	// v 0.1 0 0
	// v 0 2 0
	// vn 0 0 1
	// vn 0 0 1
	// vn 0 0 1
	// f 1//1 2//2 3//3
}
