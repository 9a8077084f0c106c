package mesh

import (
	"errors"
	"fmt"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// ErrInvalid matches every Fault under errors.Is.
var ErrInvalid = errors.New("invalid mesh")

// FaultKind is a way in which a mesh fails to be a solid.
type FaultKind int

// The kinds of Fault.
const (
	Empty       FaultKind = iota + 1 // no triangles
	NotFinite                        // a coordinate is NaN, infinite or too large for float32
	BadIndex                         // a triangle names a vertex that is not there
	Degenerate                       // a triangle has exactly no area
	Coincident                       // two vertices at one position, which an STL reader would weld
	Open                             // an edge has one triangle
	NonManifold                      // an edge has more than two triangles
	Flipped                          // two triangles run along an edge in the same direction
	Pinched                          // the surface touches itself at a vertex
	InsideOut                        // a shell faces the material, not the air
	Crossing                         // two triangles cross, touch or overlap
)

var faultTexts = map[FaultKind]struct{ name, text string }{
	Empty:       {"empty", "the mesh has no triangles"},
	NotFinite:   {"not finite", "a vertex has a coordinate that is not a number or is too large"},
	BadIndex:    {"bad index", "a triangle names a vertex that does not exist"},
	Degenerate:  {"degenerate", "a triangle has no area"},
	Coincident:  {"coincident", "two vertices lie at the same point"},
	Open:        {"open", "the surface is open"},
	NonManifold: {"non-manifold", "more than two triangles share an edge"},
	Flipped:     {"flipped", "neighbouring triangles face opposite ways"},
	Pinched:     {"pinched", "the surface is pinched to a point"},
	InsideOut:   {"inside out", "a shell is inside out"},
	Crossing:    {"crossing", "the surface crosses or touches itself"},
}

// String returns the kind's name, such as "inside out".
func (k FaultKind) String() string { return faultTexts[k].name }

// Fault is why a mesh is not valid.
type Fault struct {
	Kind FaultKind
	// At is the place of the first fault of this kind, if the kind has places.
	At r3.Vec
	// Count is how many there are. Crossing pairs are counted up to 1000.
	Count int
}

const crossingLimit = 1000

func (f *Fault) Error() string {
	text := faultTexts[f.Kind].text
	if f.Kind > BadIndex {
		text += " at " + vec.Format(f.At)
	}
	switch {
	case f.Kind == Crossing && f.Count >= crossingLimit:
		return fmt.Sprintf("%s (%d or more places in all)", text, f.Count)
	case f.Count > 1:
		return fmt.Sprintf("%s (%d places in all)", text, f.Count)
	}
	return text
}

// Is reports whether target is ErrInvalid.
func (f *Fault) Is(target error) bool { return target == ErrInvalid }

func (f *Fault) add(at r3.Vec) { note(&f.Count, &f.At, at) }

// first returns the first fault with a count, or nil.
func first(faults ...Fault) error {
	for _, f := range faults {
		if f.Count > 0 {
			return &f
		}
	}
	return nil
}
