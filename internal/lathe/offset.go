package lathe

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/polyline"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// rawOffset moves every span into the material by depth. Behind a corner that
// opens a gap it adds an arc, and where the offsets overlap a bridge. The
// result is connected, and loops wherever the path bends tighter than depth.
func (p Profile) rawOffset(path Path, closed bool, depth float64) Path {
	var raw Path
	corner := func(at, in, out r3.Vec, sense float64, bridged bool) {
		angle := math.Copysign(vec.Angle(in, out), sense)
		arc := pivot(at, in, angle).offset(depth)
		switch {
		case math.Abs(angle*depth) <= p.slack():
		case angle*depth < 0:
			raw = append(raw, arc)
		case bridged:
			chord := line(arc.Position(0), arc.Position(1))
			chord.bridge = true
			raw = append(raw, chord)
		}
	}
	// At a pole the path meets its own mirror image, so it turns from level.
	if a := path.First(); p.onAxis(a.P) {
		corner(a.P, vec.X, a.Tangent, a.Tangent.Y, false)
	}
	for i, s := range path {
		raw = append(raw, s.offset(depth))
		if i+1 < len(path) || closed {
			next := path[(i+1)%len(path)]
			a, b := s.At(1), next.At(0)
			sense := r3.Cross(a.Tangent, b.Tangent).Z
			if r3.Dot(a.Tangent, b.Tangent) < -1+1e-9 {
				sense = vec.Normal(s.Position(0.99), a.P, next.Position(0.01)).Z // a cusp
			}
			corner(a.P, a.Tangent, b.Tangent, sense, true)
		}
	}
	if b := path.Last(); p.onAxis(b.P) {
		corner(b.P, b.Tangent, vec.Neg(vec.X), b.Tangent.Y, false)
	}
	return raw
}

// passage is one of the two times that a path goes through a crossing.
type passage struct {
	span     int
	x        float64
	crossing int
}

// untangle cuts a path at its crossings and, at each, goes on along the other
// branch. The pieces no longer cross, and each bounds a region of one winding
// number, so each is wholly true offset or wholly loop. The first piece is the
// one that holds the path's start.
func (p Profile) untangle(raw Path, closed bool) []Path {
	passages := p.passages(raw, closed)
	other := make([]int, len(passages))
	seen := map[int]int{}
	for i, ps := range passages {
		if j, ok := seen[ps.crossing]; ok {
			other[i], other[j] = j, i
		}
		seen[ps.crossing] = i
	}
	// Stretch k leads up to passage k, and the last one to the path's end.
	stops := slices.Concat([]passage{{}}, passages, []passage{{span: len(raw) - 1, x: 1}})
	used := make([]bool, len(passages)+1)
	var pieces []Path
	for first := range used {
		var piece Path
		for k := first; !used[k]; {
			used[k] = true
			piece = append(piece, stretch(raw, stops[k], stops[k+1])...)
			if k < len(passages) {
				k = other[k] + 1
			}
		}
		if piece != nil {
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

func stretch(raw Path, from, to passage) Path {
	var out Path
	for i := from.span; i <= to.span; i++ {
		a, b := 0.0, 1.0
		if i == from.span {
			a = from.x
		}
		if i == to.span {
			b = to.x
		}
		if b > a {
			out = append(out, raw[i].between(a, b))
		}
	}
	return out
}

// passages finds the crossings on a polyline, and returns them in path order.
func (p Profile) passages(raw Path, closed bool) []passage {
	type step struct {
		span   int
		x0, x1 float64
	}
	var steps []step
	var segments []polyline.Segment
	for i, s := range raw {
		nodes := polyline.Follow(s.Position, p.fine())
		for k := 1; k < len(nodes); k++ {
			// An irregular nudge keeps symmetric paths from crossing exactly at a node.
			n := float64(len(segments))
			b := vec.AddScaled(nodes[k].P, 1e-11*p.size, r3.Vec{X: math.Sin(n*n + 1), Y: math.Cos(3*n*n + 2)})
			a := nodes[0].P
			if len(segments) > 0 {
				a = segments[len(segments)-1].B
			}
			steps, segments = append(steps, step{i, nodes[k-1].X, nodes[k].X}), append(segments, polyline.Segment{A: a, B: b})
		}
	}
	last := len(segments) - 1
	if closed {
		segments[0].A = segments[last].B
	}
	var all []passage
	polyline.Pairs(segments, func(i, j int) {
		if j == i+1 || closed && i == 0 && j == last {
			return
		}
		onA, onB := segments[i].Meet(segments[j])
		a, b := steps[i], steps[j]
		x, y := meet(raw[a.span], raw[b.span], a.x0+onA*(a.x1-a.x0), b.x0+onB*(b.x1-b.x0))
		all = append(all, passage{a.span, x, len(all)}, passage{b.span, y, len(all)})
	})
	slices.SortStableFunc(all, func(a, b passage) int { return cmp.Or(a.span-b.span, cmp.Compare(a.x, b.x)) })
	return all
}

// meet refines a crossing of two spans by Newton's method, while that helps.
func meet(a, b Span, x, y float64) (float64, float64) {
	for range 12 {
		p, q := a.At(x), b.At(y)
		gap, det := r3.Sub(q.P, p.P), r3.Cross(p.Tangent, q.Tangent).Z
		nx := vec.Clamp(x+r3.Cross(gap, q.Tangent).Z/(det*p.Speed), 0, 1)
		ny := vec.Clamp(y+r3.Cross(gap, p.Tangent).Z/(det*q.Speed), 0, 1)
		if !vec.Finite(nx, ny) || math.Abs(nx-x)+math.Abs(ny-y) > 0.02 || !(vec.Dist(a.Position(nx), b.Position(ny)) < vec.Len(gap)) {
			break
		}
		x, y = nx, ny
	}
	return x, y
}

// enter returns the path from where it first comes to the back of a plane, or
// nil if it never does.
func (p Profile) enter(path Path, plane vec.Plane) Path {
	for i, s := range path {
		height := func(x float64) float64 { return plane.Height(s.Position(x)) }
		nodes := polyline.Follow(s.Position, 10*p.fine())
		for k, n := range nodes {
			switch h := plane.Height(n.P); {
			case h > p.slack():
			case k == 0 || h > -p.slack():
				if rest := path.from(i, n.X); len(rest) > 0 {
					return rest
				}
			default:
				return path.from(i, quad.Root(height, nodes[k-1].X, n.X))
			}
		}
	}
	return nil
}

// rightOfAxis returns the parts of a path that have r >= 0.
func (p Profile) rightOfAxis(path Path, closed bool) []Path {
	var parts []Path
	var part Path
	for _, s := range path {
		radius := func(x float64) float64 { return s.Position(x).X }
		nodes := polyline.Follow(s.Position, 10*p.fine())
		start := 0.0
		for k := 1; k < len(nodes); k++ {
			a, b := nodes[k-1], nodes[k]
			switch was, is := !p.onAxis(a.P), !p.onAxis(b.P); {
			case !was && is && a.P.X < -p.slack():
				start = quad.Root(radius, a.X, b.X)
			case !was && is:
				start = a.X
			case was && !is:
				end := b.X
				if b.P.X < -p.slack() {
					end = quad.Root(radius, a.X, b.X)
				}
				parts, part = append(parts, append(part, s.between(start, end))), nil
			}
		}
		if !p.onAxis(s.Position(1)) {
			part = append(part, s.between(start, 1))
		}
	}
	if part != nil && closed && len(parts) > 0 {
		parts[0] = append(part, parts[0]...)
	} else if part != nil {
		parts = append(parts, part)
	}
	return parts
}

// shallow returns a point of the path that is nearer than depth to the skin.
// It also finds the slivers that a bend barely tighter than depth leaves,
// which are deep enough but run backward for half their length.
func (p Profile) shallow(path Path, skin polyline.Chain, depth float64) (r3.Vec, bool) {
	var length, backward float64
	for i, s := range path {
		for k := range 8 {
			q := s.At((float64(k) + 0.5) / 8)
			if length += math.Abs(q.Speed); q.Speed < 0 || s.bridge {
				backward += math.Abs(q.Speed)
			}
			if len(path) > 16 && (i+k)%len(path) >= 16 {
				continue // a long path needs no more samples than a short one
			}
			for n := 1; n < len(skin); n++ {
				if vec.SegmentDist(q.P, skin[n-1], skin[n]) < math.Abs(depth)-60*p.fine() {
					return q.P, true
				}
			}
		}
	}
	return path.First().P, backward > length/10 || length < 100*p.fine()
}
