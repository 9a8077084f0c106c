package body

import (
	"sync"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/skin"
)

// close makes a body of any skin, from its faces and edges.
func (b *Body) close(opts Options) error {
	s, err := skin.New(b.skin, !opts.Sheet && opts.Wall == 0)
	if err != nil {
		return err
	}
	inward := sync.OnceValue(func() map[skin.Piece]bool {
		pieces := map[skin.Piece]bool{}
		for f, p := range s.Pieces {
			pieces[p] = s.Faces[f].Flip
		}
		return pieces
	})
	b.outward = func(index, i, j int) bool { return !inward()[skin.Piece{Surface: index, I: i, J: j}] }
	b.solid = &brep.Solid{Shell: &s.Shell, Sheet: opts.Sheet, Bounds: s.Box}
	switch {
	case opts.Sheet:
		b.volumes = noVolumes
		return nil
	case opts.Wall == 0:
		b.volumes = func() (float64, float64) { return s.Volume, 0 }
		return s.Cap()
	}
	return b.hollow(s, opts)
}
