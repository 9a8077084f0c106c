package svg

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/bez"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

func isShape(name string) bool {
	return slices.Contains([]string{"path", "rect", "circle", "ellipse", "line", "polyline", "polygon"}, name)
}

// shapePaths returns the subpaths of a shape, in its own coordinates.
func shapePaths(e *element, viewport r3.Vec) ([]bez.Path, error) {
	var p pen
	var zero r3.Vec
	l := lengths{e: e, viewport: viewport}
	// One radius stands for both.
	radii := func() r3.Vec {
		r := l.pair("rx", "ry", r3.Vec{X: -1, Y: -1})
		if r.X < 0 {
			r.X = r.Y
		} else if r.Y < 0 {
			r.Y = r.X
		}
		return r
	}
	switch e.name {
	case "path":
		if e.attr("d") == "none" {
			break
		}
		paths, err := parsePath(e.attr("d"))
		if err != nil {
			return nil, e.errorf("%w", err)
		}
		return paths, nil
	case "rect":
		p.rect(l.pair("x", "y", zero), l.pair("width", "height", zero), radii())
	case "circle":
		r := l.read("r", vec.Len(viewport)/math.Sqrt2, 0)
		p.ellipse(l.pair("cx", "cy", zero), r3.Vec{X: r, Y: r})
	case "ellipse":
		p.ellipse(l.pair("cx", "cy", zero), radii())
	case "line":
		p.move(l.pair("x1", "y1", zero))
		p.draw(l.pair("x2", "y2", zero))
	default:
		if err := p.polygon(e); err != nil {
			return nil, err
		}
	}
	return p.paths, l.err
}

func (p *pen) polygon(e *element) error {
	n, err := numbers(e.attr("points"))
	switch {
	case err != nil:
		return e.errorf("the points are malformed: %w; write pairs of numbers", err)
	case len(n)%2 == 1:
		return e.errorf("points has %d numbers, which do not make pairs; add the last y", len(n))
	case len(n) > 2*maxSegments:
		return errSegments
	}
	for i := 0; i < len(n); i += 2 {
		if q := (r3.Vec{X: n[i], Y: n[i+1]}); i == 0 {
			p.move(q)
		} else {
			p.draw(q)
		}
	}
	if e.name == "polygon" {
		p.close()
	}
	return nil
}

func (p *pen) ellipse(centre, r r3.Vec) {
	if r.X <= 0 || r.Y <= 0 {
		return
	}
	p.move(r3.Add(centre, r3.Vec{X: r.X}))
	for _, d := range []r3.Vec{{Y: r.Y}, {X: -r.X}, {Y: -r.Y}, {X: r.X}} {
		p.arc(r.X, r.Y, 0, false, true, r3.Add(centre, d))
	}
}

// rect draws a rectangle whose corners have the radii r, if they are positive.
func (p *pen) rect(at, size, r r3.Vec) {
	if size.X <= 0 || size.Y <= 0 {
		return
	}
	if r = (r3.Vec{X: min(r.X, size.X/2), Y: min(r.Y, size.Y/2)}); r.X <= 0 || r.Y <= 0 {
		r = r3.Vec{}
	}
	point := func(x, y float64) r3.Vec { return r3.Add(at, r3.Vec{X: x, Y: y}) }
	p.move(point(r.X, 0))
	for _, corner := range [][2]r3.Vec{
		{point(size.X-r.X, 0), point(size.X, r.Y)},
		{point(size.X, size.Y-r.Y), point(size.X-r.X, size.Y)},
		{point(r.X, size.Y), point(0, size.Y-r.Y)},
		{point(0, r.Y), point(r.X, 0)},
	} {
		p.draw(corner[0])
		p.arc(r.X, r.Y, 0, false, true, corner[1])
	}
}
