package plot_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/png"
	"io"
	"log"
	"math"
	"slices"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/plot"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/plot/font"
)

func Example() {
	arch, err := curve.Chain(curve.Segment{Points: []r3.Vec{{}, {X: 2, Y: 4}, {X: 4, Y: 4}, {X: 6}}, V: 0.25})
	if err != nil {
		log.Fatal(err)
	}
	figure, err := plot.Curves(plot.Options{Units: "mm"}, plot.Series{Label: "v = 0.25", Curve: arch})
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := figure.Write(&file, "pdf"); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4s\n", file.Bytes())
	// Output: %PDF
}

func written(t *testing.T, f *plot.Figure, format string) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := f.Write(&out, format); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// texts parses an SVG, and returns what it writes.
func texts(t *testing.T, f *plot.Figure) (all []string) {
	t.Helper()
	svg := written(t, f, "svg")
	if bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
		t.Error("the SVG has a coordinate that is not finite")
	}
	for in := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := in.Token()
		if err == io.EOF {
			return all
		} else if text, ok := st.Must(token, err).(xml.CharData); ok {
			all = append(all, string(text))
		}
	}
}

func TestACircleIsRoundOnAnyPage(t *testing.T) {
	f := st.Must(plot.Curves(plot.Options{Show: plot.Shape}, plot.Series{Curve: st.Must(curve.Circle(1234))}))
	for _, size := range [][2]float64{{160, 60}, {60, 160}} {
		f.Width, f.Height = size[0], size[1]
		img, box := st.Must(png.Decode(bytes.NewReader(written(t, f, "png")))), vec.Bounds()
		for y := range img.Bounds().Dy() {
			for x := range img.Bounds().Dx() {
				if r, _, b, _ := img.At(x, y).RGBA(); b > r+0x4000 {
					box.Add(r3.Vec{X: float64(x), Y: float64(y)})
				}
			}
		}
		st.Close(t, "its width in pixels", box.Max.X-box.Min.X, box.Max.Y-box.Min.Y, 1)
	}
}

func TestLabelsStayTextAndBytesRepeat(t *testing.T) {
	vase := plot.Series{Label: "<b> & \"é\"\x01", Curve: st.Must(st.Vase(160, 0.6, 0.25))}
	f := st.Must(plot.Curves(plot.Options{Units: "cm"}, vase))
	got := texts(t, f)
	for _, want := range []string{"<b> & \"é\" ", "control polygon", "curvature comb", "join", "x (cm)", "curvature (1/cm)", "basis functions"} {
		if !slices.Contains(got, want) {
			t.Errorf("the figure lacks the text %q", want)
		}
	}
	for _, format := range []string{"svg", "png", "pdf"} {
		if !bytes.Equal(written(t, f, format), written(t, f, format)) {
			t.Errorf("the %s differs from run to run", format)
		}
	}
}

func TestAwkwardCurves(t *testing.T) {
	for _, c := range []curve.Curve{
		st.Polyline(st.XY(0, 0, 5, 0)), st.Polyline(st.XYZ(1, 1, 0, 1, 1, 9)), curve.Point(r3.Vec{}), st.Must(curve.Helix(1, 1, 1000)),
		st.Bezier(st.XY(0, 0, 2, 2, 0, 2, 2, 0)), st.Bezier(st.XY(0, 0, 0, 0, 1e-9, 1e-9, 3e-9, 0)),
	} {
		if len(texts(t, st.Must(plot.Curves(plot.Options{}, plot.Series{Curve: c})))) == 0 {
			t.Error("the figure has no axes")
		}
	}
}

func TestChartLeavesGaps(t *testing.T) {
	inf := math.Inf(1)
	f := st.Must(plot.Chart("v", []float64{0, 1, 2}, []string{"a", "b"},
		plot.Quantity{Name: "bending", Lines: [][]float64{{10, inf, 40}, {20, 30, math.NaN()}}},
		plot.Quantity{Name: "variation", Lines: [][]float64{{inf, inf, inf}, {inf, inf, inf}}}))
	if got := texts(t, f); !slices.Contains(got, "40") || !slices.Contains(got, "b") {
		t.Errorf("the chart says %q", got)
	}
}

func TestBadInput(t *testing.T) {
	circle := plot.Series{Curve: st.Must(curve.Circle(1))}
	_, err := plot.Curves(plot.Options{})
	st.Refused(t, err, "", "no curve")
	_, err = plot.Curves(plot.Options{Show: plot.Basis}, circle)
	st.Refused(t, err, "", "no basis functions")
	_, err = plot.Curves(plot.Options{Plane: "zz"}, circle)
	st.Refused(t, err, "", "xy, xz or yz")
	f := st.Must(plot.Curves(plot.Options{}, circle))
	st.Refused(t, f.Write(io.Discard, "gif"), "", "svg, png or pdf")
	f.Width = 1e6
	st.Refused(t, f.Write(io.Discard, "png"), "", "50 to 1000")
}

func TestFitShowsItsPoints(t *testing.T) {
	f := st.Must(plot.Fit(plot.Options{}, st.XY(0, 0, 100, 0), st.Rectangle(2, 2)))
	if got := texts(t, f); !slices.Contains(got, "points") || !slices.Contains(got, "100") {
		t.Errorf("the plot says %q", got)
	}
}

// The root package of gonum/plot fills this cache, at the start of every program that imports it.
func TestNoFontIsLoadedAtStartUp(t *testing.T) {
	if font.DefaultCache.Has(font.Font{Typeface: "Liberation", Variant: "Serif"}) {
		t.Error("gonum.org/v1/plot is imported; use only its packages vg and font")
	}
}
