package fit

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Profile is the points (radius, z) of a body of revolution.
type Profile struct {
	Data
	// Mouth is the radius of the rim at the top of a vessel, or 0 if the body has none.
	Mouth float64
	// Notes tell what was assumed or left out.
	Notes []string
}

// Half returns one half of a symmetric silhouette, from its foot at z = 0 to
// its top. One that leans a little is stood upright. A flat foot and top are
// left for caps to close. Handles are cut off, as revolving would make a ring of them.
//
// If the first outline is open, with one end above the other, it is a profile
// already and stays where it is.
func Half(outlines []Data) (Profile, error) {
	if len(outlines) == 0 || slices.ContainsFunc(outlines, func(d Data) bool { return len(d.Points) < 2 || !vec.AllFinite(d.Points...) }) {
		return Profile{}, errFewPoints
	}
	first := outlines[0]
	box := vec.Bounds(first.Points...)
	if box.Min.Z != 0 || box.Max.Z != 0 {
		return Profile{}, errors.New("points in space cannot be revolved; give two columns, radius and height")
	}
	if a, b := first.Points[0], first.Points[len(first.Points)-1]; !first.Closed && (len(first.Points) < 3 || math.Abs(a.Y-b.Y) > 0.1*(box.Max.Y-box.Min.Y)) {
		if a.Y > b.Y {
			b = a
		}
		first.Radial = true
		return Profile{Data: first, Mouth: math.Abs(b.X)}, nil
	}
	s := newSilhouette(outlines)
	if len(s.outer) < 3 || !(s.height > 0 && s.width > 0) {
		return Profile{}, errFlat
	}
	s.straighten()
	s.centre()
	side := s.rightSide()
	if len(side) < 3 {
		return Profile{}, errFlat
	}
	side, mouth := s.trimTop(s.trimFoot(s.withoutHandles(side)))
	p := Profile{Data: Data{Pixel: first.Pixel, Radial: true}, Mouth: mouth, Notes: s.notes}
	if first.Corners != nil {
		p.Corners = []int{}
	}
	foot := slices.MinFunc(side, func(a, b vertex) int { return cmp.Compare(a.Y, b.Y) }).Y
	for i, v := range side {
		if p.Points = append(p.Points, r3.Vec{X: v.X, Y: v.Y - foot}); v.corner && p.Corners != nil {
			p.Corners = append(p.Corners, i)
		}
	}
	return p, nil
}

var errFlat = errors.New("the outline encloses no area to revolve; give a silhouette, or a profile that rises")

type vertex struct {
	r3.Vec
	corner bool
}

// ring is a closed polygon, without its first point again.
type ring []vertex

func (r ring) points() []r3.Vec {
	points := make([]r3.Vec, len(r))
	for i, v := range r {
		points[i] = v.Vec
	}
	return points
}

func (r ring) area() float64 { return vec.Area(r.points()).Z }

// row returns where a ring crosses the level y, from left to right.
func (r ring) row(y float64) (xs []float64) {
	for i, a := range r {
		if b := r[(i+1)%len(r)]; (a.Y > y) != (b.Y > y) {
			xs = append(xs, a.X+(b.X-a.X)*(y-a.Y)/(b.Y-a.Y))
		}
	}
	slices.Sort(xs)
	return xs
}

// silhouette is the largest outline, counter-clockwise, with its holes.
type silhouette struct {
	outer         ring
	holes         []ring
	box           vec.Box
	width, height float64
	// slack is how far from level a flat foot or top may be.
	slack float64
	// onAxis is whether it was drawn against x = 0. For a picture that means nothing.
	onAxis bool
	notes  []string
}

func newSilhouette(outlines []Data) *silhouette {
	var rings []ring
	largest, most := 0, 0.0
	for k, d := range outlines {
		r := make(ring, len(d.Points))
		for i, p := range d.Points {
			r[i].Vec = p
		}
		for _, i := range d.Corners {
			r[min(max(i, 0), len(r)-1)].corner = true
		}
		if r[0].Vec == r[len(r)-1].Vec {
			r = r[:len(r)-1]
		}
		if r.area() < 0 {
			slices.Reverse(r)
		}
		if rings = append(rings, r); r.area() > most {
			largest, most = k, r.area()
		}
	}
	s := &silhouette{outer: rings[largest]}
	s.measure()
	s.onAxis = s.box.Min.X == 0 && outlines[0].Pixel == 0
	s.slack = max(0.75*outlines[0].Pixel, s.height/2000)
	for k, r := range rings {
		if crossed, _ := slices.BinarySearch(s.outer.row(r[0].Y), r[0].X); k != largest && crossed%2 == 1 {
			s.holes = append(s.holes, r)
		} else if k != largest && s.notes == nil {
			s.notes = append(s.notes, "only the largest shape was revolved")
		}
	}
	return s
}

func (s *silhouette) measure() {
	s.box = vec.Bounds(s.outer.points()...)
	s.width, s.height = s.box.Max.X-s.box.Min.X, s.box.Max.Y-s.box.Min.Y
}

// rightSide returns the longest stretch of the outline from the axis to the axis, upward.
func (s *silhouette) rightSide() (longest []vertex) {
	n := len(s.outer)
	onAxis := func(a, b vertex) vertex { return vertex{Vec: r3.Vec{Y: a.Y + (b.Y-a.Y)*a.X/(a.X-b.X)}} }
	for i, a := range s.outer {
		if a.X > 0 || s.outer[(i+1)%n].X <= 0 {
			continue
		}
		side, k := []vertex{onAxis(a, s.outer[(i+1)%n])}, i+1
		for ; s.outer[k%n].X > 0; k++ {
			side = append(side, s.outer[k%n])
		}
		if side = append(side, onAxis(s.outer[(k-1)%n], s.outer[k%n])); ring(side).area() > ring(longest).area() {
			longest = side
		}
	}
	return longest
}

// trimFoot drops the flat of the foot.
func (s *silhouette) trimFoot(side []vertex) []vertex {
	foot := slices.IndexFunc(side, func(v vertex) bool { return v.Y > s.box.Min.Y+s.slack }) - 1
	if foot >= 0 && side[foot].X < s.width/8 {
		s.notes = append(s.notes, "the foot is round, so the body may not stand; crop the outline flat at the bottom to give it a base")
	}
	if foot < 0 || side[foot].X < 4*s.slack {
		return side
	}
	return side[foot:]
}

// trimTop drops the flat of the top, and returns the radius of the rim that
// this leaves. A dome stays, as does the inside of a section.
func (s *silhouette) trimTop(side []vertex) (_ []vertex, mouth float64) {
	top := slices.MaxFunc(side, func(a, b vertex) int { return cmp.Compare(a.Y, b.Y) }).Y
	edge := slices.IndexFunc(side, func(v vertex) bool { return v.Y >= top-s.slack })
	// A wall that is cut flat where it runs nearly level would close the mouth.
	rim := edge
	for ; rim > 0; rim-- {
		if down := onward(side, rim, -1, 3*s.slack); down.Y < 0.6*min(-down.X, 0) || down.X < 0 && down.Y <= 0 {
			break
		}
	}
	// A mouth that is drawn from a little above is an arch with a corner at its end.
	arch := vec.Angle(vec.Neg(onward(side, rim, -1, s.height/50)), onward(side, rim, 1, s.height/50)) > vec.Radians(40)
	flat := side[edge].X > 8*s.slack && side[rim].X < 1.6*side[edge].X
	switch {
	case side[len(side)-1].Y < top-0.15*s.height:
		s.notes = append(s.notes, "the outline shows the body's inside, so it was revolved with no wall of its own")
	case rim == 0 || side[rim].X < 8*s.slack || !flat && !arch || side[rim].Y < top-0.08*s.height:
		s.notes = append(s.notes, "the top is not flat, so the body is closed and filled")
	default:
		return side[:rim+1], side[rim].X
	}
	return side, 0
}
