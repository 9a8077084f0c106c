package bez

import (
	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Path is one or more curves, each starting where the one before ends.
type Path []Curve

// Start returns the first point.
func (p Path) Start() r3.Vec { return p[0][0] }

// End returns the last point.
func (p Path) End() r3.Vec { return p[len(p)-1].End() }

// Closed reports whether the path ends exactly where it starts.
func (p Path) Closed() bool { return p.Start() == p.End() }

// Close returns the path with a line across any gap between its ends.
func (p Path) Close() Path {
	if p.Closed() {
		return p
	}
	return append(p[:len(p):len(p)], Curve{p.End(), p.Start()})
}

// Reverse returns the path running backward.
func (p Path) Reverse() Path {
	out := make(Path, len(p))
	for i, c := range p {
		out[len(p)-1-i] = c.Sub(1, 0)
	}
	return out
}

// Map returns the image of the path.
func (p Path) Map(m vec.Affine) Path {
	out := make(Path, len(p))
	for i, c := range p {
		out[i] = m.Points(c)
	}
	return out
}

// Flatten returns points from start to end whose chords stay within tol of the path.
func (p Path) Flatten(tol float64) []r3.Vec {
	points := []r3.Vec{p.Start()}
	for _, c := range p {
		n := c.Steps(tol)
		for i := 1; i < n; i++ {
			points = append(points, c.At(float64(i)/float64(n)))
		}
		points = append(points, c.End())
	}
	return points
}

// Bounds returns the tight box round the paths.
func Bounds(paths ...Path) vec.Box {
	box := vec.Bounds()
	for _, p := range paths {
		for _, c := range p {
			box.Add(c[0])
		}
	}
	for _, p := range paths {
		for _, c := range p {
			hull := vec.Bounds(c...)
			c.grow(&box, 1e-11*hull.Size()+1e-14*hull.Reach(), 0)
		}
	}
	return box
}

// Curves converts paths, one segment a Bézier curve.
func Curves(paths ...Path) ([]curve.Curve, error) {
	curves := make([]curve.Curve, len(paths))
	for i, p := range paths {
		segments := make([]curve.Segment, len(p))
		for k, c := range p {
			segments[k].Points = c
		}
		var err error
		if curves[i], err = curve.Chain(segments...); err != nil {
			return nil, err
		}
	}
	return curves, nil
}
