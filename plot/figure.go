// Package plot draws curves with their control polygons, combs, curvature and
// basis functions, and charts of energies, as SVG, PNG or PDF.
package plot

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"strings"
	"sync"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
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

type entry struct {
	label string
	line  *strokes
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
	switch format = strings.ToLower(format); format {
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
	pg, err := newPage(canvas, format)
	if err != nil {
		return err
	}
	f.draw(pg, vg.Rectangle{Max: vg.Point{X: width, Y: height}})
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return err
	}
	data := out.Bytes()
	if format == "svg" {
		// Few systems have the font that set the text, but Times has its widths.
		data = bytes.ReplaceAll(data, []byte(`"font-family:Liberation Serif`), []byte(`"font-family:Liberation Serif,Times New Roman,Times,serif`))
	}
	_, err = w.Write(data)
	return err
}

func (f *Figure) draw(pg page, whole vg.Rectangle) {
	pg.SetColor(color.White)
	pg.Fill(whole.Path())
	area := f.drawLegend(pg, inset(whole, pad, pad))
	at := func(share vg.Point) vg.Point {
		return area.Min.Add(vg.Point{X: share.X * area.Size().X, Y: share.Y * area.Size().Y})
	}
	for _, p := range f.panels {
		p.draw(pg, inset(vg.Rectangle{Min: at(p.at.Min), Max: at(p.at.Max)}, 1.5*pad, pad))
	}
}

// drawLegend sets the entries in centred rows along the foot of an area, where
// they hide no data, and returns the rest of the area.
func (f *Figure) drawLegend(pg page, area vg.Rectangle) vg.Rectangle {
	const sample, lineHeight = 20, 1.4 * textSize
	width := func(e entry) vg.Length { return sample + 4*pad + 1.1*pg.width(e.label, textSize) }
	var rows [][]entry
	var widths []vg.Length
	for _, e := range f.legend {
		if len(rows) == 0 || widths[len(rows)-1]+width(e) > area.Size().X {
			rows, widths = append(rows, nil), append(widths, 0)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], e)
		widths[len(rows)-1] += width(e)
	}
	top := min(vg.Length(len(rows))*lineHeight, area.Size().Y/3)
	for k, row := range rows {
		x, y := (area.Min.X+area.Max.X-widths[k])/2, area.Min.Y+top-(vg.Length(k)+0.5)*lineHeight
		for _, e := range row {
			pg.stroke(e.line.pen, []vg.Point{{X: x, Y: y}, {X: x + sample, Y: y}})
			e.line.drawGlyph(pg, vg.Point{X: x + sample/2, Y: y})
			pg.text(e.label, textSize, vg.Point{X: x + sample + pad, Y: y}, flushLeft)
			x += width(e)
		}
	}
	area.Min.Y += top
	return area
}

// maxLegend is how many lines a legend names. Of more it names every few.
const maxLegend = 16

func (f *Figure) name(k, n int, label string, line *strokes) {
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
