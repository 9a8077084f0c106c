package render_test

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"log"
	"math"
	"runtime"
	"testing"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/extrude"
	"github.com/fbsurf/fbsurf/internal/meshtest"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/tessellate"
	"github.com/fbsurf/fbsurf/render"
	"github.com/fbsurf/fbsurf/revolve"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

func Example() {
	saddle := surface.Func(func(s, t float64) r3.Vec {
		return r3.Vec{X: 40 * s, Y: 40 * t, Z: 40 * (s - 0.5) * (t - 0.5)}
	})
	img, err := render.Picture(context.Background(), render.Options{Width: 400, Height: 300, Mode: render.Gaussian}, render.Part{Skin: []surface.Surface{saddle}})
	if err != nil {
		log.Fatal(err)
	}
	middle := img.RGBAAt(200, 130) // png.Encode would write the picture to a file
	fmt.Println("a saddle is blue:", middle.B > middle.R)
	// Output: a saddle is blue: true
}

func turned(profile curve.Curve, opts body.Options) render.Part {
	b := st.Must(body.New(opts, st.Must(revolve.New(profile, revolve.Options{}))))
	return render.Part{Mesh: st.Must(tessellate.Body(context.Background(), b, 0.01)).Mesh, Skin: b.Skin(), Outward: b.Outward}
}

var white = color.RGBA{255, 255, 255, 255}

// count returns how many pixels above the legend pass the test.
func count(img *image.RGBA, rows int, test func(color.RGBA) bool) (n float64) {
	for y := range rows {
		for x := range img.Rect.Dx() {
			if test(img.RGBAAt(x, y)) {
				n++
			}
		}
	}
	return n
}

func TestSphereIsFramedAndSmoothlyEdged(t *testing.T) {
	ball := turned(st.Must(curve.Arc(1e-2, -90, 90)), body.Options{Scale: r3.Vec{X: 1e3, Y: 1e3, Z: 1e3}, Translate: r3.Vec{X: 900}})
	ball.Mesh.Color = color.NRGBA{R: 255, A: 255}
	opts := render.Options{Width: 300, Height: 200, View: &render.View{}}
	img := st.Must(render.Picture(t.Context(), opts, ball))
	disc := count(img, 200, func(c color.RGBA) bool { return c.G < 188 }) // half covered, in linear light
	st.Close(t, "the disc's radius, with margins of 7%", math.Sqrt(disc/math.Pi), 86, 0.3)
	if edge := count(img, 200, func(c color.RGBA) bool { return c.G > 130 && c != white }); edge < 200 {
		t.Errorf("only %g pixels blend the edge into the background", edge)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if !bytes.Equal(img.Pix, st.Must(render.Picture(t.Context(), opts, ball)).Pix) {
		t.Error("one core draws another picture")
	}
}

func TestTorusColours(t *testing.T) {
	torus := turned(st.Must(curve.Circle(10)).Translate(r3.Vec{X: 20}), body.Options{})
	for _, part := range []render.Part{torus, {Mesh: torus.Mesh}} {
		for _, mode := range []render.Mode{render.Gaussian, render.Class} {
			img := st.Must(render.Picture(t.Context(), render.Options{Width: 400, Height: 400, View: &render.View{Elevation: 90}, Mode: mode}, part))
			// On a mesh a band between the two is parabolic, and yellow.
			red := count(img, 355, func(c color.RGBA) bool { return c.R > c.B && (mode != render.Class || c.G < c.R/3*2) })
			blue := count(img, 355, func(c color.RGBA) bool { return c.B > c.R })
			st.Close(t, fmt.Sprint(mode, ": the outer ring's share from above"), red/(red+blue), 5.0/8, 0.01)
		}
	}
}

// A wavy sheet of straight lines is parabolic on both sides of an inflection, and a saddle nowhere.
func TestClassAcrossAnInflection(t *testing.T) {
	wave := st.Must(extrude.New(st.Bezier(st.XY(0, 0, 10, 13, 20, -9, 30, 0)), extrude.Options{Vector: r3.Vec{Z: 20}}))
	img := st.Must(render.Picture(t.Context(), render.Options{Width: 150, Height: 150, View: &render.View{}, Mode: render.Class}, render.Part{Skin: []surface.Surface{wave}}))
	if n := count(img, 150, func(c color.RGBA) bool { return c.B > c.R }); n > 0 {
		t.Errorf("%g pixels are hyperbolic", n)
	}
}

func TestWhatACutLeavesIsFramed(t *testing.T) {
	cone := turned(st.Polyline(st.XY(10, 0, 0, 10)), body.Options{})
	cut := &render.Cut{Normal: vec.Y, Through: &r3.Vec{Y: 8}}
	img := st.Must(render.Picture(t.Context(), render.Options{Width: 200, Height: 200, View: &render.View{}, Cut: cut}, cone))
	// The section lies under z = 10 - hypot(x, 8), and is 12 wide and 2 high.
	box := vec.Bounds()
	for i := range 200 * 200 {
		if img.RGBAAt(i%200, i/200) != white {
			box.Add(r3.Vec{X: float64(i % 200), Y: float64(i / 200)})
		}
	}
	st.Close(t, "its width, with margins of 7%", box.Max.X-box.Min.X+1, 172, 2)
	st.Close(t, "its height", box.Max.Y-box.Min.Y+1, 172.0/6, 2)
}

func TestCutShowsTheWall(t *testing.T) {
	cup := turned(st.Polyline(st.XY(30, 0, 30, 80)), body.Options{Wall: 5})
	img := st.Must(render.Picture(t.Context(), render.Options{Width: 400, Height: 400, View: &render.View{}, Cut: &render.Cut{Normal: vec.Y}}, cup))
	section := count(img, 400, func(c color.RGBA) bool { return c.R > c.B })
	st.Close(t, "the section's share of the outline", section/count(img, 400, func(c color.RGBA) bool { return c != white }), 1-50.0*75/(60*80), 0.015)
}

func TestOverhangSparesTheBed(t *testing.T) {
	for flare, steep := range map[float64]bool{8: false, 12: true} {
		cone := turned(st.Polyline(st.XY(10, 0, 10+flare, 10)), body.Options{})
		img := st.Must(render.Picture(t.Context(), render.Options{Width: 150, Height: 150, Mode: render.Overhang}, cone))
		if n := count(img, 150, func(c color.RGBA) bool { return int(c.R) > int(c.B)+40 }); (n > 0) != steep {
			t.Errorf("a flare of %g in 10 has %g pixels of warning", flare, n)
		}
	}
}

func TestScales(t *testing.T) {
	values := []float64{1e9, math.Inf(1), math.NaN()}
	for k := range 100 {
		values = append(values, -float64(k)/100)
	}
	s := render.NewScale(render.Mean, values, nil)
	st.Close(t, "the limit despite one extreme point", s.Limit, 1, 0)
	if zero := s.Color(0); zero.R != zero.B || s.Color(1e9) != s.Color(1) {
		t.Errorf("0 is %v, which should be neutral, and colours should stop at the limit", zero)
	}
	for _, mode := range []render.Mode{render.Gaussian, render.Mean, render.Thickness} {
		s := render.Scale{Mode: mode, Limit: 8}
		l := s.Legend()
		var value float64
		if _, err := fmt.Sscan(l.Ticks[3].Label, &value); err != nil {
			t.Fatal(err)
		}
		got, want := l.Colors[int(l.Ticks[3].At*float64(len(l.Colors)))], s.Color(value)
		st.Close(t, fmt.Sprint(mode, ": the legend's green at ", value), float64(got.G), float64(want.G), 2)
	}
}

func TestBadInput(t *testing.T) {
	shape := meshtest.Cube(0, 1)
	cube := render.Part{Mesh: &mesh.Mesh{Vertices: shape.Vertices, Triangles: shape.Triangles}}
	try := func(opts render.Options, parts ...render.Part) error {
		_, err := render.Picture(t.Context(), opts, parts...)
		return err
	}
	st.Refused(t, try(render.Options{}), "", "nothing to draw")
	st.Refused(t, try(render.Options{}, render.Part{}), "", "part 1")
	st.Refused(t, try(render.Options{}, render.Part{Mesh: &mesh.Mesh{Triangles: shape.Triangles}}), "", "names a vertex")
	st.Refused(t, try(render.Options{Width: 1e6, Height: 1e6}, cube), "", "16 to 10000")
	st.Refused(t, try(render.Options{Mode: render.Thickness}, cube), "", "0 thicknesses for 8")
	st.Refused(t, try(render.Options{Cut: &render.Cut{Normal: vec.Z, Through: &r3.Vec{Z: 5}}}, cube), "", "misses")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := render.Picture(ctx, render.Options{}, cube)
	st.Refused(t, err, "", "canceled")
	_, err = render.ParseMode("gauss")
	st.Refused(t, err, "", "gaussian, mean")
}

// BenchmarkVase meshes the reference vase, draws it at 1200 x 900 and encodes the PNG.
func BenchmarkVase(b *testing.B) {
	for _, mode := range []render.Mode{render.Solid, render.Gaussian} {
		b.Run(mode.String(), func(b *testing.B) {
			for b.Loop() {
				vase := turned(st.Must(st.Vase(160, 0.6, 0.25)), body.Options{Wall: 2})
				if err := png.Encode(io.Discard, st.Must(render.Picture(b.Context(), render.Options{Mode: mode}, vase))); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
