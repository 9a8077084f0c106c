package plot

import (
	"image/color"
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// strokes is many lines of one style, with a glyph at each point if it has a
// shape. A point that is not finite breaks its line.
type strokes struct {
	runs  []plotter.XYs
	line  draw.LineStyle
	glyph draw.GlyphStyle
}

func newStrokes(c color.Color, width vg.Length, dashes ...vg.Length) *strokes {
	return &strokes{line: draw.LineStyle{Color: c, Width: width, Dashes: dashes}, glyph: draw.GlyphStyle{Color: c, Radius: 2}}
}

func (s *strokes) withGlyph(shape draw.GlyphDrawer) *strokes {
	s.glyph.Shape = shape
	return s
}

func (s *strokes) add(points ...plotter.XY) {
	first := 0
	for i := 0; i <= len(points); i++ {
		if i == len(points) || !vec.Finite(points[i].X, points[i].Y) {
			if i > first {
				s.runs = append(s.runs, points[first:i])
			}
			first = i + 1
		}
	}
}

// Plot implements gonum's Plotter.
func (s *strokes) Plot(c draw.Canvas, p *gonum.Plot) {
	x, y := p.Transforms(&c)
	for _, run := range s.runs {
		points := make([]vg.Point, len(run))
		for i, q := range run {
			points[i] = vg.Point{X: x(q.X), Y: y(q.Y)}
		}
		if s.line.Width > 0 && len(points) > 1 {
			c.StrokeLines(s.line, c.ClipLinesXY(points)...)
		}
		for _, q := range points {
			c.DrawGlyph(s.glyph, q)
		}
	}
}

// DataRange implements gonum's DataRanger.
func (s *strokes) DataRange() (xmin, xmax, ymin, ymax float64) {
	xmin, xmax, ymin, ymax = math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, run := range s.runs {
		x0, x1, y0, y1 := plotter.XYRange(run)
		xmin, xmax, ymin, ymax = min(xmin, x0), max(xmax, x1), min(ymin, y0), max(ymax, y1)
	}
	return xmin, xmax, ymin, ymax
}

// Thumbnail implements gonum's Thumbnailer.
func (s *strokes) Thumbnail(c *draw.Canvas) {
	if s.line.Width > 0 {
		c.StrokeLine2(s.line, c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
	}
	c.DrawGlyph(s.glyph, c.Center())
}

// rules are upright lines across a panel, at values of x.
type rules []float64

// Plot implements gonum's Plotter.
func (r rules) Plot(c draw.Canvas, p *gonum.Plot) {
	x, _ := p.Transforms(&c)
	for _, at := range r {
		c.StrokeLine2(draw.LineStyle{Color: color.Gray{Y: 110}, Width: 0.5, Dashes: []vg.Length{2, 2}}, x(at), c.Min.Y, x(at), c.Max.Y)
	}
}
