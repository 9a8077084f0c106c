package render

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// frame returns the view's axes: X to the right, Y up, and Z toward the camera.
func (v View) frame() vec.Affine {
	sa, ca := vec.Sincos(v.Azimuth)
	se, ce := vec.Sincos(v.Elevation)
	right, back := r3.Vec{X: ca, Y: sa}, r3.Vec{X: sa * ce, Y: -ca * ce, Z: se}
	return vec.Affine{X: right, Y: r3.Cross(back, right), Z: back}
}

// camera projects onto a grid of samples: x to the right, y down, and z, in the
// same unit, toward the camera.
type camera struct {
	frame  vec.Affine
	zoom   float64
	offset r3.Vec
}

// newCamera fits the points into a width and a height, less a share as margin.
func newCamera(frame vec.Affine, points []r3.Vec, width, height, margin float64) camera {
	c := camera{frame: frame, zoom: 1}
	box := vec.Bounds()
	for _, p := range points {
		box.Add(c.project(p))
	}
	size := r3.Sub(box.Max, box.Min)
	c.zoom = (1 - 2*margin) / max(size.X/width, size.Y/height, 1e-3*size.Z/width, 1e-300)
	c.offset = vec.AddScaled(r3.Vec{X: width / 2, Y: height / 2}, -c.zoom, box.Center())
	return c
}

func (c *camera) project(p r3.Vec) r3.Vec {
	return vec.AddScaled(c.offset, c.zoom, r3.Vec{X: r3.Dot(p, c.frame.X), Y: -r3.Dot(p, c.frame.Y), Z: r3.Dot(p, c.frame.Z)})
}

func (c *camera) unproject(p r3.Vec) r3.Vec {
	p = r3.Scale(1/c.zoom, r3.Sub(p, c.offset))
	return c.frame.Vector(r3.Vec{X: p.X, Y: -p.Y, Z: p.Z})
}

func (c *camera) projectAll(points []r3.Vec) []r3.Vec {
	out := make([]r3.Vec, len(points))
	for i, p := range points {
		out[i] = c.project(p)
	}
	return out
}

// projectPlane returns the plane whose heights, for projected points, have the
// signs of the given plane's.
func (c *camera) projectPlane(pl vec.Plane) vec.Plane {
	n := r3.Vec{X: r3.Dot(pl.Normal, c.frame.X), Y: -r3.Dot(pl.Normal, c.frame.Y), Z: r3.Dot(pl.Normal, c.frame.Z)}
	return vec.Plane{Normal: n, Offset: r3.Dot(n, c.project(r3.Scale(pl.Offset, pl.Normal)))}
}

// raster holds the nearest triangle at each sample of some rows.
type raster struct {
	width, top, bottom int
	depth              []float32
	nearest            []int32 // -1 for none
	// With a cut, inside counts the solids that each sample's ray is in when it
	// reaches the plane: the faces that it entered, less those that it left.
	cut    *vec.Plane
	inside []int8
}

func newRaster(width, top, bottom int, cut *vec.Plane) *raster {
	n := width * (bottom - top)
	r := &raster{width: width, top: top, bottom: bottom, depth: make([]float32, n), nearest: make([]int32, n), cut: cut}
	for i := range n {
		r.depth[i], r.nearest[i] = -math.MaxFloat32, -1
	}
	if cut != nil {
		r.inside = make([]int8, n)
	}
	return r
}

// draw fills the samples whose centres lie in the projected triangle abc.
// Neighbours work out a shared edge alike, so no sample is missed or met twice.
func (r *raster) draw(id int32, a, b, c r3.Vec, solid bool) {
	n := vec.Normal(a, b, c)
	if n.Z == 0 {
		return
	}
	var entering int8
	if solid {
		entering = -int8(math.Copysign(1, n.Z)) // y runs down, so faces toward the camera turn clockwise
	}
	dx, dy := -n.X/n.Z, -n.Y/n.Z
	if a.Y > b.Y {
		a, b = b, a
	}
	if b.Y > c.Y {
		b, c = c, b
	}
	if a.Y > b.Y {
		a, b = b, a
	}
	cross := func(p, q *r3.Vec, y float64) float64 { return p.X + (q.X-p.X)*((y-p.Y)/(q.Y-p.Y)) }
	for row := max(r.top, ceil(a.Y-0.5)); row < min(r.bottom, ceil(c.Y-0.5)); row++ {
		y := float64(row) + 0.5
		left, right := cross(&a, &c, y), 0.0
		if y < b.Y {
			right = cross(&a, &b, y)
		} else {
			right = cross(&b, &c, y)
		}
		if left > right {
			left, right = right, left
		}
		for column, end := max(0, ceil(left-0.5)), min(r.width, ceil(right-0.5)); column < end; column++ {
			x, i := float64(column)+0.5, (row-r.top)*r.width+column
			z := a.Z + dx*(x-a.X) + dy*(y-a.Y)
			if r.cut != nil && r.cut.Height(r3.Vec{X: x, Y: y, Z: z}) > 0 {
				r.inside[i] += entering
			} else if float32(z) > r.depth[i] {
				r.depth[i], r.nearest[i] = float32(z), id
			}
		}
	}
}

func ceil(x float64) int { return int(math.Ceil(x)) }
