package mesh_test

import (
	"context"
	"math"
	"testing"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/internal/meshtest"
	st "github.com/fbsurf/fbsurf/internal/shapetest"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/tessellate"
	"github.com/fbsurf/fbsurf/revolve"
	"gonum.org/v1/gonum/spatial/r3"
)

func curvatureOf(s meshtest.Shape) *mesh.Curvature {
	return (&mesh.Mesh{Vertices: s.Vertices, Triangles: s.Triangles}).Curvature(mesh.DefaultCrease)
}

func TestCubeIsFlatButForItsCreases(t *testing.T) {
	c := curvatureOf(meshtest.Cube(0, 2))
	st.Same(t, "area, bending and total Gaussian", r3.Vec{X: c.Area, Y: c.Bending, Z: c.TotalGaussian}, r3.Vec{X: 24}, 1e-12)
	st.Same(t, "creases, borders and sharp Gaussian", r3.Vec{X: c.CreaseLength, Y: c.BorderLength, Z: c.SharpGaussian}, r3.Vec{X: 24, Z: 4 * math.Pi}, 1e-12)
}

func TestOpenCylinder(t *testing.T) {
	for _, rings := range []int{2, 5} { // with two, every vertex is on a border
		c := curvatureOf(meshtest.Tube(200, rings, false, func(a float64, ring int) r3.Vec {
			return r3.Vec{X: 5 * math.Cos(a), Y: 5 * math.Sin(a), Z: float64(ring)}
		}))
		gaussians, means := c.AtVertices()
		for v := range means {
			st.Same(t, "K and H", r3.Vec{X: gaussians[v], Y: means[v]}, r3.Vec{Y: 0.1}, 1e-5)
		}
		st.Close(t, "the borders", c.BorderLength, 20*math.Pi, 0.01)
		st.Close(t, "Gauss-Bonnet", c.TotalGaussian+c.SharpGaussian, 0, 1e-9)
	}
}

func TestDiscreteEnergiesApproachTheExactOnes(t *testing.T) {
	for name, c := range map[string]struct {
		profile                   curve.Curve
		willmore, gaussian, euler float64
	}{
		"sphere": {st.Must(curve.Arc(20, -90, 90)), 4 * math.Pi, 4 * math.Pi, 2},
		"torus":  {st.Must(curve.Circle(10)).Translate(r3.Vec{X: 10 * math.Sqrt2}), 2 * math.Pi * math.Pi, 0, 0},
		"vase":   {st.Must(st.Vase(160, 0.6, 0.25)), 10.2484, 1.109465, 2}, // from the reference
	} {
		b := st.Must(body.New(body.Options{}, st.Must(revolve.New(c.profile, revolve.Options{}))))
		var misses []float64
		for _, tolerance := range []float64{0.3, 0.03, 0.003} {
			got := st.Must(tessellate.Body(context.Background(), b, tolerance)).Mesh.Curvature(mesh.DefaultCrease)
			st.Close(t, name+": Gauss-Bonnet", got.TotalGaussian+got.SharpGaussian, 2*math.Pi*c.euler, 1e-7)
			misses = append(misses, (math.Abs(got.Willmore-c.willmore)+math.Abs(got.TotalGaussian-c.gaussian))/c.willmore)
		}
		if !(misses[2] < misses[1] && misses[1] < misses[0] && misses[2] < 0.01) {
			t.Errorf("%s: the relative errors %.2g do not fall below 0.01", name, misses)
		}
	}
}

func TestCurvatureOfADamagedMeshIsFinite(t *testing.T) {
	s := meshtest.Cube(0, 2)
	s.Triangles = append(s.Triangles, [3]uint32{0, 0, 1}, [3]uint32{2, 2, 2}, [3]uint32{0, 1, 99}, s.Triangles[3])
	c := curvatureOf(s)
	c.AtVertices()
	st.Close(t, "bending", c.Bending, 0, 1e-12)
}
