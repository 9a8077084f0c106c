package lathe

import (
	"fmt"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Section is the outline of a body of revolution. Unless it is a sheet, each
// path is closed or runs from the axis to the axis.
type Section struct {
	Paths []Path
	// Cavity is the volume that a full turn holds.
	Cavity float64
	// Sealed has the height of the top of each void with no way out.
	Sealed []float64
	// Slack is the distance below which points count as the same.
	Slack float64
}

// Volume returns the material in a full turn.
func (s Section) Volume() float64 {
	sum := 0.0
	for _, p := range s.Paths {
		sum += p.volume()
	}
	return sum
}

// Closed reports whether a path of the section is a loop.
func (s Section) Closed(p Path) bool {
	return p.First().P.X > s.Slack && vec.Dist(p.First().P, p.Last().P) <= 100*s.Slack
}

// Profile is a revolved curve, read as the outline of material.
type Profile struct {
	paths []Path // without the stretches that lie on the axis
	size  float64
	// Reversed says that the paths run against the curve, to keep the material on their left.
	Reversed bool
	// Flat says that the profile is level, and so has no inside.
	Flat bool
}

// NewProfile reads a flat curve with r >= 0. A level one keeps its direction.
func NewProfile(c curve.Curve) Profile {
	var all Path
	for i := range c.Pieces() {
		all = append(all, pieceSpan(c, i))
	}
	box := vec.Bounds(c.Flatten(1e-3 * c.Length())...)
	p := Profile{size: max(box.Size(), box.Max.X)}
	var path Path
	for _, s := range all {
		stretch := vec.Bounds(s.Position(0), s.Position(0.3), s.Position(0.6), s.Position(1))
		switch {
		case stretch.Size() <= p.slack():
		case stretch.Max.X > p.slack():
			path = append(path, s)
		case path != nil:
			p.paths, path = append(p.paths, path), nil
		}
	}
	if path != nil && len(p.paths) > 0 && c.Closed() && path.Last().P.X > p.slack() {
		p.paths[0] = append(path, p.paths[0]...)
	} else if path != nil {
		p.paths = append(p.paths, path)
	}
	p.Flat = box.Max.Y-box.Min.Y <= p.slack()
	if !p.Flat && (Section{Paths: p.paths}).Volume() < 0 {
		p.Reverse()
	}
	return p
}

// Empty reports whether all of the curve lies on the axis.
func (p Profile) Empty() bool { return len(p.paths) == 0 }

// Reverse puts the material on the other side of the curve.
func (p *Profile) Reverse() {
	p.Reversed = !p.Reversed
	slices.Reverse(p.paths)
	for i, path := range p.paths {
		p.paths[i] = path.reversed()
	}
}

// Ends returns the first and last points of the paths.
func (p Profile) Ends() [2]r3.Vec {
	return [2]r3.Vec{p.paths[0].First().P, p.paths[len(p.paths)-1].Last().P}
}

func (p Profile) slack() float64 { return 1e-8 * p.size }

// fine is the tolerance of the polylines that stand in for paths when looking for crossings.
func (p Profile) fine() float64 { return 3e-7 * p.size }

func (p Profile) onAxis(q r3.Vec) bool { return q.X <= p.slack() }

func (p Profile) section(paths []Path) Section { return Section{Paths: paths, Slack: p.slack()} }

// Sheet returns the bare profile.
func (p Profile) Sheet() Section { return p.section(p.paths) }

// arch reports whether a path has both ends off the axis and level with each
// other, so that one ring-shaped cap closes it. A loop counts too.
func (p Profile) arch(path Path) bool {
	a, b := path.First().P, path.Last().P
	return !p.onAxis(a) && !p.onAxis(b) && math.Abs(a.Y-b.Y) <= p.slack()
}

func foot(q r3.Vec) r3.Vec { return r3.Vec{Y: q.Y} }

// joined returns the path continued to q with a straight line.
func (p Profile) joined(path Path, q r3.Vec) Path {
	if end := path.Last().P; vec.Dist(end, q) > p.slack() {
		return slices.Concat(path, Path{line(end, q)})
	}
	return path
}

// capped returns the path with a level cap from its start to the axis.
func (p Profile) capped(path Path) Path {
	return p.joined(path.reversed(), foot(path.First().P)).reversed()
}

// Filled closes every rim with a flat cap.
func (p Profile) Filled() (Section, error) {
	if p.Flat {
		return Section{}, fault.At("", "the profile is level, so it makes a flat disc with no inside; add wall to thicken it, or sheet: true to keep it bare")
	}
	var paths []Path
	for _, path := range p.paths {
		if p.arch(path) {
			paths = append(paths, p.joined(path, path.First().P))
		} else {
			paths = append(paths, p.capped(p.joined(path, foot(path.Last().P))))
		}
	}
	if at, found := p.crossing(paths); found {
		return Section{}, fault.At("", "a flat cap would cut through the profile at radius %.4g, height %.4g; end the profile elsewhere, or add wall or sheet: true", at.X, at.Y)
	}
	return p.section(paths), nil
}

func (p Profile) crossing(paths []Path) (r3.Vec, bool) {
	tol := 10 * p.fine()
	chains := make([]polyline.Chain, len(paths))
	for i, path := range paths {
		chains[i] = path.flatten(tol)
		if last := len(chains[i]) - 1; vec.Dist(chains[i][0], chains[i][last]) <= 100*p.slack() {
			chains[i][last] = chains[i][0]
		}
	}
	return polyline.Crossing(chains, tol)
}

// Pinch returns a point where a full turn of the profile has no thickness,
// because the profile touches the axis and leaves it again.
func (p Profile) Pinch() (at r3.Vec, found bool) {
	for _, path := range p.paths {
		first, last := path.First().P, path.Last().P
		if p.onAxis(first) && vec.Dist(first, last) <= p.slack() {
			return first, true
		}
		for i, s := range path {
			if q := s.Position(0); i > 0 && p.onAxis(q) {
				return q, true
			}
			// Leave out the ends, where a pole is no pinch.
			radius := func(x float64) float64 { return s.Position(x).X }
			x := quad.Minimum(radius, 0.01, 0.99, 64)
			if q := s.Position(x); p.onAxis(q) && !p.onAxis(s.Position(x-0.01)) && !p.onAxis(s.Position(x+0.01)) {
				return q, true
			}
		}
	}
	return r3.Vec{}, false
}

// place names a point of the half-plane for a message.
func place(q r3.Vec) string { return fmt.Sprintf("radius %.4g, height %.4g", q.X, q.Y) }
