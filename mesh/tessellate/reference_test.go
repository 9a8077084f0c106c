package tessellate_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

const reference = "../../testdata/reference/"

func TestReferenceModels(t *testing.T) {
	data, err := os.ReadFile(reference + "expected.json")
	if err != nil {
		t.Fatal(err)
	}
	var expected map[string]struct {
		Parts map[string]struct {
			Area, Volume, Cavity float64
			Bounds               [2][3]float64
		}
	}
	if err := json.Unmarshal(data, &expected); err != nil {
		t.Fatal(err)
	}
	for file, entry := range expected {
		for _, p := range load(t, reference+file).Parts {
			tolerances := []float64{0.1, 0.01}
			if p.Builder == "revolve" {
				tolerances = append(tolerances, 0.001)
			}
			for _, tolerance := range tolerances {
				t.Run(fmt.Sprint(file, "/", tolerance), func(t *testing.T) {
					t.Parallel()
					m, err := meshPart(p, tolerance)
					if err != nil {
						t.Fatal(err)
					}
					want := entry.Parts[p.Name]
					m.holds(t, 1500)
					if want.Volume > 0 {
						m.hasVolume(t, want.Volume, 1e-5)
					} else if math.Abs(m.Area-want.Area) > want.Area*tolerance/2 {
						t.Errorf("area %g, want %g", m.Area, want.Area)
					}
					if math.Abs(m.Capacity-want.Cavity) > 1e-5*want.Cavity {
						t.Errorf("capacity %g, want %g", m.Capacity, want.Cavity)
					}
					box := m.Mesh.Bounds()
					for k, got := range [2]r3.Vec{box.Min, box.Max} {
						w := want.Bounds[k]
						if max(math.Abs(got.X-w[0]), math.Abs(got.Y-w[1]), math.Abs(got.Z-w[2])) > 0.003+tolerance {
							t.Errorf("the bounds reach %s, want %v", vec.Format(got), w)
						}
					}
				})
			}
		}
	}
}

// The oracle must notice a mesh that is only a little too coarse.
func TestOracleCanFail(t *testing.T) {
	for _, file := range []string{"vase.yaml", "horn.yaml"} {
		m, err := meshPart(load(t, reference+file).Parts[0], 0.1)
		if err != nil {
			t.Fatal(err)
		}
		if off, _ := deviation(m.body, m.options, m.Mesh, 0.085, 1500); off <= 0.085 {
			t.Errorf("%s at 0.1 mm measures %g", file, off)
		}
	}
}

func TestFilledVaseHasFewTriangles(t *testing.T) {
	for tolerance, most := range map[float64]int{0.02: 19_500, 0.002: 185_000} {
		m, err := meshPart(load(t, reference+"vase-filled.yaml").Parts[0], tolerance)
		if err != nil || len(m.Mesh.Triangles) > most {
			t.Errorf("at %g: %d triangles, want at most %d; error %v", tolerance, len(m.Mesh.Triangles), most, err)
		}
	}
}

// The oracle finds every point of a wall's mesh on the skin or the wall's
// thickness from it, so this needs only to see that both layers are there.
func TestWallsMeasureTheirThickness(t *testing.T) {
	for _, file := range []string{"fluted.yaml", "heart.yaml"} {
		p := load(t, reference+file).Parts[0]
		p.Options.Wall = 1.2
		m, err := meshPart(p, 0.01)
		if err != nil {
			t.Fatal(err)
		}
		m.holds(t, 2000)
		o, inner, sampled := newOracle(m.body.Skin()), 0, 0
		for i := 0; i < len(m.Mesh.Vertices); i += len(m.Mesh.Vertices) / 300 {
			if sampled++; math.Abs(o.nearest(m.Mesh.Vertices[i], 8).distance-1.2) < 0.002 {
				inner++
			}
		}
		if top := m.Mesh.Topology(); inner < sampled*2/5 || top.Genus != 0 || top.Shells != 1 {
			t.Errorf("%s: %d of %d vertices lie 1.2 deep; %+v", file, inner, sampled, top)
		}
	}
}

func TestHardBodies(t *testing.T) {
	for _, p := range load(t, "testdata/hard.yaml").Parts {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			m, err := meshPart(p, 0.03)
			if err != nil {
				t.Fatal(err)
			}
			m.holds(t, 250)
		})
	}
}

func TestSameMeshOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, p := range load(t, "testdata/hard.yaml").Parts {
		if !slices.Contains([]string{"heartlip", "bowl", "taper", "gutter2", "flutedtip"}, p.Name) {
			continue
		}
		var meshes []*mesh.Mesh
		for _, cores := range []int{1, 4} {
			runtime.GOMAXPROCS(cores)
			m, err := meshPart(p, 0.05)
			if err != nil {
				t.Fatal(err)
			}
			meshes = append(meshes, m.Mesh)
		}
		if !reflect.DeepEqual(meshes[0], meshes[1]) {
			t.Errorf("%s differs", p.Name)
		}
	}
}

func TestTeapots(t *testing.T) {
	const folder = "../../../shared/data/patches/"
	files, err := os.ReadDir(folder)
	if err != nil {
		t.Skip("the shared patch files are absent")
	}
	seen := 0
	for _, f := range files {
		if !strings.Contains(f.Name(), "teapot") {
			continue
		}
		seen++
		m := build(t, "tensor: {file: "+folder+f.Name()+"}, sheet: true", 0.0005)
		top := m.Mesh.Topology()
		if math.Abs(m.Area-52.88) > 0.03 || math.Abs(top.OpenLength-23.245) > 0.02 || top.FlippedEdges+top.NonManifoldEdges > 0 {
			t.Errorf("%s: area %g; %+v", f.Name(), m.Area, top)
		}
		if !strings.Contains(strings.Join(m.Warnings, " "), "crosses") {
			t.Errorf("%s: no word of the spout in %q", f.Name(), m.Warnings)
		}
		m.holds(t, 500)
	}
	if seen != 3 {
		t.Errorf("found %d teapots", seen)
	}
}

// A revolved wall is offset in a plane and a swung one is trimmed as a mesh, so each checks the other.
func TestWallsAgreeOnRevolvedAndSwungSkins(t *testing.T) {
	for name, c := range map[string][2]string{
		"pumpkin":        {"{points: [[0,5],[50,-20],[70,70],[10,55]]}", "wall: 2"},
		"punt":           {"{points: [[10,6],[30,-12],[50,10],[30,60]]}", "wall: 2, side: outside"},
		"drooping rim":   {"{points: [[20,0],[10,40],[30,52],[45,48]]}", "wall: 2, side: outside"},
		"low dome":       {"{polyline: [[30,0],[30,40],[8,43]]}", "wall: 2, drain: 4"},
		"crest at rim":   {"{formula: {x: 20 + 2.24 * sin(540 * t + 288), y: 20 * t}}", "wall: 3.43"},
		"small fillets":  {"{polyline: [[0, 7], [14, 0], [28, 44], [13, 60]], round: 0.4}", "wall: 3"},
		"crest at floor": {"{formula: {x: 30 + 1.5 * sin(720 * t), y: 40 / 3 * t}}", "wall: 2"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			turned := build(t, "revolve: {profile: "+c[0]+"}, "+c[1], 0.05)
			swung := build(t, "swung: {profile: "+c[0]+", path: {circle: 1}}, "+c[1], 0.05)
			turned.holds(t, 100)
			swung.holds(t, 100)
			swung.hasVolume(t, turned.Volume, 1e-3)
			if math.Abs(swung.Capacity-turned.Capacity) > 1e-3*turned.Capacity || len(turned.Warnings)+len(swung.Warnings) > 0 {
				t.Errorf("they hold %g and %g, with warnings %q and %q", turned.Capacity, swung.Capacity, turned.Warnings, swung.Warnings)
			}
		})
	}
}

// At this coarse tolerance, trimming first leaves a fin of the cavity in the wall under the tip.
func TestScrapsAreFound(t *testing.T) {
	m := build(t, "extrude: {profile: {points: [[18, 0], [18.194, 3.8672], [19.002, 8.4601], [11.326, 8.229]], closed: G1, repeat: 5}, height: 44.24, scale: 0}, wall: 2.36", 0.1)
	m.holds(t, len(m.Mesh.Triangles))
}

// A ring's chords sag sideways past a fillet that is smaller than their sag.
func TestRingsBesideSmallFillets(t *testing.T) {
	for keys, tolerance := range map[string]float64{
		"revolve: {profile: {polyline: [[16.44, 0], [32.89, 41.83], [8.75, 55], [18.22, 59.77]], round: 0.4}}, wall: 1.97": 0.02,
		"revolve: {profile: {polyline: [[16.9, 0], [31.09, 21.23], [21.45, 55], [26.72, 57.27]], round: 0.4}}, wall: 1.33": 0.05,
	} {
		build(t, keys, tolerance).holds(t, 1000)
	}
}
