package body

import (
	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/skin"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/internal/wall"
	"gonum.org/v1/gonum/spatial/r3"
)

// hollow lays a wall over a skin.
func (b *Body) hollow(s *skin.Skin, opts Options) (err error) {
	both := wall.Ends(s)
	// The placement's z axis is perpendicular to the others, so this undoes it.
	up := opts.placement().Z
	up = r3.Scale(1/vec.Len(up), up)
	e := ends{rim: [2]bool{both[0].Rims != nil, both[1].Rims != nil}, top: higher(r3.Dot(both[0].At, up), r3.Dot(both[1].At, up), 100*s.Slack)}
	var build func(thickness float64) (*brep.Solid, error)
	build = func(thickness float64) (*brep.Solid, error) {
		thinner := opts
		thinner.Wall = thickness
		w, err := thinner.wall(e, s.Slab)
		if err != nil {
			return nil, err
		}
		solid, err := wall.Build(s, both, w)
		if err == nil {
			solid.Wall.Thinner, solid.Wall.Shut = build, opts.Open == OpenNone
		}
		return solid, err
	}
	b.solid, err = build(opts.Wall)
	return err
}
