package main

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// recipe holds the numbers that a peer's script needs. Each method uses some.
type recipe struct {
	Polygon [][2]float64
	Steps   int
	// Twist is in degrees, counter-clockwise.
	Height, Twist, Scale float64
	// Frames place the polygon's point (x, y) at f[0] + x f[1] + y f[2].
	Frames  [][3][3]float64
	Patches []patch
}

// patch is a bicubic. Its points at thirds of its parameters define it as its
// control points do, at the same cost.
type patch struct {
	Points [4][4][3]float64
	Steps  [2]int // along s and t
}

func triple(p r3.Vec) [3]float64 { return [3]float64{p.X, p.Y, p.Z} }

// recipe describes the shape with a deviation in step with e.
func (sub *subject) recipe(e float64) (r recipe) {
	if sub.method == patches {
		return sub.patchRecipe(e)
	}
	sf := sub.skin[0]
	s, t := sub.grid(e)
	if sub.method == revolved {
		return recipe{Polygon: sub.section(s), Steps: len(t) - 1}
	}

	// Every section is an affine image of the first.
	r.Steps = len(s) - 1
	a, b, c := threePoints(sf, 0)
	origin, x, y := r3.Vec{}, r3.Vec{X: 1}, r3.Vec{Y: 1}
	if sub.method == carried {
		onward := jetAt(sf, 0, 0, 1).S
		origin, x = a, vec.Unit(r3.Sub(b, a))
		if y = vec.Unit(vec.Reject(r3.Sub(c, a), x)); r3.Dot(r3.Cross(x, y), onward) < 0 {
			y = vec.Neg(y)
		}
	}
	flat := func(p r3.Vec) [2]float64 {
		return [2]float64{r3.Dot(r3.Sub(p, origin), x), r3.Dot(r3.Sub(p, origin), y)}
	}
	for _, t := range t[1:] {
		r.Polygon = append(r.Polygon, flat(pointAt(sf, 0, t)))
	}
	r.Polygon = counterClockwise(r.Polygon)
	if sub.method == twisted {
		_, top, _ := threePoints(sf, s[r.Steps])
		r.Height, r.Scale = top.Z, math.Hypot(top.X, top.Y)/math.Hypot(b.X, b.Y)
		r.Twist = math.Atan2(r3.Cross(b, top).Z, r3.Dot(b, top)) * 180 / math.Pi
		return r
	}
	fb, fc := flat(b), flat(c)
	for _, s := range s {
		a, b, c := threePoints(sf, s)
		x := r3.Scale(1/fb[0], r3.Sub(b, a))
		y := r3.Scale(1/fc[1], vec.AddScaled(r3.Sub(c, a), -fc[0], x))
		r.Frames = append(r.Frames, [3][3]float64{triple(a), triple(x), triple(y)})
	}
	return r
}

// section returns the outline of an upright vessel in the (r, z) plane. Its
// wall must be thinner than its bends, and flare at both ends.
func (sub *subject) section(stations []float64) [][2]float64 {
	var outer, inner [][2]float64
	for _, s := range stations {
		j := jetAt(sub.skin[0], s, 0, 1)
		along := vec.Unit(j.S)
		outer = append(outer, [2]float64{j.P.X, j.P.Z})
		inner = append(inner, [2]float64{j.P.X - sub.wall*along.Z, j.P.Z + sub.wall*along.X})
	}
	bottom, top := outer[0][1], outer[len(outer)-1][1]
	if sub.wall == 0 {
		return append(outer, [2]float64{0, top}, [2]float64{0, bottom})
	}
	floor := bottom + sub.wall
	// cut returns the first inner point above z, and where the wall passes z.
	cut := func(z float64) (int, [2]float64) {
		i := slices.IndexFunc(inner, func(p [2]float64) bool { return p[1] > z })
		a, b := inner[i-1], inner[i]
		return i, [2]float64{a[0] + (b[0]-a[0])*(z-a[1])/(b[1]-a[1]), z}
	}
	from, low := cut(floor)
	to, high := cut(top)
	slices.Reverse(inner[from:to])
	return slices.Concat(outer, [][2]float64{high}, inner[from:to], [][2]float64{low, {0, floor}, {0, bottom}})
}

// patchRecipe gives each patch the steps that it needs each way, or those of a
// neighbour that needs more along their common edge, so that no cracks open.
func (sub *subject) patchRecipe(e float64) (r recipe) {
	pieces := piecesOf(sub.skin)
	for _, p := range pieces {
		var made patch
		for k := range 16 {
			made.Points[k/4][k%4] = triple(p.jet(float64(k/4)/3, float64(k%4)/3, 0).P)
		}
		for k := range 400 {
			j := p.jet((float64(k/20)+0.5)/20, (float64(k%20)+0.5)/20, 2)
			l, m, n := secondForm(j)
			ratio := vec.Len(j.S) / vec.Len(j.T)
			for way, bend := range []float64{math.Abs(l) + math.Abs(m)*ratio, math.Abs(n) + math.Abs(m)/ratio} {
				made.Steps[way] = max(made.Steps[way], int(math.Ceil(math.Sqrt(bend/(8*e)))))
			}
		}
		r.Patches = append(r.Patches, made)
	}
	byMiddle := map[[3]float64]int{}
	for range pieces { // enough rounds for a need to travel along any row of patches
		for i, p := range pieces {
			for side, at := range [][2]float64{{0.5, 0}, {0.5, 1}, {0, 0.5}, {1, 0.5}} {
				q := r3.Scale(1e4, p.jet(at[0], at[1], 0).P)
				middle, steps := [3]float64{math.Round(q.X), math.Round(q.Y), math.Round(q.Z)}, &r.Patches[i].Steps[side/2]
				*steps = max(*steps, byMiddle[middle])
				byMiddle[middle] = *steps
			}
		}
	}
	return r
}

func counterClockwise(polygon [][2]float64) [][2]float64 {
	area := 0.0
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		area += a[0]*b[1] - a[1]*b[0]
	}
	if area < 0 {
		slices.Reverse(polygon)
	}
	return polygon
}
