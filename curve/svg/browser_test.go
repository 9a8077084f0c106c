package svg_test

import (
	"bytes"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/curve/svg"
)

// compareWithRendering checks the outlines of a drawing against what
// rsvg-convert paints for shown, wherever that is all clear or all opaque.
func compareWithRendering(t *testing.T, text, shown string) {
	t.Helper()
	if _, err := exec.LookPath("rsvg-convert"); err != nil && os.Getenv("CI") == "" {
		t.Skip("rsvg-convert is absent; install librsvg2-bin")
	}
	d, err := read(text, svg.Options{})
	if err != nil {
		t.Fatal(err)
	}
	const zoom = 3
	command := exec.Command("rsvg-convert", "--zoom", "3", "--dpi-x", "96", "--dpi-y", "96")
	command.Stdin = strings.NewReader(shown)
	data, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	size, pixel := picture.Bounds().Size(), 25.4/96/zoom
	rows := scan(d.Outlines, size.Y, pixel)
	wrong, painted := 0, 0
	for y := range size.Y {
		for x := range size.X {
			_, _, _, alpha := picture.At(x, size.Y-1-y).RGBA()
			crossed, _ := slices.BinarySearch(rows[y], (float64(x)+0.5)*pixel)
			if inside := crossed%2 == 1; inside && alpha == 0 || !inside && alpha == 0xffff {
				wrong++
			} else if inside {
				painted++
			}
		}
	}
	if wrong > 0 || painted == 0 {
		t.Errorf("%d pixels differ from the rendering, and %d are painted in both", wrong, painted)
	}
}

// scan returns, for each row of pixels from the bottom, where outlines cross it.
func scan(outlines []curve.Curve, height int, pixel float64) [][]float64 {
	rows := make([][]float64, height)
	for _, c := range outlines {
		points := c.Flatten(pixel / 50)
		for i := 1; i < len(points); i++ {
			a, b := points[i-1], points[i]
			for y := max(int(math.Ceil(min(a.Y, b.Y)/pixel-0.5)), 0); y < min(int(math.Ceil(max(a.Y, b.Y)/pixel-0.5)), height); y++ {
				rows[y] = append(rows[y], a.X+(b.X-a.X)*((float64(y)+0.5)*pixel-a.Y)/(b.Y-a.Y))
			}
		}
	}
	for _, row := range rows {
		slices.Sort(row)
	}
	return rows
}

func TestMatchesRenderer(t *testing.T) {
	text := `<svg xmlns="http://www.w3.org/2000/svg" width="200" height="160" viewBox="-10 -20 100 100" preserveAspectRatio="xMaxYMid">
	<style>.odd { fill-rule: evenodd } g #off { display: none }</style>
	<clipPath id="c" transform="rotate(10)"><circle cx="20" cy="60" r="14"/><rect x="30" y="50" width="20" height="5"/></clipPath>
	<symbol id="s" viewBox="0 0 10 10"><circle cx="6" cy="5" r="4"/></symbol>
	<g transform="rotate(-8 40 30) skewY(5)">
	  <path id="p" class="odd" d="M5 5c30-30 50 40 10 30s20-40 30-20q10 20-30 10t-10-10a15 6 30 1 0 20 5a9 4 -50 0 1 9 9z"/>
	  <rect id="off" width="80" height="80"/>
	</g>
	<use href="#p" x="10" transform="matrix(-.5 .1 0 .6 88 20)"/>
	<use href="#s" x="60" y="-15" width="20" height="20"/>
	<svg x="55" y="50" width="30" height="20" viewBox="0 0 4 4" preserveAspectRatio="xMinYMax slice"><ellipse cx="2" cy="2" rx="1.5" ry="1.8"/></svg>
	<rect y="52" width="50" height="25" rx="9" ry="4" clip-path="url(#c)"/>
	</svg>`
	compareWithRendering(t, text, text)
}

func TestSampleDrawings(t *testing.T) {
	names, _ := filepath.Glob("../../../shared/data/svg/*.svg")
	if len(names) == 0 {
		t.Skip("the sample drawings are absent from ../shared/data")
	}
	// Frames and backgrounds are painted by a renderer, but are no outlines.
	extras := regexp.MustCompile(`<rect id="frame"[^>]*>|<path d="M0 0h512v512H0z"/>`)
	for _, name := range names {
		t.Run(filepath.Base(name), func(t *testing.T) {
			data, err := os.ReadFile(name)
			if err != nil {
				t.Fatal(err)
			}
			d, err := read(string(data), svg.Options{})
			if err != nil {
				t.Fatal(err)
			}
			checkApart(t, d)
			pieces := 0
			for _, c := range d.Outlines {
				pieces += c.Pieces()
			}
			t.Logf("%d outlines of %d pieces, %d strokes, notes %q", len(d.Outlines), pieces, len(d.Strokes), d.Notes)
			if strokesOnly := strings.Contains(name, "cad") || strings.Contains(name, "M-C-S"); !strokesOnly {
				compareWithRendering(t, string(data), extras.ReplaceAllString(string(data), ""))
			}
		})
	}
}
