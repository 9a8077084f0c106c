package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

const referenceDir = "testdata/reference"

// method is how OpenSCAD and Manifold make a shape. It names a template in each one's script.
type method string

const (
	revolved method = "revolved" // a polygon turned about z
	twisted  method = "twisted"  // a polygon extruded with twist and taper
	carried  method = "carried"  // a polygon placed by a table of frames
	patches  method = "patches"  // bicubic patches, each on the same grid
)

type shape struct {
	name, title string
	method      method
	tolerances  []float64
}

var shapes = []shape{
	{"vase-filled", "filled vase", revolved, []float64{0.02, 0.002}},
	{"vase", "hollow vase", revolved, []float64{0.02}},
	{"heart", "twisted heart", twisted, []float64{0.02}},
	{"fluted", "fluted vase", carried, []float64{0.02}},
	{"spring", "spring", carried, []float64{0.02}},
	{"teapot", "teapot", patches, []float64{0.02}},
}

func referenceModel(name string) string { return filepath.Join(referenceDir, name+".yaml") }

// modelOf returns the path of a shape's model.
func (b *bench) modelOf(s shape) (string, error) {
	if s.method != patches {
		return referenceModel(s.name), nil
	}
	data, err := os.ReadFile(b.teapot)
	if err != nil {
		return "", err
	}
	name := "teapot" + filepath.Ext(b.teapot)
	if err := os.WriteFile(b.path(name), data, 0o666); err != nil {
		return "", err
	}
	// Scaled to about 160 mm from spout to handle.
	text := fmt.Appendf(nil, "parts:\n  teapot: {tensor: {file: %q}, sheet: true, scale: 25}\n", name)
	return b.path("teapot.yaml"), os.WriteFile(b.path("teapot.yaml"), text, 0o666)
}

// subject is a shape, loaded.
type subject struct {
	shape
	model string
	body  *body.Body
	skin  []surface.Surface
	wall  float64
	gauge *gauge
	// aspect is the best ratio of a grid's steps, along s to along t.
	aspect float64
	// shares holds, by peer, the setting last found as a share of its tolerance.
	shares map[string]float64
}

func load(s shape, path string) (*subject, error) {
	m, err := model.Load(path)
	if err != nil {
		return nil, err
	}
	design, err := m.Evaluate()
	if err != nil {
		return nil, err
	}
	part := design.Parts[0]
	b, err := part.Body()
	if err != nil {
		return nil, err
	}
	sub := &subject{shape: s, model: path, body: b, skin: b.Skin(), wall: part.Options.Wall, shares: map[string]float64{}}
	sub.gauge = newGauge(sub.skin, sub.wall, !b.Sheet())
	return sub, nil
}

// piece is a smooth piece of the skin's surface at an index.
type piece struct {
	sf          surface.Surface
	index, i, j int
}

func (p piece) jet(s, t float64, order int) surface.Jet { return p.sf.Jet(p.i, p.j, s, t, order) }

func piecesOf(skin []surface.Surface) (all []piece) {
	for index, sf := range skin {
		ns, nt := sf.Pieces()
		for k := range ns * nt {
			all = append(all, piece{sf, index, k / nt, k % nt})
		}
	}
	return all
}

// secondForm returns the coefficients L, M and N of the second fundamental form.
func secondForm(j surface.Jet) (l, m, n float64) {
	normal := vec.Unit(r3.Cross(j.S, j.T))
	return r3.Dot(j.SS, normal), r3.Dot(j.ST, normal), r3.Dot(j.TT, normal)
}

// floor estimates the fewest triangles with corners on the skin, and on the
// inner face of its wall, that stay within e of them: the integral of
// sqrt|K| / (2 c e), where c is 3 sqrt(3)/4 for K > 0 and sqrt(5) for K < 0.
func (sub *subject) floor(e float64) float64 {
	const n = 200
	sum := 0.0
	for _, p := range piecesOf(sub.skin) {
		inward := sub.wall // along S_s x S_t
		if sub.body.Outward(p.index, p.i, p.j) {
			inward = -sub.wall
		}
		for k := range n * n {
			j := p.jet((float64(k/n)+0.5)/n, (float64(k%n)+0.5)/n, 2)
			l, m, nn := secondForm(j)
			det := l*nn - m*m // K dA^2
			c := math.Sqrt(5)
			if det > 0 {
				c = 3 * math.Sqrt(3) / 4
			}
			faces := 1.0
			if sub.wall > 0 {
				// An offset by w scales dA by 1 - 2 H w + K w^2, and divides K by it.
				twiceH := l*r3.Norm2(j.T) - 2*m*r3.Dot(j.S, j.T) + nn*r3.Norm2(j.S)
				faces += math.Sqrt(math.Abs(1 + (det*inward-twiceH)*inward/r3.Norm2(r3.Cross(j.S, j.T))))
			}
			sum += faces * math.Sqrt(math.Abs(det)) / (2 * c * e * n * n)
		}
	}
	return sum
}
