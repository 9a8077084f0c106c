package trim

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/facets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// gauge tells the true pieces of an offset from its loops, by their distance from the skin.
type gauge struct {
	vertices  []r3.Vec
	triangles [][3]uint32
	// slack is how far a measured distance may be out.
	slack float64
	wall  *brep.Wall
}

// SkinTolerance is the tolerance at which to mesh the skin for Wall.
func SkinTolerance(budget brep.Budget, thickness float64) float64 {
	return max(budget.Tolerance, min(4*budget.Tolerance, thickness/40))
}

func newGauge(s *soup, skin *facets.Mesh, w *brep.Wall, budget brep.Budget) gauge {
	if skin != nil {
		return gauge{skin.Vertices, skin.Triangles, 1.1 * (SkinTolerance(budget, w.Thickness) + budget.Tolerance), w}
	}
	g := gauge{vertices: s.vertices, slack: 2.2 * budget.Tolerance, wall: w}
	for i := range s.triangles {
		if t := &s.triangles[i]; t.role == brep.Skin {
			g.triangles = append(g.triangles, t.v)
		}
	}
	return g
}

// probe is a point that should be at least depth from the skin.
type probe struct {
	at    r3.Vec
	depth float64
	near  bool // it is not
}

func (g gauge) measure(probes []probe) {
	all := vec.Bounds()
	for _, p := range probes {
		all.Add(p.at)
	}
	all = all.Grown(g.wall.Thickness)
	for _, v := range g.triangles {
		a, b, c := g.vertices[v[0]], g.vertices[v[1]], g.vertices[v[2]]
		box := vec.Box{Min: a, Max: a}
		box.Add(b)
		box.Add(c)
		if !box.Meets(all) {
			continue
		}
		for k := range probes {
			if p := &probes[k]; !p.near && box.Near(p.at, p.depth) {
				p.near = vec.TriangleDist(p.at, a, b, c) < p.depth
			}
		}
	}
}

// judge reports whether a piece is true offset, and gives a place if it is part
// true and part loop. A loop runs backward for about half its area, or has come
// out on the far side and lies too near the skin.
func (g gauge) judge(s *soup, piece []int32) (keep bool, mixed *r3.Vec) {
	var area, backward float64
	var forward, back []int32
	hasSkin, hasSkirt := false, false
	for _, i := range piece {
		t := &s.triangles[i]
		hasSkirt = hasSkirt || t.role >= brep.Skirt
		if hasSkin = hasSkin || t.role == brep.Skin; t.role == brep.Skin || t.role >= brep.Skirt {
			continue
		}
		if area += s.area(t); t.Backward {
			backward += s.area(t)
		}
		if t.role == brep.Offset && t.Backward {
			back = append(back, i)
		} else if t.role == brep.Offset {
			forward = append(forward, i)
		}
	}
	somewhere := s.vertices[s.triangles[piece[0]].v[0]]
	volume := s.part(piece).enclosed(everything, somewhere)
	if area < 10*g.slack*g.slack || !hasSkin && math.Abs(volume) < area*g.slack/8 {
		return hasSkin, nil
	}
	const samples = 12
	slices.SortFunc(back, func(i, j int32) int { return cmp.Compare(s.area(&s.triangles[j]), s.area(&s.triangles[i])) })
	var probes []probe
	add := func(i int32) {
		t := &s.triangles[i]
		a, b, c := s.corners(t)
		probes = append(probes, probe{at: r3.Scale(1./3, r3.Add(a, r3.Add(b, c))), depth: g.wall.Distance[t.layer] - g.slack})
	}
	n := min(samples, len(forward))
	for k := range n {
		add(forward[(2*k+1)*len(forward)/(2*n)])
	}
	for _, i := range back[:min(len(back), 3)] {
		add(i)
	}
	g.measure(probes)
	deep, shallow := 0, 0
	for k, p := range probes {
		if p.near {
			shallow, mixed = shallow+1, &p.at
		} else if k < n {
			deep++
		}
	}
	// Beside a skirt, a true offset can come near the rim of another part of the skin.
	if shallow < 2 && backward <= area/5 || hasSkirt && 4*deep >= 3*n && backward <= area/50 {
		return true, nil
	}
	// A loop faces out of the space that it encloses, and a cavity into it.
	if hasSkin || 3*deep > n && volume < -area*g.slack {
		return false, cmp.Or(mixed, &somewhere)
	}
	return false, nil
}

// flap returns a point where a scrap of a loop still hangs on, too near the
// skin. It passes over what is beside a skirt, where true offsets can be that near.
func (g gauge) flap(s *soup, promised float64) (at r3.Vec, found bool) {
	var probes []probe
	var skirts []r3.Vec
	// Folds lie under crests, where the skin's mesh errs on the near side.
	slack := min(g.slack, g.slack-1.9*s.tolerance+promised)
	seen := map[uint32]bool{}
	for i := range s.triangles {
		t := &s.triangles[i]
		if t.role == brep.Skirt {
			skirts = append(skirts, s.vertices[t.v[0]], s.vertices[t.v[1]], s.vertices[t.v[2]])
		}
		for _, v := range t.v {
			if t.Backward && t.role == brep.Offset && !seen[v] && len(probes) < 256 {
				seen[v], probes = true, append(probes, probe{at: s.vertices[v], depth: g.wall.Distance[t.layer] - slack})
			}
		}
	}
	if len(probes) > 0 {
		g.measure(probes)
	}
	for _, p := range probes {
		if p.near && !slices.ContainsFunc(skirts, func(q r3.Vec) bool { return vec.Dist(p.at, q) < 2*g.wall.Thickness }) {
			return p.at, true
		}
	}
	return at, false
}
