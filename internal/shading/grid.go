package shading

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

// Grid is a skin sampled with its exact normals and curvature. Unlike a mesh,
// which spends no vertices on what is straight, it is even enough to colour.
type Grid struct {
	Points, Normals []r3.Vec
	Curvatures      []surface.Curvature
	Areas           []float64 // that each point stands for
	Sites           []Site
	Triangles       [][3]uint32
}

// Site is a place on a skin.
type Site struct {
	Index, I, J int // the surface and its piece
	S, T        float64
}

// On returns the point, the outward normal and the curvature at a site.
func (at Site) On(skin []surface.Surface, outward surface.Outward) (p, n r3.Vec, c surface.Curvature) {
	p, n = surface.Normal(skin[at.Index], at.I, at.J, at.S, at.T)
	c = surface.CurvatureAt(skin[at.Index], at.I, at.J, at.S, at.T)
	if at.flipped(outward) {
		return p, vec.Neg(n), c.Flipped()
	}
	return p, n, c
}

func (at Site) flipped(outward surface.Outward) bool {
	return outward != nil && !outward(at.Index, at.I, at.J)
}

// Steps says how many steps each row and each column of a surface's pieces
// needs. Pieces in a row or a column share them, so that they leave no cracks.
type Steps struct{ Rows, Columns []float64 }

// Cells returns how many cells the steps of a skin make.
func Cells(steps []Steps) (cells float64) {
	for _, s := range steps {
		cells += floats.Sum(s.Rows) * floats.Sum(s.Columns)
	}
	return cells
}

// Sample lays about so many cells on a skin, in proportion to the steps of each surface.
func Sample(skin []surface.Surface, outward surface.Outward, steps []Steps, cells float64) *Grid {
	scale := math.Sqrt(cells / Cells(steps))
	count := func(need float64) int {
		if n := need * scale; n > 1 {
			return int(math.Ceil(min(n, cells)))
		}
		return 1
	}
	g := &Grid{}
	for index, s := range steps {
		for i, rows := range s.Rows {
			for j, columns := range s.Columns {
				g.addPiece(Site{Index: index, I: i, J: j}, count(rows), count(columns), outward)
			}
		}
	}

	n := len(g.Sites)
	g.Points, g.Normals, g.Curvatures = make([]r3.Vec, n), make([]r3.Vec, n), make([]surface.Curvature, n)
	const batch = 512
	parallel.Each((n+batch-1)/batch, func(b int) {
		for k := b * batch; k < min(n, (b+1)*batch); k++ {
			g.Points[k], g.Normals[k], g.Curvatures[k] = g.Sites[k].On(skin, outward)
		}
	})
	g.Areas = Areas(g.Points, g.Triangles)
	return g
}

func (g *Grid) addPiece(at Site, rows, columns int, outward surface.Outward) {
	flipped := at.flipped(outward)
	for a := range rows + 1 {
		for b := range columns + 1 {
			k, below := uint32(len(g.Sites)), uint32(len(g.Sites)+columns+1)
			at.S, at.T = float64(a)/float64(rows), float64(b)/float64(columns)
			g.Sites = append(g.Sites, at)
			switch {
			case a == rows || b == columns:
			case flipped:
				g.Triangles = append(g.Triangles, [3]uint32{k, below + 1, below}, [3]uint32{k, k + 1, below + 1})
			default:
				g.Triangles = append(g.Triangles, [3]uint32{k, below, below + 1}, [3]uint32{k, below + 1, k + 1})
			}
		}
	}
}
