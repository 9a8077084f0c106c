package model_test

import (
	"context"
	"encoding/json"
	"fmt"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

const reference = "../testdata/reference"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("m.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func design(t testing.TB, text string) *model.Design {
	t.Helper()
	d, err := parse(t, text).Evaluate()
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestReference(t *testing.T) {
	var expected map[string]struct {
		Curves map[string]struct {
			Length  float64
			Samples []struct {
				T, Curvature float64
				Rate         float64 `json:"curvature_rate"`
				Point        []float64
			}
		}
		Parts map[string]struct{ Bounds [2][3]float64 }
	}
	if err := json.Unmarshal(must(os.ReadFile(reference+"/expected.json")), &expected); err != nil {
		t.Fatal(err)
	}
	for file, want := range expected {
		d := must(must(model.Load(filepath.Join(reference, file))).Evaluate())
		for name, wantCurve := range want.Curves {
			c := must(d.Curve(name))
			check := func(what string, got, want float64) {
				if !(math.Abs(got-want) <= 1e-8+1e-7*math.Abs(want)) {
					t.Errorf("%s %s: %s is %v, want %v", file, name, what, got, want)
				}
			}
			check("length", c.Curve.Length(), wantCurve.Length)
			for _, s := range wantCurve.Samples {
				p := c.Curve.At(s.T)
				for i, x := range s.Point {
					check("a coordinate", []float64{p.X, p.Y, p.Z}[i], x)
				}
				k, rate := c.Curve.Curvature(s.T)
				check("curvature", k, s.Curvature)
				check("curvature rate", rate, s.Rate)
			}
		}
		if len(d.Parts) != len(want.Parts) {
			t.Errorf("%s has %d parts, want %d", file, len(d.Parts), len(want.Parts))
		}
		for _, p := range d.Parts {
			got, b := bounds(p.Placed(), 400), want.Parts[p.Name].Bounds
			// The samples may miss an extreme by a little.
			if vec.Dist(got.Min, r3.Vec{X: b[0][0], Y: b[0][1], Z: b[0][2]})+vec.Dist(got.Max, r3.Vec{X: b[1][0], Y: b[1][1], Z: b[1][2]}) > 0.02 {
				t.Errorf("%s: the skin's bounds are %v, want %v", file, got, b)
			}
		}
	}
}

func bounds(skin []surface.Surface, steps int) vec.Box {
	box, at := vec.Bounds(), make([]float64, steps+1)
	for i := range at {
		at[i] = float64(i) / float64(steps)
	}
	jets := make([]surface.Jet, len(at)*len(at))
	for _, sf := range skin {
		ns, nt := sf.Pieces()
		for k := range ns * nt {
			surface.Grid(jets, sf, k/nt, k%nt, at, at, 0)
			for _, jet := range jets {
				box.Add(jet.P)
			}
		}
	}
	return box
}

func TestCurveForms(t *testing.T) {
	for _, test := range []struct {
		curve  string
		length float64
		end    r3.Vec
	}{
		{"{circle: 2, translate: [1, 1]}", 4 * math.Pi, r3.Vec{X: 3, Y: 1}},
		{"{arc: {radius: 2, from: 90, to: 180}}", math.Pi, r3.Vec{X: -2}},
		{"{helix: {radius: 3, pitch: 8 * pi, turns: 0.5}}", 5 * math.Pi, r3.Vec{X: -3, Z: 4 * math.Pi}},
		{"{formula: {x: 3 * t, y: 4 * t^1, z: 1}}", 5, r3.Vec{X: 3, Y: 4, Z: 1}},
		{"{formula: {r: two + 0 * a}}", 4 * math.Pi, r3.Vec{X: 2}},
		{"{polyline: [[0, 0], [3, 0], [3, 4]], closed: true}", 12, r3.Vec{}},
		{"{polyline: [[0, 0], [3, 0], [3, 4]], reverse: true}", 7, r3.Vec{}},
		{"{polyline: [[0, 0], [3, 4]], scale: 2, rotate: 90, translate: [1, 0, 5]}", 10, r3.Vec{X: -7, Y: 6, Z: 5}},
		{"{polyline: [[0, 0], [3, 1]], scale: [1, 4], rotate: [90, 0, 0]}", 5, r3.Vec{X: 3, Z: 4}},
		{"{polyline: [[3, 0], [0, 4]], mirror: y, closed: true}", 16, r3.Vec{X: 3}},
		{"{polyline: [[1, -1], [1, 1]], repeat: 2 * two}", 8, r3.Vec{X: 1, Y: -1}},
		{"{polyline: [[1, -1], [1, 0]], repeat: 4, closed: true}", 8, r3.Vec{X: 1, Y: -1}},
		{"{polyline: [[2, -2], [2, 2]], repeat: 4, closed: true, round: 1}", 8 + 2*math.Pi, r3.Vec{X: 2, Y: -1}},
		{"{polyline: [[2, -2], [2, 2], [0, 2]], mirror: y, closed: true, round: 1}", 8 + 2*math.Pi, r3.Vec{X: 2, Y: -1}},
		{"{points: [[0, 0], [8, 0]], v: 1}", 4, r3.Vec{X: 4}},
		{"{segments: [{points: [[0, 0], [1, 0]]}, {join: C1}, {points: [[2, 0], [2, 3]]}]}", 5, r3.Vec{X: 2, Y: 3}},
		{"{curve: line, scale: 2}", 2, r3.Vec{X: 2}},
		{"line", 1, r3.Vec{X: 1}},
	} {
		c := must(design(t, "params: {two: 2}\ncurves:\n  c: "+test.curve+"\n  line: {points: [[0, 0], [1, 0]]}").Curve("c"))
		if end := c.Curve.At(c.Curve.End()); math.Abs(c.Curve.Length()-test.length) > 1e-9 || vec.Dist(end, test.end) > 1e-9 {
			t.Errorf("%s: length %v and end %v, want %v and %v", test.curve, c.Curve.Length(), end, test.length, test.end)
		}
	}
	rounded := design(t, "curves: {c: {polyline: [[0, 0], [4, 0], [4, 4], [0, 4]], closed: true, round: 1}}").Curves[0]
	if want := 8 + 2*math.Pi; math.Abs(rounded.Curve.Length()-want) > 1e-9 {
		t.Errorf("a square with four round corners is %v long, want %v", rounded.Curve.Length(), want)
	}
}

func TestUnitsAndPlacement(t *testing.T) {
	d := design(t, `
units: in
tolerance: 0.001in
parts:
  cup:
    revolve: {profile: {polyline: [[1, 0], [1, 1]]}}
    scale: 2
    wall: 0.5
    rotate: [180, 0, 0]
    translate: [10, 0]
    color: teal`)
	p := d.Parts[0]
	if got := bounds(p.Placed(), 4); vec.Dist(got.Min, r3.Vec{X: 8, Y: -2, Z: -2}) > 1e-12 {
		t.Errorf("in model units the skin lies in %v", got)
	}
	r := must(p.Mesh(t.Context(), d.Tolerance))
	if want := math.Pi * math.Pow(1.5*25.4, 3); math.Abs(r.Capacity-want) > 1e-6*want {
		t.Errorf("capacity %v, want %v", r.Capacity, want)
	}
	if low := r.Mesh.Bounds().Min; vec.Dist(low, r3.Vec{X: 203.2, Y: -50.8, Z: -50.8}) > 2*0.0254 {
		t.Errorf("in mm the mesh starts at %v", low)
	}
	if math.Abs(d.Tolerance-0.0254) > 1e-15 || p.Color != (color.NRGBA{G: 128, B: 128, A: 255}) {
		t.Errorf("tolerance %v, color %v", d.Tolerance, p.Color)
	}
}

func TestAsPeopleType(t *testing.T) {
	values := func(text string) (all []string) {
		for _, n := range design(t, text).Numbers {
			all = append(all, fmt.Sprintf("%s=%.12g", n.Key, n.Value))
		}
		return all
	}
	want := values("parts: {p: {revolve: {angle: 90, profile: {segments: [{points: [[5, 0], [6, 10]]}, {join: F1, points: [[5, 30]]}]}}, wall: 2}}")
	for _, text := range []string{
		"Parts: {p: {Revolve: {ANGLE: 90deg, profile: {segments: [{points: [[5,0],[6,1cm]]}, {join: f1, points: [['5', 3e1]]}]}}, wall: 2 mm}}",
		"\ufeff---\r\nparts:\r\n\u00a0 p: {revolve: {angle: 90°, profile: {segments: [{points: [[min(5, 7), 0], [6, 010]]}, {join: F1, points: [[+5., 30]]}]}}, wall: max(1, 2, 0)}\r\n---\r\n",
		"{\n\t\"parts\": {\"p\": {\"revolve\": {\"angle\": 90, \"profile\": {\"segments\": [{\"points\": [[5, 0], [6, 10]]},\n\t\t{\"join\":\"F1\",\"points\":[[5,30]]}]}}, \"wall\": \"2\"}}\n}",
		"parts: {p: {<<: {wall: 3, revolve: {angle: 90, profile: {segments: [{points: [[5, 0], [6, 10]]}, {join: F1, points: [[5, 30]]}]}}}, wall: 2}}",
	} {
		if got := values(text); !slices.Equal(got, want) {
			t.Errorf("%s\ngives %v\nwant  %v", text, got, want)
		}
	}
}

func TestPastedText(t *testing.T) {
	const text = "```json\n" + `{"name": "\ud83d\ude00 \\ud83d\\ude00", "curves": {"c": {"circle": 1}}}` + "\n```\n"
	for _, text := range []string{text, strings.Trim(text, "`json\n")} {
		m := parse(t, text)
		got := must(m.With(map[string]float64{"curves/c/circle": 2}).Source())
		if m.Name() != `😀 \ud83d\ude00` || string(got) != strings.Replace(text, "1}", "2}", 1) {
			t.Errorf("the name is %q, and the source %s", m.Name(), got)
		}
	}
}

func TestConcurrentVariantsAreIndependent(t *testing.T) {
	m := parse(t, "params: {d: 2 * r, r: 1}\ncurves: {c: {circle: d}}")
	var wg sync.WaitGroup
	for r := 1.0; r < 9; r++ {
		wg.Go(func() {
			if got := must(must(m.Set("r", r)).Evaluate()).Curves[0].Curve.At(0).X; got != 2*r {
				t.Errorf("r = %v gives the radius %v", r, got)
			}
		})
	}
	wg.Wait()
	if d, _ := must(m.Evaluate()).Param("d"); d.Value != 2 || d.Expression != "2 * r" || d.Line != 1 || d.Column != 13 {
		t.Errorf("the original has %+v", d)
	}
}

func TestOnlySkipsOtherParts(t *testing.T) {
	m := parse(t, "curves: {a: {circle: 1}, b: {circle: -1}}\nparts: {a: {extrude: {profile: a, height: 1}}, extrude: {extrude: {profile: b, height: 1}}}")
	if d := must(must(m.Only("a")).Evaluate()); len(d.Parts) != 1 || len(d.Curves) != 1 {
		t.Errorf("got %d parts and %d curves", len(d.Parts), len(d.Curves))
	}
}

func TestRadiansWarn(t *testing.T) {
	for y, want := range map[string]int{
		"sin(2 * pi * t)": 1, "cos(t + pi / 4)": 1, "tan(-pi / 3)": 1,
		"pi * sin(360 * t)": 0, "sin(180 / pi * t)": 0, "sin(2 * pi * t * 180 / pi)": 0, "sin(pi * t * 1rad)": 0, "sqrt(pi)": 0,
	} {
		if got := design(t, "curves: {c: {formula: {x: t, y: "+y+"}}}").Warnings; len(got) != want {
			t.Errorf("%s: got the warnings %v, want %d", y, got, want)
		}
	}
}

func TestRepeatMakesARingOfHoles(t *testing.T) {
	d := design(t, `
curves: {hole: {circle: 2, translate: [15, 0]}}
parts: {flange: {extrude: {profile: [{circle: 20}, {curve: hole, repeat: 6}], height: 3}}}`)
	volume, _, exact := must(d.Parts[0].Body()).Volume()
	if want := 3 * math.Pi * (400 - 6*4); !exact || math.Abs(volume-want) > 1e-7*want {
		t.Errorf("the volume is %v, want %v", volume, want)
	}
}

// One model, its file and its design serve several goroutines.
func TestConcurrentUseOfOneDesign(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "side.csv"), []byte("10,0\n10,20\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	m := must(model.Parse(filepath.Join(dir, "m.yaml"), []byte(`
params: {h: 20}
curves: {ring: {formula: {r: 10 + 0 * a}, rotate: 30}}
parts:
  turned: {revolve: {profile: {file: side.csv, scale: [1, h / 20]}}, wall: 2}
  pushed: {extrude: {profile: ring, height: h}, wall: 2}`)))
	d := must(m.Evaluate())
	var wg sync.WaitGroup
	for i := range 4 {
		wg.Go(func() {
			h := 20 * float64(i+1)
			varied := must(m.Set("h", h))
			must(varied.Source())
			for height, part := range map[float64]model.Part{20: d.Parts[i%2], h + 1: must(must(varied.Set("h", h+1)).Evaluate()).Parts[0]} {
				if got, want := must(part.Mesh(t.Context(), 0.05)).Capacity, 64*math.Pi*(height-2); math.Abs(got-want) > 1e-3*want {
					t.Errorf("%s at height %v holds %v, want %v", part.Name, height, got, want)
				}
			}
			ring := must(d.Curve("ring")).Curve
			if got := ring.Reverse().Energies().Bending.Value; math.Abs(got-math.Pi/5) > 1e-7 {
				t.Errorf("the ring's bending is %v, want pi/5", got)
			}
		})
	}
	wg.Wait()
}

func TestEvaluateCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := parse(t, "curves: {c: {path: M0 0 H9 V9 Z}}").EvaluateContext(ctx); err != context.Canceled {
		t.Errorf("got %v", err)
	}
}

func TestControlNet(t *testing.T) {
	for builder, want := range map[string]string{
		"revolve: {profile: {points: [[1, 0], [2, 3]]}}":                                 "[[{1 0 10} {2 0 13}]]",
		"swung: {profile: {points: [[1, 0], [2, 3]]}, path: {circle: 2}}":                "[[{2 0 10} {4 0 13}]]",
		"sweep: {profile: {points: [[0, 0], [1, 0]]}, path: {points: [[0, 0], [2, 3]]}}": "[[{0 0 10} {2 3 10}]]",
		"tensor: {points: [[[0, 0], [0, 1]], [[1, 0], [1, 1]]]}":                         "[[{0 0 10} {0 1 10}] [{1 0 10} {1 1 10}] [{0 0 10} {1 0 10}] [{0 1 10} {1 1 10}]]",
	} {
		if got := fmt.Sprint(design(t, "parts: {p: {"+builder+", translate: [0, 0, 10]}}").Parts[0].ControlNet()); got != want {
			t.Errorf("%s: got %s, want %s", builder, got, want)
		}
	}
}

func TestPatchFile(t *testing.T) {
	dir := t.TempDir()
	patches, path := filepath.Join(dir, "my pâtches", "flat.bpt"), filepath.Join(dir, "m.yaml")
	os.Mkdir(filepath.Dir(patches), 0o777)
	os.WriteFile(patches, []byte("1\n1 1\n0 0 0\n0 2 0\n3 0 0\n3 2 0\n"), 0o666)
	text := []byte(`parts: {p: {tensor: {file: my pâtches\flat.bpt}}}`)
	m := must(model.Parse(path, text))
	if got := bounds(must(m.Evaluate()).Parts[0].Skin, 1).Max; got != (r3.Vec{X: 3, Y: 2}) || !slices.Equal(m.Files(), []string{path, patches}) {
		t.Errorf("the patch reaches %v, and the files are %v", got, m.Files())
	}
	os.WriteFile(patches, []byte("1\n1 1\n0 0 0\n"), 0o666)
	_, err := must(model.Parse(path, text)).Evaluate()
	if faults, _ := err.(model.Faults); len(faults) != 1 || faults[0].Column != 28 {
		t.Errorf("a truncated patch file gives %v", err)
	}
}

func BenchmarkVary(b *testing.B) {
	m := must(model.Load(reference + "/vase.yaml"))
	for b.Loop() {
		must(must(m.Set("belly", 1)).Evaluate())
	}
}

// BenchmarkSize shows that time and memory grow in step with a model's size.
func BenchmarkSize(b *testing.B) {
	for _, segments := range []int{100, 1000, 10_000} {
		text := []byte("params: {h: 1}\ncurves:\n  c:\n    segments:\n      - points: [[0, 0], [1, 1]]\n")
		for i := range segments - 1 {
			text = fmt.Appendf(text, "      - {join: C0, points: [[%d.5, 2 * h], [%d, h]]}\n", i+1, i+2)
		}
		b.Run(fmt.Sprint(segments), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(must(model.Parse("m.yaml", text)).Evaluate())
			}
		})
	}
}

func Example() {
	m, err := model.Parse("cup.yaml", []byte(`
params: {height: 80}  # mm
parts:
  cup:
    revolve: {profile: {polyline: [[30, 0], [30, height]]}}
    wall: 2
`))
	if err != nil {
		panic(err)
	}
	m, _ = m.Set("height", 102)
	d, _ := m.Evaluate()
	cup, _ := d.Parts[0].Body()
	_, cavity, _ := cup.Volume()
	text, _ := m.Source()
	fmt.Printf("%.1f ml%.28s", cavity/1000, text)
	// Output:
	// 246.3 ml
	// params: {height: 102}  # mm
}
