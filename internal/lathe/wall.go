package lathe

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Wall describes a wall. Its ends are those of the profile's paths.
type Wall struct {
	Thickness, Floor float64
	// Outside is the share of the wall that lies outside the skin.
	Outside  float64
	Open     [2]bool
	RoundLip bool
	// Drain is the diameter of a hole through end DrainEnd.
	Drain    float64
	DrainEnd int
}

// Hollow returns the section of the wall.
func (p Profile) Hollow(w Wall) (Section, error) {
	if len(p.paths) > 1 {
		return Section{}, fault.At("wall", "the profile runs along the axis part of the way, so it outlines several bodies; make each a part of its own")
	}
	b := walling{Profile: p, Wall: w, path: p.paths[0]}
	if err := b.findEnds(); err != nil {
		return Section{}, err
	}
	var err error
	if b.outer, err = b.face(-w.Outside); err != nil {
		return Section{}, err
	}
	if b.inner, err = b.face(1 - w.Outside); err != nil {
		return Section{}, err
	}
	s := b.section(nil)
	b.measureCavity(&s)
	for k := range b.ends {
		// Each end is finished as the start, with the paths turned round for the other.
		if err := b.finish(k); err != nil {
			return Section{}, err
		}
		b.outer, b.inner = reversedAll(b.outer), reversedAll(b.inner)
	}
	s.Paths = b.link(slices.Concat(b.outer, reversedAll(b.inner), b.connectors))
	if at, found := p.crossing(s.Paths); found {
		return Section{}, fault.At("wall", "a wall of %.6g mm would cross itself at %s", w.Thickness, place(at))
	}
	return s, nil
}

// walling is a wall under construction. Its faces run the way the skin does.
type walling struct {
	Profile
	Wall
	path         Path
	closed       bool
	ends         [2]end
	outer, inner []Path
	connectors   []Path
}

func reversedAll(paths []Path) []Path {
	out := make([]Path, len(paths))
	for i, p := range paths {
		out[len(paths)-1-i] = p.reversed()
	}
	return out
}

// face returns the face of the wall that lies a share of its thickness below the skin.
func (b *walling) face(share float64) ([]Path, error) {
	depth := share * b.Thickness
	path, cuts := b.path, [2]vec.Plane{}
	for k, e := range b.ends {
		switch {
		case e.square:
		case e.rim:
			if cuts[k] = e.cut; !e.open {
				cuts[k] = e.cut.Raised(-share * b.Floor)
			}
			// Past a rim the skin runs on along its tangent.
			if a := path.First(); depth != 0 {
				reach := (math.Abs(depth)+max(-share*b.Floor, 0))/math.Abs(a.Tangent.Y) + 4*math.Abs(depth)
				path = slices.Concat(Path{line(vec.AddScaled(a.P, -reach, a.Tangent), a.P)}, path)
			}
		case e.cut.Normal != r3.Vec{} && share == 1-b.Outside:
			cuts[k] = e.cut.Raised(b.Outside*b.Thickness - b.Floor)
		}
		path = path.reversed()
	}
	pieces := []Path{path}
	if depth != 0 {
		pieces = b.untangle(b.rawOffset(path, b.closed, depth), b.closed)
	}
	for _, cut := range cuts {
		if cut.Normal != (r3.Vec{}) {
			pieces[0] = b.enter(pieces[0], cut)
		}
		pieces[0] = pieces[0].reversed()
	}

	skin := b.path.flatten(10 * b.fine())
	var faces []Path
	worst := b.path[len(b.path)/2].Position(0.5)
	for i, piece := range pieces {
		for _, part := range b.rightOfAxis(piece, i > 0 || b.closed) {
			if at, shallow := b.shallow(part, skin, depth); shallow && depth != 0 {
				worst = at
				continue
			}
			faces = append(faces, slices.DeleteFunc(part, func(s Span) bool { return s.bridge }))
		}
	}
	if len(faces) == 0 {
		if at, found := b.curl(); found {
			return nil, fault.At("wall", "a wall of %.6g mm does not fit inside the skin where it curls back to its rim, at %s", b.Thickness, place(at))
		}
		if b.Floor > b.Thickness && len(pieces[0]) == 0 {
			return nil, fault.At("floor", "a floor of %g mm fills the body and leaves no cavity; make it thinner", b.Floor)
		}
		return nil, fault.At("wall", "a wall of %.6g mm leaves no cavity: the body is too narrow for it, as at height %.4g", b.Thickness, worst.Y)
	}
	// The pieces of the main path come first and last, so that the rims are at the ends.
	slices.SortStableFunc(faces, func(p, q Path) int { return b.rank(p) - b.rank(q) })
	return faces, nil
}

func (b *walling) loop(p Path) bool { return b.section(nil).Closed(p) }

// rank orders the paths of a face: loops go between the open ones.
func (b *walling) rank(p Path) int {
	switch {
	case b.loop(p):
		return 1
	case !b.onAxis(p.Last().P):
		return 2
	}
	return 0
}

// reaches reports whether a path starts at a rim or a floor, not on the axis.
func (b *walling) reaches(p Path) bool { return !b.loop(p) && !b.onAxis(p.First().P) }

func (b *walling) measureCavity(s *Section) {
	var open, sealed float64
	for i, p := range b.inner {
		drained := b.Drain > 0 && i == b.DrainEnd*(len(b.inner)-1)
		if b.ends[0].open && b.reaches(p) || b.ends[1].open && b.reaches(p.reversed()) || drained {
			open += p.volume()
			continue
		}
		sealed += p.volume()
		s.Sealed = append(s.Sealed, vec.Bounds(p.flatten(100*b.fine())...).Max.Y)
	}
	if s.Cavity = open; len(s.Sealed) == len(b.inner) {
		s.Cavity = sealed
	}
}

// link joins paths that end, off the axis, where another starts.
func (b *walling) link(paths []Path) []Path {
	for i := 0; i < len(paths); i++ {
		for !b.onAxis(paths[i].Last().P) && !b.loop(paths[i]) {
			end := paths[i].Last().P
			j := slices.IndexFunc(paths, func(p Path) bool { return vec.Dist(p.First().P, end) <= b.slack() })
			if j < 0 {
				break
			}
			paths[i] = slices.Concat(paths[i], paths[j])
			if paths = slices.Delete(paths, j, j+1); j < i {
				i--
			}
		}
	}
	return paths
}
