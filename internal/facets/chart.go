package facets

import (
	"math"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// chart is the plane in which a face is triangulated: its unit square, pinched
// to a triangle or a lens where sides collapse, so that a pole is one vertex.
type chart struct {
	*brep.Face
	// pinched has the collapsed ends of u, or of v if swapped.
	pinched [2]bool
	swapped bool
	// wraps says that the face meets itself across u or v.
	wraps           [2]bool
	tolerance, size float64
	depth           float64 // how far an offset lies from the skin
}

func newChart(face *brep.Face, tolerance, size, depth float64) chart {
	c := chart{Face: face, tolerance: tolerance, size: size, depth: depth}
	var real [4]bool
	for k, use := range face.Uses {
		real[use.Side()] = real[use.Side()] || use.Edge != brep.Collapsed
		for _, other := range face.Uses[:k] {
			if use.Edge != brep.Collapsed && use.Edge == other.Edge && use.Side() == (other.Side()+2)%4 {
				c.wraps[1-use.Side()%2] = true
			}
		}
	}
	if c.pinched = [2]bool{!real[brep.SideU0], !real[brep.SideU1]}; c.pinched == [2]bool{} {
		c.pinched, c.swapped = [2]bool{!real[brep.SideV0], !real[brep.SideV1]}, true
	}
	return c
}

func (c *chart) width(uv r2.Vec) float64 {
	along, w := uv.X, 1.0
	if c.swapped {
		along = uv.Y
	}
	if c.pinched[0] {
		w *= along
	}
	if c.pinched[1] {
		w *= 1 - along
	}
	return w
}

// place returns the point of the chart for the face's parameters.
func (c *chart) place(uv r2.Vec) r2.Vec {
	if c.pinched == [2]bool{} {
		return uv
	} else if c.swapped {
		return r2.Vec{X: (uv.X - 0.5) * c.width(uv), Y: uv.Y}
	}
	return r2.Vec{X: uv.X, Y: (uv.Y - 0.5) * c.width(uv)}
}

// uv is the inverse of place.
func (c *chart) uv(at r2.Vec) r2.Vec {
	if c.pinched != [2]bool{} {
		if w := max(c.width(at), 1e-300); c.swapped {
			at.X = at.X/w + 0.5
		} else {
			at.Y = at.Y/w + 0.5
		}
	}
	return r2.Vec{X: vec.Clamp(at.X, 0, 1), Y: vec.Clamp(at.Y, 0, 1)}
}

func (c *chart) point(at r2.Vec) (p, n r3.Vec) {
	uv := c.uv(at)
	return c.At(uv.X, uv.Y)
}

// node is a vertex of a face's triangles.
type node struct {
	at   r2.Vec
	p, n r3.Vec
	shape
	sides uint8 // a bit for each side of the square that it lies on
	pole  bool
	cusp  bool // an offset nearly folds here, or has only just folded
}

// node evaluates the face, and its shape by differences.
func (c *chart) node(uv r2.Vec) node {
	nd := node{at: c.place(uv), pole: c.width(uv) == 0}
	nd.p, nd.n = c.At(uv.X, uv.Y)
	// On the border a face may be at rest, so its shape is read just inside.
	margin := 2e-4
	if nd.pole {
		margin = 1e-2
	}
	p, n := nd.p, nd.n
	if inner := inset(uv, margin); inner != uv {
		uv = inner
		p, n = c.At(uv.X, uv.Y)
	}
	var long r2.Vec
	nd.shape, long = c.shape(uv, p, n)
	if radius := nd.radius(); (c.Role == brep.Offset || c.Role == brep.Extension) && math.Abs(radius) < c.depth {
		// An offset that narrows toward a point needs short triangles there, however straight it is.
		step := r2.Scale(min(c.depth/20, 0.01*c.width(uv)/r2.Norm(long)), long)
		to := inset(c.uv(r2.Add(c.place(uv), step)), margin)
		if r2.Norm2(r2.Sub(c.place(to), c.place(uv))) < r2.Norm2(step)/4 {
			step = r2.Scale(-1, step)
			to = inset(c.uv(r2.Add(c.place(uv), step)), margin)
		}
		p, n = c.At(to.X, to.Y)
		ahead, _ := c.shape(to, p, n)
		change := min(math.Abs(ahead.radius()-radius), r2.Norm(step)/r2.Norm(long)) / max(0.5*math.Abs(radius), 3*c.tolerance)
		nd.metric = nd.stretched(step, change)
		if nd.cusp = math.Abs(radius) < c.depth/2; nd.cusp {
			nd.metric = metric{}.plus(1/cuspShare, nd.metric)
		}
	}
	return nd
}

func inset(uv r2.Vec, margin float64) r2.Vec {
	return r2.Vec{X: vec.Clamp(uv.X, margin, 1-margin), Y: vec.Clamp(uv.Y, margin, 1-margin)}
}

// shape reads the shape at a point by differences, and a step of 1 mm along which it bends least.
func (c *chart) shape(uv r2.Vec, p, n r3.Vec) (s shape, long r2.Vec) {
	at, step := c.place(uv), 2e-6*c.width(uv)
	var dp, dn [2]r3.Vec
	// The step along v comes first, since a ruled face may have kept that ruling.
	for k := 1; k >= 0; k-- {
		q, m := c.point([2]r2.Vec{{X: at.X + step, Y: at.Y}, {X: at.X, Y: at.Y + step}}[k])
		dp[k], dn[k] = r3.Scale(1/step, r3.Sub(q, p)), r3.Scale(1/step, r3.Sub(m, n))
	}
	s, long = shapeOf(dp, dn, c.tolerance, c.size)
	s.backward = c.Role != brep.Skin && r3.Dot(r3.Cross(dp[0], dp[1]), n) < 0 != c.Flip
	return s, long
}

// toward returns a node's normal as seen from another. At the tip of a cone that differs.
func (c *chart) toward(from, to *node) r3.Vec {
	if from.pole {
		return c.leaving(from, to)
	}
	return from.n
}

func (c *chart) leaving(from, to *node) r3.Vec {
	_, n := c.point(r2.Add(r2.Scale(1-1e-6, from.at), r2.Scale(1e-6, to.at)))
	return n
}

// estimate returns roughly how many triangles the face needs, from so many samples.
func (c *chart) estimate(samples int) float64 {
	sum := 0.0
	for i := range samples {
		uv := scatter(i + 1)
		sum += sqrt(c.node(uv).det()) * c.width(uv) / float64(samples)
	}
	return sum / 0.433 // the area of a triangle with sides of 1
}

// scatter returns point i of the R2 sequence (Roberts, 2018), which covers the unit square evenly.
func scatter(i int) r2.Vec {
	_, x := math.Modf(0.7548776662 * float64(i))
	_, y := math.Modf(0.5698402910 * float64(i))
	return r2.Vec{X: x, Y: y}
}
