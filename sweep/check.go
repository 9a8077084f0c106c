package sweep

import (
	"math"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// checkFrame finds where the Frenet or upright frame is undefined or flips.
func (sf *Surface) checkFrame() error {
	if sf.frame == Minimal {
		return nil
	}
	for i := range sf.legs {
		l := &sf.legs[i]
		var before r3.Vec // the frame's X at the last station, in the frame that does not roll
		for _, st := range l.stations {
			j, tangent, speed := l.at(st.u, 2)
			x := vec.Unit(tangent[1])
			lost := vec.Len(tangent[1])*sf.length <= 1e-7*speed.V
			if sf.frame == Upright {
				x, lost = upright(tangent[0]), false
				if vertical(tangent[0]) {
					x = st.x
				}
			}
			x = r3.Vec{X: r3.Dot(x, st.x), Y: r3.Dot(x, r3.Cross(tangent[0], st.x))}
			if lost || r3.Dot(x, before) < -0.5 || sf.frame == Upright && r3.Dot(x, before) < 0.5 && st.u > 0 {
				t := sf.path.Param(float64(i) + st.u)
				if sf.frame == Upright {
					return fault.At("frame", "the upright frame flips where the path is vertical, near %s, t = %.3g; use frame: minimal", vec.Format(j[0]), t)
				}
				return fault.At("frame", "the Frenet frame is undefined where the path is straight or changes its way of bending, near %s, t = %.3g; use frame: minimal", vec.Format(j[0]), t)
			}
			before = x
		}
	}
	return nil
}

// checkBends finds where the section would move backward: on the inside of a
// bend tighter than its reach, or of mitres that overlap.
func (sf *Surface) checkBends(section []r3.Vec) error {
	widest := 0.0
	for _, p := range section {
		widest = max(widest, vec.Len(p))
	}
	// headway is the slowest point's speed along the path, over the path's own, or less where that is ample.
	headway := func(i int, u float64) float64 {
		f, tangent := sf.place(i, u, 1)
		x, y, least := r3.Dot(f.X[1], tangent[0]), r3.Dot(f.Y[1], tangent[0]), math.Inf(1)
		if bound := 1 - widest*math.Sqrt(x*x+y*y)/vec.Len(f.Origin[1]); bound > 0.5 {
			return bound
		}
		for _, p := range section {
			least = min(least, x*p.X+y*p.Y)
		}
		return 1 + least/vec.Len(f.Origin[1])
	}
	worst, leg, at := 0.0, -1, 0
	for i := range sf.legs {
		for k, st := range sf.legs[i].stations {
			if h := headway(i, st.u); h < worst+1e-9 {
				worst, leg, at = h, i, k
			}
		}
	}
	if leg < 0 {
		return nil
	}
	l := &sf.legs[leg]
	lo, hi := l.stations[max(at-1, 0)].u, l.stations[min(at+1, len(l.stations)-1)].u
	u := quad.Minimum(func(u float64) float64 { return headway(leg, u) }, lo, hi, 4)
	f, tangent := sf.place(leg, u, 1)
	radius, reach := vec.Len(f.Origin[1])/vec.Len(tangent[1]), 0.0
	for _, p := range section {
		reach = max(reach, r3.Dot(vec.Mix(p.X, f.X[0], p.Y, f.Y[0]), vec.Unit(tangent[1])))
	}
	if l.straight || reach < radius*(1-1e-6) {
		return fault.At("path", "the section is too large for the corners of the path from %s to %s, which is %.4g long: its mitres overlap; lengthen that stretch, ease its corners or shrink the section",
			vec.Format(sf.path.PieceJet(leg, 0, 0)[0]), vec.Format(sf.path.PieceJet(leg, 1, 0)[0]), l.last().length-l.first().length)
	}
	return fault.At("path", "the section is too large for the bend at %s, t = %.3g: the bend's radius is %.3g and the section reaches %.3g into it; widen the bend or shrink the section",
		vec.Format(f.Origin[0]), sf.path.Param(float64(leg)+u), radius, reach)
}

// checkJoints finds where the section does not arrive as it leaves again.
func (sf *Surface) checkJoints(section []r3.Vec) (err error) {
	size := vec.Bounds(section...).Size()
	sf.corners(func(before, after int) {
		in, _ := sf.place(before, 1, 0)
		out, _ := sf.place(after, 0, 0)
		if err != nil || vec.Dist(in.X[0], out.X[0])+vec.Dist(in.Y[0], out.Y[0]) < 1e-6 {
			return
		}
		// A symmetric section may arrive turned onto itself.
		for k := 0; k < len(section); k += 1 + len(section)/16 {
			p := in.Jet(&curve.Jet{section[k]}, 0).P
			gap := func(u float64) float64 {
				f := sf.profile.Jet(u, 0)
				return vec.Dist(p, out.Jet(&f, 0).P)
			}
			n := sf.profile.Pieces()
			if gap(quad.Minimum(gap, 0, float64(n), 256*n)) < 1e-6*size {
				continue
			}
			switch place := vec.Format(out.Origin[0]); {
			case after == 0 && (sf.taper.X != 1 || sf.taper.Y != 1):
				err = fault.At("scale", "the path is closed, so the section must end at the size it starts; remove scale, or open the path")
			case after == 0 && sf.frame == Minimal:
				err = fault.At("twist", "the path is closed, and the twisted section does not meet itself again at %s; use a multiple of 360, or of an angle that turns the section onto itself", place)
			default:
				err = fault.At("frame", "this frame jumps at the path's joint %s, so the section does not meet itself there; use frame: minimal", place)
			}
			return
		}
	})
	return err
}
