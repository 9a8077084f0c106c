package body

import (
	"errors"
	"slices"
	"sync"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/place"
	"github.com/fbsurf/fbsurf/surface"
)

// Body is a placed skin with its caps and walls. It is immutable, and safe for
// concurrent use. Lengths are in mm.
type Body struct {
	skin     []surface.Surface
	solid    *brep.Solid
	warnings []string
	outward  func(index, i, j int) bool
	volumes  func() (material, cavity float64) // nil if only a mesh can tell
}

// New closes a skin of one or more surfaces. Surfaces whose edges coincide are
// joined there, and the direction in which any was drawn does not matter.
func New(opts Options, skin ...surface.Surface) (*Body, error) {
	if err := errors.Join(opts.check(), checkSkin(skin)); err != nil {
		return nil, err
	}
	b := &Body{}
	placement := opts.placement()
	for _, sf := range skin {
		b.skin = append(b.skin, place.Surface(sf, placement))
	}
	var err error
	if rev, ok := revolution(skin, opts); ok {
		err = b.turn(rev, opts)
	} else {
		err = b.close(opts)
	}
	if err != nil {
		return nil, err
	}
	if b.volumes != nil {
		b.volumes = sync.OnceValues(b.volumes)
	}
	return b, nil
}

func checkSkin(skin []surface.Surface) error {
	if len(skin) == 0 {
		return fault.At("", "the body has no skin; give it at least one surface")
	}
	for k, sf := range skin {
		if sf != nil {
			if ns, nt := sf.Pieces(); ns > 0 && nt > 0 {
				continue
			}
		}
		return fault.At("", "surface %d of the skin is empty; make it with a builder's New", k+1)
	}
	return nil
}

// Skin returns the surfaces after placement.
func (b *Body) Skin() []surface.Surface { return slices.Clone(b.skin) }

// Outward reports whether S_s x S_t points out of the body on piece (i, j) of
// the skin's surface at index. On a sheet it tells the side that the mesh faces.
func (b *Body) Outward(index, i, j int) bool { return b.outward(index, i, j) }

// Sheet reports whether the body is a bare skin.
func (b *Body) Sheet() bool { return b.solid.Sheet }

// Warnings describes what is valid but may not be meant, such as a sealed void.
func (b *Body) Warnings() []string { return slices.Clone(b.warnings) }

// Volume returns the volumes of the material and of the cavity, by quadrature.
// A wall on a skin that is not revolved is trimmed as it is meshed, so exact
// is then false, and the tessellator's result has the volumes.
func (b *Body) Volume() (material, cavity float64, exact bool) {
	if b.volumes == nil {
		return 0, 0, false
	}
	material, cavity = b.volumes()
	return material, cavity, true
}

// Boundary returns the faces, for this module's tessellator and writers. Their
// type is internal, and may change.
func (b *Body) Boundary() *brep.Solid { return b.solid }

func noVolumes() (material, cavity float64) { return 0, 0 }
