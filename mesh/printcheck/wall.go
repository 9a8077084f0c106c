package printcheck

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/rays"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Two faces make a wall if they are within 10 degrees of parallel. Otherwise
// they make a wedge, as at a rim that is cut flat, which always runs out to nothing.
const wallCosine = 0.9848

// Within one degree, a wall is even and a surface runs straight on.
const evenCosine = 0.99985

// chord is the way through the material, along the normal, from a point of the surface.
type chord struct {
	length float64 // infinite if it was not measured
	facing float64 // the cosine between it and the normal where it comes out
}

func (c chord) wall() bool { return c.facing >= wallCosine }

// probe measures the chord from p on triangle i, up to far, and says what work that took.
func (o *object) probe(i int, p, normal r3.Vec, far float64) (c chord, work int) {
	inward := vec.Neg(normal)
	hit := o.tree.First(rays.Ray{From: p, Along: inward, Near: o.noise(), Far: far}, func(j int) bool {
		return j != i && (!o.overlaps || o.solid[j] == o.solid[i])
	})
	exit := vec.Unit(hit.Normal)
	facing := r3.Dot(exit, inward)
	if facing <= 0 || o.buried(i, p, normal) || o.buried(hit.Triangle, vec.AddScaled(p, hit.T, inward), exit) {
		return chord{length: math.Inf(1)}, hit.Tests
	}
	return chord{hit.T, facing}, hit.Tests
}

// sample calls the visitors that start gives with the triangles, near ones
// together. Long slanted slivers have boxes that all overlap, so that a ray
// tries thousands of them; there it skips triangles to bound the work.
func (o *object) sample(ctx context.Context, start func() (visit func(i int) (work int))) {
	order := o.tree.Order()
	allowance := max(400, 100_000_000/max(1, len(order)))
	parallel.Ranges(len(order), func(from, to int) {
		visit, debt := start(), 0
		for k := from; k < to && (k > from || ctx.Err() == nil); k++ {
			if debt -= allowance; debt <= 0 {
				debt += visit(int(order[k]))
			}
		}
	})
}

// thinness is what the chords from some triangles show.
type thinness struct {
	wall     float64 // the thinnest
	at       r3.Vec
	triangle int
	longest  float64 // of any chord, while there is no wall
	longAt   r3.Vec
	// The last probe, if the wall there was even or well over the thinnest.
	calmAt, calmNormal r3.Vec
}

func (r *Report) checkWalls(ctx context.Context, o *object, opts Options) error {
	var mu sync.Mutex
	var found []*thinness
	o.sample(ctx, func() func(int) int {
		t := &thinness{wall: math.Inf(1)}
		mu.Lock()
		defer mu.Unlock()
		found = append(found, t)
		return func(i int) int { return t.measure(o, i) }
	})
	if err := ctx.Err(); err != nil {
		return err
	}
	// The ranges start in any order, and the result must not show it.
	slices.SortFunc(found, func(a, b *thinness) int {
		return cmp.Or(cmp.Compare(a.wall, b.wall), cmp.Compare(a.triangle, b.triangle))
	})
	wall, at := found[0].wall, found[0].at
	if math.IsInf(wall, 1) {
		// A cone has no two faces alike, and is as thick as it is at its thickest.
		t := slices.MaxFunc(found, func(a, b *thinness) int { return cmp.Compare(a.longest, b.longest) })
		if wall, at = t.longest, t.longAt; wall == 0 {
			return nil
		}
	}
	r.ThinnestWall = &wall
	if wall < opts.Nozzle-min(2*opts.Tolerance, opts.Nozzle/4) {
		r.add(Advice, "thin_wall", at, fmt.Sprintf("make it at least %.3g mm, for two lines, or print with a finer nozzle", 2*opts.Nozzle),
			"the wall is %.2g mm thick at %s, less than the nozzle's %g mm", wall, place(at), opts.Nozzle)
	}
	return nil
}

// measure probes the middle of triangle i, and near its corners too if the
// thickness has room to change across it.
func (t *thinness) measure(o *object, i int) (work int) {
	a, b, c := o.corners(i)
	normal, middle := vec.Unit(vec.Normal(a, b, c)), centroid(a, b, c)
	if normal == (r3.Vec{}) {
		return 0
	}
	const nearCorner = 0.97
	span := math.Sqrt(max(r3.Norm2(r3.Sub(a, b)), r3.Norm2(r3.Sub(b, c)), r3.Norm2(r3.Sub(c, a))))
	small := span < min(t.wall, o.box.Size()/100)/2
	// On a fine mesh, the wall cannot have changed by more than a hundredth since then.
	if step := r3.Sub(middle, t.calmAt); small && r3.Dot(normal, t.calmNormal) > evenCosine &&
		vec.Len(step) < min(t.wall, o.box.Size()/100)/2 && math.Abs(r3.Dot(step, normal)) < vec.Len(step)/50 {
		return 0
	}
	for _, corner := range [4]r3.Vec{middle, a, b, c} {
		p := vec.Lerp(middle, corner, nearCorner)
		found, cost := o.probe(i, p, normal, 1.2*t.wall)
		work += cost
		if t.calmAt, t.calmNormal = p, normal; found.facing < evenCosine && !math.IsInf(found.length, 1) {
			t.calmNormal = r3.Vec{}
		}
		if found.wall() && found.length < t.wall {
			t.wall, t.at, t.triangle = found.length, p, i
		} else if found.length > t.longest && !math.IsInf(found.length, 1) {
			t.longest, t.longAt = found.length, p
			if math.IsInf(t.wall, 1) {
				t.triangle = i
			}
		}
		if small {
			break
		}
	}
	return work
}
