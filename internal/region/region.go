// Package region finds the outline of all that overlapping flat shapes fill.
//
// The curves are replaced by fine chords, and the chords snapped together into
// a plane graph, so that topology rests on straight lines and exact signs.
// Winding numbers pick the edges that have fill on one side only. Those are
// linked into loops, and each run of them is given back its own curve.
package region

import (
	"context"
	"errors"
	"slices"

	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Shape is the area that closed paths in the xy-plane enclose.
type Shape struct {
	Loops []bez.Path
	// EvenOdd picks that fill rule in place of the nonzero rule.
	EvenOdd bool
	// Clips confine the shape: a point must lie in some shape of each.
	Clips [][]*Shape
}

var (
	errIntricate = errors.New("the drawing has too many curves and crossings to resolve at this tolerance; simplify it, pick a part of it by id, or raise the tolerance")
	errUnsettled = errors.New("too many outlines run within a hair of each other; unite the shapes in a drawing program")
)

// Resolve returns the outline of the shapes' union as loops that neither cross
// nor touch, with the fill on their left. The loops are stretches of the given
// curves, but for moves of less than tol that close hairline cracks and part
// outlines that touch.
func Resolve(ctx context.Context, shapes []*Shape, tol float64) ([]bez.Path, error) {
	shapes = withoutRepeats(shapes)
	box := vec.Bounds()
	for _, s := range shapes {
		if len(s.Loops) > 0 {
			b := bez.Bounds(s.Loops...)
			box.Add(b.Min)
			box.Add(b.Max)
		}
	}
	if !(box.Min.X < box.Max.X && box.Min.Y < box.Max.Y) {
		return nil, nil
	}
	snap := max(min(tol/8, box.Size()/5000), 1e-7*box.Size(), 1e-12*box.Reach())
	// Outlines just about one snap apart can defeat an attempt, but not
	// several at unrelated distances.
	var err error
	var passable []bez.Path
	for attempt, factor := range []float64{1, 0.61, 1.5, 0.29, 1.21, 0.83, 0.11, 0.04} {
		g := newGraph(shapes, snap*factor)
		var loops []bez.Path
		switch loops, err = g.resolve(ctx, attempt < 3); {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err == errIntricate && passable == nil:
			return nil, err
		case err != nil:
		case len(g.chords) > maxChords/8 || roomy(loops, g.snap/2):
			// A very large drawing always has a tight place, so trying again would be in vain.
			return loops, nil
		case passable == nil:
			passable = loops
		}
	}
	if passable != nil {
		return passable, nil
	}
	return nil, err
}

// withoutRepeats drops the shapes that were drawn again in the same place.
func withoutRepeats(shapes []*Shape) []*Shape {
	seen := map[[2]r3.Vec][]*Shape{} // by their bounds
	samePath := func(p, q bez.Path) bool { return slices.EqualFunc(p, q, slices.Equal) }
	return slices.DeleteFunc(slices.Clone(shapes), func(s *Shape) bool {
		if len(s.Clips) > 0 || len(s.Loops) == 0 {
			return false
		}
		box := bez.Bounds(s.Loops...)
		key := [2]r3.Vec{box.Min, box.Max}
		for _, o := range seen[key] {
			if o.EvenOdd == s.EvenOdd && slices.EqualFunc(o.Loops, s.Loops, samePath) {
				return true
			}
		}
		// A few are enough, and keep the search short.
		if len(seen[key]) < 8 {
			seen[key] = append(seen[key], s)
		}
		return false
	})
}

func (g *graph) resolve(ctx context.Context, partTangents bool) ([]bez.Path, error) {
	if err := g.flatten(); err != nil {
		return nil, err
	}
	if partTangents && g.partTangents() {
		if err := g.flatten(); err != nil {
			return nil, err
		}
	}
	if err := g.untangle(ctx); err != nil {
		return nil, err
	}
	var loops []bez.Path
	for _, loop := range g.trace(g.dropSlivers(g.boundary()), widerSide) {
		if path := g.restore(loop); len(path) > 0 {
			loops = append(loops, path)
		}
	}
	loops = byPlace(loops)
	return loops, checkApart(loops, g.snap/8)
}

// byPlace orders loops so that neighbours in the list are neighbours in the
// plane, which searches for crossings rely on for their speed.
func byPlace(loops []bez.Path) []bez.Path {
	index := newTree(len(loops), func(i int) rect { return around(loops[i].Start(), loops[i].Start(), 0) })
	ordered := make([]bez.Path, len(loops))
	for i, it := range index.items {
		ordered[i] = loops[it.index]
	}
	return ordered
}
