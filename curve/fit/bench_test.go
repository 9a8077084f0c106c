package fit_test

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"testing"

	"github.com/fbsurf/fbsurf/curve/fit"
	"github.com/fbsurf/fbsurf/curve/picture"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

func benchmark(b *testing.B, opts fit.Options, data func() []fit.Data) {
	segments := 0
	for b.Loop() {
		results, err := fit.Curves(context.Background(), data(), opts)
		if err != nil {
			b.Fatal(err)
		}
		segments = 0
		for _, r := range results {
			segments += len(r.Segments)
		}
	}
	b.ReportMetric(float64(segments), "segments")
}

// BenchmarkAirfoil fits more and more points of one cambered NACA section.
func BenchmarkAirfoil(b *testing.B) {
	for _, n := range []int{200, 2000, 20_000, 200_000} {
		points := sampled(n, func(t float64) r3.Vec {
			s := math.Cos(math.Pi * t)
			x := s * s
			half := s * (0.2969 - math.Abs(s)*(0.126+x*(0.3516-x*(0.2843-0.1015*x))))
			return r3.Vec{X: 100 * x, Y: 16*x*(1-x) + 60*half}
		})
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			benchmark(b, fit.Options{Tolerance: 0.02}, func() []fit.Data { return []fit.Data{{Points: points, Closed: true}} })
		})
	}
}

// BenchmarkWave fits a curve that grows with its points.
func BenchmarkWave(b *testing.B) {
	for _, n := range []int{2000, 20_000} {
		points := sampled(n, func(t float64) r3.Vec {
			x := t * float64(n) / 2
			return r3.Vec{X: x, Y: 10*math.Sin(x/13) + 4*math.Sin(x/5.3)}
		})
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			benchmark(b, fit.Options{Tolerance: 0.05}, func() []fit.Data { return []fit.Data{{Points: points}} })
		})
	}
}

// BenchmarkPicture decodes, traces and fits a frilled ring of 1000 x 1000 pixels.
func BenchmarkPicture(b *testing.B) {
	img := image.NewGray(image.Rect(0, 0, 1000, 1000))
	for y := range 1000 {
		for x := range 1000 {
			r, a := math.Hypot(float64(x-500), float64(y-500)), math.Atan2(float64(y-500), float64(x-500))
			depth := min(420+50*math.Sin(23*a)+20*math.Sin(9*a)-r, r-150-60*math.Abs(math.Sin(6*a)))
			img.SetGray(x, y, color.Gray{Y: uint8(255 * vec.Clamp(0.5-depth/2, 0, 1))})
		}
	}
	var file bytes.Buffer
	png.Encode(&file, img)
	benchmark(b, fit.Options{}, func() (data []fit.Data) {
		s, err := picture.Read(b.Context(), bytes.NewReader(file.Bytes()))
		if err != nil {
			b.Fatal(err)
		}
		for _, outline := range s.Outlines {
			data = append(data, fit.Data{Points: outline, Closed: true, Pixel: 1})
		}
		return data
	})
}
