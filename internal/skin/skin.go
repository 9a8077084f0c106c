// Package skin joins the pieces of surfaces into faces that share edges, turns
// them outward, and finds the rims that are left open.
package skin

import (
	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// Piece names piece (I, J) of a surface.
type Piece struct{ Surface, I, J int }

// Skin is a shell with no caps, and what is known of it.
type Skin struct {
	brep.Shell
	// Pieces has the source of each face. Pieces with no area have no face.
	Pieces []Piece
	Box    vec.Box
	// Slack is the distance below which points count as the same.
	Slack float64
	Rims  []Rim
	// OneSided says that the faces cannot all be turned one way.
	OneSided bool
	// Slab says that a wall has no inside to lie on.
	Slab bool
	// Volume is what the skin encloses with its rims spanned.
	Volume float64

	surfaces []surface.Surface
	// wraps says that a surface closes on itself along t.
	wraps bool
	fill  bool
}

// probes are uneven, so that they do not keep step with a regular wave.
var probes = [...]float64{0, 0.19, 0.43, 0.59, 0.83, 1}

// extent is what a grid of probes shows of a piece.
type extent struct {
	box    vec.Box
	area   float64
	sides  [4]float64 // lengths
	widths [2]float64 // the longest line along s, and along t
}

func measure(sf surface.Surface, i, j int) extent {
	const n = len(probes)
	var grid [n][n]r3.Vec
	var along [2][n]float64
	e := extent{box: vec.Bounds()}
	for a, s := range probes {
		for b, t := range probes {
			grid[a][b] = sf.Jet(i, j, s, t, 0).P
			e.box.Add(grid[a][b])
			if a > 0 {
				along[0][b] += vec.Dist(grid[a-1][b], grid[a][b])
			}
			if b > 0 {
				along[1][a] += vec.Dist(grid[a][b-1], grid[a][b])
			}
			if a > 0 && b > 0 {
				e.area += vec.Len(vec.Normal(grid[a-1][b-1], grid[a][b-1], grid[a][b]))
			}
		}
	}
	for k := range n {
		e.widths = [2]float64{max(e.widths[0], along[0][k]), max(e.widths[1], along[1][k])}
	}
	e.sides = [4]float64{along[0][0], along[1][n-1], along[0][n-1], along[1][0]}
	return e
}

// New stitches surfaces into a skin. A skin with no inside faces the way it
// was drawn, unless it is to be filled.
func New(surfaces []surface.Surface, fill bool) (*Skin, error) {
	var pieces []Piece
	for k, sf := range surfaces {
		ns, nt := sf.Pieces()
		if len(pieces)+ns*nt > maxPieces || max(ns, nt) > maxPieces {
			return nil, fault.At("", "the skin has more than %d smooth pieces, which is the limit; use curves with fewer segments", maxPieces)
		}
		for i := range ns * nt {
			pieces = append(pieces, Piece{k, i / nt, i % nt})
		}
	}
	extents := make([]extent, len(pieces))
	parallel.Each(len(pieces), func(k int) { extents[k] = measure(surfaces[pieces[k].Surface], pieces[k].I, pieces[k].J) })
	s := &Skin{Box: vec.Bounds(), surfaces: surfaces, fill: fill}
	for _, e := range extents {
		if !vec.Finite(e.area, e.box.Size()) {
			return nil, fault.At("", "the skin has points that are not finite numbers; check its formulas and sizes")
		}
		s.Box.Add(e.box.Min)
		s.Box.Add(e.box.Max)
	}
	s.Slack = 5e-7 * s.Box.Size()

	var sides []*side
	for k, p := range pieces {
		e := extents[k]
		if min(e.widths[0], e.widths[1]) <= s.Slack || e.area <= 1e-3*s.Slack*e.box.Size() {
			continue
		}
		sf := surfaces[p.Surface]
		at := func(u, v float64) (r3.Vec, r3.Vec) { return surface.Normal(sf, p.I, p.J, u, v) }
		for n, length := range e.sides {
			sides = append(sides, &side{face: len(s.Faces), collapsed: length <= s.Slack, use: brep.Use{Edge: brep.Collapsed, From: brep.Corners[n], To: brep.Corners[n+1]}})
		}
		s.Faces, s.Pieces = append(s.Faces, brep.Face{At: at}), append(s.Pieces, p)
	}
	if len(s.Faces) == 0 {
		return nil, fault.At("", "the skin has no area: it is a line or a point; move its curves or control points apart")
	}
	s.stitch(sides)
	s.orient()
	return s, nil
}

const maxPieces = 500_000

// jet evaluates a face's surface.
func (s *Skin) jet(face int, u, v float64, order int) surface.Jet {
	p := s.Pieces[face]
	return s.surfaces[p.Surface].Jet(p.I, p.J, u, v, order)
}
