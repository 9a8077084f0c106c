package fit

import (
	"fmt"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// rows is the number of levels at which a silhouette's symmetry is judged.
const rows = 200

// straighten stands a silhouette upright that is symmetric about a leaning
// axis, as in a photograph or a scan.
func (s *silhouette) straighten() {
	const most = 20 // degrees
	lean := s.outer.lean()
	turn := vec.Rotation(r3.Vec{Z: lean})
	upright := s.outer.mapped(turn)
	if before, after := s.outer.skew(), upright.skew(); !(math.Abs(lean) < most && before > s.slack/2 && after < before/3 && after < 0.005*s.width+s.slack) {
		return
	}
	for i, hole := range s.holes {
		s.holes[i] = hole.mapped(turn)
	}
	s.outer, s.onAxis = upright, false
	s.measure()
	s.notes = append(s.notes, fmt.Sprintf("the silhouette leans by %.1f degrees, and was stood upright", math.Abs(lean)))
}

func (r ring) mapped(m vec.Affine) ring {
	r = slices.Clone(r)
	for i := range r {
		r[i].Vec = m.Point(r[i].Vec)
	}
	return r
}

// lean returns the degrees clockwise from upright to the nearest principal
// axis of the ring's area. An axis of symmetry is always a principal one.
func (r ring) lean() float64 {
	var area, x, y, xx, yy, xy float64
	for i := range r {
		a, b := r3.Sub(r[i].Vec, r[0].Vec), r3.Sub(r[(i+1)%len(r)].Vec, r[0].Vec)
		w := r3.Cross(a, b).Z / 2
		area, x, y = area+w, x+w*(a.X+b.X)/3, y+w*(a.Y+b.Y)/3
		xx += w * (a.X*a.X + a.X*b.X + b.X*b.X) / 6
		yy += w * (a.Y*a.Y + a.Y*b.Y + b.Y*b.Y) / 6
		xy += w * (2*a.X*a.Y + a.X*b.Y + b.X*a.Y + 2*b.X*b.Y) / 12
	}
	return math.Atan(2*(xy-x*y/area)/(yy-y*y/area-xx+x*x/area)) * 90 / math.Pi
}

// skew returns the mean distance of the middles of the ring's rows from their median.
func (r ring) skew() (mean float64) {
	box := vec.Bounds(r.points()...)
	var middles []float64
	for k := range rows {
		if xs := r.row(box.Min.Y + (box.Max.Y-box.Min.Y)*(float64(k)+0.5)/rows); len(xs) > 1 {
			middles = append(middles, (xs[0]+xs[len(xs)-1])/2)
		}
	}
	slices.Sort(middles)
	for _, x := range middles {
		mean += math.Abs(x-middles[len(middles)/2]) / float64(len(middles))
	}
	return mean
}

// centre moves the axis to x = 0, with the half that is to be kept on its right.
func (s *silhouette) centre() {
	var middles, plain, lefts, rights []float64
	var holes []vec.Box
	for _, hole := range s.holes {
		holes = append(holes, vec.Bounds(hole.points()...))
	}
	for k := range rows {
		y := s.box.Min.Y + s.height*(float64(k)+0.5)/rows
		if xs := s.outer.row(y); len(xs) > 1 {
			left, right := xs[0], xs[len(xs)-1]
			// A row through one handle says nothing of where the axis is.
			if !slices.ContainsFunc(holes, func(b vec.Box) bool { return b.Near(r3.Vec{X: b.Min.X, Y: y}, 0) }) {
				plain = append(plain, (left+right)/2)
			}
			middles, lefts, rights = append(middles, (left+right)/2), append(lefts, left), append(rights, right)
		}
	}
	// share returns how many of the rows have a value close to x.
	near := 0.01*s.width + s.slack
	share := func(values []float64, x float64) float64 {
		count := 0.0
		for _, v := range values {
			if math.Abs(v-x) <= near {
				count++
			}
		}
		return count / rows
	}
	if len(plain) < rows/10 {
		plain = middles
	}
	// A spout skews many rows, so the axis is where the most of them agree.
	slices.Sort(plain)
	axis, most := 0.0, 0
	for i, x := range plain {
		if end, _ := slices.BinarySearch(plain, x+near); end-i > most {
			axis, most = plain[(i+end)/2], end-i
		}
	}
	flip := axis-s.box.Min.X < s.box.Max.X-axis-near
	switch lopsided := share(middles, axis) < 0.8; {
	case lopsided && len(s.holes) == 0 && (share(lefts, s.box.Min.X) > 0.9 || s.onAxis && share(middles, axis) < 0.5):
		axis, flip = s.box.Min.X+s.slack, false
		s.notes = append(s.notes, "the outline is a half already, so its left edge was taken for the axis")
	case lopsided && len(s.holes) == 0 && share(rights, s.box.Max.X) > 0.9:
		axis, flip = s.box.Max.X-s.slack, true
		s.notes = append(s.notes, "the outline is a half already, so its right edge was taken for the axis")
	case lopsided:
		s.notes = append(s.notes, "the silhouette is not symmetric about an upright axis; its narrower half was revolved")
	}
	for _, r := range append([]ring{s.outer}, s.holes...) {
		for i := range r {
			if r[i].X -= axis; flip {
				r[i].X = -r[i].X
			}
		}
		if flip {
			slices.Reverse(r)
		}
	}
}
