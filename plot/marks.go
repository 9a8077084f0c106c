package plot

import (
	"image/color"
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
)

// glyph is the shape that marks a point.
type glyph int

const (
	noGlyph glyph = iota
	disc
	ring
	square
)

// strokes is many lines of one style, with a glyph at each point. A point that
// is not finite breaks its line.
type strokes struct {
	pen
	runs   [][]r2.Vec
	glyph  glyph
	radius vg.Length
}

func newStrokes(c color.Color, width vg.Length, dashes ...vg.Length) *strokes {
	return &strokes{pen: pen{c, width, dashes}, radius: 2}
}

func (s *strokes) withGlyph(g glyph) *strokes {
	s.glyph = g
	return s
}

func (s *strokes) add(points ...r2.Vec) {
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

// spans returns the ranges of x and y, which are empty if there is no point.
func (s *strokes) spans() (x, y span) {
	x, y = emptySpan(), emptySpan()
	for _, run := range s.runs {
		for _, p := range run {
			x, y = x.join(span{p.X, p.X}), y.join(span{p.Y, p.Y})
		}
	}
	return x, y
}

func (s *strokes) draw(pg page, a axes) {
	for _, run := range s.runs {
		pg.stroke(s.pen, a.clip(run)...)
		for _, p := range run {
			if s.glyph != noGlyph && a.y.holds(p.Y) {
				s.drawGlyph(pg, a.place(p))
			}
		}
	}
}

func (s *strokes) drawGlyph(pg page, at vg.Point) {
	var outline vg.Path
	switch s.glyph {
	case noGlyph:
		return
	case square:
		corner := vg.Point{X: 0.85 * s.radius, Y: 0.85 * s.radius} // it then looks as large as a disc
		outline = vg.Rectangle{Min: at.Sub(corner), Max: at.Add(corner)}.Path()
	default:
		outline.Move(at.Add(vg.Point{X: s.radius}))
		outline.Arc(at, s.radius, 0, 2*math.Pi)
		outline.Close()
	}
	if pg.use(pen{color: s.color, width: 0.5}); s.glyph == disc {
		pg.Fill(outline)
	} else {
		pg.Stroke(outline)
	}
}
