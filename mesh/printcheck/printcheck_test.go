package printcheck_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/internal/meshtest"
	"github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/meshio"
	"github.com/fbsurf/fbsurf/mesh/printcheck"
	"gonum.org/v1/gonum/spatial/r3"
)

type (
	shape   = meshtest.Shape
	options = printcheck.Options
	rz      = [2]float64
)

const sides = 120

// polygon is the area of the turned shapes' section, over that of a circle.
var polygon = math.Sin(2*math.Pi/sides) / (2 * math.Pi / sides)

func from(s shape) *mesh.Mesh { return &mesh.Mesh{Vertices: s.Vertices, Triangles: s.Triangles} }

func box(x0, y0, z0, x1, y1, z1 float64) shape {
	return meshtest.Box(r3.Vec{X: x0, Y: y0, Z: z0}, r3.Vec{X: x1, Y: y1, Z: z1})
}

func turned(profile ...rz) shape { return meshtest.Turned(sides, profile...) }

func cup(wall float64) shape {
	return turned(rz{0, 0}, rz{30, 0}, rz{30, 80}, rz{30 - wall, 80}, rz{30 - wall, 2}, rz{0, 2})
}

func flare(degrees float64) shape {
	return turned(rz{0, 0}, rz{20, 0}, rz{20 + 20*math.Tan(vec.Radians(degrees)), 20}, rz{0, 20})
}

// leaning is a post 10 wide and 40 high whose top is moved aside.
func leaning(aside float64) shape {
	return box(0, 0, 0, 10, 10, 40).Mapped(func(p r3.Vec) r3.Vec { return vec.AddScaled(p, aside*p.Z/40, vec.X) })
}

func edited(s shape, edit func(*shape)) shape {
	s = s.And(shape{})
	edit(&s)
	return s
}

// welded makes one vertex of those at one point, as reading STL does.
func welded(s shape) shape {
	return edited(s, func(s *shape) {
		for i, t := range s.Triangles {
			for k, v := range t {
				s.Triangles[i][k] = uint32(slices.Index(s.Vertices, s.Vertices[v]))
			}
		}
	})
}

func check(t testing.TB, opts options, s shape) *printcheck.Report {
	t.Helper()
	r, err := printcheck.Check(t.Context(), opts, from(s))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near(t *testing.T, what string, got, want, slack float64) {
	t.Helper()
	if !(math.Abs(got-want) <= slack) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestEachFindingWithAndWithout(t *testing.T) {
	cube, spiral := meshtest.Cube(0, 20), options{Spiral: true}
	shoulder := func(top float64) shape { return turned(rz{0, 0}, rz{45, 0}, rz{45, 60}, rz{20, top}, rz{0, top}) }
	dented := edited(cube, func(s *shape) { s.Vertices[7] = r3.Vec{X: 5, Y: 9, Z: -5} })
	// These overlap in more pairs than are ever listed.
	rings := meshtest.Torus(400, 6).And(meshtest.Torus(399, 6).Mapped(vec.Translation(r3.Vec{Z: 3}).Point))
	// A handle whose arms reach into the wall, and whose grip hangs down to z = 20.
	handle := box(29, -3, 60, 50, 3, 66).And(box(44, -2, 20, 49, 2, 62))
	for _, c := range []struct {
		kind          string
		severity      printcheck.Severity
		opts          options
		with, without shape
		says          string
	}{
		{"open", printcheck.Unsound, options{}, edited(cube, func(s *shape) { s.Triangles = s.Triangles[1:] }), cube, "3 edges"},
		{"non_manifold", printcheck.Unsound, options{}, welded(cube.And(box(20, 20, 0, 40, 40, 20))), cube.And(box(21, 20, 0, 40, 40, 20)), "(20, 20, 10)"},
		{"pinched", printcheck.Unsound, options{}, welded(cube.And(meshtest.Cube(20, 40))), cube, "(20, 20, 20)"},
		{"flipped", printcheck.Unsound, options{}, edited(cube, func(s *shape) { slices.Reverse(s.Triangles[0][:]) }), cube, "3 edges"},
		{"inside_out", printcheck.Unsound, options{}, cube.Reversed(), cube.And(meshtest.Cube(5, 10).Reversed()), "1 shell"},
		{"inside_out", printcheck.Unsound, options{}, cube.Reversed().And(meshtest.Cube(5, 10)), cube.And(meshtest.Cube(5, 10)), "2 shells"},
		{"degenerate", printcheck.Unsound, options{}, edited(cube, func(s *shape) { s.Triangles = append(s.Triangles, [3]uint32{7, 7, 1}) }), cube, "1 triangle, first at (20, 20, 20)"},
		{"self_intersection", printcheck.Unsound, options{}, dented, cube.And(meshtest.Cube(10, 30)), "pairs"},
		{"self_intersection", printcheck.Unsound, options{}, cube.And(box(5, 5, 5, 25, 10, 10).Reversed()), cube.And(box(5, 5, 5, 25, 10, 10)), "(20, "},
		{"self_intersection", printcheck.Unsound, options{}, rings.And(dented), rings.And(cube), "pairs"},
		{"overlap", printcheck.Note, options{}, cube.And(meshtest.Cube(10, 30)), cube.And(box(30, 0, 0, 40, 10, 10)), "overlap"},
		{"overlap", printcheck.Note, options{}, cube.And(meshtest.Cube(5, 10)), cube.And(meshtest.Cube(2, 18).Reversed()).And(meshtest.Cube(5, 10)), "(5, 5, 5)"},
		{"sealed_void", printcheck.Advice, options{}, cube.And(meshtest.Cube(5, 15).Reversed()), cup(2), "1 ml"},
		{"too_large", printcheck.Advice, options{}, box(0, 0, 0, 100, 100, 500), box(-110, 0, 0, 110, 220, 250), "50%"},
		{"too_large", printcheck.Advice, options{Bed: r3.Vec{X: 250, Y: 210, Z: 200}}, box(0, 0, 0, 100, 240, 10), box(0, 0, 0, 240, 100, 10), "turn it"},
		{"tiny", printcheck.Note, options{}, meshtest.Cube(0, 1), cube, "25.4"},
		{"overhang", printcheck.Advice, options{}, flare(50), flare(45), "from z = 0.0 to 20.0"},
		{"overhang", printcheck.Advice, options{Overhang: 60}, flare(65), flare(55), "up to 65"},
		{"overhang", printcheck.Advice, options{}, cube.And(box(5, 5, 10, 30, 15, 30)), cube.And(box(5, 5, 20, 15, 15, 30)), "up to 90"},
		{"thin_wall", printcheck.Advice, options{}, cup(0.3), cup(0.4), "0.3 mm"},
		{"thin_wall", printcheck.Advice, options{Nozzle: 0.8}, cup(0.6), cup(0.8), "0.6 mm"},
		{"thin_wall", printcheck.Advice, options{}, cube.And(box(10, 9, 0, 50, 9.2, 5)), cube.And(box(10, 9, 1, 15, 9.2, 5)), "0.2 mm"},
		// A wall that tapers to a blade is thin, and one that is cut off aslant is not.
		{"thin_wall", printcheck.Advice, options{}, turned(rz{28, 0}, rz{30, 0}, rz{30, 80}, rz{29.8, 80}), turned(rz{10, 0}, rz{16, 0}, rz{66, 20}, rz{60, 20}), "mm thick"},
		{"floating", printcheck.Advice, options{}, cube.And(meshtest.Cube(30, 40)), cube.And(meshtest.Cube(10, 40)), "30 mm above"},
		{"tips_over", printcheck.Advice, options{}, leaning(11), leaning(9), "(10.5, 5, 20)"},
		{"unsteady", printcheck.Advice, options{}, leaning(9), leaning(0), "1.4 degrees"},
		{"bed_contact", printcheck.Advice, options{}, turned(rz{0, 0}, rz{1, 0}, rz{20, 30}, rz{0, 30}), flare(30), "3.1 mm²"},
		{"spiral_contours", printcheck.Advice, spiral, cup(2).And(handle), cup(2).And(box(29, -3, 0, 50, 3, 80)), "z = 20.10 has 2 contours"},
		{"spiral_gap", printcheck.Advice, spiral, shoulder(65), shoulder(75), "step of 1.00 mm"},
		{"spiral_gap", printcheck.Advice, spiral, flare(70), flare(60), "step of 0.55 mm"},
		{"spiral_gap", printcheck.Advice, spiral, turned(rz{0, 0}, rz{30, 0}, rz{30, 10}, rz{25, 10}, rz{25, 20}, rz{0, 20}), cup(2), "z = 10.10 to 10.10"},
		{"spiral_hollow", printcheck.Note, spiral, cup(2), flare(10), "--filled"},
	} {
		find := func(s shape) (printcheck.Finding, bool) {
			all := check(t, c.opts, s).Findings
			i := slices.IndexFunc(all, func(f printcheck.Finding) bool { return f.Kind == c.kind })
			if i < 0 {
				return printcheck.Finding{Message: fmt.Sprint(all)}, false
			}
			return all[i], true
		}
		if f, found := find(c.with); !found || f.Severity != c.severity || !strings.Contains(f.String(), c.says) || f.Remedy == "" {
			t.Errorf("%s: got %s %q, want it to say %q", c.kind, f.Severity, f, c.says)
		}
		if f, found := find(c.without); found {
			t.Errorf("%s (%s) on a mesh without it: %s", c.kind, c.says, f)
		}
	}
}

func TestFiguresOfACup(t *testing.T) {
	r := check(t, options{Density: 1.04}, cup(2))
	if !r.Watertight || r.Shells != 1 || r.Genus != 0 || !r.FitsBed || r.TipsOver || len(r.Findings) > 0 {
		t.Errorf("%+v", r)
	}
	cavity := math.Pi * 28 * 28 * 78 * polygon
	whole := math.Pi * 30 * 30 * 80 * polygon
	volume := whole - cavity
	near(t, "the volume", *r.Volume, volume, 1e-6)
	near(t, "the capacity", *r.Capacity, cavity/1000, 1e-9)
	near(t, "the mass", *r.Mass, 1.04e-3*volume, 1e-9)
	near(t, "the filament", *r.Filament, volume/(math.Pi*0.875*0.875)/1000, 1e-9)
	near(t, "the wall", *r.ThinnestWall, 2*math.Cos(math.Pi/sides), 1e-9)
	near(t, "the contact", r.BedContact, math.Pi*900*polygon, 1e-6)
	near(t, "the overhang", r.WorstOverhang+r.OverhangArea, 0, 1e-9)
	height := (40*whole - 41*cavity) / volume
	near(t, "the tip angle", *r.TipAngle, math.Atan2(30*math.Cos(math.Pi/sides), height)*180/math.Pi, 1e-6)

	r = check(t, options{}, flare(60))
	near(t, "the worst overhang", r.WorstOverhang, 60, 0.02)
	near(t, "the overhang's area", r.OverhangArea, math.Pi*(40+20*math.Sqrt(3))*40, 5)
}

func TestCapacity(t *testing.T) {
	disc := func(r float64) float64 { return math.Pi * r * r * polygon }
	tilt := vec.Rotation(r3.Vec{X: 20})
	for name, c := range map[string]struct {
		shape       shape
		want, slack float64
	}{
		"solid":        {flare(30), 0, 1e-6},
		"upside down":  {cup(2).Mapped(vec.Rotation(r3.Vec{X: 180}).Point), 0, 1e-6},
		"with a drain": {turned(rz{4, 0}, rz{30, 0}, rz{30, 80}, rz{28, 80}, rz{28, 2}, rz{4, 2}), 0, 1e-6},
		"sealed":       {meshtest.Cube(0, 20).And(meshtest.Cube(5, 15).Reversed()), 0, 1e-6},
		"inside out":   {cup(2).Reversed(), disc(28) * 78, 1e-6},
		"tilted":       {cup(2).Mapped(tilt.Point), disc(28) * (78 - 28*math.Tan(vec.Radians(20))), 1e-6},
		// The moat fills to the outer rim, and the well to the higher one round it.
		"moat and well": {turned(rz{0, 0}, rz{30, 0}, rz{30, 10}, rz{28, 10}, rz{28, 2}, rz{12, 2}, rz{12, 30}, rz{10, 30}, rz{10, 5}, rz{0, 5}), (disc(28)-disc(12))*8 + disc(10)*25, 1e-6},
		// The lip hangs into the water, and is no way out for it.
		"inkwell":  {turned(rz{0, 0}, rz{30, 0}, rz{30, 40}, rz{5, 40}, rz{5, 20}, rz{7, 20}, rz{7, 38}, rz{28, 38}, rz{28, 2}, rz{0, 2}), disc(28)*36 - (disc(7)-disc(5))*18 + disc(5)*2, 1e-6},
		"two cups": {cup(2).And(cup(5).Mapped(vec.Translation(r3.Vec{X: 100}).Point)), (disc(28) + disc(25)) * 78, 1e-6},
	} {
		near(t, name, *check(t, options{}, c.shape).Capacity*1000, c.want, c.slack)
	}
}

// On a fine mesh not every triangle is probed, and a dimple must still be found.
func TestThinSpotOnAFineMesh(t *testing.T) {
	var profile []rz
	for i := range 200 {
		z := 0.1 * float64(i)
		profile = append(profile, rz{10 - 1.7*math.Exp(-(z-7)*(z-7)), z})
	}
	near(t, "the wall", *check(t, options{}, meshtest.Turned(600, append(profile, rz{8, 19.9}, rz{8, 0})...)).ThinnestWall, 0.3, 0.01)
}

func TestThickness(t *testing.T) {
	m := from(turned(rz{27, 0}, rz{30, 0}, rz{30, 10}, rz{30, 20}, rz{30, 21}, rz{30, 40}, rz{30, 50}, rz{29, 50}, rz{29, 40}, rz{29, 21}, rz{27, 20}, rz{27, 10}))
	for i, got := range shapetest.Must(printcheck.Thickness(t.Context(), m)) {
		if z := m.Vertices[i].Z; z <= 10 {
			near(t, "below", got, 3, 0.002)
		} else if z >= 40 {
			near(t, "above", got, 1, 0.002)
		}
	}
	// The middle of this rim has only chords that run down to the base.
	tube := from(turned(rz{28, 0}, rz{30, 0}, rz{30, 50}, rz{29, 50}, rz{28, 50}))
	near(t, "the thickest of a tube", slices.Max(shapetest.Must(printcheck.Thickness(t.Context(), tube))), 2, 0.002)
	m.Triangles = m.Triangles[:2*sides]
	if slices.ContainsFunc(shapetest.Must(printcheck.Thickness(t.Context(), m)), func(x float64) bool { return !math.IsNaN(x) }) {
		t.Error("a flat ring has a thickness")
	}
}

func TestSheetsMayBeOpen(t *testing.T) {
	m := from(meshtest.Cube(0, 20))
	m.Triangles, m.Sheet = m.Triangles[2:], true
	r, err := printcheck.Check(t.Context(), options{}, m)
	if err != nil || r.Has(printcheck.Unsound) || r.Has(printcheck.Advice) || r.Watertight || r.OpenEdges != 4 || r.Area != 2000 {
		t.Errorf("%+v, %v", r, err)
	}
	m.Sheet = false
	if r, err = printcheck.Check(t.Context(), options{}, m); err != nil || !r.Has(printcheck.Unsound) || r.Volume != nil {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestFlippedFacesAreMeasuredTurned(t *testing.T) {
	s := edited(meshtest.Cube(0, 20), func(s *shape) {
		for i := range 5 {
			slices.Reverse(s.Triangles[2*i][:])
		}
	})
	given := slices.Clone(s.Triangles)
	if r := check(t, options{}, s); r.FlippedFaces != 5 || *r.Volume != 8000 || !slices.Equal(given, s.Triangles) {
		t.Errorf("%d flipped faces, volume %v", r.FlippedFaces, *r.Volume)
	}
	const sample = "../../../shared/data/stl/ascii-multibody.stl"
	file, err := meshio.ReadFile(sample)
	if errors.Is(err, os.ErrNotExist) {
		t.Skip("the public sample files are not in ../shared/data")
	} else if err != nil {
		t.Fatal(err)
	}
	r, err := printcheck.Check(t.Context(), options{}, file.Meshes...)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the volume that PrusaSlicer finds after repair", *r.Volume, 0.007423, 5e-7)
}

func TestRefusals(t *testing.T) {
	cube := from(meshtest.Cube(0, 20))
	for _, opts := range []options{{Nozzle: -1}, {Overhang: 91}, {Layer: math.NaN()}, {Bed: r3.Vec{X: 1}}, {Spiral: true, Layer: 1e-9}} {
		if _, err := printcheck.Check(t.Context(), opts, cube); err == nil {
			t.Errorf("%+v was taken", opts)
		}
	}
	for _, meshes := range [][]*mesh.Mesh{nil, {nil}, {{Sheet: true}}, {{Triangles: [][3]uint32{{0, 1, 2}}}}, {from(meshtest.Cube(0, math.Inf(1)))}} {
		if _, err := printcheck.Check(t.Context(), options{}, meshes...); err == nil {
			t.Errorf("%v was taken", meshes)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := printcheck.Check(ctx, options{}, cube); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled check gave %v", err)
	}
}

// FuzzCheck draws triangles on a small grid, where they coincide in every way.
func FuzzCheck(f *testing.F) {
	f.Add([]byte{0, 4, 1, 0, 1, 16, 0, 16, 4, 1, 4, 16})
	f.Add([]byte{0, 0, 0})
	f.Add([]byte{0, 1, 4, 0, 4, 1})
	f.Fuzz(func(t *testing.T, data []byte) {
		var s shape
		for i := range 64 {
			s.Vertices = append(s.Vertices, r3.Vec{X: float64(i & 3), Y: float64(i >> 2 & 3), Z: float64(i >> 4)})
		}
		for c := range slices.Chunk(data[:len(data)/3*3], 3) {
			s.Triangles = append(s.Triangles, [3]uint32{uint32(c[0] & 63), uint32(c[1] & 63), uint32(c[2] & 63)})
		}
		if len(s.Triangles) == 0 {
			return
		}
		r := check(t, options{Spiral: true}, s)
		if _, err := json.Marshal(r); err != nil {
			t.Errorf("%+v: %v", r, err)
		}
		if from(s).Validate() == nil && r.Has(printcheck.Unsound) {
			t.Errorf("a valid mesh has %v", r.Findings)
		}
		printcheck.Thickness(t.Context(), from(s))
	})
}

// BenchmarkAMillion reads and checks a wavy cup of a million triangles.
func BenchmarkAMillion(b *testing.B) {
	profile := []rz{{0, 0}}
	radius := func(z float64) float64 { return 45 + 10*math.Sin(z/20) }
	for i := range 250 {
		profile = append(profile, rz{radius(0.6 * float64(i)), 0.6 * float64(i)})
	}
	for i := 249; i >= 0; i-- {
		z := 2 + 0.59*float64(i)
		profile = append(profile, rz{radius(z) - 2, z})
	}
	var file bytes.Buffer
	if err := meshio.Write(&file, meshio.STL, meshio.Options{}, from(meshtest.Turned(1000, append(profile, rz{0, 2})...))); err != nil {
		b.Fatal(err)
	}
	for _, spiral := range []bool{false, true} {
		b.Run(fmt.Sprint("spiral=", spiral), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				read, err := meshio.Read(bytes.NewReader(file.Bytes()))
				if err != nil {
					b.Fatal(err)
				}
				if r, err := printcheck.Check(b.Context(), options{Spiral: spiral}, read.Meshes...); err != nil || r.Has(printcheck.Unsound) {
					b.Fatal(r, err)
				}
			}
		})
	}
}

func Example() {
	pyramid := &mesh.Mesh{
		Vertices:  []r3.Vec{{}, {X: 300}, {Y: 60}, {Z: 60}},
		Triangles: [][3]uint32{{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}},
	}
	report, err := printcheck.Check(context.Background(), printcheck.Options{}, pyramid)
	if err != nil {
		panic(err)
	}
	fmt.Printf("watertight: %v, %.1f g\n", report.Watertight, *report.Mass)
	for _, f := range report.Findings {
		fmt.Println(f.Severity, f.Kind)
	}
	// Output:
	// watertight: true, 223.2 g
	// warning too_large
}
