package render

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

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
