package render

import (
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
