package tessellate_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/kdtree"
	"gonum.org/v1/gonum/spatial/r3"
)

// The oracle measures distances to a skin by descent from a grid of seeds. It
// shares nothing with the tessellator but the surfaces themselves.
type oracle struct {
	tree  *kdtree.Tree
	seeds map[*float64]foot
}

// foot is a point of the skin.
type foot struct {
	sf       surface.Surface
	i, j     int
	s, t     float64
	distance float64
}

func newOracle(skin []surface.Surface) *oracle {
	o := &oracle{seeds: map[*float64]foot{}}
	var pieces []foot
	var lengths [][2]float64
	area := 0.0
	for _, sf := range skin {
		ns, nt := sf.Pieces()
		for k := range ns * nt {
			f, l := foot{sf: sf, i: k / nt, j: k % nt}, [2]float64{}
			for x := 0.02; x < 1; x += 0.04 {
				for _, y := range []float64{0.05, 0.5, 0.95} {
					l = [2]float64{max(l[0], vec.Len(sf.Jet(f.i, f.j, x, y, 1).S)), max(l[1], vec.Len(sf.Jet(f.i, f.j, y, x, 1).T))}
				}
			}
			pieces, lengths, area = append(pieces, f), append(lengths, l), area+l[0]*l[1]
		}
	}
	var points kdtree.Points
	for k, f := range pieces {
		count := func(axis int) float64 { return min(max(math.Ceil(lengths[k][axis]/math.Sqrt(area/20000)), 4), 2000) }
		for a := 0.0; a <= count(0); a++ {
			for b := 0.0; b <= count(1); b++ {
				f.s, f.t = vec.Clamp(a/count(0), 1e-3, 1-1e-3), vec.Clamp(b/count(1), 1e-3, 1-1e-3)
				p := f.sf.Jet(f.i, f.j, f.s, f.t, 0).P
				points = append(points, kdtree.Point{p.X, p.Y, p.Z})
				o.seeds[&points[len(points)-1][0]] = f
			}
		}
	}
	o.tree = kdtree.New(points, false)
	return o
}

// nearest returns the closest point of the skin, from so many seeds.
func (o *oracle) nearest(q r3.Vec, seeds int) foot {
	keeper := kdtree.NewNKeeper(seeds)
	o.tree.NearestSet(keeper, kdtree.Point{q.X, q.Y, q.Z})
	best := foot{distance: math.Inf(1)}
	for _, near := range keeper.Heap {
		if f := descend(o.seeds[&near.Comparable.(kdtree.Point)[0]], q); f.distance < best.distance {
			best = f
		}
	}
	return best
}

func descend(f foot, q r3.Vec) foot {
	jet := f.sf.Jet(f.i, f.j, f.s, f.t, 1)
	f.distance = vec.Dist(jet.P, q)
	for range 80 {
		d := r3.Sub(q, jet.P)
		e, c, g, x, y := r3.Dot(jet.S, jet.S)+1e-30, r3.Dot(jet.S, jet.T), r3.Dot(jet.T, jet.T)+1e-30, r3.Dot(d, jet.S), r3.Dot(d, jet.T)
		det, before := e*g-c*c+1e-60, f.distance
		// Along one parameter alone is the way to go on a border.
		for _, step := range [][2]float64{{(g*x - c*y) / det, (e*y - c*x) / det}, {x / e, 0}, {0, y / g}} {
			// Far outside a tight bend a full step overshoots many times, so it is halved while that helps.
			from := f
			for k := 1.0; k > 0.001 && from.distance > before*(1-1e-7); k /= 2 {
				s, t := vec.Clamp(from.s+k*step[0], 0, 1), vec.Clamp(from.t+k*step[1], 0, 1)
				if next := f.sf.Jet(f.i, f.j, s, t, 1); vec.Dist(next.P, q) < f.distance {
					f.s, f.t, f.distance, jet = s, t, vec.Dist(next.P, q), next
				} else if f.distance < from.distance {
					break
				}
			}
		}
		if f.distance > before*(1-1e-7) {
			break
		}
	}
	return f
}

// onRim reports whether a foot is at an end of its surface, or with sides, at any
// border. The face that finishes a rim may sag by the tolerance, and its foot with it.
func (f foot) onRim(sides bool, tolerance float64) bool {
	ns, nt := f.sf.Pieces()
	near := func(s, t float64) bool {
		return math.Abs(s-f.s)+math.Abs(t-f.t) < 2e-3 || vec.Dist(f.sf.Jet(f.i, f.j, s, t, 0).P, f.sf.Jet(f.i, f.j, f.s, f.t, 0).P) <= tolerance
	}
	return f.i == 0 && near(0, f.t) || f.i == ns-1 && near(1, f.t) || sides && (f.j == 0 && near(f.s, 0) || f.j == nt-1 && near(f.s, 1))
}

// rimPoints returns points along the ends of the surfaces, or with sides, along all their borders.
func rimPoints(skin []surface.Surface, sides bool) (points []r3.Vec) {
	for _, sf := range skin {
		ns, nt := sf.Pieces()
		for x := 0.0; x <= 1; x += 1. / 512 {
			for j := range nt {
				points = append(points, sf.Jet(0, j, 0, x, 0).P, sf.Jet(ns-1, j, 1, x, 0).P)
			}
			for i := 0; i < ns && sides; i++ {
				points = append(points, sf.Jet(i, 0, x, 0, 0).P, sf.Jet(i, nt-1, x, 1, 0).P)
			}
		}
	}
	return points
}

// flats returns the planes of a body's caps that the triangle could lie in.
func flats(b *body.Body, corner r3.Vec) (planes []vec.Plane) {
	solid := b.Boundary()
	switch {
	case solid.Sheet:
	case solid.Wall != nil:
		return solid.Wall.Cuts
	case solid.Shell != nil:
		for _, c := range solid.Shell.Caps {
			planes = append(planes, c.Plane)
		}
	default:
		f := solid.Lathe.Frame
		through := func(p, n r3.Vec) vec.Plane { return vec.Plane{Normal: vec.Unit(n), Offset: r3.Dot(vec.Unit(n), p)} }
		if planes = append(planes, through(corner, f.Z)); solid.Lathe.Angle < 360 {
			sin, cos := vec.Sincos(solid.Lathe.Angle)
			planes = append(planes, through(f.Origin, r3.Cross(f.Z, f.X)), through(f.Origin, r3.Cross(f.Z, vec.Mix(cos, f.X, sin, f.Y))))
		}
	}
	return planes
}

// deviation returns how far points on up to n triangles lie from the skin, or
// from the nearest face of its wall, and the worst place. It passes over flat
// caps, and over what finishes a wall's rims.
func deviation(b *body.Body, opts body.Options, m *mesh.Mesh, tolerance float64, n int) (worst float64, at r3.Vec) {
	o, random := newOracle(b.Skin()), rand.New(rand.NewPCG(1, 2))
	wall, depths := b.Boundary().Wall, []float64{0, opts.Wall}
	slab := wall != nil && wall.Slab
	if opts.Side == body.Center || slab && opts.Side == body.SideDefault {
		depths = []float64{opts.Wall / 2}
	}
	skirted := slab || wall != nil && slices.ContainsFunc(b.Boundary().Shell.Faces, func(f brep.Face) bool { return f.Role >= brep.Skirt })
	rim := rimPoints(b.Skin(), slab)
	// Close to a cut, the nearest point may be on the skin's continuation.
	nearCut := func(q r3.Vec) bool {
		if l := b.Boundary().Lathe; l != nil {
			return slices.ContainsFunc(rim, func(p r3.Vec) bool { return math.Abs(r3.Dot(r3.Sub(p, q), l.Frame.Z)) < 1.01*opts.Wall })
		}
		return slices.ContainsFunc(wall.Cuts, func(p vec.Plane) bool { return math.Abs(p.Height(q)) < opts.Wall })
	}
	nearRim := func(q r3.Vec) bool {
		return slices.ContainsFunc(rim, func(p r3.Vec) bool { return vec.Dist(p, q) < 1.1*slices.Max(depths) })
	}
	for _, i := range random.Perm(len(m.Triangles))[:min(n, len(m.Triangles))] {
		v := m.Triangles[i]
		a, c, d := m.Vertices[v[0]], m.Vertices[v[1]], m.Vertices[v[2]]
		planes := flats(b, a)
		if slices.ContainsFunc(planes, func(p vec.Plane) bool {
			return max(math.Abs(p.Height(a)), math.Abs(p.Height(c)), math.Abs(p.Height(d))) < 3e-7*vec.Len(a)+tolerance/8
		}) {
			continue
		}
		x, y := random.Float64(), random.Float64()
		for _, w := range [][2]float64{{1. / 3, 1. / 3}, {0.5, 0}, {0, 0.5}, {0.5, 0.5}, {x, 0}, {x, 1 - x}, {x * y, x * (1 - y)}} {
			q := r3.Add(a, vec.Mix(w[0], r3.Sub(c, a), w[1], r3.Sub(d, a)))
			if opts.RoundLip && slices.ContainsFunc(planes, func(p vec.Plane) bool { return math.Abs(p.Height(q)) < 1.5*opts.Wall }) {
				continue
			}
			if opts.Drain > 0 && math.Hypot(q.X, q.Y) < opts.Drain/2+tolerance {
				continue
			}
			off := math.Inf(1)
			for seeds := 1; seeds <= 256 && off > max(worst, tolerance/2); seeds *= 16 {
				f := o.nearest(q, seeds)
				off = min(math.Abs(f.distance-depths[0]), math.Abs(f.distance-depths[len(depths)-1]))
				if opts.Wall > 0 && (f.onRim(slab, tolerance) || f.distance > opts.Wall/2 && nearCut(q) || skirted && off > tolerance && nearRim(q)) {
					off = 0
				}
			}
			if off > worst {
				worst, at = off, q
			}
		}
	}
	return worst, at
}
