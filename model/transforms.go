package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// copies returns a curve's repeat, or 1.
func (e *evaluator) copies(n *node) int {
	repeat := n.get("repeat")
	sound := e.watch(repeat)
	x := e.number(repeat, 1)
	if sound() && (math.Abs(x-math.Round(x)) > 1e-9 || x < 1 || x > maxCopies) {
		e.fail(repeat, "repeat is %g; give a whole number from 1 to %d", x, maxCopies)
	}
	if !sound() {
		return 1
	}
	return int(math.Round(x))
}

// joinOrder returns the order of a join such as F2, and false for anything else.
func joinOrder(n *node) (int, bool) {
	word := n.word("")
	if !slices.Contains(joins, word) {
		return 0, false
	}
	return int(word[1] - '0'), true
}

// extend applies mirror, closed and repeat.
func (e *evaluator) extend(n *node, s shape, copies int) shape {
	mirror, closed := n.get("mirror"), n.get("closed")
	if copies > 1 && mirror == nil && closed.word("false") == "false" && s.Closed() && offAxis(s.Curve) {
		return e.scatter(n, s, copies)
	}
	if mirror != nil || copies > 1 {
		e.check(n, s.notOne)
		s.outlines = nil
	}
	var err error
	if mirror != nil {
		if s.Curve, err = s.Mirror(axes[mirror.text]); !e.check(n, err) {
			return s
		}
	}
	switch order, smooth := joinOrder(closed); {
	case s.looped:
	case smooth:
		s.Curve, err = s.Close(curve.Closing{Order: order, Copies: copies})
	case closed.flag():
		s.Curve, err = s.Bridge(copies)
	case copies > 1:
		s.Curve, err = s.Repeat(copies)
	}
	if err == nil && s.round != 0 {
		corners := make([]r3.Vec, s.Pieces())
		for i := range corners {
			corners[i] = s.At(float64(i))
		}
		s.Curve, err = curve.Polyline(s.round, append(corners, corners[0])...)
		s.round = 0
	}
	e.check(n, err)
	return s
}

// offAxis reports whether a curve starts off the z axis, where turned copies of it do not.
func offAxis(c curve.Curve) bool {
	start := c.At(0)
	return math.Hypot(start.X, start.Y) > 1e-9*c.Length()
}

// scatter repeats closed curves as separate outlines, such as a ring of holes.
func (e *evaluator) scatter(n *node, s shape, copies int) shape {
	one := s.outlines
	if len(one) == 0 {
		one = []curve.Curve{s.Curve}
	}
	if total := copies * s.count(); total > maxCopies {
		e.fail(n.get("repeat"), "the copies have %d segments, and the limit is %d; lower repeat", total, maxCopies)
		return s
	}
	s.outlines = nil
	for i := range copies {
		for _, c := range one {
			s.outlines = append(s.outlines, c.Rotate(r3.Vec{Z: 360 * float64(i) / float64(copies)}))
		}
	}
	if at, meet := curve.Crossing(s.outlines[:2*len(one)]...); meet {
		e.fail(n.get("repeat"), "the copies of this closed curve meet at %s; use fewer, or move it from the origin first: repeat comes before translate, so name the moved curve and write {curve: NAME, repeat: %d}", vec.Format2(at), copies)
	}
	s.notOne = fmt.Errorf("repeat makes %d separate outlines of a closed curve, but one curve is needed here; extrude them, or repeat an open curve", len(s.outlines))
	return s
}

// transform applies the rest of the keys that any curve takes, in their order.
func transform(n *node, c curve.Curve, at placement) curve.Curve {
	if n.get("reverse").flag() {
		c = c.Reverse()
	}
	if at.scale != (r3.Vec{X: 1, Y: 1, Z: 1}) {
		c = c.Scale(at.scale)
	}
	if at.rotate != (r3.Vec{}) {
		c = c.Rotate(at.rotate)
	}
	if at.translate != (r3.Vec{}) {
		c = c.Translate(at.translate)
	}
	return c
}
