package tensor

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/fault"
	"gonum.org/v1/gonum/spatial/r3"
)

// Link describes one patch of a chain.
type Link struct {
	// Points are the control points that no join computes. The outer list runs along s.
	Points [][]r3.Vec
	// S and T are the forms in each direction. A joined patch shares its form
	// along the seam with the patch before, so that one may be left zero.
	S, T curve.Form
	// Join, if set, computes the first Order+1 lines of control points.
	Join *curve.Join
	// The join leaves the patch before at the end of direction Leave, and
	// enters this one at the start of direction Enter.
	Leave, Enter Direction
}

// Closing describes the join from a chain's last patch back to its first.
type Closing struct {
	// Order is the number of derivatives that agree, from 0 to 3.
	Order int
	// Flip turns the seam end for end, as in a Möbius strip.
	Flip bool
}

// Chain joins patches, line by line of control points as curves are joined.
func Chain(links ...Link) ([]Patch, error) { return chain(links, nil) }

// Loop is Chain with a closing join. That appends Order+1 computed lines of
// points to the last patch, which count toward its degree and Shape.
func Loop(closing Closing, links ...Link) ([]Patch, error) {
	if closing.Order < 0 || closing.Order > 3 {
		return nil, fault.At("closed", "a closing join has order 0 to 3, not %d", closing.Order)
	}
	return chain(links, &closing)
}

func chain(links []Link, closing *Closing) ([]Patch, error) {
	if len(links) == 0 {
		return nil, fault.At("patches", "the list of patches is empty; give at least one")
	}
	var patches []Patch
	var errs []error
	for i, l := range links {
		b := joiner{Link: l, before: patches}
		if closing != nil && i == len(links)-1 {
			b.closing, b.restart = closing, l.Enter
			if i > 0 {
				b.restart = links[1].Leave
			}
		}
		if len(errs) > 0 && (l.Join != nil || b.closing != nil) {
			continue // it stands on a patch that could not be built
		}
		p, err := b.patch()
		if err != nil {
			errs = append(errs, fault.Under(fmt.Sprint("patches/", i), err))
		}
		patches = append(patches, p)
	}
	if len(errs) > 0 {
		return nil, errors.Join(errs...)
	}
	return patches, nil
}

// joiner completes one link's control net.
type joiner struct {
	Link
	before  []Patch
	closing *Closing
	restart Direction // in which a closing join enters the first patch
}

func (b joiner) patch() (Patch, error) {
	if b.Join == nil && b.closing == nil {
		return New(b.Points, b.S, b.T)
	}
	if b.Leave&^1 != 0 || b.Enter&^1 != 0 || b.restart&^1 != 0 {
		return Patch{}, fault.At("along", "a patch is joined along s or t")
	}
	if err := net(b.Points).check(); err != nil {
		return Patch{}, err
	}
	forms := [2]curve.Form{b.S, b.T}
	lines := net(b.Points).along(b.Enter)
	var lead []curve.Segment // for each line, the one that it continues
	if b.Join != nil {
		var err error
		if lead, lines, err = b.seam(&forms[1-b.Enter], lines); err != nil {
			return Patch{}, err
		}
	}
	targets, err := b.targets(forms, lines)
	if err != nil {
		return Patch{}, err
	}
	for k, free := range lines {
		own := segment(forms[b.Enter], free)
		own.Join = b.Join
		segments := []curve.Segment{own}
		if lead != nil {
			segments = []curve.Segment{lead[k], own}
		}
		if lines[k], err = b.complete(segments, targets, k); err != nil {
			return Patch{}, b.relocate(err)
		}
	}
	return New(lines.along(b.Enter), forms[S], forms[T])
}

// seam returns the lines of the patch before and this patch's free lines, and
// hands on the form across them.
func (b joiner) seam(across *curve.Form, lines net) ([]curve.Segment, net, error) {
	if len(b.before) == 0 {
		return nil, nil, fault.At("join", "the first patch has nothing to join; remove join and list all its points")
	}
	last := b.before[len(b.before)-1]
	var lead []curve.Segment
	for _, line := range last.points.along(b.Leave) {
		lead = append(lead, segment(last.forms[b.Leave], line))
	}
	switch {
	case len(lines) == 0:
		lines = make(net, len(lead))
	case len(lines) != len(lead) && b.Enter == T && len(lines[0]) == len(lead):
		lines = lines.along(S) // written as rows parallel to the seam
	case len(lines) != len(lead):
		return nil, nil, fault.At("points", "the patch before has %d points along the seam, and this one has %d; give it the same number", len(lead), len(lines))
	}
	shared := last.forms[1-b.Leave]
	given := across.Basis != curve.Fractional || across.Shape != nil || across.V != 0
	if given && !sameBlend(*across, shared, len(lead)-1, false) {
		return nil, nil, fault.At((1 - b.Enter).String(), "joined patches share their basis, shape and v along the seam, and this %v differs from the patch before; remove it", 1-b.Enter)
	}
	*across = shared
	return lead, lines, nil
}

// targets returns, for each line, the line of the first patch that it closes onto.
func (b joiner) targets(forms [2]curve.Form, lines net) ([]curve.Segment, error) {
	if b.closing == nil {
		return nil, nil
	}
	starts, firstForms := lines.along(T), forms
	if len(b.before) > 0 {
		starts, firstForms = b.before[0].points.along(b.restart), b.before[0].forms
	} else {
		// A lone patch closes onto itself. Its computed points do not move its start.
		for k, line := range starts {
			if len(line) <= b.closing.Order {
				return nil, fault.At("points", "closing with order %d copies the first %d rows, and there are %d; add rows or lower the order", b.closing.Order, b.closing.Order+1, len(line))
			}
			starts[k] = append(line, make([]r3.Vec, b.closing.Order+1)...)
		}
	}
	if len(starts) != len(lines) || !sameBlend(forms[1-b.Enter], firstForms[1-b.restart], len(lines)-1, b.closing.Flip) {
		return nil, errors.New("the last patch cannot close onto the first: they need the same number of points, basis, shape and v along the seam, and a flipped seam must be symmetric, with v = 0")
	}
	if b.closing.Flip {
		slices.Reverse(starts)
	}
	targets := make([]curve.Segment, len(starts))
	for k, line := range starts {
		targets[k] = segment(firstForms[b.restart], line)
	}
	return targets, nil
}

// complete returns all control points of the last segment, which is line k.
func (b joiner) complete(segments, targets []curve.Segment, k int) ([]r3.Vec, error) {
	var c curve.Curve
	var err error
	switch {
	case b.closing == nil:
		c, err = curve.Chain(segments...)
	case len(segments[0].Points) == 0:
		err = fault.At("points", "the patch has no points; add some")
	default:
		// A curve closes onto its first segment, so lead in from the target line.
		bridge := curve.Segment{Join: &curve.Join{}, Points: segments[0].Points[:1]}
		c, err = curve.Loop(curve.Closing{Order: b.closing.Order}, append([]curve.Segment{targets[k], bridge}, segments...)...)
	}
	if err != nil {
		return nil, err
	}
	all := c.Segments()
	return all[len(all)-1].Points, nil
}

// relocate moves faults from the keys of a curve's segment to those of a patch.
func (b joiner) relocate(err error) error {
	var errs []error
	for _, e := range fault.Split(err) {
		key := e.Path[strings.LastIndex(e.Path, "/")+1:]
		if key == "shape" || key == "v" || key == "basis" {
			key = b.Enter.String() + "/" + key
		}
		errs = append(errs, fault.Under(key, e.Err))
	}
	return errors.Join(errs...)
}

// sameBlend reports whether two forms have the same functions, or with flip,
// the same read backward.
func sameBlend(a, b curve.Form, degree int, flip bool) bool {
	f, errA := a.Functions(degree)
	g, errB := b.Functions(degree)
	if errA != nil || errB != nil {
		return false
	}
	for _, u := range []float64{0, 0.3, 0.6} {
		x, y := f.Append(nil, u, 0), g.Append(nil, u, 0)
		if flip {
			y = g.Append(nil, 1-u, 0)
			slices.Reverse(y)
		}
		for i := range x {
			if math.Abs(x[i][0]-y[i][0]) > 1e-12 {
				return false
			}
		}
	}
	return true
}
