package svg_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/curve/svg"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

func ExampleRead() {
	file := `<svg width="40mm" height="40mm" viewBox="0 0 40 40">
	  <circle cx="20" cy="20" r="10"/>
	</svg>`
	drawing, err := svg.Read(context.Background(), strings.NewReader(file), svg.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%d outline, %.4f mm long\n", len(drawing.Outlines), drawing.Outlines[0].Length())
	// Output: 1 outline, 62.8319 mm long
}

// page puts elements on a page of 100 by 100 mm.
func page(body string) string {
	return `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="100mm" height="100mm" viewBox="0 0 100 100">` + body + `</svg>`
}

func read(text string, opts svg.Options) (svg.Drawing, error) {
	return svg.Read(context.Background(), strings.NewReader(text), opts)
}

func measure(curves []curve.Curve) (area float64, box vec.Box) {
	box = vec.Bounds()
	for _, c := range curves {
		points := c.Flatten(1e-6)
		area += vec.Area(points).Z
		for _, p := range points {
			box.Add(p)
		}
	}
	return area, box
}

const square = `<rect x="10" y="10" width="10" height="10"/>`

var drawings = []struct {
	name, text string
	opts       svg.Options
	outlines   int
	area       float64
	note       string
}{
	{name: "no physical size", text: `<svg width="100%"><rect width="96" height="96"/></svg>`, outlines: 1, area: 25.4 * 25.4, note: "96 dpi"},
	{name: "points", text: `<svg width="72pt" viewBox="5 5 2 4"><rect x="5" y="5" width="1" height="1"/></svg>`, outlines: 1, area: 12.7 * 12.7},
	{name: "meet", text: `<svg width="20mm" height="10mm" viewBox="0 0 2 2"><rect width="1" height="1"/></svg>`, outlines: 1, area: 25},
	{name: "stretch", text: `<svg width="20mm" height="10mm" viewBox="0 0 2 2" preserveAspectRatio="none"><rect width="1" height="1"/></svg>`, outlines: 1, area: 50},
	{name: "width", text: page(square), opts: svg.Options{Width: 30}, outlines: 1, area: 900},
	{name: "width and height", text: page(square), opts: svg.Options{Width: 30, Height: 5}, outlines: 1, area: 150},
	{name: "rounded rect", text: page(`<rect width="40" height="20" rx="5"/>`), outlines: 1, area: 700 + 25*math.Pi},
	{name: "percent", text: page(`<ellipse cx="50%" cy="50%" rx="20%" ry="10"/>`), outlines: 1, area: 200 * math.Pi},
	{name: "polyline fills", text: page(`<polyline points="0,0 10,0 10,10"/>`), outlines: 1, area: 50},
	{name: "parabolas", text: page(`<path d="M0 50Q15 20 30 50T60 50V80H0z"/>`), outlines: 1, area: 1800},
	{name: "packed numbers", text: page(`<path d="m10 10 1e1.0-.0.5E+1h-10z"/>`), outlines: 1, area: 50},
	{name: "packed flags", text: page(`<path d="M50 50h-25a25 25 0 1125 25z"/>`), outlines: 1, area: 0.75 * 625 * math.Pi},
	{name: "radii grow", text: page(`<path d="M10 50A1 -1 0 0 1 30 50z"/>`), outlines: 1, area: 50 * math.Pi},
	{name: "skew keeps area", text: page(`<g transform="translate(30,5) rotate(20 5 5),skewX(30)scale(2)">` + square + `</g>`), outlines: 1, area: 400},
	{name: "use and symbol", text: page(`<defs><symbol id="s" viewBox="0 0 20 20">` + square + `</symbol></defs><use xlink:href="#s" width="40" height="40"/><use href="#s" x="60" width="20" height="20"/>`), outlines: 2, area: 500},
	{name: "hidden", text: page(square + `<g display="none"><circle r="50"/></g><circle r="50" style="visibility:hidden"/><circle r="50" opacity="0"/><circle r="50" fill="rgba(0,0,0,0)"/><circle r="50" fill-opacity="0"/>`), outlines: 1, area: 100},
	{name: "style sheet", text: page(`<style>/* x */ @media print{rect{fill:none}} circle{fill:red} g>.a,#b{fill:none}</style><g><circle class="z a" fill="red" r="50"/></g><circle id="b" r="50"/>` + square), outlines: 1, area: 100},
	{name: "clip", text: page(`<clipPath id="c">` + square + `</clipPath><circle cx="10" cy="10" r="5" clip-path="url(#c)"/>`), outlines: 1, area: 25 * math.Pi / 4},
	{name: "clip by box", text: page(`<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width=".5" height="1"/></clipPath><circle cx="10" cy="10" r="5" clip-path="url('#c')"/>`), outlines: 1, area: 25 * math.Pi / 2},
	{name: "hidden layer", text: page(`<circle r="50"/><g transform="scale(2)"><g inkscape:label="Cut é" style="display:none">` + square + `</g></g>`), opts: svg.Options{ID: "Cut é"}, outlines: 1, area: 400},
	{name: "background", text: page(`<rect width="100%" height="100%" fill="#fff"/>` + square), outlines: 1, area: 100, note: "background"},
	{name: "a page-sized plate", text: page(`<path fill-rule="evenodd" d="M0 0H100V100H0zM10 10h10v10H10z"/>`), outlines: 2, area: 9900},
	{name: "white", text: page(square + `<circle cx="15" cy="15" r="2" fill="white"/>`), outlines: 1, area: 100, note: "white shapes"},
	{name: "text", text: page(square + `<text>Hi</text>`), outlines: 1, area: 100, note: "convert it to paths"},
	{name: "picture", text: page(square + `<image href="a.png"/>`), outlines: 1, area: 100, note: "convert it to paths"},
	{name: "strokes", text: page(`<g fill="none" stroke="#000"><path d="M0 0H40M0 30V0"/><line x1="40" x2="0" y2="30"/><circle cx="8" cy="8" r="3"/></g>`), outlines: 2, area: 600 - 9*math.Pi},
	{name: "entities", text: `<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg"><!ENTITY w '96'>]><svg xmlns="&ns;"><rect width="&w;" height="96"/></svg>`, outlines: 1, area: 25.4 * 25.4, note: "96 dpi"},
	{name: "XML 1.1", text: `<?xml version="1.1"?>` + page(square), outlines: 1, area: 100},
	{name: "media rule", text: page(`<style>@media screen{rect{fill:none}}</style>` + square), outlines: 1, area: 100, note: "@media screen"},
	{name: "variable", text: page(`<g fill="var(--ink)">` + square + `</g>`), outlines: 1, area: 100, note: "CSS variable"},
	{name: "Latin-1", text: "<?xml version='1.0' encoding='ISO-8859-1'?>\r\n" + page("<title>caf\xe9</title>"+square), outlines: 1, area: 100},
}

func TestDrawings(t *testing.T) {
	for _, c := range drawings {
		d, err := read(c.text, c.opts)
		area, _ := measure(d.Outlines)
		notes := strings.Join(d.Notes, "\n")
		if err != nil || len(d.Outlines) != c.outlines || math.Abs(area-c.area) > 1e-3 || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%s: %d outlines, area %.5f, notes %q, error %v; want %d, %.5f, %q", c.name, len(d.Outlines), area, notes, err, c.outlines, c.area, c.note)
		}
	}
}

func TestCompressed(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Fprint(w, page(square))
	w.Close()
	d, err := read(packed.String(), svg.Options{})
	if _, box := measure(d.Outlines); err != nil || vec.Dist(box.Min, r3.Vec{X: 10, Y: 80}) > 1e-9 {
		t.Errorf("the square starts at %v, error %v; want (10, 80)", box.Min, err)
	}
}

func TestOpenStrokeIsAnExactProfile(t *testing.T) {
	d, err := read(page(`<g fill="none" stroke="red"><rect width="100" height="100"/><path d="M20 100C60 80 0 40 30 20"/></g>`), svg.Options{})
	if err != nil {
		t.Fatal(err)
	}
	profile, err := d.Profile()
	if err != nil {
		t.Fatal(err)
	}
	// The middle of a cubic is (P0 + 3 P1 + 3 P2 + P3) / 8.
	if got, want := profile.At(0.5), (r3.Vec{X: 230.0 / 8, Y: 100 - 480.0/8}); vec.Dist(got, want) > 1e-12 {
		t.Errorf("the middle is %v, want %v", got, want)
	}
}

func TestPath(t *testing.T) {
	d, err := svg.Path(context.Background(), "M0 0 V10 H20 Z", 0)
	if err != nil {
		t.Fatal(err)
	}
	profile, _ := d.Profile()
	if area, _ := measure(d.Outlines); math.Abs(area-100) > 1e-9 || profile.At(1) != (r3.Vec{Y: 10}) {
		t.Errorf("area %g and second point %v; want 100 and (0, 10)", area, profile.At(1))
	}
}

func TestRefusals(t *testing.T) {
	copies := `<rect id="c0" width="1" height="1"/>`
	for i := 1; i < 40; i++ {
		copies += fmt.Sprintf(`<g id="c%d"><use href="#c%d"/><use href="#c%[2]d"/></g>`, i, i-1)
	}
	for text, want := range map[string]string{
		page("\n<path d='M0 0 L10 x'/>"):       `line 2, in <path>: the path data is malformed: expected a number at character 10, but found "x"`,
		page(`<path d="L1 1"/>`):               "expected the command M",
		page(`<path d="M0 0 A1 1 0 2"/>`):      "arc flag",
		page(`<path d="M0 0 L1e99 0"/>`):       "below 1e15",
		page(`<g transform="spin(3)"/>`):       `transform "spin(3)" is malformed`,
		page(`<rect width="1,5"/>`):            "decimal point",
		page(``):                               "no outline",
		page(`<text>A</text>`):                 "convert it to paths",
		page(`<path d="M0 0L5 5L9 9"/>`):       "enclose no area",
		page(`<g id="a"><use href="#a"/></g>`): "refers to itself",
		page(copies):                           "the limit",
		page(strings.Repeat("<g>", 300)):       "nest more than 200",
		"<html></html>":                        "not an SVG drawing",
		"<svg><g></svg>":                       "not well-formed",
		`<!DOCTYPE svg [<!ENTITY x SYSTEM "svg.go">]><svg>&x;</svg>`:                 "only entities whose text is in the file",
		`<!DOCTYPE svg [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><svg><g>&b;</g></svg>`: "only entities whose text is in the file",
	} {
		if _, err := read(text, svg.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.200s: error %v, want %q", text, err, want)
		}
	}
	if _, err := read(page(`<g id="logo"/>`), svg.Options{ID: "lgo"}); err == nil || !strings.Contains(err.Error(), `"logo"`) {
		t.Errorf("an unknown id gives %v, which does not offer the known one", err)
	}
}

func checkApart(t *testing.T, d svg.Drawing) {
	for _, c := range d.Outlines {
		if !c.Closed() {
			t.Error("an outline is open")
		}
	}
	if at, found := curve.Crossing(d.Outlines...); found {
		t.Errorf("outlines cross at %v", at)
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range drawings {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d, _ := read(text, svg.Options{})
		checkApart(t, d)
	})
}

func FuzzPath(f *testing.F) {
	f.Add("M0 0C10 20 20-20 30 0S5 5 5 9q1 2 3 4t5 6a5 3 20 1 0 4 4h3v-9zm3 3l9 0 0 9z")
	f.Fuzz(func(t *testing.T, data string) {
		d, _ := svg.Path(context.Background(), data, 0)
		checkApart(t, d)
	})
}
