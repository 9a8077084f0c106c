package step

import (
	"cmp"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/lathe"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// turner lays out a body of revolution as a shell, with a face for each span of its section.
type turner struct {
	*brep.Lathe
	shell    brep.Shell
	mirrored bool
}

// stretch is a path of the section, or a piece of the axis between two, with
// its edges on the first and last face of a partial turn.
type stretch struct {
	edges  [2][]int
	points []r3.Vec // in the section's plane
	next   *stretch
}

func turned(l *brep.Lathe, sheet bool) *brep.Shell {
	t := &turner{Lathe: l, mirrored: l.Frame.Det() < 0}
	var stretches []*stretch
	for _, path := range l.Section.Paths {
		stretches = append(stretches, t.path(path))
	}
	if l.Angle < 360 && !sheet {
		t.endFaces(stretches)
	}
	return &t.shell
}

func (t *turner) inSpace(q r3.Vec, share float64) r3.Vec {
	sin, cos := vec.Sincos(share * t.Angle)
	return t.Frame.Point(r3.Vec{X: q.X * cos, Y: q.X * sin, Z: q.Y})
}

func (t *turner) path(path lathe.Path) *stretch {
	ring := func(q r3.Vec) int {
		if q.X <= t.Section.Slack {
			return brep.Collapsed
		}
		return t.shell.NewEdge(false)
	}
	s, closed := &stretch{}, t.Section.Closed(path)
	first := ring(path.First().P)
	below := first
	for i, span := range path {
		above := first
		if i+1 < len(path) || !closed {
			above = ring(span.Position(1))
		}
		start := t.shell.NewEdge(false)
		end := start
		if t.Angle < 360 {
			end = t.shell.NewEdge(false)
		}
		f := brep.Face{Flip: t.mirrored, At: func(u, v float64) (p, _ r3.Vec) { return t.inSpace(span.Position(v), u), r3.Vec{} }}
		for side, e := range [4]int{below, end, above, start} {
			f.Uses = append(f.Uses, brep.Use{Edge: e, From: brep.Corners[side], To: brep.Corners[side+1], Reversed: side >= 2})
		}
		t.shell.Faces, below = append(t.shell.Faces, f), above
		s.edges, s.points = [2][]int{append(s.edges[0], start), append(s.edges[1], end)}, append(s.points, trace(span.Position)...)
	}
	if closed {
		s.next = s
	}
	return s
}

// endFaces closes a partial turn. With the material on its left, an outline
// that reaches the axis runs down it to where the next path starts.
func (t *turner) endFaces(paths []*stretch) {
	var open []*stretch
	for _, s := range paths {
		if s.next == nil {
			open = append(open, s)
		}
	}
	ending, starting := open, slices.Clone(open)
	slices.SortFunc(ending, func(a, b *stretch) int { return cmp.Compare(a.points[len(a.points)-1].Y, b.points[len(b.points)-1].Y) })
	slices.SortFunc(starting, func(a, b *stretch) int { return cmp.Compare(a.points[0].Y, b.points[0].Y) })
	for i, s := range ending {
		if s.next = starting[i]; vec.Dist(s.points[len(s.points)-1], s.next.points[0]) > t.Section.Slack {
			axis := []int{t.shell.NewEdge(true)}
			s.next = &stretch{edges: [2][]int{axis, axis}, next: starting[i]}
		}
	}
	var loops []stretch
	for _, s := range paths {
		var loop stretch
		for s.next != nil {
			loop.edges = [2][]int{append(loop.edges[0], s.edges[0]...), append(loop.edges[1], s.edges[1]...)}
			loop.points = append(loop.points, s.points...)
			s, s.next = s.next, nil
		}
		if loop.points != nil {
			loops = append(loops, loop)
		}
	}
	// Each hole goes to the smallest outline round it.
	area := func(s stretch) float64 { return vec.Area(s.points).Z }
	slices.SortFunc(loops, func(a, b stretch) int { return cmp.Compare(area(a), area(b)) })
	for end := range 2 {
		caps := make([]brep.Cap, len(loops))
		for i, loop := range loops {
			if area(loop) < 0 {
				i = max(0, slices.IndexFunc(loops, func(s stretch) bool { return area(s) > -area(loop) && holds(s.points, loop.points[0]) }))
			}
			caps[i].Plane, caps[i].Loops = t.endPlane(end), append(caps[i].Loops, steps(loop.edges[end], t.mirrored != (end == 1)))
		}
		t.shell.Caps = append(t.shell.Caps, slices.DeleteFunc(caps, func(c brep.Cap) bool { return c.Loops == nil })...)
	}
}

func (t *turner) endPlane(end int) vec.Plane {
	origin := t.Frame.Origin
	normal := vec.Unit(vec.Normal(origin, t.inSpace(vec.X, float64(end)), t.inSpace(vec.Y, 0)))
	if t.mirrored != (end == 1) {
		normal = vec.Neg(normal)
	}
	return vec.Plane{Normal: normal, Offset: r3.Dot(normal, origin)}
}

func steps(edges []int, backward bool) (loop []brep.Step) {
	for _, e := range edges {
		loop = append(loop, brep.Step{Edge: e, Reversed: backward})
	}
	if backward {
		slices.Reverse(loop)
	}
	return loop
}

// holds reports whether p is inside a ring in the xy-plane.
func holds(ring []r3.Vec, p r3.Vec) (inside bool) {
	for i, a := range ring {
		if b := ring[(i+1)%len(ring)]; (a.Y < p.Y) != (b.Y < p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
	}
	return inside
}
