package printcheck

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// contour is a closed loop of a layer, counter-clockwise round material.
type contour struct {
	segments []polyline.Segment
	box      vec.Box
}

// layer is the cut through the object at one height.
type layer struct {
	outer []contour
	// hole is a point on a contour round air, if there is one.
	hole *r3.Vec
}

// cut slices the triangles, which must be all that reach the height z. The
// loops are followed by the mesh's edges, so that rounding cannot break them.
func (o *object) cut(triangles []int32, z float64) (l layer) {
	type link struct {
		from r3.Vec
		next [2]uint32
	}
	links := make(map[[2]uint32]link, len(triangles)) // by the edge, lower end first
	var starts [][2]uint32
	for _, i := range triangles {
		var down, up [2]uint32
		t := o.Triangles[i]
		for k, u := range t {
			v := t[(k+1)%3]
			if under := o.Vertices[u].Z < z; under && o.Vertices[v].Z >= z {
				up = [2]uint32{u, v}
			} else if !under && o.Vertices[v].Z < z {
				down = [2]uint32{v, u}
			}
		}
		if down != up {
			a, b := o.Vertices[down[0]], o.Vertices[down[1]]
			p := vec.Lerp(a, b, (z-a.Z)/(b.Z-a.Z))
			links[down], starts = link{r3.Vec{X: p.X, Y: p.Y}, up}, append(starts, down)
		}
	}
	for _, edge := range starts {
		var loop []r3.Vec
		for next, ok := links[edge]; ok; next, ok = links[edge] {
			delete(links, edge)
			loop, edge = append(loop, next.from), next.next
		}
		// A layer that grazes a tip cuts off a speck that no printer draws.
		const speck = 1e-3 // mm²
		if area := vec.Area(loop).Z; area < -speck {
			l.hole = &r3.Vec{X: loop[0].X, Y: loop[0].Y, Z: z}
		} else if area > speck {
			c := contour{make([]polyline.Segment, len(loop)), vec.Bounds(loop...)}
			for i, p := range loop {
				c.segments[i] = polyline.Segment{A: p, B: loop[(i+1)%len(loop)]}
			}
			l.outer = append(l.outer, c)
		}
	}
	return l
}

func (c *contour) holds(p r3.Vec) (inside bool) {
	if !c.box.Near(p, 0) {
		return false
	}
	for _, s := range c.segments {
		if (s.A.Y < p.Y) != (s.B.Y < p.Y) && p.X < s.A.X+(p.Y-s.A.Y)/(s.B.Y-s.A.Y)*(s.B.X-s.A.X) {
			inside = !inside
		}
	}
	return inside
}

// islands returns a point on each separate piece of the layer, once its holes
// are filled and the contours that overlap are united.
func (l layer) islands() (points []r3.Vec) {
	pieces := sets.New(len(l.outer))
	if len(l.outer) > 1 {
		var segments []polyline.Segment
		var owner []int
		for i, c := range l.outer {
			for _, s := range c.segments {
				segments, owner = append(segments, s), append(owner, i)
			}
			for j := range l.outer {
				if j != i && l.outer[j].holds(c.segments[0].A) {
					pieces.Join(i, j)
				}
			}
		}
		polyline.Pairs(segments, func(i, j int) { pieces.Join(owner[i], owner[j]) })
	}
	for i, c := range l.outer {
		if pieces.Find(i) == i {
			points = append(points, c.segments[0].A)
		}
	}
	return points
}

// covers reports whether p, on contour own, lies inside another.
func (l layer) covers(p r3.Vec, own int) bool {
	for i := range l.outer {
		if i != own && l.outer[i].holds(p) {
			return true
		}
	}
	return false
}

// stepTo returns the point of l's outline that is farthest from other's, and
// how far, if that is more than floor.
func (l layer) stepTo(other layer, floor float64) (step float64, at r3.Vec) {
	const runLength = 16
	var runs []contour
	for _, c := range other.outer {
		for segments := range slices.Chunk(c.segments, runLength) {
			box := vec.Bounds(segments[0].A)
			for _, s := range segments {
				box.Add(s.B)
			}
			runs = append(runs, contour{segments, box})
		}
	}
	last := 0 // the nearest run is most often the one that was nearest before
	for own, c := range l.outer {
		for _, s := range c.segments {
			nearest, first := math.Inf(1), last
			for k := 0; k < len(runs) && nearest > floor; k++ {
				if i := (first + k) % len(runs); runs[i].box.Near(s.A, nearest) {
					for _, t := range runs[i].segments {
						if d := vec.SegmentDist(s.A, t.A, t.B); d < nearest {
							nearest, last = d, i
						}
					}
				}
			}
			if nearest > floor && !l.covers(s.A, own) {
				step, at, floor = nearest, s.A, nearest
			}
		}
	}
	return step, at
}
