package model_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"gonum.org/v1/gonum/spatial/r3"
)

// beside evaluates a model in a folder that holds some files, given as name and content.
func beside(t *testing.T, text string, files ...string) (*model.Design, error) {
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	m, err := model.Parse(filepath.Join(dir, "m.yaml"), []byte(text))
	if err != nil {
		return nil, err
	}
	return m.Evaluate()
}

func inMM(body string) string {
	return `<svg width="40mm" height="40mm" viewBox="0 0 40 40">` + body + `</svg>`
}

func plate(profile string, height float64) string {
	return fmt.Sprintf("parts: {p: {extrude: {profile: %s, height: %g}}}", profile, height)
}

func TestDrawingsMakeSolids(t *testing.T) {
	const file, turned = "{file: a.svg}", "parts: {p: {revolve: {profile: {file: a.svg}}}}"
	const nested = `d="M5 5h30v30H5z M15 15h10v10H15z"`
	for _, c := range []struct {
		name, model, svg string
		volume           float64
		shells           int
		warning          string
		bounds           r3.Box
	}{
		{name: "viewBox", model: plate(file, 5), svg: `<svg width="80mm" viewBox="0 0 800 800"><rect width="200" height="200"/></svg>`, volume: 2000, shells: 1},
		{name: "96 dpi", model: plate(file, 1), svg: `<svg width="100%"><rect width="96" height="96"/></svg>`, volume: 25.4 * 25.4, shells: 1, warning: "96 dpi", bounds: r3.NewBox(0, 0, 0, 25.4, 25.4, 1)},
		{name: "y is up", model: turned, svg: inMM(`<path d="M0 40 H20 L0 10 Z"/>`), volume: 12566.37, shells: 1, bounds: r3.NewBox(-20, -20, 0, 20, 20, 30)},
		{name: "transform order", model: turned, svg: inMM(`<rect transform="translate(12,0) scale(3)" width="2" height="5"/>`), volume: 8482.30, shells: 1, bounds: r3.NewBox(-18, -18, 25, 18, 18, 40)},
		{name: "island", model: plate(file, 4), svg: inMM(`<path fill-rule="evenodd" d="M5 5h30v30H5z M10 10h20v20H10z M15 15h10v10H15z"/>`), volume: 2400, shells: 2},
		{name: "nonzero", model: plate(file, 4), svg: inMM(`<path ` + nested + `/>`), volume: 3600, shells: 1},
		{name: "evenodd", model: plate(file, 4), svg: inMM(`<path fill-rule="evenodd" ` + nested + `/>`), volume: 3200, shells: 1},
		{name: "corners touch", model: plate(file, 1), svg: inMM(`<path d="M0 0h10v10H0z m10 10h10v10H10z"/>`), volume: 200, shells: 2},
		{name: "circles touch", model: plate(file, 1), svg: inMM(`<circle cx="9" cy="9" r="6"/><circle cx="15" cy="17" r="4"/>`), volume: 52 * math.Pi, shells: 2},
		{name: "an open stroke", model: turned, svg: inMM(`<path d="M10 40V20" stroke="red" fill="none"/>`), volume: 2000 * math.Pi, shells: 1},
		{name: "inches keep the size", model: "units: in\n" + plate(file, 1), svg: inMM(`<path fill-rule="evenodd" ` + nested + `/>`), volume: 800 * 25.4, shells: 1},
		{name: "width in cm", model: "units: cm\n" + plate("{file: a.svg, width: 6, id: a}", 1), svg: inMM(`<circle r="9"/><path id="a" fill-rule="evenodd" ` + nested + `/>`), volume: 32000, shells: 1},
		{name: "named, placed and listed", model: "curves: {c: {file: a.svg, scale: 2}}\n" + plate("[c, {circle: 200}]", 1), svg: inMM(`<path fill-rule="evenodd" ` + nested + `/>`), volume: 40000*math.Pi - 3200, shells: 2},
		{name: "path", model: plate(`{path: "M0 0 L10 10 V0 L0 10 Z"}`, 2), volume: 100, shells: 2, bounds: r3.NewBox(0, 0, 0, 10, 10, 2)},
	} {
		t.Run(c.name, func(t *testing.T) {
			d, err := beside(t, c.model, "a.svg", c.svg)
			if err != nil {
				t.Fatal(err)
			}
			r, err := d.Parts[0].Mesh(context.Background(), 0.01)
			if err != nil {
				t.Fatal(err)
			}
			if volume, shells := r.Mesh.Volume(), r.Mesh.Topology().Shells; math.Abs(volume-c.volume) > 0.01*r.Mesh.Area() || math.Abs(r.Volume/c.volume-1) > 1e-3 || shells != c.shells {
				t.Errorf("volume %.2f in %d shells, want %.2f in %d", volume, shells, c.volume, c.shells)
			}
			if box := r.Mesh.Bounds(); c.bounds != (r3.Box{}) && vec.Dist(box.Min, c.bounds.Min)+vec.Dist(box.Max, c.bounds.Max) > 0.03 {
				t.Errorf("bounds %v, want %v", box, c.bounds)
			}
			if warned := fmt.Sprint(model.Faults(d.Warnings)); (len(d.Warnings) > 0) != (c.warning != "") || !strings.Contains(warned, c.warning) {
				t.Errorf("warnings %q, want %q", warned, c.warning)
			}
		})
	}
}

func TestSampleDrawingsExtrude(t *testing.T) {
	names, _ := filepath.Glob("../../shared/data/svg/*.svg")
	if len(names) == 0 {
		t.Skip("the sample drawings are absent from ../shared/data")
	}
	for _, name := range names {
		d, err := beside(t, plate("{file: a.svg}", 3), "a.svg", string(must(os.ReadFile(name))))
		if err == nil {
			_, err = d.Parts[0].Mesh(context.Background(), 0.01)
		}
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// ellipse lists points that go round from the right, as an airfoil's do.
func ellipse(n int, thickness float64) string {
	var text strings.Builder
	for i := range n + 1 {
		sin, cos := vec.Sincos(360 * float64(i) / float64(n))
		fmt.Fprintf(&text, "%.7f %.7f\n", 0.5+cos/2, thickness*sin/2)
	}
	return text.String()
}

func TestPointListsAreFitted(t *testing.T) {
	d, err := beside(t, `
curves:
  small: {file: a.dat, scale: 100}
  table: {file: b.csv, columns: [b, 1], tolerance: 0.1}
parts:
  loft:
    ruled: {rails: [small, {file: c.dat, width: 100, translate: [0, 0, 50]}]}
`, "a.dat", ellipse(100, 0.3), "c.dat", ellipse(240, 0.3), "b.csv", "a,x,b\n0,7,0\n4,7,3\n")
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range must(d.Curve("small")).Curve.Flatten(0.001) {
		// This is the distance from the ellipse, to first order.
		x, y := (p.X-50)/50, p.Y/15
		if off := math.Abs(x*x+y*y-1) / math.Hypot(2*x/50, 2*y/15); off > 0.02 {
			t.Fatalf("the fit is %g off the ellipse at %v", off, p)
		}
	}
	if table := must(d.Curve("table")); table.Curve.At(table.Curve.End()) != (r3.Vec{X: 3, Y: 4}) {
		t.Errorf("the table ends at %v, want (3, 4)", table.Curve.At(table.Curve.End()))
	}
	// The two fits have their joints in different places, but must not twist the loft.
	r := must(d.Parts[0].Mesh(context.Background(), 0.01))
	if want := math.Pi * 50 * 15 * 50; math.Abs(r.Volume-want) > 0.01*r.Area {
		t.Errorf("the loft's volume is %.0f, want %.0f", r.Volume, want)
	}
}

func TestKappaForms(t *testing.T) {
	d := design(t, `
curves:
  arch: {through: [[-1, 1], [0, 0], [1, 1]]}
  round: {through: [[10, 0]], closed: true, repeat: 4}
  cut: {points: [[-1, 1], [0.5, -2], [2, 4]], v: Peak}
`)
	if k, _ := must(d.Curve("arch")).Curve.Curvature(0.5); math.Abs(k-2) > 1e-6 {
		t.Errorf("the parabola's curvature peaks at %g, want 2", k)
	}
	if c := must(d.Curve("round")); !c.Curve.Closed() || vec.Dist(c.Curve.At(1.5), r3.Vec{Y: 10}) > 1e-6 {
		t.Errorf("the second segment's middle is %v, want (0, 10) on a closed curve", c.Curve.At(1.5))
	}
	if end := must(d.Curve("cut")).Curve.At(1); vec.Len(end) > 1e-9 {
		t.Errorf("the parabola ends at %v, not at its vertex", end)
	}
	if !slices.ContainsFunc(d.Numbers, func(n model.Number) bool { return n.Key == "curves/arch/through/1/0" && n.Role == model.Coordinate }) {
		t.Error("the points of a kappa-curve are not listed as coordinates")
	}
}

func TestOutlineFaults(t *testing.T) {
	two := inMM(`<circle cx="9" cy="9" r="5"/><circle cx="29" cy="9" r="5"/>`)
	for text, want := range map[string]string{
		"curves: {c: {file: a.svg}}\nparts: {p: {revolve: {profile: c}}}":       "m.yaml:2:32: the drawing has 2 closed outlines",
		"parts: {p: {sweep: {profile: {file: a.svg}, path: {circle: 90}}}}":     "one curve is needed",
		"curves: {c: {file: a.svg, id: x}}":                                     `no element or layer is called "x"`,
		"curves: {c: {file: a.svg, width: -1}}":                                 "must be positive",
		"curves: {c: {file: b.csv}}":                                            `b.csv: line 2: "x" in column 2`,
		"curves: {c: {file: none.svg}}":                                         "none.svg",
		`curves: {c: {path: "M0 0 L5"}}`:                                        "m.yaml:1:20: the path data is malformed",
		"curves: {c: {through: [[1, 1]]}}":                                      "2 different points",
		"curves: {c: {points: [[0, 0], [1, 1]], v: peak}}":                      "m.yaml:1:43: v is peak, but",
		"curves: {c: {points: [[0, 0], [1, 1], [2, 0]], v: peak, closed: G2}}":  "must reach the curve's start",
		"curves: {c: {through: [[9, 0], [9, 1]], closed: true, repeat: 10000}}": "the limit is 500",
	} {
		if _, err := beside(t, text, "a.svg", two, "b.csv", "0,0\n1,x\n2,2\n"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", text, err, want)
		}
	}
}
