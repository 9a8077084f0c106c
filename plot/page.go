package plot

import (
	"image/color"
	"math"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Lengths on the page, in points.
const (
	pad      = 4
	textSize = 9
)

// serif is parsed when first needed. The root package of gonum/plot would
// parse twelve fonts at the start of every program, so the axes are drawn here.
var serif = sync.OnceValues(func() (*opentype.Font, error) { return opentype.Parse(liberationserifregular.TTF) })

// page is a canvas with a font.
type page struct {
	vg.Canvas
	letters *opentype.Font
	format  string
}

func newPage(c vg.Canvas, format string) (page, error) {
	letters, err := serif()
	return page{c, letters, format}, err
}

// pen is the style of a line. One of no width draws nothing.
type pen struct {
	color  color.Color
	width  vg.Length
	dashes []vg.Length
}

func (pg page) use(p pen) {
	pg.SetColor(p.color)
	pg.SetLineWidth(p.width)
	pg.SetLineDash(p.dashes, 0)
}

func (pg page) stroke(p pen, lines ...[]vg.Point) {
	var path vg.Path
	for _, line := range lines {
		path.Move(line[0])
		for _, at := range line[1:] {
			path.Line(at)
		}
	}
	if p.width > 0 && len(path) > 0 {
		pg.use(p)
		pg.Stroke(path)
	}
}

func (pg page) face(size vg.Length) font.Face {
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Serif", Size: size}, Face: pg.letters}
}

func (pg page) width(text string, size vg.Length) vg.Length {
	face := pg.face(size)
	return face.Width(pg.drawable(text))
}

// The share of a text's width that lies before the point where it is set.
const flushLeft, centred, flushRight = 0, 0.5, 1

// text sets a line with the middle of its digits at the height of a point.
func (pg page) text(text string, size vg.Length, at vg.Point, share vg.Length) {
	pg.SetColor(color.Black)
	at, text = at.Sub(vg.Point{X: share * pg.width(text, size), Y: size / 3}), pg.drawable(text)
	switch {
	case text == "":
	case pg.format == "pdf" && strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }):
		pg.Fill(pg.outline(text, size, at)) // that canvas takes each byte for a letter
	default:
		pg.FillString(pg.face(size), at, text)
	}
}

// fitted returns a size of text, up to the one given, at which a line fits some room.
func (pg page) fitted(text string, size, room vg.Length) vg.Length {
	return size * min(1, room/pg.width(text, size))
}

// upright sets a line that reads upward, centred on a point.
func (pg page) upright(text string, size vg.Length, at vg.Point) {
	pg.Push()
	defer pg.Pop()
	pg.Translate(at)
	pg.Rotate(math.Pi / 2)
	pg.text(text, size, vg.Point{}, centred)
}

func inset(r vg.Rectangle, x, y vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: r.Min.Add(vg.Point{X: x, Y: y}), Max: r.Max.Sub(vg.Point{X: x, Y: y})}
}
