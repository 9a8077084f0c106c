package viewer

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// samples is a skin on a grid, with its exact normals and curvature. Unlike a
// mesh, which spends no vertices on what is straight, it is even enough to colour.
type samples struct {
	points, normals []r3.Vec
	curvatures      []surface.Curvature
	areas           []float64 // that each point stands for
	sites           []site
	triangles       [][3]uint32
}

// site is a place on a skin.
type site struct {
	index, i, j int // the surface and its piece
	s, t        float64
}

// on returns the point, the outward normal and the curvature at a site.
func (at site) on(skin []surface.Surface, outward surface.Outward) (p, n r3.Vec, c surface.Curvature) {
	p, n = surface.Normal(skin[at.index], at.i, at.j, at.s, at.t)
	c = surface.CurvatureAt(skin[at.index], at.i, at.j, at.s, at.t)
	if at.flipped(outward) {
		return p, vec.Neg(n), c.Flipped()
	}
	return p, n, c
}

func (at site) flipped(outward surface.Outward) bool {
	return outward != nil && !outward(at.index, at.i, at.j)
}

// scatter returns the k-th of a sequence of points that fills the unit square evenly (Roberts's R2).
func scatter(k int) (s, t float64) {
	_, s = math.Modf(0.5 + 0.7548776662466927*float64(k))
	_, t = math.Modf(0.5 + 0.5698402909980532*float64(k))
	return s, t
}

// effort returns, for each row and each column of a surface's pieces, its
// length as a share of size plus its turning in radians.
func effort(sf surface.Surface, size float64) (rows, columns []float64) {
	ns, nt := sf.Pieces()
	rows, columns = make([]float64, ns), make([]float64, nt)
	probes := max(200/(ns*nt), 3)
	along := func(first, second r3.Vec) float64 {
		x := 3*vec.Len(first)/size + vec.Len(r3.Cross(first, second))/r3.Norm2(first)
		if !vec.Finite(x) {
			return 0
		}
		return x / float64(probes)
	}
	for i := range rows {
		for j := range columns {
			var a, b float64
			for k := range probes {
				s, t := scatter(k)
				jet := sf.Jet(i, j, s, t, 2)
				a, b = a+along(jet.S, jet.SS), b+along(jet.T, jet.TT)
			}
			rows[i], columns[j] = max(rows[i], a), max(columns[j], b)
		}
	}
	return rows, columns
}

func sum(xs []float64) (total float64) {
	for _, x := range xs {
		total += x
	}
	return total
}

// sample lays about so many cells on a skin. Pieces in a row or a column share
// their steps, so that they leave no cracks.
func sample(skin []surface.Surface, outward surface.Outward, cells int) *samples {
	box := vec.Bounds()
	growRoughly(&box, skin)
	rows, columns, total := make([][]float64, len(skin)), make([][]float64, len(skin)), 0.0
	for index, sf := range skin {
		rows[index], columns[index] = effort(sf, box.Size())
		total += sum(rows[index]) * sum(columns[index])
	}
	steps := func(effort float64) int {
		if n := effort * math.Sqrt(float64(cells)/total); n > 1 {
			return int(math.Ceil(min(n, float64(cells))))
		}
		return 1
	}
	g := &samples{}
	for index := range skin {
		for i, a := range rows[index] {
			for j, b := range columns[index] {
				g.addPiece(site{index: index, i: i, j: j}, steps(a), steps(b), outward)
			}
		}
	}

	n := len(g.sites)
	g.points, g.normals, g.curvatures, g.areas = make([]r3.Vec, n), make([]r3.Vec, n), make([]surface.Curvature, n), make([]float64, n)
	const batch = 512
	parallel.Each((n+batch-1)/batch, func(b int) {
		for k := b * batch; k < min(n, (b+1)*batch); k++ {
			g.points[k], g.normals[k], g.curvatures[k] = g.sites[k].on(skin, outward)
		}
	})
	for _, t := range g.triangles {
		third := vec.Len(vec.Normal(g.points[t[0]], g.points[t[1]], g.points[t[2]])) / 6
		for _, k := range t {
			g.areas[k] += third
		}
	}
	return g
}

func (g *samples) addPiece(at site, rows, columns int, outward surface.Outward) {
	flipped := at.flipped(outward)
	for a := range rows + 1 {
		for b := range columns + 1 {
			k, below := uint32(len(g.sites)), uint32(len(g.sites)+columns+1)
			at.s, at.t = float64(a)/float64(rows), float64(b)/float64(columns)
			g.sites = append(g.sites, at)
			switch {
			case a == rows || b == columns:
			case flipped:
				g.triangles = append(g.triangles, [3]uint32{k, below + 1, below}, [3]uint32{k, k + 1, below + 1})
			default:
				g.triangles = append(g.triangles, [3]uint32{k, below, below + 1}, [3]uint32{k, below + 1, k + 1})
			}
		}
	}
}
