package mesh

import (
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/sets"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// DefaultCrease is the angle in degrees between two triangles' normals above
// which their edge usually stands for a crease and not for a curved surface.
const DefaultCrease = 30

// Fan is the triangles round a vertex that no crease parts. A vertex inside a
// smooth region has one fan, and a cube's corner three.
type Fan struct {
	Vertex uint32
	// Area is the fan's share of its triangles, the "mixed area".
	Area float64
	// Mean is positive where the mesh bulges outward.
	Gaussian, Mean float64
	// Smooth is false at a crease, a border or a tip. The formulas do not hold
	// there, so the values are the mean of those of the smooth neighbours.
	// With no such neighbour, Mean comes from the angles between the fan's
	// triangles, and Gaussian is 0.
	Smooth bool
}

// Principal completes the fan's curvatures. Where the two estimates disagree,
// so that H^2 < K, both principal curvatures are H.
func (f Fan) Principal() surface.Curvature {
	spread := math.Sqrt(max(f.Mean*f.Mean-f.Gaussian, 0))
	return surface.Curvature{K1: f.Mean + spread, K2: f.Mean - spread, Gaussian: f.Gaussian, Mean: f.Mean}
}

// Curvature estimates how the surface that a mesh stands for bends, by the
// angle defect and the cotangent formula over mixed areas (Meyer, Desbrun,
// Schröder and Barr, Discrete Differential-Geometry Operators for Triangulated
// 2-Manifolds, 2003). Its sums converge much sooner than its single values.
type Curvature struct {
	Fans []Fan
	// Corners holds the index in Fans for each corner of each triangle.
	Corners [][3]uint32

	// The energies are those of surface.Energies: creases and borders add nothing.
	Area, Bending, Willmore, TotalGaussian float64
	// SharpGaussian is the curvature that creases and tips hold, with the
	// turning of the borders. With TotalGaussian it makes 2 pi times the Euler
	// characteristic.
	SharpGaussian float64
	// CreaseLength and BorderLength add up the creases, and the edges that do
	// not have two triangles running opposite ways.
	CreaseLength, BorderLength float64

	// Flat is the curvature that counts as none in telling a point's class.
	// The estimates are rough, so it is that of a radius five times the mesh's size.
	Flat float64

	vertices []r3.Vec
}

// fanSums are the integrals over a fan.
type fanSums struct {
	angle        float64
	pull, normal r3.Vec  // the gradient of the area, and the vector area
	hinges       float64 // of H dA, from the angles between triangles
}

// Curvature estimates the curvature everywhere. The edges in Creases, and those
// that bend by more than crease degrees, are creases. A vertex whose angle
// defect is more than that is a tip.
func (m *Mesh) Curvature(crease float64) *Curvature {
	c := &Curvature{Corners: make([][3]uint32, len(m.Triangles)), Flat: 0.2 / vec.Box(m.Bounds()).Size(), vertices: m.Vertices}
	sums, border := c.findFans(m, vec.Radians(crease))
	for i, t := range m.Triangles {
		if m.has(t) {
			c.addTriangle(sums, c.Corners[i], m, t)
		}
	}
	defects, seen := 0.0, make([]bool, len(m.Vertices))
	for k := range c.Fans {
		f, s := &c.Fans[k], &sums[k]
		if defects -= s.angle; s.angle > 0 && !seen[f.Vertex] {
			seen[f.Vertex] = true
			if defects += 2 * math.Pi; border[f.Vertex] {
				defects -= math.Pi
			}
		}
		defect := 2*math.Pi - s.angle
		if f.Smooth = f.Smooth && f.Area > 0 && math.Abs(defect) <= vec.Radians(crease); f.Smooth {
			f.Gaussian = defect / f.Area
			f.Mean = r3.Dot(s.pull, vec.Unit(s.normal)) / (2 * f.Area)
		} else if f.Area > 0 {
			f.Mean = s.hinges / f.Area
		}
	}
	c.borrow()
	for _, f := range c.Fans {
		c.Area += f.Area
		c.Willmore += f.Mean * f.Mean * f.Area
		c.TotalGaussian += f.Gaussian * f.Area
	}
	// k1^2 + k2^2 = 4 H^2 - 2 K. Summing first lets the noise in K cancel.
	c.Bending = max(4*c.Willmore-2*c.TotalGaussian, 2*c.Willmore)
	c.SharpGaussian = defects - c.TotalGaussian
	return c
}

// findFans groups the corners into fans, and tells which vertices are on a border.
func (c *Curvature) findFans(m *Mesh, crease float64) (sums []fanSums, border []bool) {
	c.Fans = make([]Fan, 0, len(m.Vertices))
	facing := make([]r3.Vec, len(m.Triangles))
	for i, t := range m.Triangles {
		if m.has(t) {
			facing[i] = vec.Unit(vec.Normal(m.corners(t)))
		}
	}
	marked := make(map[[2]uint32]bool, len(m.Creases))
	for _, e := range m.Creases {
		marked[[2]uint32{min(e[0], e[1]), max(e[0], e[1])}] = true
	}
	groups, hinges := sets.NewOf[int32](3*len(m.Triangles)), make([]float32, 3*len(m.Triangles))
	sharp, border := make([]bool, len(m.Vertices)), make([]bool, len(m.Vertices))
	m.eachEdge(func(lo, hi uint32, sides []int32) {
		from, to := m.ends(sides[0])
		along := r3.Sub(m.Vertices[to], m.Vertices[from])
		if len(sides) != 2 || m.vertexAt(sides[1]) == from {
			c.BorderLength += vec.Len(along)
			sharp[lo], sharp[hi], border[lo], border[hi] = true, true, true, true
			return
		}
		a, b := facing[sides[0]/3], facing[sides[1]/3]
		bend := math.Atan2(r3.Dot(r3.Cross(a, b), vec.Unit(along)), r3.Dot(a, b))
		if math.Abs(bend) > crease*(1+1e-4) || marked[[2]uint32{lo, hi}] {
			c.CreaseLength += vec.Len(along)
			sharp[lo], sharp[hi] = true, true
			return
		}
		m.joinCorners(groups, sides[0], sides[1])
		share := float32(vec.Len(along) * bend / 4)
		hinges[sides[0]] += share
		hinges[next(sides[0])] += share
	})
	for corner := range int32(len(groups)) {
		index := &c.Corners[corner/3][corner%3]
		if first := groups.Find(corner); first == corner {
			v := m.vertexAt(corner)
			*index = uint32(len(c.Fans))
			c.Fans = append(c.Fans, Fan{Vertex: v, Smooth: int(v) < len(sharp) && !sharp[v]})
		} else {
			*index = c.Corners[first/3][first%3]
		}
	}
	sums = make([]fanSums, len(c.Fans))
	for corner, share := range hinges {
		sums[c.Corners[corner/3][corner%3]].hinges += float64(share)
	}
	return sums, border
}

// addTriangle shares a triangle out among the fans at its corners.
func (c *Curvature) addTriangle(sums []fanSums, fans [3]uint32, m *Mesh, t [3]uint32) {
	a, b, d := m.corners(t)
	opposite := [3]r3.Vec{r3.Sub(d, b), r3.Sub(a, d), r3.Sub(b, a)}
	normal := vec.Normal(a, b, d)
	twice := vec.Len(normal)
	var dots [3]float64 // over twice, the cotangent of each angle
	for k := range 3 {
		dots[k] = -r3.Dot(opposite[(k+1)%3], opposite[(k+2)%3])
	}
	obtuse := slices.Min(dots[:]) < 0
	for k, fan := range fans {
		s, i, j := &sums[fan], (k+1)%3, (k+2)%3
		if twice == 0 && dots[i] == 0 && dots[k] == 0 {
			s.angle += math.Pi / 2 // two corners coincide, and share the angle
			continue
		}
		s.angle += math.Atan2(twice, dots[k])
		if twice == 0 {
			continue
		}
		// This is the cotangent formula, written so that thin triangles lose no digits.
		s.pull = vec.AddScaled(s.pull, 0.5/twice, r3.Cross(normal, opposite[k]))
		s.normal = r3.Add(s.normal, normal)
		switch {
		case !obtuse:
			c.Fans[fan].Area += (r3.Norm2(opposite[i])*dots[i] + r3.Norm2(opposite[j])*dots[j]) / (8 * twice)
		case dots[k] < 0:
			c.Fans[fan].Area += twice / 4
		default:
			c.Fans[fan].Area += twice / 8
		}
	}
}

// fanMean adds up fans' curvatures, weighted by area.
type fanMean struct{ area, gaussian, mean float64 }

func (s *fanMean) add(f Fan) {
	s.area, s.gaussian, s.mean = s.area+f.Area, s.gaussian+f.Area*f.Gaussian, s.mean+f.Area*f.Mean
}

// borrow gives each fan that is not smooth the mean of its smooth neighbours.
func (c *Curvature) borrow() {
	near := make([]fanMean, len(c.Fans))
	for _, corners := range c.Corners {
		for _, k := range corners {
			for _, other := range corners {
				if !c.Fans[k].Smooth && c.Fans[other].Smooth {
					near[k].add(c.Fans[other])
				}
			}
		}
	}
	for k, s := range near {
		if s.area > 0 {
			c.Fans[k].Gaussian, c.Fans[k].Mean = s.gaussian/s.area, s.mean/s.area
		}
	}
}

// AtVertices returns the curvatures at each vertex of the mesh. On a crease
// they are the mean of those on its sides.
func (c *Curvature) AtVertices() (gaussians, means []float64) {
	sums := make([]fanMean, len(c.vertices))
	for _, f := range c.Fans {
		if f.Area > 0 {
			sums[f.Vertex].add(f)
		}
	}
	gaussians, means = make([]float64, len(sums)), make([]float64, len(sums))
	for v, s := range sums {
		if s.area > 0 {
			gaussians[v], means[v] = s.gaussian/s.area, s.mean/s.area
		}
	}
	return gaussians, means
}
