package viewer

import (
	"math"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"gonum.org/v1/gonum/spatial/r3"
)

// maxHandles bounds the points that a sketch, or the nets, offer to drag.
const maxHandles = 2000

type flatPoint [2]number

// sketch is a flat curve for the 2D editor, where its points are written.
type sketch struct {
	Name string `json:"name"`
	// Axes names the two coordinates that are shown, such as "xy".
	Axes     string        `json:"axes"`
	Line     []flatPoint   `json:"line"`
	Polygons [][]flatPoint `json:"polygons"`
	// Tails are what v cuts off.
	Tails [][]flatPoint `json:"tails"`
	// Comb holds points, each followed by its curvature vector.
	Comb    []flatPoint `json:"comb"`
	Handles [][2]knob   `json:"handles"`
	// Locked are the control points that joins, mirrors and copies compute.
	Locked  []flatPoint `json:"locked"`
	Length  number      `json:"length"`
	Bending number      `json:"bending"`
}

// trace returns points along a curve, enough to draw it.
func trace(c curve.Curve) []r3.Vec {
	box := vec.Bounds()
	for k := range 17 {
		s, _ := scatter(k)
		box.Add(c.Jet(s*float64(c.Pieces()), 0)[0])
	}
	return c.Flatten(box.Size() / 3000)
}

func coordinate(p r3.Vec, axis int) float64 { return [3]float64{p.X, p.Y, p.Z}[axis] }

// plane returns the two axes of the coordinate plane that points lie parallel to, if there is one.
func plane(points []r3.Vec) (axes [2]int, ok bool) {
	box := vec.Bounds(points...)
	for _, axes := range [3][2]int{{0, 1}, {0, 2}, {1, 2}} {
		if coordinate(r3.Sub(box.Max, box.Min), 3-axes[0]-axes[1]) <= 1e-9*box.Size() {
			return axes, box.Size() > 0
		}
	}
	return axes, false
}

// sketches names the flat curves, those with points to drag first, and draws
// the one with a name, or else the first.
func (b *build) sketches(name string) (names []string, drawn *sketch) {
	points := map[string][]model.Number{} // by the key of the curve
	owners := map[string]bool{}
	for _, c := range b.design.Curves {
		owners[c.Key] = true
	}
	for _, n := range b.design.Numbers {
		for key := n.Key; n.Role == model.Coordinate && strings.Contains(key, "/"); {
			if key = key[:strings.LastIndex(key, "/")]; owners[key] {
				points[key] = append(points[key], n)
				break
			}
		}
	}
	curves := slices.Clone(b.design.Curves)
	slices.SortStableFunc(curves, func(a, b model.Curve) int { return min(len(points[b.Key]), 1) - min(len(points[a.Key]), 1) })
	var pick *model.Curve
	for i, c := range curves {
		if c.Written.Pieces() == 0 {
			continue
		}
		if !c.Written.Flat() {
			if _, flat := plane(trace(c.Written)); !flat {
				continue
			}
		}
		if names = append(names, c.Name); pick == nil || c.Name == name {
			pick = &curves[i]
		}
	}
	if pick == nil {
		return nil, nil
	}
	return names, newSketch(*pick, points[pick.Key], b.knobs())
}

func newSketch(c model.Curve, coordinates []model.Number, k knobs) *sketch {
	line, axes := trace(c.Written), [2]int{0, 1}
	if !c.Written.Flat() {
		axes, _ = plane(line)
	}
	flat := func(points ...r3.Vec) (out []flatPoint) {
		for _, p := range points {
			out = append(out, flatPoint{number(coordinate(p, axes[0])), number(coordinate(p, axes[1]))})
		}
		return out
	}
	e := c.Curve.Energies()
	s := &sketch{
		Name: c.Name, Axes: string([]byte{"xyz"[axes[0]], "xyz"[axes[1]]}), Line: flat(line...), Comb: flat(comb(c.Written)...),
		Length: number(e.Length.Value), Bending: number(e.Bending.Value),
	}

	// A point's coordinates follow each other, and their keys end in 0, 1 and 2.
	for i, n := range coordinates {
		if strings.HasSuffix(n.Key, "/0") && i+axes[1] < len(coordinates) && len(s.Handles) < maxHandles &&
			coordinates[i+axes[1]].Key == n.Key[:len(n.Key)-1]+"012"[axes[1]:axes[1]+1] {
			s.Handles = append(s.Handles, [2]knob{k.of(coordinates[i+axes[0]]), k.of(coordinates[i+axes[1]])})
		}
	}
	segments := c.Written.Segments()
	if len(s.Handles) == 0 || len(segments) > maxHandles {
		return s
	}
	near := 1e-5 * vec.Bounds(line...).Size()
	for _, segment := range segments {
		polygon := flat(segment.Points...)
		s.Polygons = append(s.Polygons, polygon)
		for _, p := range polygon {
			if !slices.ContainsFunc(s.Handles, func(h [2]knob) bool {
				return math.Abs(h[0].Value-float64(p[0]))+math.Abs(h[1].Value-float64(p[1])) <= near
			}) {
				s.Locked = append(s.Locked, p)
			}
		}
		if segment.V > 0 {
			s.Tails = append(s.Tails, flat(tail(segment)...))
		}
	}
	return s
}

// tail returns the part of a segment that v cuts off: from 1/Gamma(v+2) to 1.
func tail(s curve.Segment) []r3.Vec {
	cut := 1 / math.Gamma(s.V+2)
	s.V = 0
	whole, err := curve.Chain(s)
	if err != nil {
		return nil
	}
	if _, after := whole.Split(cut); after.Pieces() > 0 {
		return trace(after)
	}
	return nil
}

// comb returns points along a curve, each followed by its curvature vector.
func comb(c curve.Curve) []r3.Vec {
	const teeth = 140
	var out []r3.Vec
	steps := max(teeth/c.Pieces(), 2)
	for piece := 0; piece < c.Pieces(); piece += 1 + c.Pieces()/(4*teeth) {
		for k := range steps + 1 {
			jet := c.PieceJet(piece, float64(k)/float64(steps), 2)
			if bend := r3.Scale(1/r3.Norm2(jet[1]), vec.Reject(jet[2], vec.Unit(jet[1]))); vec.AllFinite(bend) {
				out = append(out, jet[0], bend)
			}
		}
	}
	return out
}
