// Package svg reads the outlines of SVG drawings and SVG path data.
//
// The outlines are those of all that a browser would fill, whatever the
// colour. Béziers and lines stay exact. Arcs become Bézier segments that are
// within 3e-8 of their radius.
package svg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/region"
	"github.com/fbsurf/fbsurf/internal/resize"
	"github.com/fbsurf/fbsurf/internal/vec"
)

// Options choose a part of a drawing, and its size.
type Options struct {
	// ID picks an element by its id, or a layer by its name, even a hidden one.
	ID string
	// Width and Height scale the outlines, about the origin, to that extent in
	// mm. One alone keeps the proportions, and neither keeps the physical size.
	Width, Height float64
	// Tolerance is how far, in mm, an outline may be moved to part it from
	// one that it touches. Zero means 0.01.
	Tolerance float64
}

func (o Options) tolerance() float64 { return cmp.Or(o.Tolerance, 0.01) }

// Drawing is the curves of a drawing, in mm, with y up from the bottom left
// corner of its page.
type Drawing struct {
	// Outlines are closed, neither cross nor touch, and nest into holes and
	// islands. Each has the fill on its left.
	Outlines []curve.Curve
	// Strokes are the open curves of a drawing that has no fills.
	Strokes []curve.Curve
	// Notes tell what was assumed or left out.
	Notes []string

	profile *curve.Curve // what Profile returns in place of its usual choice
}

// Profile returns the drawing's one curve, as a revolved or swept body needs:
// its only outline, or else its only open stroke.
func (d Drawing) Profile() (curve.Curve, error) {
	switch {
	case d.profile != nil:
		return *d.profile, nil
	case len(d.Outlines) == 1:
		return d.Outlines[0], nil
	case len(d.Outlines) == 0 && len(d.Strokes) == 1:
		return d.Strokes[0], nil
	}
	return curve.Curve{}, fmt.Errorf("the drawing has %s and %s, but one curve is needed here; pick one with id, or extrude the drawing",
		fault.Count(len(d.Outlines), "closed outline"), fault.Count(len(d.Strokes), "open stroke"))
}

// Read reads an SVG file, which may be compressed. It opens nothing that the
// file refers to.
func Read(ctx context.Context, r io.Reader, opts Options) (Drawing, error) {
	if err := errors.Join(resize.Check(opts.Width, opts.Height), checkTolerance(opts.Tolerance)); err != nil {
		return Drawing{}, err
	}
	doc, err := parse(r)
	if err != nil {
		return Drawing{}, err
	}
	art, err := paint(doc, opts.ID)
	if err != nil {
		return Drawing{}, err
	}
	art.review(opts)
	if len(art.fills) == 0 && len(art.strokes) == 0 {
		return Drawing{}, art.noOutline()
	}
	return art.drawing(ctx, opts)
}

// Path reads path data as it is written: in any unit, and with y up. Its
// Outlines are what the path fills by the nonzero rule, if it has a closed
// subpath. If it has just one subpath, its Profile is that, as drawn.
func Path(ctx context.Context, data string, tolerance float64) (Drawing, error) {
	if err := checkTolerance(tolerance); err != nil {
		return Drawing{}, err
	}
	paths, err := parsePath(data)
	if err != nil {
		return Drawing{}, err
	}
	if len(paths) == 0 {
		return Drawing{}, errors.New(`the path draws nothing; follow its M with lines or curves, as in "M0 0 L10 0 L10 10 Z"`)
	}
	asDrawn, err := bez.Curves(paths...)
	if err != nil {
		return Drawing{}, err
	}
	d := Drawing{Strokes: asDrawn}
	if slices.ContainsFunc(paths, bez.Path.Closed) {
		art := artwork{fills: []fill{{shape: &region.Shape{Loops: closeAll(paths)}}}}
		if d, err = art.drawing(ctx, Options{Tolerance: tolerance}); err != nil {
			return Drawing{}, err
		}
	}
	if len(paths) == 1 {
		d.profile = &asDrawn[0]
		if _, crosses := curve.Crossing(asDrawn[0]); !crosses && len(d.Outlines) == 1 {
			d.Outlines = asDrawn
			if points := paths[0].Flatten(bez.Bounds(paths...).Size() / 1e4); vec.Area(points).Z < 0 {
				d.Outlines = []curve.Curve{asDrawn[0].Reverse()}
			}
		}
	}
	return d, nil
}

func checkTolerance(tol float64) error {
	if !(tol >= 0) || !vec.Finite(tol) {
		return fault.At("tolerance", "the tolerance is %g; make it a positive length", tol)
	}
	return nil
}

func closeAll(paths []bez.Path) []bez.Path {
	closed := make([]bez.Path, len(paths))
	for i, p := range paths {
		closed[i] = p.Close()
	}
	return closed
}
