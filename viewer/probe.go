package viewer

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/rays"
	"github.com/fbsurf/fbsurf/internal/shading"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/render"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// targets index a part's mesh and its sampled skin, where it has them.
type targets struct{ mesh, skin *rays.Tree }

func (p *part) index() (t targets) {
	if p.mesh != nil {
		t.mesh = rays.New(p.mesh.Vertices, p.mesh.Triangles)
	}
	if p.skin != nil {
		t.skin = rays.New(p.samples().Points, p.samples().Triangles)
	}
	return t
}

// reading is what lies under the pointer, in mm.
type reading struct {
	Point    [3]number `json:"point"`
	Gaussian number    `json:"gaussian"`
	Mean     number    `json:"mean"`
	Radius   number    `json:"radius"` // the tightest
	Class    string    `json:"class"`
	// Exact is true on the skin. Walls, caps and mesh files have estimates.
	Exact bool `json:"exact"`
}

// sightLine makes a ray of an origin, a unit direction and a section plane,
// whose normal is zero if there is none.
func sightLine(x [10]float64) rays.Ray {
	r := rays.Ray{From: r3.Vec{X: x[0], Y: x[1], Z: x[2]}, Along: r3.Vec{X: x[3], Y: x[4], Z: x[5]}, Far: math.MaxFloat32}
	plane := vec.Plane{Normal: r3.Vec{X: x[6], Y: x[7], Z: x[8]}, Offset: x[9]}
	if rate := r3.Dot(plane.Normal, r.Along); rate < 0 {
		r.Near = max(0, -plane.Height(r.From)/rate)
	} else if rate > 0 {
		r.Far = -plane.Height(r.From) / rate
	}
	return r
}

func anyTriangle(int) bool { return true }

// probe returns the first point that a ray meets of what a mode draws, or nil.
func (b *build) probe(ray rays.Ray, mode render.Mode) *reading {
	var found *reading
	size := b.bounds().Size()
	for _, p := range b.parts {
		trees, onSkin := p.targets(), p.showsSkin(mode)
		tree := trees.mesh
		if onSkin {
			tree = trees.skin
		}
		hit := tree.First(ray, anyTriangle)
		if hit.Triangle < 0 {
			continue
		}
		ray.Far = hit.T
		point, facing := vec.AddScaled(ray.From, hit.T, ray.Along), vec.Unit(hit.Normal)
		if !onSkin && !p.mesh.Sheet && ray.Near > 0 && r3.Dot(facing, ray.Along) > 0 {
			found = nil // cut material
			continue
		}
		// The mesh is on the skin here if the skin lies within the tolerance, and faces the same way.
		reach := 2*b.tolerance + size/2000
		if trees.skin != nil {
			across := rays.Ray{From: vec.AddScaled(point, reach, facing), Along: vec.Neg(facing), Far: 2 * reach}
			if near := trees.skin.First(across, anyTriangle); near.Triangle >= 0 && r3.Dot(near.Normal, facing) > 0 {
				at, _, c := siteOf(p.samples(), near.Triangle, vec.AddScaled(across.From, near.T, across.Along)).On(p.skin, p.outward)
				found = newReading(at, c, flatSkin/size, true)
				continue
			}
		}
		if !onSkin {
			found = newReading(point, p.estimate(hit.Triangle, point), flatMesh/size, false)
		}
	}
	return found
}

func newReading(p r3.Vec, c surface.Curvature, flat float64, exact bool) *reading {
	r := &reading{
		Point:    [3]number{number(p.X), number(p.Y), number(p.Z)},
		Gaussian: number(c.Gaussian), Mean: number(c.Mean), Radius: number(1 / c.Tightest()),
		Class: c.Class(flat).String(), Exact: exact,
	}
	switch c.Class(flat) {
	case surface.Planar:
		r.Gaussian, r.Mean, r.Radius = 0, 0, number(math.Inf(1))
	case surface.Parabolic:
		r.Gaussian = 0
	}
	return r
}

// weights returns the barycentric coordinates of p in a triangle.
func weights(points []r3.Vec, t [3]uint32, p r3.Vec) (w [3]float64) {
	total := 0.0
	for k := range w {
		w[k] = vec.Len(vec.Normal(p, points[t[(k+1)%3]], points[t[(k+2)%3]]))
		total += w[k]
	}
	for k := range w {
		w[k] /= total
	}
	return w
}

// siteOf returns the site of a point of one of the grid's triangles.
func siteOf(g *shading.Grid, triangle int, p r3.Vec) shading.Site {
	t := g.Triangles[triangle]
	at := g.Sites[t[0]]
	at.S, at.T = 0, 0
	for k, w := range weights(g.Points, t, p) {
		at.S, at.T = at.S+w*g.Sites[t[k]].S, at.T+w*g.Sites[t[k]].T
	}
	at.S, at.T = min(at.S, 1), min(at.T, 1)
	return at
}

// estimate returns the mesh's curvature at a point of one of its triangles.
func (p *part) estimate(triangle int, at r3.Vec) surface.Curvature {
	c := p.curvature()
	blend := c.Fans[c.Corners[triangle][0]]
	blend.Gaussian, blend.Mean = 0, 0
	for k, w := range weights(p.mesh.Vertices, p.mesh.Triangles[triangle], at) {
		fan := c.Fans[c.Corners[triangle][k]]
		blend.Gaussian, blend.Mean = blend.Gaussian+w*fan.Gaussian, blend.Mean+w*fan.Mean
	}
	return blend.Principal()
}
