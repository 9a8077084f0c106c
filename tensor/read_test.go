package tensor_test

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/internal/quad"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"github.com/fbsurf/fbsurf/tensor"
	"gonum.org/v1/gonum/spatial/r3"
)

func TestTeapots(t *testing.T) {
	for _, name := range []string{"teapot.bpt", "teapot.bez", "teapot.newell"} {
		data, err := os.ReadFile("../../shared/data/patches/" + name)
		if err != nil {
			t.Skip("the sample files are absent:", err)
		}
		patches, area := st.Must(tensor.Read(bytes.NewReader(data))), 0.0
		for _, p := range patches {
			area += quad.Square(func(s, t float64) float64 {
				j := p.Jet(0, 0, s, t, 1)
				return vec.Len(r3.Cross(j.S, j.T))
			}, 1e-5)
		}
		st.Close(t, name+": patches", float64(len(patches)), 32, 0)
		st.Close(t, name+": area", area, 52.88, 0.005)
		_, err = tensor.Read(bytes.NewReader(data[:len(data)*2/3]))
		st.Refused(t, err, "", "line ", "cut short")
	}
}

const square = "1 # patch\n1 1\n0 0 0\n0 2 0\n2 0 0\n2 2 4\n"

func TestReadTakesFilesAsSaved(t *testing.T) {
	for _, text := range []string{
		square, "\ufeff" + strings.ReplaceAll(square, "\n", "\r\n"), strings.ReplaceAll(square, "\n", "\r"),
		strings.Join(strings.Split(square, ""), "\x00") + "\x00", strings.ReplaceAll(square, " ", ",\t") + "\x1a",
	} {
		st.Same(t, "the middle", surface.At(st.Must(tensor.Read(strings.NewReader(text)))[0], 0.5, 0.5), r3.Vec{X: 1, Y: 1, Z: 1}, 1e-15)
	}
}

func TestReadLocatesFaults(t *testing.T) {
	for text, want := range map[string]string{
		"":                     "empty",
		square[:len(square)-3]: "line 6: the file ends in patch 1 of 1",
		square + "7":           "line 7: there is more",
		"1\n1 1\n0 zero":       `line 3: "zero" is not a number`,
		"1\n1 99\n":            "line 2: a degree",
		"999999\n":             "patch 1 of 999999",
		"1\n" + strings.Repeat("1,", 15) + "2\n1\n0 0 0": "line 2: a point's index is 2",
	} {
		_, err := tensor.Read(strings.NewReader(text))
		st.Refused(t, err, "", want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(square)
	f.Add("1\n" + strings.Repeat("1,", 15) + "1\n1\n0 0 0")
	f.Fuzz(func(t *testing.T, text string) {
		if patches, err := tensor.Read(strings.NewReader(text)); (err == nil) == (len(patches) == 0) {
			t.Errorf("%d patches with the error %v", len(patches), err)
		}
	})
}
