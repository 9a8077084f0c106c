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

// Steep is the sine of the least angle, 5 degrees, at which a skin must meet
// its rim's plane for a flat cut. A shallower one would feather out.
const Steep = 0.0871

// end says how the faces of a wall finish at one end of a path.
type end struct {
	rim, open bool
	cut       vec.Plane // what lies in front of it is cut off, if it has a normal
	square    bool      // the cut is along the normal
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

func (b *walling) findEnds() error {
	if b.arch(b.path) {
		loop := vec.Dist(b.path.First().P, b.path.Last().P) <= b.slack()
		if b.closed = loop || b.Open == [2]bool{}; b.closed {
			b.path = b.joined(b.path, b.path.First().P)
			if b.Drain > 0 || b.Floor != b.Thickness {
				return fault.At(map[bool]string{true: "drain", false: "floor"}[b.Drain > 0], "a ring has no closed end on the axis for a floor or a drain; remove the key")
			}
			return nil
		}
		b.Open = [2]bool{true, true}
	}
	for k, outward := range [2]r3.Vec{{Y: -1}, {Y: 1}} {
		var err error
		if b.ends[k], err = b.startEnd(b.Open[k], outward); err != nil {
			return err
		}
		b.path = b.path.reversed()
	}
	return nil
}

// startEnd classifies the path's start, where a cap would face outward. It may
// add that cap to the path, or take a flat bottom off it.
func (b *walling) startEnd(open bool, outward r3.Vec) (end, error) {
	slope := func(p Path) float64 { return -r3.Dot(p.First().Tangent, outward) }
	level := func(q r3.Vec) vec.Plane { return vec.Plane{Normal: outward, Offset: r3.Dot(outward, q)} }
	start := b.path.First()
	if open && !b.onAxis(start.P) {
		e := end{rim: true, open: true, cut: level(start.P)}
		if e.square = math.Abs(slope(b.path)) < Steep; e.square {
			e.cut = vec.Plane{Normal: vec.Neg(start.Tangent), Offset: -r3.Dot(start.Tangent, start.P)}
		} else if slope(b.path) < 0 {
			e.cut = e.cut.Flipped()
		}
		return e, nil
	}
	side := b.path
	for len(side) > 1 && math.Abs(side[0].Position(0.5).Y-start.P.Y)+math.Abs(side[0].Position(1).Y-start.P.Y) <= b.slack() && side[0].Position(1).X > side[0].Position(0).X {
		side = side[1:]
	}
	if slope(side) >= Steep && !b.onAxis(side.First().P) {
		b.path = side
		return end{rim: true, cut: level(start.P)}, nil
	}
	b.path = b.capped(b.path)
	switch {
	case b.Floor < b.Thickness:
		return end{}, fault.At("floor", "the closed end curves into the side, so its floor cannot be thinner than the wall: floor is %g mm and wall %g mm; raise floor, or start the profile at a corner", b.Floor, b.Thickness)
	case b.Floor > b.Thickness:
		return end{cut: level(start.P)}, nil
	}
	return end{}, nil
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

// finish closes end k, at which the faces now start.
func (b *walling) finish(k int) error {
	outer, inner := &b.outer[0], &b.inner[0]
	connect := func(connector Span) {
		if k == 1 {
			connector = connector.between(1, 0)
		}
		b.connectors = append(b.connectors, Path{connector})
	}
	if e := b.ends[k]; e.open && b.reaches(*outer) && b.reaches(*inner) {
		if !b.RoundLip {
			connect(line(inner.First().P, outer.First().P))
			return nil
		}
		lip, err := b.lip(k, outer, inner)
		connect(lip)
		return err
	}
	for _, p := range []*Path{outer, inner} {
		if b.reaches(*p) {
			*p = b.capped(*p)
		}
	}
	if b.Drain == 0 || k != b.DrainEnd {
		return nil
	}
	hole := vec.Plane{Normal: vec.Neg(vec.X), Offset: -b.Drain / 2}
	widest := vec.Bounds(inner.flatten(100 * b.fine())...).Max.X
	if b.ends[k].rim {
		widest = (*inner)[0].Position(1).X
	}
	if b.Drain/2 >= widest-100*b.slack() || b.loop(*inner) {
		return fault.At("drain", "a drain of %g mm does not fit the floor, which is %.4g mm across; make it smaller", b.Drain, 2*widest)
	}
	*outer, *inner = b.enter(*outer, hole), b.enter(*inner, hole)
	connect(line(inner.First().P, outer.First().P))
	return nil
}

// lip shortens the faces at their start, and returns the half circle between
// them that just touches the rim's plane.
func (b *walling) lip(k int, outer, inner *Path) (Span, error) {
	middle, err := b.face(0.5 - b.Outside)
	if err != nil {
		return Span{}, err
	}
	if k == 1 {
		middle = reversedAll(middle)
	}
	core := b.enter(middle[0], b.ends[k].cut.Raised(-b.Thickness/2))
	if core != nil {
		*outer, *inner = outer.from(outer.nearest(core.First().P)), inner.from(inner.nearest(core.First().P))
	}
	if core == nil || len(*outer) == 0 || len(*inner) == 0 {
		return Span{}, fault.At("lip", "the wall is too short for a round lip of radius %g mm; remove lip, or make the wall thinner", b.Thickness/2)
	}
	from, to := inner.First().P, outer.First().P
	radius, away := vec.Dist(from, to)/2, vec.Unit(r3.Cross(vec.Z, r3.Sub(from, to)))
	if k == 1 {
		return pivot(vec.Lerp(from, to, 0.5), vec.Neg(away), -math.Pi).offset(radius), nil
	}
	return pivot(vec.Lerp(from, to, 0.5), away, math.Pi).offset(-radius), nil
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
