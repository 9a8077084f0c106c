// Package wall lays the faces of a wall over any skin: an offset on each side,
// fans behind creases, and what finishes the rims. The faces are connected but
// not trimmed: where the skin bends tighter than the wall is thick, they loop.
package wall

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/lathe"
	"github.com/fbsurf/fbsurf/internal/skin"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// point is a point of a layer: reach along dir from base.
type point struct {
	base, dir r3.Vec
	reach     float64
	normal    r3.Vec
}

func (p point) at() r3.Vec { return vec.AddScaled(p.base, p.reach, p.dir) }

// coat is a face of one layer.
type coat func(u, v float64) point

func (c coat) patch(u, v float64) (p, n r3.Vec) { q := c(u, v); return q.at(), q.normal }

// ply is what the layers make of a face of the extended skin.
type ply struct {
	cuts [2][]int
	lip  *lip // in place of plain offsets
	// plain is the face with its own normals, if base has steadier ones.
	plain brep.Patch
}

type builder struct {
	lathe.Wall
	skin  *skin.Skin
	users [][]brep.Ref // of the skin's edges
	out   brep.Wall
	// base is the skin with the faces that run on past its rims.
	base  brep.Shell
	plies []ply
	// capped has the edges of base that lie at or past a cut, and get no skirt.
	capped map[int]bool
	// shell has faces 2f and 2f+1, and edges 2e and 2e+1, for those of base.
	shell brep.Shell
	coats []coat
}

// Build returns the untrimmed wall of a skin.
func Build(s *skin.Skin, ends [2]End, w lathe.Wall) (*brep.Solid, error) {
	if s.OneSided && w.Outside != 0.5 {
		return nil, fault.At("side", "the skin is one-sided, so it has no inside or outside; use side: center")
	}
	b := &builder{Wall: w, skin: s, users: s.Users(), capped: map[int]bool{}, plies: make([]ply, len(s.Faces))}
	b.out = brep.Wall{Skin: &s.Shell, Thickness: w.Thickness, Slab: s.Slab, Lip: w.RoundLip}
	b.out.Distance = [2]float64{w.Outside * w.Thickness, (1 - w.Outside) * w.Thickness}
	b.base = brep.Shell{Faces: slices.Clone(s.Faces), Edges: slices.Clone(s.Edges)}
	b.steady()
	finish := b.finishEnds
	if s.Slab {
		finish = b.finishSlab
	}
	if err := finish(ends); err != nil {
		return nil, err
	}
	if len(b.out.Cuts) > 64 {
		return nil, fault.At("wall", "the skin has rims in more than 64 planes, which is the limit for a wall; split it into parts")
	}
	b.cover()
	rounds := b.fans()
	b.corners(rounds)
	if !b.RoundLip {
		b.skirts(rounds)
	} else if err := b.hems(); err != nil {
		return nil, err
	}
	return &brep.Solid{Shell: &b.shell, Wall: &b.out, Bounds: s.Box}, nil
}

// cut returns the index of a cutting plane.
func (b *builder) cut(plane vec.Plane) int {
	centre := b.skin.Box.Center()
	for i, c := range b.out.Cuts {
		if vec.Dist(c.Normal, plane.Normal) < 1e-7 && math.Abs(c.Height(centre)-plane.Height(centre)) < b.skin.Slack {
			return i
		}
	}
	b.out.Cuts = append(b.out.Cuts, plane)
	return len(b.out.Cuts) - 1
}

// cover makes both layers of each face. Where a one-sided skin meets its own
// back, the layers change over.
func (b *builder) cover() {
	users := b.base.Users()
	for _, e := range b.base.Edges {
		b.shell.Edges = append(b.shell.Edges, brep.Edge{Crease: e.Crease, Pace: 2 * e.Pace}, brep.Edge{Crease: e.Crease, Pace: 2*e.Pace + 1})
	}
	for f, face := range b.base.Faces {
		for layer, sign := range [2]float64{1, -1} {
			reach := b.out.Distance[layer]
			var c coat = func(u, v float64) point {
				p, n := face.At(u, v)
				n = r3.Scale(sign, n)
				return point{p, n, reach, n}
			}
			if held, plain := c, b.plies[f].plain; plain != nil && reach == 0 {
				c = func(u, v float64) point {
					p := held(u, v)
					_, n := plain(u, v)
					p.normal = r3.Scale(sign, n)
					return p
				}
			}
			made := brep.Face{Uses: slices.Clone(face.Uses), Flip: face.Flip != (layer == 1), Role: face.Role, Layer: brep.Layer(layer), Cuts: b.plies[f].cuts[layer]}
			if lip := b.plies[f].lip; lip != nil {
				c = func(x, y float64) point { return lip.at(layer, x, y) }
			} else if reach > 0 && face.Role == brep.Skin {
				made.Role = brep.Offset
			}
			if b.skin.OneSided {
				made.Layer = brep.Outer
			}
			for k, use := range face.Uses {
				if use.Edge == brep.Collapsed {
					continue
				}
				made.Uses[k].Edge = 2*use.Edge + layer
				if first, here := users[use.Edge][0], (brep.Ref{Face: f, Use: k}); first != here && b.base.Forward(first) == b.base.Forward(here) {
					made.Uses[k].Edge ^= 1
				}
				// Layers that come close at a rim must have their vertices side by side.
				if len(users[use.Edge]) == 1 || b.plies[f].lip != nil && use.Side()%2 == 0 {
					b.shell.Edges[2*use.Edge+1].Pace = b.shell.Edges[2*use.Edge].Pace
				}
			}
			made.At = c.patch
			b.shell.Faces, b.coats = append(b.shell.Faces, made), append(b.coats, c)
		}
	}
}

// strip adds a face to a shell that starts on a's edge, with u along it, and
// ends on the edge far. Its sides run the same way as v.
func strip(shell *brep.Shell, a brep.Ref, face brep.Face, sides [2]int, far int) brep.Ref {
	face.Flip = shell.Forward(a)
	face.Uses = nil
	for side, edge := range [4]int{shell.Use(a).Edge, sides[1], far, sides[0]} {
		face.Uses = append(face.Uses, brep.Use{Edge: edge, From: brep.Corners[side], To: brep.Corners[side+1], Reversed: side >= 2})
	}
	shell.Faces = append(shell.Faces, face)
	return brep.Ref{Face: len(shell.Faces) - 1, Use: brep.SideV1}
}

// step is the step of differences along an edge. It is long enough to move a
// curve that starts at rest.
const step = 1e-4

// around returns the parameters on either side of x for a difference.
func around(x float64) (lo, hi float64) { return max(x-step, 0), min(x+step, 1) }

// stations are where an edge is probed.
var stations = func() (xs [25]float64) {
	for i := range xs {
		xs[i] = (1 - math.Cos(math.Pi*float64(i)/24)) / 2
	}
	return xs
}()
