package svg

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/region"
	"github.com/fbsurf/fbsurf/internal/resize"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// artwork is all that a document paints, in mm with y up.
type artwork struct {
	fills   []fill
	strokes []bez.Path // of the shapes that have no fill
	// page is the sheet. It is empty if the document gives no size.
	page vec.Box
	// physical is whether the size was given in a unit other than pixels.
	physical bool
	notes    []string
}

type fill struct {
	shape *region.Shape
	white bool
	line  int
}

func (a *artwork) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(a.notes, note) {
		a.notes = append(a.notes, note)
	}
}

func (a *artwork) noOutline() error {
	return errors.New(strings.Join(append([]string{"the drawing has no outline; draw a visible shape that has a fill or a stroke"}, a.notes...), "; "))
}

// paths lists the paths that count: the fills' if there are any.
func (a *artwork) paths() []bez.Path {
	if len(a.fills) == 0 {
		return a.strokes
	}
	var all []bez.Path
	for _, f := range a.fills {
		all = append(all, f.shape.Loops...)
	}
	return all
}

// framesPage reports whether a loop is a rectangle about as large as the page, or larger.
func (a *artwork) framesPage(loop bez.Path) bool {
	box := bez.Bounds(loop)
	size, margin := r3.Sub(box.Max, box.Min), 0.015*a.page.Size()
	return a.page.Max.X > 0 && box.Near(a.page.Min, margin) && box.Near(a.page.Max, margin) &&
		math.Abs(vec.Area(loop.Flatten(box.Size()/1e4)).Z) > 0.995*size.X*size.Y
}

// review drops a background, and notes what may surprise.
func (a *artwork) review(opts Options) {
	for len(a.fills) > 1 || len(a.fills) == 1 && len(a.strokes) > 0 {
		if loops := a.fills[0].shape.Loops; len(loops) > 1 || !a.framesPage(loops[0]) {
			break
		}
		a.note("the page-sized rectangle on line %d was dropped as a background", a.fills[0].line)
		a.fills = a.fills[1:]
	}
	if len(a.fills) > 0 && len(a.strokes) > 0 {
		a.note("strokes with no fill were left out; to keep them, convert them to shapes (in Inkscape: Path > Stroke to Path)")
	}
	if dark := slices.IndexFunc(a.fills, func(f fill) bool { return !f.white }); dark >= 0 {
		if i := slices.IndexFunc(a.fills[dark:], func(f fill) bool { return f.white }); i >= 0 {
			a.note("white shapes, such as the one on line %d, count as material; to make holes of them, subtract them (in Inkscape: Path > Difference)", a.fills[dark+i].line)
		}
	}
	if !a.physical && opts.Width == 0 && opts.Height == 0 && len(a.paths()) > 0 {
		a.note("the drawing's size is in pixels, so 96 dpi was assumed; give a width or height to set another size")
	}
}

// drawing resolves the artwork into outlines of the size asked for.
func (a *artwork) drawing(ctx context.Context, opts Options) (Drawing, error) {
	box := bez.Bounds(a.paths()...)
	var closed, open []bez.Path
	var scale r3.Vec
	// The tolerance holds at the final size, which a clip path can make much
	// larger than the shapes suggest. Then the work is done twice.
	for range 2 {
		guess, err := resize.Factors(box, opts.Width, opts.Height)
		if err != nil {
			return Drawing{}, err
		}
		if closed, open, err = a.resolve(ctx, opts.tolerance()/max(guess.X, guess.Y)); err != nil {
			return Drawing{}, err
		}
		if box = bez.Bounds(closed...); len(closed) == 0 || a.framed(closed, open) {
			box = bez.Bounds(open...)
		}
		if scale, err = resize.Factors(box, opts.Width, opts.Height); err != nil {
			return Drawing{}, err
		}
		if scale.X < 1.5*guess.X && scale.Y < 1.5*guess.Y {
			break
		}
	}
	if margin := 0.005 * a.page.Size(); a.page.Max.X > 0 && !(a.page.Near(box.Min, margin) && a.page.Near(box.Max, margin)) {
		a.note("part of the drawing lies outside its page, where a browser would not show it, and was kept")
	}
	framed := a.framed(closed, open)
	if len(closed) > 0 && len(open) > 0 && !framed {
		a.note("%s, one ending at %s mm, did not close and enclose nothing; join the ends if they belong to an outline",
			fault.Count(len(open), "stroke"), vec.Format2(open[0].End()))
	}
	all := slices.Concat(closed, open)
	for i := range all {
		all[i] = all[i].Map(vec.Scaling(scale))
	}
	curves, err := bez.Curves(all...)
	if err != nil {
		return Drawing{}, err
	}
	d := Drawing{Outlines: slices.Clip(curves[:len(closed)]), Strokes: curves[len(closed):], Notes: a.notes}
	if framed {
		d.profile = &d.Strokes[0]
	}
	return d, nil
}

// framed reports whether the drawing is one open stroke in a frame round the page.
func (a *artwork) framed(closed, open []bez.Path) bool {
	return len(closed) == 1 && len(open) == 1 && a.framesPage(closed[0])
}

func (a *artwork) resolve(ctx context.Context, tol float64) (closed, open []bez.Path, err error) {
	var shapes []*region.Shape
	for _, f := range a.fills {
		shapes = append(shapes, f.shape)
	}
	if len(shapes) == 0 {
		closed, open = region.Stitch(a.strokes, max(tol, 1e-5*bez.Bounds(a.strokes...).Size()))
		shapes = []*region.Shape{{Loops: closed, EvenOdd: true}}
	}
	if closed, err = region.Resolve(ctx, shapes, tol); err == nil && len(closed)+len(open) == 0 {
		err = errors.New("the drawing has no outline: its shapes enclose no area, or are thinner than the tolerance; draw a shape with some width")
	}
	return closed, open, err
}
