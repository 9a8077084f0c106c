package step

import (
	"context"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/spline"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

func position(f brep.Face) func(u, v float64) r3.Vec {
	return func(u, v float64) r3.Vec { p, _ := f.At(u, v); return p }
}

// along returns an edge at the pace of the first face that uses it, in which it
// is polynomial if the face is. Between faces that gape, it keeps to the middle.
func along(shell *brep.Shell, refs []brep.Ref, goal spline.Goal) func(x float64) r3.Vec {
	if gap(shell, refs) > 10*goal.Aim {
		return func(x float64) r3.Vec {
			p, _ := shell.At(refs[0], x)
			q, _ := shell.At(refs[1], x)
			return vec.Lerp(p, q, 0.5)
		}
	}
	use, at := *shell.Use(refs[0]), position(shell.Faces[refs[0].Face])
	use.Share = nil
	return func(x float64) r3.Vec { uv := use.UV(x); return at(uv.X, uv.Y) }
}

// fitEdge sets the curve of an edge, from f bent to end at the edge's vertices.
// It returns how far the fit misses, and how far f was bent.
func (s *shape) fitEdge(e *edge, f func(x float64) r3.Vec, goal spline.Goal, slack float64) (miss, bend float64) {
	start, end := r3.Sub(s.vertices[e.from], f(0)), r3.Sub(s.vertices[e.to], f(1))
	bent := func(x float64) r3.Vec { return r3.Add(f(x), vec.Lerp(start, end, x)) }
	e.curve, miss = fitCurve(bent, goal, slack)
	e.points = trace(bent)
	return miss, max(vec.Len(start), vec.Len(end))
}

// whole makes a shape of a shell whose faces are all used as they are. An edge
// that only caps use is straight.
func whole(ctx context.Context, shell *brep.Shell, centre r3.Vec, goal spline.Goal) (*shape, error) {
	s := &shape{vertices: make([]r3.Vec, 2*len(shell.Edges)), edges: make([]edge, len(shell.Edges))}
	users, vertices := shell.Users(), shell.Vertices()
	for e, refs := range slices.Backward(users) {
		if s.edges[e] = (edge{from: vertices[2*e], to: vertices[2*e+1]}); len(refs) > 0 {
			f := along(shell, refs, goal)
			s.vertices[s.edges[e].from], s.vertices[s.edges[e].to] = f(0), f(1)
		}
	}
	misses := make([]float64, len(users))
	surfaces, faces := make([]fitted, len(shell.Faces)), make([]face, len(shell.Faces))
	err := parallel.For(len(users)+len(faces), func(i int) error {
		if f := i - len(users); f >= 0 {
			surfaces[f] = fitSurface(position(shell.Faces[f]), goal)
			faces[f] = wholeFace(shell, f, surfaces[f], centre)
			return ctx.Err()
		}
		e := &s.edges[i]
		f := func(x float64) r3.Vec { return vec.Lerp(s.vertices[e.from], s.vertices[e.to], x) }
		if len(users[i]) > 0 {
			f = along(shell, users[i], goal)
		}
		miss, bend := s.fitEdge(e, f, goal, 100*goal.Noise)
		misses[i] = miss + bend + gap(shell, users[i])/2
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	for e, miss := range misses {
		s.missed(miss, s.vertices[s.edges[e].from])
	}
	for i, f := range faces {
		s.missed(surfaces[i].spline.Error, surfaces[i].spline.At(0.5, 0.5))
		s.addFace(f)
	}
	for _, c := range shell.Caps {
		f := face{surface: newPlane(c.Plane.Project(centre), c.Plane.Normal), loops: c.Loops}
		for _, loop := range c.Loops {
			points := s.outline(loop)
			for i, p := range points[1:] {
				f.cover(centre, points[0], points[i], p)
				s.missed(math.Abs(c.Plane.Height(p)), p)
			}
		}
		s.addFace(f)
	}
	return s, nil
}

// gap returns how far the faces on an edge lie apart.
func gap(shell *brep.Shell, refs []brep.Ref) (most float64) {
	for i := 1; i < len(refs); i++ {
		for _, x := range probes {
			p, _ := shell.At(refs[0], x)
			q, _ := shell.At(refs[i], x)
			most = max(most, vec.Dist(p, q))
		}
	}
	return most
}

func wholeFace(shell *brep.Shell, index int, surface fitted, centre r3.Vec) face {
	source := shell.Faces[index]
	var loop []brep.Step
	for k, use := range source.Uses {
		if use.Edge != brep.Collapsed {
			loop = append(loop, shell.Step(brep.Ref{Face: index, Use: k}))
		}
	}
	if source.Flip {
		slices.Reverse(loop)
	}
	f := face{surface: surface.geometry, inward: surface.opposed != source.Flip, loops: [][]brep.Step{loop}}
	cells(surface.spline, func(_ r2.Vec, a, b, c, d r3.Vec) {
		if source.Flip {
			b, d = d, b
		}
		f.cover(centre, a, b, c)
		f.cover(centre, a, c, d)
	})
	return f
}

// cells visits a grid that is fine enough to follow s, with the parameters of
// each cell's middle and its corners counter-clockwise.
func cells(s *spline.Surface, visit func(middle r2.Vec, a, b, c, d r3.Vec)) {
	us, vs := gridLines(s.U), gridLines(s.V)
	last, row := make([]r3.Vec, len(vs)), make([]r3.Vec, len(vs))
	for i, u := range us {
		for j, v := range vs {
			if row[j] = s.At(u, v); i > 0 && j > 0 {
				visit(r2.Vec{X: (us[i-1] + u) / 2, Y: (vs[j-1] + v) / 2}, last[j-1], row[j-1], row[j], last[j])
			}
		}
		last, row = row, last
	}
}

// gridLines returns about three parameters for each control point.
func gridLines(b spline.Basis) []float64 {
	knots := slices.Compact(slices.Clone(b.Knots))
	n := max(3, (3*b.Len()+len(knots))/(len(knots)-1))
	xs := []float64{0}
	for i, knot := range knots[1:] {
		for k := n - 1; k >= 0; k-- {
			xs = append(xs, knot-(knot-knots[i])*float64(k)/float64(n))
		}
	}
	return xs
}
