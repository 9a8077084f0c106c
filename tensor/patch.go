// Package tensor builds bi-parameter fractional Bézier patches, alone, joined
// in chains, or read from patch files.
package tensor

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// Direction is one of a patch's two parameters.
type Direction int

// The outer list of control points runs along S, and each row along T.
const (
	S Direction = iota
	T
)

func (d Direction) String() string { return "st"[d&1 : d&1+1] }

// Patch is S(s,t) = sum F_i(s) G_j(t) P_ij, where F and G each have their own
// basis, degree, shape parameters and v.
type Patch struct {
	points    net
	forms     [2]curve.Form
	functions [2]curve.Functions
}

// net is a rectangle of control points, indexed by s and then t.
type net [][]r3.Vec

// along returns a copy of the net as lines that each run along d.
func (n net) along(d Direction) net {
	if d == T {
		out := make(net, len(n))
		for i, row := range n {
			out[i] = slices.Clone(row)
		}
		return out
	}
	var out net
	for _, row := range n {
		for j, p := range row {
			if j == len(out) {
				out = append(out, nil)
			}
			out[j] = append(out[j], p)
		}
	}
	return out
}

func (n net) check() error {
	for i, row := range n {
		if len(row) != len(n[0]) {
			return fault.At(fmt.Sprint("points/", i), "row %d has %s, but row 1 has %d; give every row the same number",
				i+1, fault.Count(len(row), "point"), len(n[0]))
		}
		if !vec.AllFinite(row...) {
			return fault.At(fmt.Sprint("points/", i), "a point of row %d is not finite; give ordinary numbers", i+1)
		}
	}
	return nil
}

// New makes a patch of rows of control points. The outer list runs along s.
func New(points [][]r3.Vec, s, t curve.Form) (Patch, error) {
	if err := net(points).check(); err != nil {
		return Patch{}, err
	}
	if len(points) < 2 || len(points[0]) < 2 {
		return Patch{}, fault.At("points", "a patch needs at least 2 rows of 2 points; add points")
	}
	p := Patch{points: net(points).along(T), forms: [2]curve.Form{s, t}}
	var errs [2]error
	for d, count := range [2]int{len(points), len(points[0])} {
		p.forms[d].Shape = slices.Clone(p.forms[d].Shape)
		p.functions[d], errs[d] = p.forms[d].Functions(count - 1)
		errs[d] = fault.Under(Direction(d).String(), errs[d])
	}
	if err := errors.Join(errs[:]...); err != nil {
		return Patch{}, err
	}
	return p, nil
}

// Points returns the control points, including those that joins computed.
func (p Patch) Points() [][]r3.Vec { return p.points.along(T) }

// Warnings describes the shape parameters that lie outside their limits.
func (p Patch) Warnings() []string {
	return append(p.forms[S].Warnings(len(p.points)-1), p.forms[T].Warnings(len(p.points[0])-1)...)
}

// Pieces implements surface.Surface.
func (p Patch) Pieces() (ns, nt int) { return min(len(p.points), 1), 1 }

// Regular implements surface.Locator.
func (p Patch) Regular(s, t float64) (u, v float64) {
	return math.Pow(max(s, 0), p.forms[S].V+1), math.Pow(max(t, 0), p.forms[T].V+1)
}

// Pace implements surface.Pacer.
func (p Patch) Pace(_, _ int, x, y float64) (s, t curve.Pace) {
	return pace(x, p.forms[S].V), pace(y, p.forms[T].V)
}

// pace returns u = t^(v+1) and its derivatives.
func pace(t, v float64) curve.Pace {
	if v == 0 {
		return curve.Pace{U: t, Rate: 1, Span: 1}
	}
	power := math.Pow(t, v-1)
	return curve.Pace{U: power * t * t, Rate: (v + 1) * power * t, Acceleration: (v + 1) * v * power, Span: 1}
}

// End implements surface.Locator.
func (p Patch) End() (s, t float64) { return 1, 1 }

// DeCasteljau evaluates the patch at (s, t) by the fractional de Casteljau
// scheme: along each row in t, and then across the results in s. Both bases
// must be polynomial, which GHT is not.
func (p Patch) DeCasteljau(s, t float64) (r3.Vec, error) {
	reduce := func(d Direction, points []r3.Vec, x float64) (r3.Vec, error) {
		levels, err := segment(p.forms[d], points).DeCasteljau(x)
		if err != nil {
			return r3.Vec{}, fault.Under(d.String(), err)
		}
		return levels[len(levels)-1][0], nil
	}
	column := make([]r3.Vec, len(p.points))
	for i, row := range p.points {
		var err error
		if column[i], err = reduce(T, row, t); err != nil {
			return r3.Vec{}, err
		}
	}
	return reduce(S, column, s)
}

func segment(f curve.Form, points []r3.Vec) curve.Segment {
	return curve.Segment{Points: points, Basis: f.Basis, Shape: f.Shape, V: f.V}
}

// Skin returns patches as the surfaces that body.New takes.
func Skin(patches []Patch) []surface.Surface {
	skin := make([]surface.Surface, len(patches))
	for i, p := range patches {
		skin[i] = p
	}
	return skin
}
