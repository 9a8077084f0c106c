package picture_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/curve/picture"
	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

func ExampleTrace() {
	img := image.NewAlpha(image.Rect(0, 0, 40, 40))
	for y := 10; y < 30; y++ {
		for x := 5; x < 35; x++ {
			img.SetAlpha(x, y, color.Alpha{A: 255})
		}
	}
	s, err := picture.Trace(context.Background(), img)
	fmt.Println(len(s.Outlines), "outline", err)
	// Output: 1 outline <nil>
}

// The test figure is a ring, in a picture of 200 by 160 pixels.
var centre = r3.Vec{X: 90.3, Y: 70.6}

const outer, inner = 60.0, 25.0

// ring paints the figure, with a speck and a pinhole. Paint is given the share
// of a pixel that is covered.
func ring(paint func(cover float64, x int) color.NRGBA) image.Image {
	img := image.NewNRGBA(image.Rect(0, 0, 200, 160))
	for y := range 160 {
		for x := range 200 {
			r := vec.Dist(r3.Vec{X: float64(x) + 0.5, Y: 159.5 - float64(y)}, centre)
			cover := vec.Clamp(min(outer-r, r-inner)+0.5, 0, 1)
			if y/3 == 30 && (x/3 == 3 || x/3 == 45) {
				cover = 1 - cover
			}
			img.SetNRGBA(x, y, paint(cover, x))
		}
	}
	return img
}

func grey(v float64) color.NRGBA { return color.NRGBA{uint8(v), uint8(v), uint8(v), 255} }

func dark(cover float64, _ int) color.NRGBA { return grey(255 * (1 - cover)) }

func asPNG(img image.Image) []byte {
	var b bytes.Buffer
	png.Encode(&b, img)
	return b.Bytes()
}

func asJPEG(img image.Image) []byte {
	var b bytes.Buffer
	jpeg.Encode(&b, img, &jpeg.Options{Quality: 80})
	return b.Bytes()
}

func TestRingIsTracedToBelowAPixel(t *testing.T) {
	// This Exif block says that the picture must be given a quarter turn clockwise.
	exif := "\xff\xd8\xff\xe1\x00\x22Exif\x00\x00MM\x00\x2a\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00"
	for _, c := range []struct {
		name   string
		file   []byte
		centre r3.Vec
		slack  float64
	}{
		{"dark on light", asPNG(ring(dark)), centre, 0.1},
		{"light on dark", asPNG(ring(func(c float64, _ int) color.NRGBA { return grey(40 + 120*c) })), centre, 0.1},
		{"white on nothing", asPNG(ring(func(c float64, _ int) color.NRGBA { return color.NRGBA{255, 255, 255, uint8(255 * c)} })), centre, 0.1},
		{"two tones only", asPNG(ring(func(c float64, x int) color.NRGBA { return dark(math.Round(c), x) })), centre, 0.5},
		{"black and pale", asPNG(ring(func(c float64, x int) color.NRGBA { return dark(c*(0.25+0.75*float64(min(x/90, 1))), x) })), centre, 0.9},
		{"JPEG", asJPEG(ring(dark)), centre, 0.25},
		{"JPEG on its side", slices.Concat([]byte(exif), asJPEG(ring(dark))[2:]), r3.Vec{X: centre.Y, Y: 200 - centre.X}, 0.25},
	} {
		s, err := picture.Read(t.Context(), bytes.NewReader(c.file))
		if err != nil || len(s.Outlines) != 2 {
			t.Errorf("%s: %d outlines, error %v", c.name, len(s.Outlines), err)
			continue
		}
		for i, radius := range []float64{outer, inner} {
			worst := 0.0
			for _, p := range s.Outlines[i] {
				worst = max(worst, math.Abs(vec.Dist(p, c.centre)-radius))
			}
			if hole := vec.Area(s.Outlines[i]).Z < 0; worst > c.slack || hole != (i == 1) {
				t.Errorf("%s: outline %d is off by %.3f pixels; hole: %v", c.name, i, worst, hole)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	whole := asPNG(ring(dark))
	huge := slices.Clone(whole)
	binary.BigEndian.PutUint32(huge[16:], 30000)
	binary.BigEndian.PutUint32(huge[20:], 30000)
	binary.BigEndian.PutUint32(huge[29:], crc32.ChecksumIEEE(huge[12:29]))
	for _, c := range []struct {
		file []byte
		want string
	}{
		{asPNG(ring(func(float64, int) color.NRGBA { return grey(255) })), "blank"},
		{asPNG(ring(func(float64, int) color.NRGBA { return color.NRGBA{} })), "blank"},
		{asPNG(ring(func(c float64, _ int) color.NRGBA { return grey(250 - 5*c) })), "blank"},
		{huge, "30000 x 30000 pixels, and the limit is 50 million"},
		{whole[:len(whole)/2], "cannot be read"},
		{[]byte("GIF89a"), "PNG or JPEG"},
	} {
		if _, err := picture.Read(t.Context(), bytes.NewReader(c.file)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v, want %q", err, c.want)
		}
	}
}

// FuzzTrace feeds pixels, as the decoders are the standard library's.
func FuzzTrace(f *testing.F) {
	f.Add(bytes.Repeat([]byte{0, 0, 255, 200, 90, 255, 0}, 40), uint8(13))
	f.Fuzz(func(t *testing.T, pixels []byte, width uint8) {
		w := int(width) + 1
		s, _ := picture.Trace(t.Context(), &image.Gray{Pix: pixels, Stride: w, Rect: image.Rect(0, 0, w, len(pixels)/w)})
		var chains []polyline.Chain
		for _, outline := range s.Outlines {
			chains = append(chains, outline)
		}
		if at, found := polyline.Crossing(chains, 0); found {
			t.Errorf("outlines cross at %v", at)
		}
	})
}
