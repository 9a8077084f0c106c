package render

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

// shadow is the scene as a distant light sees it.
type shadow struct {
	camera
	*raster
}

func newShadow(sc *scene, toLight r3.Vec, size int) shadow {
	x, y := vec.Across(toLight)
	s := shadow{camera: newCamera(vec.Affine{X: x, Y: y, Z: toLight}, sc.points, float64(size), float64(size), 0.02)}
	var cut *vec.Plane
	if sc.cut != nil {
		plane := s.projectPlane(*sc.cut)
		cut = &plane
	}
	s.raster = newRaster(size, 0, size, cut)
	points := s.projectAll(sc.points)
	for i := range sc.triangles {
		t := &sc.triangles[i].points
		s.draw(int32(i), points[t[0]], points[t[1]], points[t[2]], false)
	}
	return s
}

// reaches returns how much of the light reaches p, which faces n, by weighing
// the samples round it.
func (s *shadow) reaches(p, n r3.Vec) float64 {
	// Stepping off the surface keeps it from shading itself.
	q := s.project(vec.AddScaled(p, 3.5/s.zoom, n))
	x0, y0 := int(q.X-0.5)-1, int(q.Y-0.5)-1
	if x0 < 0 || y0 < 0 || x0+4 > s.width || y0+4 > s.bottom {
		return 1
	}
	fx, fy := q.X-1.5-float64(x0), q.Y-1.5-float64(y0)
	across, down := [4]float64{1 - fx, 1, 1, fx}, [4]float64{1 - fy, 1, 1, fy}
	lit, z := 0.0, float32(q.Z+1)
	for j, wy := range down {
		for i, depth := range s.depth[(y0+j)*s.width+x0:][:4] {
			if depth <= z {
				lit += wy * across[i]
			}
		}
	}
	return lit / 9
}

// ground is the soft shadow on the plane that the parts stand on.
type ground struct {
	camera
	level float64
	shade []float64
}

const groundSize = 128

func newGround(sc *scene) *ground {
	// Seen from below, the nearest point of each sample is the lowest.
	frame := vec.Affine{X: vec.X, Y: vec.Neg(vec.Y), Z: vec.Neg(vec.Z)}
	g := &ground{camera: newCamera(frame, sc.points, groundSize, groundSize, 0.18), level: sc.box.Min.Z}
	var cut *vec.Plane
	if sc.cut != nil {
		plane := g.projectPlane(*sc.cut)
		cut = &plane
	}
	r, points := newRaster(groundSize, 0, groundSize, cut), g.projectAll(sc.points)
	for i := range sc.triangles {
		t := &sc.triangles[i].points
		r.draw(int32(i), points[t[0]], points[t[1]], points[t[2]], false)
	}
	floor := g.project(r3.Vec{Z: g.level}).Z
	g.shade = make([]float64, len(r.depth))
	for i, depth := range r.depth {
		if r.nearest[i] >= 0 {
			g.shade[i] = 1 / (1 + (floor-float64(depth))/(0.15*groundSize))
		}
	}
	for range 6 {
		g.shade = blurAndTranspose(g.shade)
	}
	return g
}

func blurAndTranspose(in []float64) []float64 {
	const reach = 4
	out := make([]float64, len(in))
	for y := range groundSize {
		for x := reach; x < groundSize-reach; x++ {
			out[x*groundSize+y] = floats.Sum(in[y*groundSize+x-reach:][:2*reach+1]) / (2*reach + 1)
		}
	}
	return out
}

// at returns the depth of the shadow, from 0 to 1, where the ray from p against
// the direction toCamera meets the ground.
func (g *ground) at(p, toCamera r3.Vec) float64 {
	q := g.project(vec.AddScaled(p, (g.level-p.Z)/toCamera.Z, toCamera))
	if !(min(q.X, q.Y) >= 0.5 && max(q.X, q.Y) < groundSize-0.5) {
		return 0
	}
	x, fx := math.Modf(q.X - 0.5)
	y, fy := math.Modf(q.Y - 0.5)
	s := g.shade[int(y)*groundSize+int(x):]
	return (s[0]*(1-fx)+s[1]*fx)*(1-fy) + (s[groundSize]*(1-fx)+s[groundSize+1]*fx)*fy
}
