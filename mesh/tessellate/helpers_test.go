package tessellate_test

import (
	"context"
	"math"
	"testing"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh/tessellate"
	"github.com/fbsurf/fbsurf/model"
)

func load(t testing.TB, path string) *model.Design {
	t.Helper()
	m, err := model.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	d, err := m.Evaluate()
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// parse reads one part, given as the keys of a YAML flow map.
func parse(keys string) (model.Part, error) {
	m, err := model.Parse("case.yaml", []byte("parts:\n  part: {"+keys+"}\n"))
	if err != nil {
		return model.Part{}, err
	}
	d, err := m.Evaluate()
	if err != nil {
		return model.Part{}, err
	}
	return d.Parts[0], nil
}

type meshed struct {
	*tessellate.Result
	body      *body.Body
	options   body.Options
	tolerance float64
}

func meshPart(p model.Part, tolerance float64) (meshed, error) {
	b, err := p.Body()
	if err != nil {
		return meshed{}, err
	}
	r, err := tessellate.Body(context.Background(), b, tolerance)
	return meshed{r, b, p.Options, tolerance}, err
}

func try(keys string, tolerance float64) (meshed, error) {
	p, err := parse(keys)
	if err != nil {
		return meshed{}, err
	}
	return meshPart(p, tolerance)
}

func build(t *testing.T, keys string, tolerance float64) meshed {
	t.Helper()
	m, err := try(keys, tolerance)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// hasVolume holds the true volume to a relative error, and the mesh's to its area times the tolerance.
func (m meshed) hasVolume(t *testing.T, want, relative float64) {
	t.Helper()
	if math.Abs(m.Volume-want) > relative*want+0.005 {
		t.Errorf("volume %.4f, want %.4f", m.Volume, want)
	}
	if got := m.Mesh.Volume(); math.Abs(got-want) > m.Area*m.tolerance {
		t.Errorf("the mesh's volume is %.4f, want %.4f within %.4f", got, want, m.Area*m.tolerance)
	}
}

// holds checks, on so many triangles, that the mesh is within tolerance, and on all that it is clean and closed.
func (m meshed) holds(t *testing.T, triangles int) {
	t.Helper()
	if off, at := deviation(m.body, m.options, m.Mesh, m.tolerance, triangles); off > m.tolerance {
		t.Errorf("the mesh is %.4g off at %s, over the tolerance of %g", off, vec.Format(at), m.tolerance)
	}
	if m.options.Sheet {
		return
	}
	if f := unclean(m.Mesh.Vertices, m.Mesh.Triangles); f != nil {
		t.Errorf("the triangle %v has no area, or meets another", f.corners)
	}
	// As a reader of STL would see it: by position, not by index.
	uses := map[[2][3]float32]int{}
	for _, tri := range m.Mesh.Triangles {
		var p [3][3]float32
		for k, v := range tri {
			q := m.Mesh.Vertices[v]
			p[k] = [3]float32{float32(q.X), float32(q.Y), float32(q.Z)}
		}
		for k := range 3 {
			uses[[2][3]float32{p[k], p[(k+1)%3]}]++
		}
	}
	for edge, n := range uses {
		if back := uses[[2][3]float32{edge[1], edge[0]}]; n != 1 || back != 1 || edge[0] == edge[1] {
			t.Fatalf("the edge %v is used %d times one way and %d the other", edge, n, back)
		}
	}
	if got := m.Mesh.Volume(); got <= 0 || math.Abs(got-m.Volume) > m.Area*m.tolerance {
		t.Errorf("the mesh's volume is %.4f, and the body's %.4f", got, m.Volume)
	}
}
