package fit_test

import (
	"math"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/curve/fit"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

func polygon(numbers ...float64) fit.Data {
	c, _ := curve.Polyline(0, xy(append(numbers, numbers[:2]...)...)...)
	return fit.Sample(c, 0.01)
}

// revolved returns the volume of a profile, closed to the axis at both ends.
func revolved(p []r3.Vec) (volume float64) {
	for i := 1; i < len(p); i++ {
		a, b := p[i-1], p[i]
		volume += math.Pi / 3 * (a.X*a.X + a.X*b.X + b.X*b.X) * (b.Y - a.Y)
	}
	return math.Abs(volume)
}

func TestHalf(t *testing.T) {
	const can = math.Pi * 20 * 20 * 60
	ball := fit.Data{Closed: true, Points: sampled(400, func(x float64) r3.Vec { return r3.Add(polar(20, x), r3.Vec{X: 7, Y: 9}) })}
	leaning := polygon(-20, 0, 20, 0, 20, 60, -20, 60)
	leaning.Points = vec.Rotation(r3.Vec{Z: 3}).Points(leaning.Points)
	// A picture's origin is always at its silhouette's left.
	jug := polygon(0, 30, 10, 12, 9, 0, 49, 0, 44, 60, 14, 60, 13, 48)
	jug.Pixel = 0.01
	for _, c := range []struct {
		name          string
		outlines      []fit.Data
		volume, mouth float64
		note          string
	}{
		{"a can, drawn clockwise", []fit.Data{polygon(100, 10, 100, 70, 140, 70, 140, 10)}, can, 20, ""},
		{"a pattern is no handle", []fit.Data{polygon(-20, 0, 20, 0, 20, 60, -20, 60), polygon(5, 20, 17, 20, 17, 40, 5, 40)}, can, 20, ""},
		{"a mug", []fit.Data{polygon(-20, 0, 20, 0, 20, 60, -20, 60, -20, 50, -40, 50, -40, 10, -20, 10), polygon(-35, 15, -20, 15, -20, 45, -35, 45)}, can, 20, "not symmetric"},
		{"two handles", []fit.Data{
			polygon(-20, 0, 20, 0, 20, 10, 40, 10, 40, 50, 20, 50, 20, 60, -20, 60, -20, 50, -40, 50, -40, 10, -20, 10),
			polygon(20, 15, 35, 15, 35, 45, 20, 45), polygon(-35, 15, -20, 15, -20, 45, -35, 45),
		}, can, 20, "handles"},
		{"an arched mouth", []fit.Data{polygon(-20, 0, 20, 0, 20, 60, 10, 62, 0, 63, -10, 62, -20, 60)}, can, 20, ""},
		{"a leaning can", []fit.Data{leaning}, can, 20, "leans by 3.0 degrees"},
		{"a lopsided picture", []fit.Data{jug}, math.Pi * 20 * (400 + 300 + 225), 15, "not symmetric"},
		{"a ball", []fit.Data{ball}, 4 * math.Pi / 3 * 8000, 0, "not flat"},
		{"a section", []fit.Data{polygon(-20, 0, 20, 0, 20, 60, 15, 60, 15, 5, -15, 5, -15, 60, -20, 60)}, can - math.Pi*225*55, 0, "inside"},
		{"half a cone", []fit.Data{polygon(5, 0, 25, 0, 5, 30)}, math.Pi * 4000, 0, "left edge"},
		{"a profile", []fit.Data{{Points: xy(20, 60, 20, 0)}}, can, 20, ""},
	} {
		p, err := fit.Half(c.outlines)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		volume, notes := revolved(p.Points), strings.Join(p.Notes, "\n")
		if math.Abs(volume/c.volume-1) > 0.003 || math.Abs(p.Mouth-c.mouth) > 1e-9 || vec.Bounds(p.Points...).Min.Y != 0 ||
			!strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%s: volume %.1f, mouth %g, notes %q; want %.1f, %g, %q", c.name, volume, p.Mouth, notes, c.volume, c.mouth, c.note)
		}
	}
}
