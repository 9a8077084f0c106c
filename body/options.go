// Package body closes a skin into a body: with caps, with a wall, or left as a
// sheet. A body is geometry, not yet triangles.
package body

import (
	"cmp"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Options say how a skin becomes a body. The zero value fills it: flat caps
// close every rim. Wall, Floor and Drain are lengths after scaling.
type Options struct {
	// Wall hollows the body: the cavity is all that lies deeper than Wall
	// below the skin. A skin with no inside becomes a slab this thick.
	Wall float64
	// Floor is the thickness of a closed end. Zero means Wall.
	Floor float64
	// Drain is the diameter of a hole through the closed end.
	Drain float64
	// Open picks the rims that a wall leaves open.
	Open Open
	// Side is where the wall lies relative to the skin.
	Side Side
	// RoundLip rounds the open rims, without making the body taller.
	RoundLip bool
	// Sheet keeps the bare skin, with no caps. It excludes Wall.
	Sheet bool

	// The skin is scaled along each axis, then turned about x, y and z by
	// angles in degrees, then moved. A zero Scale means no scaling.
	Scale, Rotate, Translate r3.Vec
}

func (o Options) placement() vec.Affine {
	return vec.Placement(cmp.Or(o.Scale, r3.Vec{X: 1, Y: 1, Z: 1}), o.Rotate, o.Translate)
}

// Open picks ends of a body. A pole is never open.
type Open int

const (
	// OpenTop is the higher end before placement, or the last on a tie.
	OpenTop Open = iota
	// OpenBottom is the other end.
	OpenBottom
	// OpenStart is the end where the skin starts.
	OpenStart
	// OpenEnd is the end where the skin ends.
	OpenEnd
	// OpenBoth makes a tube.
	OpenBoth
	// OpenNone seals the cavity.
	OpenNone
)

// Side is where a wall lies relative to the skin.
type Side int

const (
	// SideDefault is Inside, or Center for a slab.
	SideDefault Side = iota
	// Inside makes the skin the wall's outer face.
	Inside
	// Outside makes the skin the wall's inner face. A slab's outside is where
	// its normal points.
	Outside
	// Center puts half the wall on each side of the skin.
	Center
)
