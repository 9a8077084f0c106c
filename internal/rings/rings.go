// Package rings meshes a body of revolution as rings of vertices. Each ring
// has as few as its radius and curvature need, and neighbours are staggered.
package rings

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/cdt"
	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// outline is the rings of one path of the section.
type outline struct {
	rings []ring
	loop  bool
}

// strip is the triangles between two rings.
type strip struct {
	a, b  *ring
	first int
}

// bands calls visit for each ring and the one after it.
func (o outline) bands(visit func(a, b *ring)) {
	for i := range o.rings {
		if i+1 < len(o.rings) || o.loop {
			visit(&o.rings[i], &o.rings[(i+1)%len(o.rings)])
		}
	}
}

// Mesh meshes a lathe. If aligned, all rings have the same vertices round the
// turn. That takes more triangles, but they cross only where the section's chords do.
// The proof may be nil.
func Mesh(l *brep.Lathe, sheet bool, budget brep.Budget, aligned bool) (*mesh.Mesh, *Proof, error) {
	p := &planner{Budget: budget, angle: vec.Radians(l.Angle), full: l.Angle == 360, slack: l.Section.Slack}
	if p.stagger = p.full && !aligned; aligned {
		p.Tolerance *= 0.9
	}
	outlines := make([]outline, len(l.Section.Paths))
	err := parallel.For(len(outlines), func(i int) (err error) {
		path := l.Section.Paths[i]
		outlines[i].loop = vec.Dist(path.First().P, path.Last().P) <= 100*p.slack
		outlines[i].rings, err = p.path(path, outlines[i].loop)
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	if aligned {
		align(outlines)
	}
	m, strips, err := p.build(outlines, l.Frame)
	if err != nil {
		return nil, nil, err
	}
	if !p.full && !sheet {
		if err := p.endFaces(m, outlines); err != nil {
			return nil, nil, err
		}
	}
	if l.Frame.Det() < 0 {
		for i, t := range m.Triangles {
			m.Triangles[i] = [3]uint32{t[0], t[2], t[1]}
		}
	}
	if sheet || !l.Frame.Uniform() {
		return m, nil, nil
	}
	return m, p.prove(outlines, strips), nil
}

func align(outlines []outline) {
	most := 0
	for _, o := range outlines {
		most = max(most, slices.MaxFunc(o.rings, func(a, b ring) int { return a.steps - b.steps }).steps)
	}
	for _, o := range outlines {
		for i := range o.rings {
			if o.rings[i].steps > 0 {
				o.rings[i].steps = most
			}
		}
	}
}

// count returns the number of a ring's vertices.
func (p *planner) count(r *ring) int {
	if p.full && r.steps > 0 {
		return r.steps
	}
	return r.steps + 1
}

// vertex returns the vertex k steps round a ring.
func (p *planner) vertex(r *ring, k int) uint32 {
	if p.full && k == r.steps {
		return r.first
	}
	return r.first + uint32(k)
}

func (p *planner) build(outlines []outline, frame vec.Affine) (*mesh.Mesh, []strip, error) {
	var all []*ring
	var strips []strip
	vertices, triangles := 0, 0
	m := &mesh.Mesh{}
	for _, o := range outlines {
		for i := range o.rings {
			r := &o.rings[i]
			all, r.first = append(all, r), uint32(vertices)
			vertices += p.count(r)
			for k := 0; r.crease && k < r.steps; k++ {
				m.Creases = append(m.Creases, [2]uint32{p.vertex(r, k), p.vertex(r, k+1)})
			}
		}
		o.bands(func(a, b *ring) {
			strips = append(strips, strip{a, b, triangles})
			triangles += a.steps + b.steps
		})
	}
	if triangles > p.Triangles {
		return nil, nil, brep.ErrTooMany
	}
	m.Vertices, m.Triangles = make([]r3.Vec, vertices), make([][3]uint32, triangles)
	parallel.Each(len(all), func(i int) { p.turn(m.Vertices[all[i].first:], all[i], frame) })
	parallel.Each(len(strips), func(i int) { p.zip(m.Triangles[strips[i].first:], strips[i].a, strips[i].b) })
	return m, strips, nil
}

// turn writes a ring's vertices. Repeated turning drifts by under 1e-11 of the radius.
func (p *planner) turn(out []r3.Vec, r *ring, frame vec.Affine) {
	centre := frame.Point(r3.Vec{Z: r.at.Y})
	step := p.angle / float64(max(r.steps, 1))
	stepSin, stepCos := math.Sincos(step)
	x, y := r.at.X, 0.0
	if r.half {
		x, y = r.at.X*math.Cos(step/2), r.at.X*math.Sin(step/2)
	}
	// What should be 0 is made so, lest files hold 1e-15 for it.
	clean := func(v float64) float64 {
		if math.Abs(v) < 1e-10*r.at.X {
			return 0
		}
		return v
	}
	for k := range p.count(r) {
		out[k] = r3.Add(centre, vec.Mix(clean(x), frame.X, clean(y), frame.Y))
		x, y = x*stepCos-y*stepSin, x*stepSin+y*stepCos
	}
}

// zip joins each chord of two rings to the other's vertex that is nearest its middle.
func (p *planner) zip(out [][3]uint32, a, b *ring) {
	middle := func(r *ring, k int) int { // in half steps
		if r.half {
			return 2*k + 2
		}
		return 2*k + 1
	}
	for i, j := 0, 0; i < a.steps || j < b.steps; {
		if j == b.steps || i < a.steps && middle(a, i)*b.steps <= middle(b, j)*a.steps {
			out[i+j] = [3]uint32{p.vertex(a, i), p.vertex(a, i+1), p.vertex(b, j)}
			i++
		} else {
			out[i+j] = [3]uint32{p.vertex(a, i), p.vertex(b, j+1), p.vertex(b, j)}
			j++
		}
	}
}

// endFaces closes a partial turn with the section itself.
func (p *planner) endFaces(m *mesh.Mesh, outlines []outline) error {
	var rings []*ring
	var points []r2.Vec
	var edges [][2]int32
	var poles []int32
	for _, o := range outlines {
		first, n := int32(len(rings)), int32(len(o.rings))
		for i := range n {
			r := &o.rings[i]
			rings, points = append(rings, r), append(points, r2.Vec{X: r.at.X, Y: r.at.Y})
			if i+1 < n || o.loop {
				edges = append(edges, [2]int32{first + i, first + (i+1)%n})
			}
		}
		if !o.loop {
			poles = append(poles, first, first+n-1)
		}
	}
	slices.SortFunc(poles, func(a, b int32) int { return cmp.Compare(points[a].Y, points[b].Y) })
	for i := 0; i+1 < len(poles); i += 2 {
		edges = append(edges, [2]int32{poles[i], poles[i+1]})
	}
	triangles, err := cdt.Fill(points, edges)
	if err != nil {
		return err
	}
	start := func(i int32) uint32 { return rings[i].first }
	end := func(i int32) uint32 { return p.vertex(rings[i], rings[i].steps) }
	for _, t := range triangles {
		m.Triangles = append(m.Triangles, [3]uint32{start(t[0]), start(t[1]), start(t[2])}, [3]uint32{end(t[0]), end(t[2]), end(t[1])})
	}
	for _, e := range edges {
		m.Creases = append(m.Creases, [2]uint32{start(e[0]), start(e[1])}, [2]uint32{end(e[0]), end(e[1])})
	}
	return nil
}
