package examples_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/examples"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/stl"
	"github.com/fbsurf/fbsurf/model"
	peer "github.com/hschendel/stl"
)

func load(t testing.TB, s examples.Starter) (*model.Model, *model.Design) {
	t.Helper()
	m, err := model.Parse(s.Name+".yaml", s.Model)
	if err != nil {
		t.Fatal(err)
	}
	d, err := m.Evaluate()
	if err != nil {
		t.Fatal(err)
	}
	return m, d
}

// export does what "fbsurf export" does, and returns the number of triangles.
func export(t testing.TB, s examples.Starter, w io.Writer) (triangles int) {
	t.Helper()
	_, d := load(t, s)
	var meshes []*mesh.Mesh
	for _, p := range d.Parts {
		r, err := p.Mesh(t.Context(), d.Tolerance)
		if err != nil {
			t.Fatal(err)
		}
		if len(r.Warnings)+len(d.Warnings) > 0 {
			t.Errorf("a starter should give no warning: %v %v", r.Warnings, d.Warnings)
		}
		meshes, triangles = append(meshes, r.Mesh), triangles+len(r.Mesh.Triangles)
	}
	if err := stl.Write(w, d.Name, meshes...); err != nil {
		t.Fatal(err)
	}
	return triangles
}

func prusaSlicer(t *testing.T, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath("prusa-slicer"); err != nil && os.Getenv("CI") == "" {
		t.Skip("install prusa-slicer to run this test")
	}
	out, err := exec.CommandContext(t.Context(), "prusa-slicer", args...).CombinedOutput()
	if err != nil {
		t.Fatalf("prusa-slicer: %v\n%s", err, out)
	}
	return string(out)
}

func save(t *testing.T, s examples.Starter) (path string, triangles int) {
	var file bytes.Buffer
	path, triangles = filepath.Join(t.TempDir(), s.Name+".stl"), export(t, s, &file)
	if err := os.WriteFile(path, file.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	return path, triangles
}

// PrusaSlicer judges "manifold" after its repairs, and lists those only if it made any.
var repairs = regexp.MustCompile(`open_edges|degenerate_facets|edges_fixed|facets_removed|facets_reversed|backwards_edges`)

func TestPrusaSlicerRepairsNothing(t *testing.T) {
	for _, s := range examples.All() {
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			path, triangles := save(t, s)
			info := prusaSlicer(t, "--info", path)
			if !strings.Contains(info, "manifold = yes") || !strings.Contains(info, fmt.Sprintf("number_of_facets = %d\n", triangles)) || repairs.MatchString(info) {
				t.Errorf("of %d triangles PrusaSlicer says:\n%s", triangles, info)
			}
		})
	}
}

func TestVasePrints(t *testing.T) {
	t.Parallel()
	vase, _ := examples.Named("vase")
	path, triangles := save(t, vase)
	solid, err := peer.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if height := solid.Measure().Len[2]; len(solid.Triangles) != triangles || height != 160 {
		t.Errorf("hschendel/stl reads %d of %d triangles, %v high", len(solid.Triangles), triangles, height)
	}
	prusaSlicer(t, "--export-gcode", "--center", "100,100", "--layer-height", "0.4", "--first-layer-height", "0.4", "--perimeters", "1", "-o", path+".gcode", path)
	if code, _ := os.ReadFile(path + ".gcode"); bytes.Count(code, []byte(";LAYER_CHANGE")) != 400 {
		t.Errorf("160 mm in layers of 0.4 gave %d layers", bytes.Count(code, []byte(";LAYER_CHANGE")))
	}
}

// Each slider gives a valid solid at both of its ends.
func TestSliders(t *testing.T) {
	for _, s := range examples.All() {
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			m, d := load(t, s)
			ends := 0
			for _, n := range d.Numbers {
				if n.Role != model.Param || math.IsInf(n.Max-n.Min, 0) {
					continue
				}
				for _, end := range []float64{n.Min, n.Max} {
					moved, err := m.With(map[string]float64{n.Key: end}).Evaluate()
					for i := 0; err == nil && i < len(moved.Parts); i++ {
						_, err = moved.Parts[i].Mesh(t.Context(), 0.2)
					}
					if ends++; err != nil {
						t.Errorf("%s = %g: %v", n.Name, end, err)
					}
				}
			}
			if ends == 0 {
				t.Error("it has no slider")
			}
		})
	}
}

func BenchmarkExport(b *testing.B) {
	for _, s := range examples.All() {
		b.Run(s.Name, func(b *testing.B) {
			b.ReportAllocs()
			triangles := 0
			for b.Loop() {
				triangles = export(b, s, io.Discard)
			}
			b.ReportMetric(float64(triangles), "triangles")
		})
	}
}

func ExampleNamed() {
	vase, _ := examples.Named("vase")
	fmt.Println(vase.Summary)
	// Output: A hollow vase whose neck leaves the belly with no jump in curvature.
}
