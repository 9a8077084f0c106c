package ruled

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/carry"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// Coons is the bilinearly blended patch on four edges. Its s runs along the
// first edge. The blend is linear in the edges' regular parameters: in t, an
// edge with v > 0 starts at rest and the patch could fold back beside it.
type Coons struct {
	alongS, alongT []curve.Curve // opposite edges, in step
	knotsS, knotsT []float64     // the blend at each joint
	corners        [2][2]r3.Vec
}

// NewCoons spans four edges that form a loop, in any order and direction.
// One may be a curve.Point, for a patch with three sides.
func NewCoons(edges []curve.Curve) (Coons, error) {
	if len(edges) != 4 {
		return Coons{}, fault.At("edges", "a Coons patch needs 4 edges, and this has %d", len(edges))
	}
	var errs []error
	for i, c := range edges {
		if !isPoint(c) || slices.IndexFunc(edges, isPoint) != i {
			errs = append(errs, fault.Under(fmt.Sprint("edges/", i), carry.Check(c, fmt.Sprint("edge ", i+1))))
		}
	}
	if err := errors.Join(errs...); err != nil {
		return Coons{}, err
	}
	loop, err := chainEdges(edges)
	if err != nil {
		return Coons{}, err
	}
	c := Coons{alongS: curve.Match(loop[0], loop[2].Reverse()), alongT: curve.Match(loop[3].Reverse(), loop[1])}
	c.knotsS, c.knotsT = knots(c.alongS[0]), knots(c.alongT[0])
	c.corners = [2][2]r3.Vec{{loop[0].At(0), loop[3].At(0)}, {loop[1].At(0), loop[2].At(0)}}
	return c, nil
}

func lastPoint(c curve.Curve) r3.Vec { return c.At(c.End()) }

// chainEdges puts the edges head to tail, starting with the first as it is.
func chainEdges(edges []curve.Curve) ([]curve.Curve, error) {
	slack := 0.0
	for _, c := range edges {
		slack += 1e-6 * c.Length()
	}
	loop, order := []curve.Curve{edges[0]}, []int{0}
	for len(loop) <= 4 {
		end := lastPoint(loop[len(loop)-1])
		next, index, gap := edges[0], 0, math.Inf(1)
		if len(loop) == 4 {
			gap = vec.Dist(end, next.At(0))
		}
		for i, c := range edges {
			for _, way := range []curve.Curve{c, c.Reverse()} {
				d := vec.Dist(end, way.At(0))
				if !slices.Contains(order, i) && (d < gap && !(gap <= slack && isPoint(next)) || d <= slack && isPoint(c)) {
					next, index, gap = way, i, d
				}
			}
		}
		if last := order[len(order)-1]; gap > slack {
			return nil, fault.At(fmt.Sprint("edges/", last), "the edges do not meet: edge %d ends at %s, and the nearest free end, of edge %d, is %s, a gap of %.4g; give both the same point (v > 0 ends a curve before its last point)",
				last+1, vec.Format(end), index+1, vec.Format(next.At(0)), gap)
		}
		loop, order = append(loop, next), append(order, index)
	}
	return loop[:4], nil
}

func knots(c curve.Curve) []float64 {
	k := make([]float64, c.Pieces()+1)
	for i := range k {
		k[i] = c.Param(float64(i)) / c.End()
	}
	return k
}

// Pieces implements surface.Surface.
func (c Coons) Pieces() (ns, nt int) { return max(len(c.knotsS)-1, 0), max(len(c.knotsT)-1, 0) }

// Regular implements surface.Locator.
func (c Coons) Regular(s, t float64) (u, v float64) {
	return c.alongS[0].Regular(s), c.alongT[0].Regular(t)
}

// Pace implements surface.Pacer.
func (c Coons) Pace(i, j int, x, y float64) (s, t curve.Pace) {
	return c.alongS[0].Pace(i, x), c.alongT[0].Pace(j, y)
}

// End implements surface.Locator.
func (c Coons) End() (s, t float64) { return c.alongS[0].End(), c.alongT[0].End() }

// Jet implements surface.Surface.
func (c Coons) Jet(i, j int, s, t float64, order int) surface.Jet {
	da, db := c.knotsS[i+1]-c.knotsS[i], c.knotsT[j+1]-c.knotsT[j]
	a, b := c.knotsS[i]+da*s, c.knotsT[j]+db*t
	f0, f1 := c.alongS[0].PieceJet(i, s, order), c.alongS[1].PieceJet(i, s, order)
	// g is how far each side edge bows from its chord.
	var g [2]curve.Jet
	for k, corner := range c.corners {
		g[k] = c.alongT[k].PieceJet(j, t, order)
		g[k][0] = r3.Sub(g[k][0], vec.Lerp(corner[0], corner[1], b))
		g[k][1] = vec.AddScaled(g[k][1], -db, r3.Sub(corner[1], corner[0]))
	}
	return surface.Jet{
		P:  r3.Add(vec.Lerp(f0[0], f1[0], b), vec.Lerp(g[0][0], g[1][0], a)),
		S:  vec.AddScaled(vec.Lerp(f0[1], f1[1], b), da, r3.Sub(g[1][0], g[0][0])),
		T:  vec.AddScaled(vec.Lerp(g[0][1], g[1][1], a), db, r3.Sub(f1[0], f0[0])),
		SS: vec.Lerp(f0[2], f1[2], b),
		ST: vec.Mix(db, r3.Sub(f1[1], f0[1]), da, r3.Sub(g[1][1], g[0][1])),
		TT: vec.Lerp(g[0][2], g[1][2], a),
	}
}
