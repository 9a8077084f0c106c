package main

import (
	"bytes"
	"context"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"gonum.org/v1/gonum/spatial/r3"
)

// TestFitLooksLikeThePicture compares the outline of each solid with the
// pixels of its picture.
func TestFitLooksLikeThePicture(t *testing.T) {
	for name, args := range map[string][]string{"amphora": {"--height", "150", "--revolve"}, "horse": {"--width", "80", "--extrude", "3"}} {
		input, output := "../../../shared/data/images/"+name+".png", filepath.Join(t.TempDir(), "fit.yaml")
		file, err := os.ReadFile(input)
		if err != nil {
			t.Skip("the sample pictures are absent from ../shared/data")
		}
		cmd := fitCommand()
		cmd.SetOut(&bytes.Buffer{})
		cmd.SetErr(&bytes.Buffer{})
		cmd.SetArgs(append(args, input, "-o", output))
		if err := cmd.Execute(); err != nil {
			t.Fatal(err)
		}
		m, err := model.Load(output)
		if err != nil {
			t.Fatal(err)
		}
		d, err := m.Evaluate()
		if err != nil {
			t.Fatal(err)
		}
		if _, err := d.Parts[0].Mesh(context.Background(), 0.01); err != nil {
			t.Error(err)
		}
		img, err := png.Decode(bytes.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		var ink []r3.Vec
		for y := range img.Bounds().Dy() {
			for x := range img.Bounds().Dx() {
				if _, _, blue, alpha := img.At(x, y).RGBA(); alpha > 0x8000 && blue < 0x8000 {
					ink = append(ink, r3.Vec{X: float64(x), Y: float64(-y)})
				}
			}
		}
		box, outline := vec.Bounds(ink...), d.Curves[0].Curve.Flatten(0.01)
		// The amphora loses its handles, so it is allowed more.
		pixel, origin, least := 80/(box.Max.X-box.Min.X+1), r3.Sub(box.Min, r3.Vec{X: 0.5, Y: 0.5}), 0.98
		if name == "amphora" {
			pixel, origin.X, least = 150/(box.Max.Y-box.Min.Y+1), box.Center().X, 0.9
			outline = append(outline, d.Curves[0].Curve.Scale(r3.Vec{X: -1, Y: 1}).Reverse().Flatten(0.01)...)
		}
		shared := 0.0
		for _, p := range ink {
			if encloses(outline, r3.Scale(pixel, r3.Sub(p, origin))) {
				shared++
			}
		}
		drawn := math.Abs(vec.Area(outline).Z) / (pixel * pixel)
		if overlap := shared / (drawn + float64(len(ink)) - shared); overlap < least {
			t.Errorf("%s: the outline and the picture share %.3f of their union, want %g", name, overlap, least)
		}
	}
}

func encloses(polygon []r3.Vec, p r3.Vec) (inside bool) {
	a := polygon[len(polygon)-1]
	for _, b := range polygon {
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(b.X-a.X)*(p.Y-a.Y)/(b.Y-a.Y) {
			inside = !inside
		}
		a = b
	}
	return inside
}
