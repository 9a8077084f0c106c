package tensor

import (
	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// The room on the stack for one direction's blending functions. Clearing the
// larger would cost more than evaluating a bicubic patch.
const (
	smallRoom = 7
	largeRoom = curve.MaxDegree + 2
)

// Jet implements surface.Surface.
func (p Patch) Jet(_, _ int, s, t float64, order int) (jet surface.Jet) {
	var f, g [][4]float64
	if max(len(p.points), len(p.points[0])) < smallRoom {
		f, g = make([][4]float64, 0, smallRoom), make([][4]float64, 0, smallRoom)
	} else {
		f, g = make([][4]float64, 0, largeRoom), make([][4]float64, 0, largeRoom)
	}
	f, g = p.functions[S].Append(f, s, order), p.functions[T].Append(g, t, order)
	var at, ds, dt r3.Vec
	for i, row := range p.points {
		r, dr := blend(row, g)
		w := &f[i]
		at, ds, dt = vec.AddScaled(at, w[0], r), vec.AddScaled(ds, w[1], r), vec.AddScaled(dt, w[0], dr)
		if order > 1 {
			jet.SS, jet.ST = vec.AddScaled(jet.SS, w[2], r), vec.AddScaled(jet.ST, w[1], dr)
			jet.TT = vec.AddScaled(jet.TT, w[0], blendOne(row, g, 2))
		}
	}
	jet.P, jet.S, jet.T = at, ds, dt
	return jet
}

// blend returns the point and the derivative of the curve that the functions make of the points.
func blend(points []r3.Vec, functions [][4]float64) (p, d r3.Vec) {
	functions = functions[:len(points)]
	for k, q := range points {
		p, d = vec.AddScaled(p, functions[k][0], q), vec.AddScaled(d, functions[k][1], q)
	}
	return p, d
}

// blendOne is blend for the derivative of one order alone.
func blendOne(points []r3.Vec, functions [][4]float64, order int) (sum r3.Vec) {
	functions = functions[:len(points)]
	for k, q := range points {
		sum = vec.AddScaled(sum, functions[k][order&3], q)
	}
	return sum
}

// Grid implements surface.Gridder. The functions of t are found once for all
// rows, and at each s the net shrinks to the control points of one curve.
func (p Patch) Grid(dst []surface.Jet, _, _ int, s, t []float64, order int) {
	var table [4 * largeRoom][4]float64
	var room [largeRoom][4]float64
	var lines [3][largeRoom]r3.Vec // that curve's points, and their derivatives by s
	n := len(p.points[0])
	line, ds, dss := lines[0][:n], lines[1][:n], lines[2][:n]
	for first, count := 0, 0; first < len(t); first += count {
		count = min((len(table)-1)/n, len(t)-first)
		g := table[:0]
		for _, y := range t[first : first+count] {
			g = p.functions[T].Append(g, y, order)
		}
		for a, x := range s {
			f := p.functions[S].Append(room[:0], x, order)
			for k := range line {
				var r, dr, ddr r3.Vec
				for i, row := range p.points {
					r, dr, ddr = vec.AddScaled(r, f[i][0], row[k]), vec.AddScaled(dr, f[i][1], row[k]), vec.AddScaled(ddr, f[i][2], row[k])
				}
				line[k], ds[k], dss[k] = r, dr, ddr
			}
			for b := range count {
				jet, w := &dst[a*len(t)+first+b], g[b*n:]
				jet.P, jet.T = blend(line, w)
				if order < 2 {
					jet.S = blendOne(ds, w, 0)
					continue
				}
				jet.S, jet.ST = blend(ds, w)
				jet.SS, jet.TT = blendOne(dss, w, 0), blendOne(line, w, 2)
			}
		}
	}
}
