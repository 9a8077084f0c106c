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
	skin *soup
	// slack is how far a measured distance may be out.
	slack float64
	wall  *brep.Wall
	// faces are those of the skin's triangles, which lie within coarse of them.
	faces  []brep.Face
	coarse float64
}

// SkinTolerance is the tolerance at which to mesh the skin for Wall.
func SkinTolerance(budget brep.Budget, thickness float64) float64 {
	return max(budget.Tolerance, min(3*budget.Tolerance, thickness/60))
}

func newGauge(s *soup, skin *facets.Mesh, solid *brep.Solid, budget brep.Budget) gauge {
	g := gauge{wall: solid.Wall}
	if skin != nil {
		g.skin, g.faces, g.coarse = newSoup(skin, g.wall.Skin, budget), g.wall.Skin.Faces, SkinTolerance(budget, g.wall.Thickness)
	} else {
		g.skin, g.faces, g.coarse = &soup{vertices: s.vertices}, solid.Shell.Faces, budget.Tolerance
		g.skin.triangles = slices.DeleteFunc(slices.Clone(s.triangles), func(t triangle) bool { return t.role != brep.Skin })
	}
	g.slack = 1.1 * (g.coarse + budget.Tolerance)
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
	for i := range g.skin.triangles {
		t := &g.skin.triangles[i]
		a, b, c := g.skin.corners(t)
		box := vec.Bounds(a, b, c)
		if !box.Meets(all) {
			continue
		}
		for k := range probes {
			if p := &probes[k]; !p.near && box.Near(p.at, p.depth) {
				behind := math.Copysign(1, r3.Dot(r3.Sub(a, p.at), vec.Normal(a, b, c)))
				p.near = vec.TriangleDist(p.at, a, b, c)+max(behind*float64(t.Gap), 0) < p.depth
			}
		}
	}
}

// spread returns up to n items, evenly spaced.
func spread[T any](items []T, n int) (few []T) {
	n = min(n, len(items))
	for k := range n {
		few = append(few, items[(2*k+1)*len(items)/(2*n)])
	}
	return few
}

// judge reports whether a piece is true offset, and gives a place if it is part
// true and part loop. A loop runs backward for about half its area, or has come
// out on the far side and lies too near the skin.
func (g gauge) judge(piece *soup) (keep bool, mixed *r3.Vec) {
	var area, backward float64
	var forward []*triangle
	hasSkin, hasSkirt := false, false
	for i := range piece.triangles {
		t := &piece.triangles[i]
		hasSkin, hasSkirt = hasSkin || t.role == brep.Skin, hasSkirt || t.role >= brep.Skirt
		if t.role == brep.Skin || t.role >= brep.Skirt {
			continue
		}
		if area += piece.area(t); t.Backward {
			backward += piece.area(t)
		} else if t.role == brep.Offset {
			forward = append(forward, t)
		}
	}
	if area < 10*g.slack*g.slack || hasSkin && backward == 0 && len(forward) == 0 {
		return hasSkin, nil
	}
	somewhere := piece.vertices[piece.triangles[0].v[0]]
	volume := piece.enclosed(everything, somewhere)
	if !hasSkin && math.Abs(volume) < area*g.slack/8 {
		return false, nil
	}
	var probes []probe
	for _, t := range spread(forward, 12) {
		a, b, c := piece.corners(t)
		probes = append(probes, probe{at: r3.Scale(1./3, r3.Add(a, r3.Add(b, c))), depth: g.wall.Distance[t.layer] - g.slack})
	}
	g.measure(probes)
	shallow := 0
	for _, p := range probes {
		if p.near {
			shallow, mixed = shallow+1, &p.at
		}
	}
	// The loop at an acute corner of a lip has no offsets to probe, and little that runs back.
	// Beside a skirt, a true offset can come near the rim of another part of the skin.
	clean := backward <= area/50
	if shallow == 0 && (clean || len(probes) > 0 && backward <= area/5) || hasSkirt && 4*shallow <= len(probes) && clean {
		return true, nil
	}
	// A loop faces out of the space that it encloses, and a cavity into it.
	if hasSkin || 3*shallow < 2*len(probes) && volume < -area*g.slack {
		return false, cmp.Or(mixed, &somewhere)
	}
	return false, nil
}
