// Package brep is the boundary of a body: faces that share edges by index.
// Package body builds it, and the tessellator reads it. Lengths are in mm.
package brep

import (
	"fmt"

	"github.com/fbsurf/fbsurf/internal/lathe"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// Solid is a body's boundary. Either Lathe or Shell is set.
type Solid struct {
	Lathe *Lathe
	Shell *Shell
	// Wall is set if Shell holds the untrimmed faces of a wall.
	Wall *Wall
	// Sheet says that the boundary is a bare skin, which need not be closed.
	Sheet bool
	// Bounds holds the skin roughly; it is a scale, not a tight box.
	Bounds vec.Box
}

// Lathe is a section turned about the z axis of Frame, from its x axis.
type Lathe struct {
	Section lathe.Section
	Angle   float64 // degrees
	Frame   vec.Affine
}

// Shell is faces and flat caps that share edges.
type Shell struct {
	Faces []Face
	Caps  []Cap
	Edges []Edge
}

// Edge is a curve with a parameter from 0 to 1. Faces give it its shape.
type Edge struct {
	// Crease says that the faces meet at an angle.
	Crease bool
	// Pace is an edge, perhaps this one, that is cut at the same parameters.
	Pace int
}

// Patch maps the unit square to points and unit normals.
type Patch func(u, v float64) (p, n r3.Vec)

// Face is a smooth patch. Its normal points out of the material.
type Face struct {
	At Patch
	// Uses go counter-clockwise round the unit square.
	Uses []Use
	// Flip says that they go clockwise as seen from outside.
	Flip bool
	Role Role
	// Layer is the side of the wall that the face belongs to.
	Layer Layer
	// Cuts are the indices of the wall's cuts that start from this face.
	Cuts []int
}

// Role says how exactly a face must be meshed.
type Role uint8

const (
	// Skin faces are part of the body as they are.
	Skin Role = iota
	// Offset faces may fold or cross, and are trimmed.
	Offset
	// Extension faces are offsets past the end of the skin, or round lips.
	Extension
	// Bridge faces only keep overlapping offsets connected, and are trimmed away.
	Bridge
	// Skirt faces join a layer to the skin along the normal.
	Skirt
	// Hem faces join the layers with a round lip, and are not trimmed.
	Hem
)

// Layer is a side of a wall.
type Layer uint8

// The layers of a wall. A slab's outer layer is on the side of its normal.
const (
	Outer Layer = iota
	Inner
)

// Collapsed is the Edge of a Use that is a single point in space.
const Collapsed = -1

// Use is a stretch of a face's border that lies on an edge.
type Use struct {
	Edge     int
	From, To r2.Vec
	// Reversed says that the edge runs from To to From.
	Reversed bool
	// Share, if set, gives the share of the way from From to To at which the
	// edge's parameter lies, for a face that runs along it at another pace.
	Share func(x float64) float64
}

// UV returns the face's parameters at the edge's parameter x.
func (u *Use) UV(x float64) r2.Vec {
	switch {
	case u.Share != nil && x > 0 && x < 1:
		x = u.Share(x)
	case u.Reversed:
		x = 1 - x
	}
	if x == 1 {
		return u.To
	}
	return r2.Add(u.From, r2.Scale(x, r2.Sub(u.To, u.From)))
}

// The sides of the unit square, counter-clockwise.
const (
	SideV0 = iota
	SideU1
	SideV1
	SideU0
)

// Corners[k] is where side k starts.
var Corners = [5]r2.Vec{{}, {X: 1}, {X: 1, Y: 1}, {Y: 1}, {}}

// Side returns the side of the unit square that the use lies on.
func (u *Use) Side() int {
	switch d := r2.Sub(u.To, u.From); {
	case d.X > 0:
		return SideV0
	case d.Y > 0:
		return SideU1
	case d.X < 0:
		return SideV1
	}
	return SideU0
}

// Inward returns the unit step from the use into its face.
func (u *Use) Inward() r2.Vec { return [4]r2.Vec{{Y: 1}, {X: -1}, {Y: -1}, {X: 1}}[u.Side()] }

// Cap is a flat region, inside its loops by the even-odd rule.
type Cap struct {
	Plane vec.Plane // facing out of the material
	Loops [][]Step
}

// Step is an edge of a loop. Loops run counter-clockwise seen from outside.
type Step struct {
	Edge     int
	Reversed bool
}

// Wall says how to trim the faces of a wall. Where the faces of a layer cross
// each other, only what keeps its distance from the skin is kept.
type Wall struct {
	Skin      *Shell
	Thickness float64
	// Distance is how far each layer lies from the skin.
	Distance [2]float64
	// Cuts are planes that cut off what is in front of them, as far as it is
	// connected to the faces that name them. Flat caps close the cuts.
	Cuts  []vec.Plane
	Drain Drain
	// Slab says that there is no cavity.
	Slab bool
	// Lip says that the extension faces are round lips.
	Lip bool
	// Shut says that a sealed cavity was asked for.
	Shut bool
	// Thinner builds the same body with another thickness.
	Thinner func(thickness float64) (*Solid, error)
}

// Drain is a round hole that enters the body at Origin. It is absent if Radius is 0.
type Drain struct {
	Origin, Inward r3.Vec
	Radius         float64
}

// Sealed returns the warning for a void with no way out, whose top is at a point.
func Sealed(top r3.Vec) string {
	return fmt.Sprintf("the wall seals a void below height %.4g, at %s, which traps resin or powder and holds nothing; widen the neck, thin the wall, open an end or add a drain", top.Z, vec.Format(top))
}

// CreaseAngle is the angle in radians above which faces meet in a crease.
const CreaseAngle = 1e-3
