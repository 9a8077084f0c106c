package meshio_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/internal/meshtest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/meshio"
	"gonum.org/v1/gonum/spatial/r3"
)

type variety struct {
	format meshio.Format
	ascii  bool
}

var (
	readable = []variety{{meshio.STL, false}, {meshio.STL, true}, {meshio.OBJ, false}, {meshio.PLY, false}, {meshio.PLY, true}, {meshio.ThreeMF, false}}
	writable = append(slices.Clip(readable), variety{meshio.GLB, false})
)

const awkward = "a \"b\" <c> & é\nend_header\nendsolid\nv 9 9 9\\"

func from(s meshtest.Shape) *mesh.Mesh {
	m := &mesh.Mesh{Vertices: s.Vertices, Triangles: s.Triangles}
	m.Round()
	return m
}

// pair returns a torus and a box of 10 x 20 x 30 beside it.
func pair() []*mesh.Mesh {
	torus, box := from(meshtest.Torus(90, 50)), from(meshtest.Box(r3.Vec{X: 50, Y: 1, Z: 2}, r3.Vec{X: 60, Y: 21, Z: 32}))
	torus.Name, box.Name, box.Color = "ring", awkward, color.NRGBA{R: 255, G: 128, A: 255}
	return []*mesh.Mesh{torus, box}
}

func written(t testing.TB, format meshio.Format, opts meshio.Options, meshes ...*mesh.Mesh) []byte {
	t.Helper()
	var data bytes.Buffer
	if err := meshio.Write(&data, format, opts, meshes...); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func saved(t *testing.T, f variety, meshes ...*mesh.Mesh) string {
	path := filepath.Join(t.TempDir(), "file."+string(f.format))
	opts := meshio.Options{Name: awkward, ASCII: f.ascii, Thumbnail: image.NewGray(image.Rect(0, 0, 8, 8))}
	if err := os.WriteFile(path, written(t, f.format, opts, meshes...), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func triangles(meshes ...*mesh.Mesh) (all []r3.Triangle) {
	for _, m := range meshes {
		for _, t := range m.Triangles {
			all = append(all, r3.Triangle{m.Vertices[t[0]], m.Vertices[t[1]], m.Vertices[t[2]]})
		}
	}
	return all
}

func TestRoundTripKeepsEveryValue(t *testing.T) {
	meshes := append(pair(), from(meshtest.Cube(150, 150.0004)), from(meshtest.Cube(-1e22, -1e-9)))
	for _, f := range readable {
		file, err := meshio.ReadFile(saved(t, f, meshes...))
		if err != nil || len(file.Notes) > 0 {
			t.Fatalf("%v: %v, %v", f, err, file)
		}
		if !slices.Equal(triangles(file.Meshes...), triangles(meshes...)) {
			t.Errorf("%v: the triangles differ", f)
		}
		if f.format == meshio.ThreeMF && (file.Name != awkward || file.Meshes[1].Name != awkward || file.Meshes[1].Color != meshes[1].Color || file.Meshes[0].Color != color.NRGBA{}) {
			t.Errorf("3MF gave back %q with %q in %v", file.Name, file.Meshes[1].Name, file.Meshes[1].Color)
		}
	}
}

func TestSameBytesOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, f := range writable {
		runtime.GOMAXPROCS(1)
		one := written(t, f.format, meshio.Options{ASCII: f.ascii}, pair()...)
		if runtime.GOMAXPROCS(5); !bytes.Equal(one, written(t, f.format, meshio.Options{ASCII: f.ascii}, pair()...)) {
			t.Errorf("%v differs", f)
		}
	}
}

type fullDisk struct{ room int }

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return 0, io.ErrShortWrite
	}
	return len(p), nil
}

func TestWriteErrors(t *testing.T) {
	for _, f := range writable {
		opts := meshio.Options{ASCII: f.ascii}
		size := len(written(t, f.format, opts, pair()...))
		for _, room := range []int{0, size / 2, size - 1} {
			if err := meshio.Write(&fullDisk{room}, f.format, opts, pair()...); !errors.Is(err, io.ErrShortWrite) {
				t.Errorf("%v with room for %d of %d bytes: %v", f, room, size, err)
			}
		}
		if err := meshio.Write(io.Discard, f.format, opts, from(meshtest.Cube(0, math.NaN()))); !errors.Is(err, mesh.ErrInvalid) {
			t.Errorf("%v with NaN: %v", f, err)
		}
	}
	if _, err := meshio.ParseFormat("dxf"); err == nil || meshio.Write(io.Discard, "dxf", meshio.Options{}) == nil {
		t.Error("dxf was taken")
	}
}

func Test3MFThumbnailAndAssembly(t *testing.T) {
	archive, err := zip.OpenReader(saved(t, variety{format: meshio.ThreeMF}, from(meshtest.Cube(0, 2)), from(meshtest.Cube(1, 3))))
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()
	part := func(name string) []byte {
		data, err := fs.ReadFile(archive, name)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	if picture, err := png.Decode(bytes.NewReader(part("Metadata/Thumbnail.png"))); err != nil || picture.Bounds().Dx() != 8 || !bytes.Contains(part("_rels/.rels"), []byte(`"/Metadata/Thumbnail.png"`)) {
		t.Errorf("the thumbnail: %v", err)
	}
	if model := string(part("3D/3dmodel.model")); strings.Count(model, "<item ") != 1 || strings.Count(model, "<component ") != 2 {
		t.Errorf("parts that overlap are not one item:\n%s", model)
	}
}

func TestPLYHasTheCurvatureOfATorus(t *testing.T) {
	_, data, _ := strings.Cut(string(written(t, meshio.PLY, meshio.Options{ASCII: true}, pair()[0])), "end_header\n")
	for _, line := range strings.Split(data, "\n")[:90*50] {
		var x, y, z, gaussian, mean float64
		if _, err := fmt.Sscan(line, &x, &y, &z, &gaussian, &mean); err != nil {
			t.Fatal(err)
		}
		r := math.Hypot(x, y)
		round, along := 0.1, (r-30)/10/r
		if math.Abs(gaussian-round*along) > 1e-4 || math.Abs(mean-(round+along)/2) > 1e-3 {
			t.Fatalf("%s, want the curvatures %v and %v", line, round*along, (round+along)/2)
		}
	}
}

func TestGLBIsInMetresWithYUp(t *testing.T) {
	data := written(t, meshio.GLB, meshio.Options{}, pair()[1])
	size := int(binary.LittleEndian.Uint32(data[12:]))
	var doc struct {
		Nodes     []struct{ Name string }
		Accessors []struct{ Min, Max [3]float32 }
		Materials []struct {
			PbrMetallicRoughness struct{ BaseColorFactor [4]float64 }
		}
	}
	if err := json.Unmarshal(data[20:20+size], &doc); err != nil || size%4 != 0 || int(binary.LittleEndian.Uint32(data[8:])) != len(data) {
		t.Fatalf("a JSON chunk of %d in %d bytes: %v", size, len(data), err)
	}
	if a := doc.Accessors[0]; a.Min != [3]float32{0.05, 0.002, -0.021} || a.Max != [3]float32{0.06, 0.032, -0.001} || doc.Nodes[0].Name != awkward {
		t.Errorf("%+v", doc)
	}
	if c := doc.Materials[0].PbrMetallicRoughness.BaseColorFactor; c[0] != 1 || math.Abs(c[1]-0.2159) > 1e-4 || c[2] != 0 {
		t.Errorf("orange in linear light is %v", c)
	}
	var corners [2][24][3]float32 // positions, then normals
	if _, err := binary.Decode(data[28+size:], binary.LittleEndian, &corners); err != nil {
		t.Fatal(err)
	}
	for i, p := range corners[0] {
		n := corners[1][i]
		if out := n[0]*(p[0]-0.055) + n[1]*(p[1]-0.017) + n[2]*(p[2]+0.011); out < 0.0049 || n[0]*n[0]+n[1]*n[1]+n[2]*n[2] != 1 {
			t.Errorf("the normal at %v is %v", p, n)
		}
	}
}

func TestAssimpReadsEveryFormat(t *testing.T) {
	want := mesh.Join(pair()...)
	for _, f := range writable {
		out := filepath.Join(t.TempDir(), "out.stl")
		meshtest.Run(t, "assimp-utils", "assimp", "export", saved(t, f, pair()...), out, "-fstlb")
		file, err := meshio.ReadFile(out)
		if err != nil {
			t.Fatal(err)
		}
		got := file.Meshes[0]
		if f.format == meshio.GLB {
			for i, p := range got.Vertices {
				got.Vertices[i] = r3.Vec{X: 1000 * p.X, Y: -1000 * p.Z, Z: 1000 * p.Y}
			}
		}
		if len(got.Triangles) != len(want.Triangles) || math.Abs(got.Volume()/want.Volume()-1) > 1e-6 ||
			vec.Dist(got.Bounds().Min, want.Bounds().Min)+vec.Dist(got.Bounds().Max, want.Bounds().Max) > 1e-4 {
			t.Errorf("%v: %d triangles with the volume %v in %v", f, len(got.Triangles), got.Volume(), got.Bounds())
		}
	}
}

func TestPrusaSlicerReads3MF(t *testing.T) {
	touching := pair()
	touching[1] = from(meshtest.Box(r3.Vec{X: 30}, r3.Vec{X: 40, Y: 20, Z: 30}))
	for _, meshes := range [][]*mesh.Mesh{pair(), touching} {
		info := meshtest.Run(t, "prusa-slicer", "prusa-slicer", "--info", saved(t, variety{format: meshio.ThreeMF}, meshes...))
		var volume float64
		for line := range strings.Lines(info) {
			switch key, value, _ := strings.Cut(strings.TrimSpace(line), " = "); key {
			case "volume":
				x, _ := strconv.ParseFloat(value, 64)
				volume += x
			case "open_edges", "degenerate_facets", "edges_fixed", "facets_removed", "facets_reversed", "backwards_edges":
				t.Errorf("PrusaSlicer had to repair it:\n%s", info)
			}
		}
		if want := meshes[0].Volume() + 6000; math.Abs(volume/want-1) > 1e-4 {
			t.Errorf("the volume is %v, want %v:\n%s", volume, want, info)
		}
	}
}

func BenchmarkFormats(b *testing.B) {
	m := from(meshtest.Torus(1000, 500))
	for _, f := range writable {
		opts := meshio.Options{ASCII: f.ascii}
		b.Run(fmt.Sprint("write", f), func(b *testing.B) {
			for b.Loop() {
				if err := meshio.Write(io.Discard, f.format, opts, m); err != nil {
					b.Fatal(err)
				}
			}
		})
		if f.format == meshio.GLB {
			continue
		}
		b.Run(fmt.Sprint("read", f), func(b *testing.B) {
			data := written(b, f.format, opts, m)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := meshio.Read(bytes.NewReader(data)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func Example() {
	file, err := meshio.Read(strings.NewReader("o tip\nv 0 0 0\nv 6 0 0\nv 0 6 0\nv 0 0 6\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n"))
	if err != nil {
		panic(err)
	}
	fmt.Println(file.Meshes[0].Name, file.Meshes[0].Volume())
	var stl bytes.Buffer
	if err := meshio.Write(&stl, meshio.STL, meshio.Options{}, file.Meshes...); err != nil {
		panic(err)
	}
	fmt.Println(stl.Len(), "bytes")
	// Output:
	// tip 36
	// 284 bytes
}
