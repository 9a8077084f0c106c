package plot

import (
	"image/color"
	"slices"
	"testing"

	"github.com/fbsurf/fbsurf/internal/shapetest"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// lettering counts the texts that it is asked to set, and keeps the last path that it fills.
type lettering struct {
	vg.Canvas
	texts  int
	filled vg.Path
}

func (*lettering) SetColor(color.Color)                     {}
func (l *lettering) Fill(p vg.Path)                         { l.filled = p }
func (l *lettering) FillString(font.Face, vg.Point, string) { l.texts++ }

// The PDF canvas would take the two bytes of this letter for two letters.
func TestAccentsAreOutlinedInPDF(t *testing.T) {
	var l lettering
	shapetest.Must(newPage(&l, "pdf")).text("é", textSize, vg.Point{}, centred)
	contours := slices.DeleteFunc(l.filled, func(c vg.PathComp) bool { return c.Type != vg.MoveComp })
	if l.texts != 0 || len(contours) != 3 {
		t.Errorf("got %d texts and %d contours, want the letter, its eye and its accent", l.texts, len(contours))
	}
}

func TestLinesAreClipped(t *testing.T) {
	a := axes{span{0, 8}, span{0, 1}, vg.Rectangle{Max: vg.Point{X: 8, Y: 10}}}
	got := a.clip([]r2.Vec{{}, {X: 2, Y: 2}, {X: 3, Y: 3}, {X: 7, Y: -1}, {X: 8, Y: 1}})
	want := [][]vg.Point{{{}, {X: 1, Y: 10}}, {{X: 5, Y: 10}, {X: 6}}, {{X: 7.5}, {X: 8, Y: 10}}}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}
