package body

import (
	"errors"

	"github.com/fbsurf/fbsurf/surface"
)

func (b *Body) close([]surface.Surface, Options) error {
	return errors.New("only a revolved skin can be made a body")
}
