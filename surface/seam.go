package surface

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/quad"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Seam is how two pieces of a skin meet along an edge. Each measure is the
// worst of those at several points.
type Seam struct {
	// Between holds, for each side, the index of its surface in the skin and its piece (i, j).
	Between [2][3]int
	// At is the middle of the edge.
	At  r3.Vec
	Gap float64
	// Angle is the turn of the tangent plane, in degrees.
	Angle float64
	// CurvatureJump is the change of the normal curvature across the edge.
	CurvatureJump float64
}

// edge is the side of a piece on which parameter fixed (0 for s, 1 for t) equals end.
type edge struct {
	piece
	fixed int
	end   float64
}

func (e edge) jet(x float64, order int) Jet {
	if e.fixed == 0 {
		return e.Jet(e.i, e.j, e.end, x, order)
	}
	j := e.Jet(e.i, e.j, x, e.end, order)
	return Jet{j.P, j.T, j.S, j.TT, j.ST, j.SS}
}

func (e edge) at(x float64) r3.Vec { return e.jet(x, 0).P }

// section returns the unit tangent that leads into the piece, square to the
// edge, and the normal curvature vector in that direction.
func (e edge) section(x float64) (in, bend r3.Vec) {
	j := e.jet(x, 2)
	lean := r3.Dot(j.S, j.T) / r3.Dot(j.T, j.T)
	across, n := vec.AddScaled(j.S, -lean, j.T), vec.Unit(r3.Cross(j.S, j.T))
	if !(vec.Len(across) > 1e-10*vec.Len(j.T)) {
		// The surface is at rest on the edge, so look just beside it.
		if e.end == 0 || e.end == 1 {
			e.end = vec.Clamp(e.end, 1e-7, 1-1e-7)
			return e.section(x)
		}
	}
	k := r3.Dot(n, r3.Add(j.SS, vec.Mix(-2*lean, j.ST, lean*lean, j.TT))) / r3.Dot(across, across)
	return r3.Scale(math.Copysign(1, 0.5-e.end), vec.Unit(across)), r3.Scale(k, n)
}

// Seams measures every edge that two pieces share: within a surface, where one
// wraps round, and between surfaces whose edges lie within a ten-thousandth of
// the skin's size of each other.
func Seams(skin ...Surface) []Seam {
	reach := 1e-4 * vec.Box(Bounds(skin...)).Size()
	var seams []Seam
	var rim []edge
	for _, p := range piecesOf(skin) {
		ns, nt := p.Pieces()
		for fixed, next := range [2]piece{{p.Surface, p.index, p.i + 1, p.j}, {p.Surface, p.index, p.i, p.j + 1}} {
			if [2]int{p.i, p.j}[fixed] == 0 {
				rim = append(rim, edge{p, fixed, 0})
			}
			if e := (edge{p, fixed, 1}); next.i == ns || next.j == nt {
				rim = append(rim, e)
			} else if !e.collapsed(reach) {
				seams = append(seams, measureSeam(e, edge{next, fixed, 0}, reach))
			}
		}
	}
	return append(seams, matchRim(slices.DeleteFunc(rim, func(e edge) bool { return e.collapsed(reach) }), reach)...)
}

func (e edge) collapsed(reach float64) bool {
	return vec.Bounds(e.at(0), e.at(0.31), e.at(0.73), e.at(1)).Size() < 1e-5*reach
}

// matchRim measures the pairs of edges that coincide.
func matchRim(rim []edge, reach float64) (seams []Seam) {
	type ends struct {
		edge
		from, to r3.Vec
		key      float64 // nearly equal for edges with the same ends
	}
	all := make([]ends, len(rim))
	for k, e := range rim {
		from, to := e.at(0), e.at(1)
		all[k] = ends{e, from, to, r3.Dot(r3.Add(from, to), r3.Vec{X: 0.19, Y: 0.31, Z: 0.33})}
	}
	order := func(a, b edge) int {
		return cmp.Or(cmp.Compare(a.index, b.index), cmp.Compare(b.i, a.i), cmp.Compare(b.j, a.j))
	}
	slices.SortStableFunc(all, func(a, b ends) int { return cmp.Compare(a.key, b.key) })
	for k, a := range all {
		for _, b := range all[k+1:] {
			if b.key-a.key > reach {
				break
			}
			apart := min(vec.Dist(a.from, b.from)+vec.Dist(a.to, b.to), vec.Dist(a.from, b.to)+vec.Dist(a.to, b.from))
			if apart > 2*reach {
				continue
			}
			first, second := a.edge, b.edge
			if order(first, second) > 0 {
				first, second = second, first
			}
			if s := measureSeam(first, second, reach); s.Gap <= reach {
				seams = append(seams, s)
			}
		}
	}
	slices.SortStableFunc(seams, func(a, b Seam) int {
		return cmp.Or(slices.Compare(a.Between[0][:], b.Between[0][:]), slices.Compare(a.Between[1][:], b.Between[1][:]))
	})
	return seams
}

func measureSeam(a, b edge, reach float64) Seam {
	s := Seam{Between: [2][3]int{{a.index, a.i, a.j}, {b.index, b.i, b.j}}, At: a.at(0.5)}
	const samples = 15
	for k := range samples {
		x := (float64(k) + 0.5) / samples
		p := a.at(x)
		gap := func(y float64) float64 { return vec.Dist(p, b.at(y)) }
		y := x
		if gap(1-x) < gap(x) {
			y = 1 - x
		}
		if gap(y) > 1e-8*reach {
			y = quad.Minimum(gap, 0, 1, 64) // the sides run at different paces
		}
		inA, bendA := a.section(x)
		inB, bendB := b.section(y)
		// Turn b about the edge until it continues a, and compare them then.
		along := vec.Unit(a.jet(x, 1).T)
		jump := math.Abs(r3.Dot(bendA, r3.Cross(along, inA)) + r3.Dot(bendB, r3.Cross(along, inB)))
		if math.IsNaN(jump) {
			jump = math.Inf(1)
		}
		s.Gap, s.CurvatureJump = max(s.Gap, gap(y)), max(s.CurvatureJump, jump)
		s.Angle = max(s.Angle, vec.Angle(vec.Neg(inA), inB)*180/math.Pi)
	}
	return s
}
