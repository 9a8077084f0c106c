package brep

import "errors"

// Budget is what a mesher may spend.
type Budget struct {
	// Tolerance is how far a triangle may lie from its face.
	Tolerance float64
	// Promised is the tolerance of the finished mesh, which may be more.
	Promised float64
	// Grain is the step of float32 values across the body. Vertices much
	// closer than a few steps would merge in a file.
	Grain     float64
	Triangles int
}

// ErrTooMany says that a mesh needs more triangles than its budget has.
var ErrTooMany = errors.New("too many triangles")
