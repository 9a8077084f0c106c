// Package rays finds where a ray first meets a mesh.
package rays

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Ray is the points From + t Along, for t between Near and Far.
type Ray struct {
	From, Along r3.Vec
	Near, Far   float64
}

// Hit is where a ray meets a triangle.
type Hit struct {
	Triangle int // -1 if it meets none
	T        float64
	// Normal is the triangle's, and not of unit length.
	Normal r3.Vec
	// Tests is the number of boxes and triangles tried, a measure of the work.
	Tests int
}

// First returns the nearest hit on either side of the triangles that keep accepts.
func (tree *Tree) First(r Ray, keep func(triangle int) bool) Hit {
	hit := Hit{Triangle: -1, T: r.Far}
	// A huge slope in place of an infinite one keeps 0 * slope a number.
	slope := func(x float64) float64 { return vec.Clamp(1/x, -1e200, 1e200) }
	from, slopes := [3]float64{r.From.X, r.From.Y, r.From.Z}, [3]float64{slope(r.Along.X), slope(r.Along.Y), slope(r.Along.Z)}
	var entry [3]uint8 // the side of a box through which the ray enters
	for k, s := range slopes {
		if s < 0 {
			entry[k] = 1
		}
	}
	stack := make([]int32, 1, maxDepth)
	for len(stack) > 0 && len(tree.nodes) > 0 {
		index := stack[len(stack)-1]
		n := &tree.nodes[index]
		stack, hit.Tests = stack[:len(stack)-1], hit.Tests+1
		near, far := r.Near, hit.T
		for k := range 3 {
			if t := (float64(n.box[entry[k]&1][k]) - from[k]) * slopes[k]; t > near {
				near = t
			}
			if t := (float64(n.box[^entry[k]&1][k]) - from[k]) * slopes[k]; t < far {
				far = t
			}
		}
		switch {
		case near > far:
		case n.count > 0:
			hit.Tests += int(n.count)
			for _, t := range tree.order[n.next : n.next+int32(n.count)] {
				tree.try(&r, int(t), keep, &hit)
			}
		case entry[n.axis] == 0:
			stack = append(stack, n.next, index+1)
		default:
			stack = append(stack, index+1, n.next)
		}
	}
	return hit
}

// try is the test of Möller and Trumbore (1997), with edges a little wide so
// that no ray slips between two triangles.
func (tree *Tree) try(r *Ray, i int, keep func(int) bool, hit *Hit) {
	const margin = 1e-9
	t := tree.triangles[i]
	a := tree.vertices[t[0]]
	ab, ac, ao := r3.Sub(tree.vertices[t[1]], a), r3.Sub(tree.vertices[t[2]], a), r3.Sub(r.From, a)
	normal, q := r3.Cross(ab, ac), r3.Cross(ao, r.Along)
	scale := -1 / r3.Dot(normal, r.Along)
	u, v, along := r3.Dot(ac, q)*scale, -r3.Dot(ab, q)*scale, r3.Dot(ao, normal)*scale
	if u >= -margin && v >= -margin && u+v <= 1+margin && along > r.Near && along < hit.T && !math.IsInf(scale, 0) && keep(i) {
		hit.Triangle, hit.T, hit.Normal = i, along, normal
	}
}
