package render

import (
	"image"
	"math"

	"github.com/fbsurf/fbsurf/internal/shading"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// samples is the number of samples along each side of a pixel.
	samples = 3
	// bandHeight is the number of rows of pixels that are painted together.
	bandHeight = 16
)

// painter colours the pixels of a scene.
type painter struct {
	*scene
	camera
	stage     r3.Vec // the size, in samples, of the picture above the legend
	projected []r3.Vec
	plane     *vec.Plane // the cut, projected
	key, fill r3.Vec     // toward the two lights
	shadow    *shadow
	ground    *ground
}

func newPainter(sc *scene, view View, stage image.Rectangle) *painter {
	frame := view.frame()
	size := r3.Vec{X: float64(samples * stage.Dx()), Y: float64(samples * stage.Dy())}
	p := &painter{scene: sc, camera: newCamera(frame, sc.remains(), size.X, size.Y, 0.07), stage: size}
	p.projected = p.projectAll(sc.points)
	if sc.cut != nil {
		plane := p.projectPlane(*sc.cut)
		p.plane = &plane
	}
	p.key, p.fill = vec.Unit(frame.Vector(r3.Vec{X: -0.55, Y: 0.5, Z: 0.7})), vec.Unit(frame.Vector(r3.Vec{X: 0.8, Y: -0.1, Z: 0.55}))
	// Shadows would change the colours that a legend explains.
	if sc.scale.Mode == Solid {
		s := newShadow(sc, p.key, min(stage.Dx(), stage.Dy(), 2048))
		p.shadow = &s
	}
	if frame.Z.Z > 0.05 && frame.Z.Z < 0.99 {
		p.ground = newGround(sc)
	}
	return p
}

// bands lists the triangles that reach into each band of the picture.
func (p *painter) bands(height int) [][]int32 {
	bands := make([][]int32, (height+bandHeight-1)/bandHeight)
	for i := range p.triangles {
		t := &p.triangles[i].points
		a, b, c := p.projected[t[0]].Y, p.projected[t[1]].Y, p.projected[t[2]].Y
		for k := max(0, int(min(a, b, c))/(samples*bandHeight)); k <= min(len(bands)-1, int(max(a, b, c))/(samples*bandHeight)); k++ {
			bands[k] = append(bands[k], int32(i))
		}
	}
	return bands
}

// paint draws the band of pixels that starts at row top.
func (p *painter) paint(img *image.RGBA, top int, triangles []int32) {
	width, bottom := img.Rect.Dx(), min(top+bandHeight, img.Rect.Dy())
	r := newRaster(samples*width, samples*top, samples*bottom, p.plane)
	for _, i := range triangles {
		t := &p.triangles[i]
		r.draw(i, p.projected[t.points[0]], p.projected[t.points[1]], p.projected[t.points[2]], p.parts[t.part].solid)
	}
	// In these modes colours step within a triangle, so every sample needs its own.
	steps := p.scale.Mode == Class || p.scale.Mode == Zebra || p.scale.Mode == Overhang
	for y := top; y < bottom; y++ {
		for x := range width {
			var total, c r3.Vec
			last := int32(math.MinInt32)
			for k := range samples * samples {
				column, row := samples*x+k%samples, samples*y+k/samples
				i, at := (row-r.top)*r.width+column, r3.Vec{X: float64(column) + 0.5, Y: float64(row) + 0.5}
				switch id := r.nearest[i]; {
				case r.inside != nil && r.inside[i] > 0:
					c, last = section(at), math.MinInt32
				case id < 0 && last != id:
					c, last = p.background(at), id
				case id >= 0 && (last != id || steps):
					c, last = p.shade(&p.triangles[id], at), id
				}
				total = r3.Add(total, c)
			}
			img.SetRGBA(x, y, encode(r3.Scale(1.0/(samples*samples), total)))
		}
	}
}

// section is the colour of material that the cut lays bare: hatched, as in a drawing.
func section(at r3.Vec) r3.Vec {
	if int(at.X+at.Y)%(8*samples) < samples {
		return r3.Vec{X: 0.3, Y: 0.06, Z: 0.01}
	}
	return r3.Vec{X: 1, Y: 0.55, Z: 0.08}
}

func (p *painter) background(at r3.Vec) r3.Vec {
	light := 1.0
	if p.ground != nil {
		// The shadow fades out before the edge of the stage would cut it off.
		inside := min(at.X, at.Y, p.stage.X-at.X, p.stage.Y-at.Y) / (0.05 * min(p.stage.X, p.stage.Y))
		light -= 0.6 * vec.Clamp(inside, 0, 1) * p.ground.at(p.unproject(at), p.frame.Z)
	}
	return r3.Vec{X: light, Y: light, Z: light}
}

// shade returns the colour of a triangle at a sample.
func (p *painter) shade(t *triangle, at r3.Vec) r3.Vec {
	a, b, c := p.projected[t.points[0]], p.projected[t.points[1]], p.projected[t.points[2]]
	whole := vec.Normal(a, b, c).Z
	wb, wc := vec.Normal(a, at, c).Z/whole, vec.Normal(a, b, at).Z/whole
	blend := func(all []r3.Vec, i [3]uint32) r3.Vec {
		return vec.AddScaled(vec.Mix(1-wb-wc, all[i[0]], wb, all[i[1]]), wc, all[i[2]])
	}
	point, outward := blend(p.points, t.points), vec.Unit(blend(p.normals, t.normals))
	n := outward
	if whole > 0 {
		n = vec.Neg(n) // the back of a sheet
	}
	if p.scale.Mode == Solid {
		return p.light(p.parts[t.part].color, point, n)
	}
	value := p.value(t, [3]float64{1 - wb - wc, wb, wc}, point, outward)
	// Light gently, so that colours stay near those of the legend.
	facing := max(r3.Dot(n, p.frame.Z), 0)
	return r3.Scale(0.25+0.45*math.Sqrt(facing)+0.32*max(r3.Dot(n, p.key), 0), linear(p.scale.Color(value)))
}

// light returns the colour of a satin surface under a key light, a fill light and the sky.
func (p *painter) light(base, point, n r3.Vec) r3.Vec {
	key, gloss := max(r3.Dot(n, p.key), 0), 0.0
	if key > 0 {
		lit := p.shadow.reaches(point, n)
		gloss = max(r3.Dot(n, vec.Unit(r3.Add(p.key, p.frame.Z))), 0)
		for range 6 {
			gloss *= gloss
		}
		key, gloss = key*(0.15+0.85*lit), gloss*lit
	}
	diffuse := 0.17 + 0.08*n.Z + 0.85*key + 0.22*max(r3.Dot(n, p.fill), 0)
	return vec.Mix(diffuse, base, 0.16*gloss, r3.Vec{X: 1, Y: 1, Z: 1})
}

// value returns what the mode shows at the point of a triangle that has these weights.
func (p *painter) value(t *triangle, weights [3]float64, point, outward r3.Vec) float64 {
	switch p.scale.Mode {
	case Zebra:
		// The mirror image of a room whose stripes ring the picture's upright axis.
		up := 2 * r3.Dot(outward, p.frame.Z) * r3.Dot(outward, p.frame.Y)
		return vec.Clamp(0.5+8*math.Cos(28*math.Asin(vec.Clamp(up, -1, 1))), 0, 1)
	case Overhang:
		return shading.Overhang(point, outward, p.box)
	}
	var value, second, known float64
	for k, w := range weights {
		if s := &p.values[t.values[k]]; !math.IsNaN(s.value) {
			value, second, known = value+w*s.value, second+w*s.second, known+w
		}
	}
	if p.scale.Mode == Class && known > 0 {
		gaussian, mean := value/known, second/known
		spread := math.Sqrt(max(mean*mean-gaussian, 0))
		return float64(surface.Curvature{K1: mean + spread, K2: mean - spread}.Class(p.parts[t.part].flat))
	}
	return value / known
}
