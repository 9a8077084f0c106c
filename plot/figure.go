// Package plot draws curves with their control polygons, combs, curvature and
// basis functions, and charts of energies, as SVG, PNG or PDF.
package plot

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"
	"sync"
	"time"

	"codeberg.org/go-pdf/fpdf"
	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Figure is a finished plot.
type Figure struct {
	// Width and Height are in mm. A PNG has 200 pixels an inch.
	Width, Height float64

	panels []panel
	legend []entry
}

// panel is one pair of axes.
type panel struct {
	// at is the panel's share of the figure, above the legend.
	at    vg.Rectangle
	x, y  string
	title string
	equal bool // whether a unit is as long on both axes
	marks []gonum.Plotter
	// yRange, if set, overrides the range of the data.
	yRange *[2]float64
}

type entry struct {
	label string
	gonum.Thumbnailer
}

// steadyPDF makes the same figure give the same bytes.
var steadyPDF = sync.OnceFunc(func() {
	fpdf.SetDefaultCatalogSort(true)
	fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())
})

// Write writes the figure in a format: "svg", "png" or "pdf".
func (f *Figure) Write(w io.Writer, format string) error {
	if !(min(f.Width, f.Height) >= 50 && max(f.Width, f.Height) <= 1000) {
		return fmt.Errorf("a figure of %g x %g mm cannot be drawn; make each side from 50 to 1000 mm", f.Width, f.Height)
	}
	width, height := vg.Length(f.Width)*vg.Millimeter, vg.Length(f.Height)*vg.Millimeter
	var canvas vg.CanvasWriterTo
	switch strings.ToLower(format) {
	case "svg":
		canvas = vgsvg.New(width, height)
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(200))}
	case "pdf":
		steadyPDF()
		canvas = vgpdf.New(width, height)
	default:
		return fmt.Errorf("a plot cannot be written as %q; use svg, png or pdf", format)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Rectangle.Path())
	page = f.drawLegend(draw.Crop(page, pad, -pad, pad, -pad))
	size := page.Size()
	for _, p := range f.panels {
		p.draw(draw.Crop(page, p.at.Min.X*size.X+1.5*pad, (p.at.Max.X-1)*size.X-1.5*pad, p.at.Min.Y*size.Y+pad, (p.at.Max.Y-1)*size.Y-pad))
	}
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return err
	}
	data := out.Bytes()
	if _, ok := canvas.(*vgsvg.Canvas); ok {
		// Few systems have the font that set the text, but Times has its widths.
		data = bytes.ReplaceAll(data, []byte(`"font-family:Liberation Serif`), []byte(`"font-family:Liberation Serif,Times New Roman,Times,serif`))
	}
	_, err := w.Write(data)
	return err
}

// Lengths on the page, in points.
const (
	pad      = 4
	textSize = 9
)

// drawLegend sets the entries in centred rows along the foot of the page, where
// they hide no data, and returns the rest of the page.
func (f *Figure) drawLegend(page draw.Canvas) draw.Canvas {
	const sample, lineHeight = 20, 1.4 * textSize
	style := gonum.New().Legend.TextStyle
	style.Font.Size, style.YAlign = textSize, draw.YCenter
	width := func(e entry) vg.Length { return sample + 4*pad + 1.1*style.Width(e.label) }
	var rows [][]entry
	var widths []vg.Length
	for _, e := range f.legend {
		if len(rows) == 0 || widths[len(rows)-1]+width(e) > page.Size().X {
			rows, widths = append(rows, nil), append(widths, 0)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], e)
		widths[len(rows)-1] += width(e)
	}
	top := min(vg.Length(len(rows))*lineHeight, page.Size().Y/3)
	for k, row := range rows {
		x, y := page.Center().X-widths[k]/2, page.Min.Y+top-(vg.Length(k)+0.5)*lineHeight
		for _, e := range row {
			e.Thumbnail(&draw.Canvas{Canvas: page.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: x, Y: y - pad}, Max: vg.Point{X: x + sample, Y: y + pad}}})
			page.FillText(style, vg.Point{X: x + sample + pad, Y: y}, e.label)
			x += width(e)
		}
	}
	return draw.Crop(page, 0, 0, top, 0)
}

func (p panel) draw(c draw.Canvas) {
	g := gonum.New()
	g.BackgroundColor = nil
	g.Title.Text, g.X.Label.Text, g.Y.Label.Text = p.title, p.x, p.y
	g.Title.TextStyle.Font.Size, g.Title.Padding = textSize+1, pad
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 228}, color.Gray{Y: 228}
	g.Add(grid)
	g.Add(p.marks...)
	if p.yRange != nil {
		g.Y.Min, g.Y.Max = p.yRange[0], p.yRange[1]
	}
	for _, a := range []*gonum.Axis{&g.X, &g.Y} {
		a.Label.TextStyle.Font.Size, a.Tick.Label.Font.Size = textSize, textSize-1
		a.Label.Padding = 2
		a.Padding, a.Tick.Length, a.Tick.Marker = 0, 3, roundTicks{}
		if !(a.Min <= a.Max) {
			a.Min, a.Max = 0, 1 // there is no data
		}
		size := max(math.Abs(a.Min), math.Abs(a.Max))
		if span := a.Max - a.Min; span <= 1e-8*size {
			widen(a, max(span, size/5, math.SmallestNonzeroFloat64)) // a constant, but for rounding
		}
		if size == 0 && !p.equal {
			a.Min, a.Max = -1, 1
		}
		if p.equal || a == &g.Y {
			widen(a, 1.08*(a.Max-a.Min))
		}
	}
	// The labels' width changes with the range, so this settles in a few rounds.
	for round := 0; p.equal && round < 4; round++ {
		area := g.DataCanvas(c).Rectangle.Size()
		unit := max((g.X.Max-g.X.Min)/float64(area.X), (g.Y.Max-g.Y.Min)/float64(area.Y))
		widen(&g.X, unit*float64(area.X))
		widen(&g.Y, unit*float64(area.Y))
	}
	g.Draw(c)
}

func widen(a *gonum.Axis, span float64) {
	mid := (a.Min + a.Max) / 2
	a.Min, a.Max = mid-span/2, mid+span/2
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten.
type roundTicks struct{}

func (roundTicks) Ticks(lo, hi float64) (ticks []gonum.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((hi-lo)/7)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (hi-lo)/step > 7 {
			step *= factor
		}
	}
	for k := math.Ceil(lo/step - 1e-9); k <= hi/step+1e-9 && len(ticks) < 10; k++ {
		label := strconv.FormatFloat(k*step+0, 'g', 10, 64)
		if k == 0 {
			label = "0"
		}
		ticks = append(ticks, gonum.Tick{Value: min(max(k*step, lo), hi), Label: label})
	}
	return ticks
}

// ink returns the colour of line k of n. Up to six are those of Okabe and Ito.
// More run from dark blue to orange, so that their order shows. Both are safe
// for colour-blind readers.
func ink(k, n int) color.NRGBA {
	few := [...]color.NRGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}}
	if n <= len(few) {
		return few[k]
	}
	stops := [...][3]float64{{20, 30, 110}, {0, 114, 178}, {0, 158, 115}, {230, 159, 0}, {213, 94, 0}}
	x := float64(k) / float64(n-1) * float64(len(stops)-1)
	i := min(int(x), len(stops)-2)
	mix := func(c int) uint8 { return uint8(stops[i][c] + (x-float64(i))*(stops[i+1][c]-stops[i][c])) }
	return color.NRGBA{mix(0), mix(1), mix(2), 255}
}

// pale returns c mixed with white.
func pale(c color.NRGBA) color.NRGBA {
	mix := func(x uint8) uint8 { return 255 - (255-x)/5*2 }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), 255}
}

// maxLegend is how many lines a legend names. Of more it names every few.
const maxLegend = 16

func (f *Figure) name(k, n int, label string, line gonum.Thumbnailer) {
	if label != "" && (k%((n+maxLegend-1)/maxLegend) == 0 || k == n-1) {
		f.legend = append(f.legend, entry{printable(label), line})
	}
}

// printable turns control characters, which SVG may not hold, into spaces.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, text)
}
