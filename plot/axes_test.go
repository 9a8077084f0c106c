package plot

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
)

func TestLinesAreClipped(t *testing.T) {
	a := axes{span{0, 8}, span{0, 1}, vg.Rectangle{Max: vg.Point{X: 8, Y: 10}}}
	got := a.clip([]r2.Vec{{}, {X: 2, Y: 2}, {X: 3, Y: 3}, {X: 7, Y: -1}, {X: 8, Y: 1}})
	want := [][]vg.Point{{{}, {X: 1, Y: 10}}, {{X: 5, Y: 10}, {X: 6}}, {{X: 7.5}, {X: 8, Y: 10}}}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}
