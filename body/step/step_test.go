package step

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/meshtest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh/tessellate"
	"github.com/fbsurf/fbsurf/model"
	"gonum.org/v1/gonum/spatial/r3"
)

const reference = "../../testdata/reference/"

func load(t *testing.T, path string, names ...string) (parts []Part) {
	t.Helper()
	m, err := model.Load(path)
	if err == nil {
		m, err = m.Only(names...)
	}
	if err != nil {
		t.Fatal(err)
	}
	d, err := m.Evaluate()
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range d.Parts {
		b, err := p.Body()
		if err != nil {
			t.Fatal(err)
		}
		parts = append(parts, Part{p.Name, p.Color, b})
	}
	return parts
}

func written(t *testing.T, tolerance float64, parts ...Part) string {
	t.Helper()
	var text bytes.Buffer
	if err := Write(t.Context(), &text, "test", tolerance, parts...); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// loaded is what Open CASCADE finds in a file.
type loaded struct {
	volume, area  float64
	solids, faces int
}

func openCascade(t *testing.T, text string) (l loaded) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "in.step")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	out := meshtest.Run(t, "occt-draw and libocct-draw-dev", "occt-draw", "-b", "-c", fmt.Sprintf(`pload MODELING XSDRAW; stepread {%s} s *; puts [checkshape s_1]; `+
		`puts "found [lindex [vprops s_1 1e-9 -full] 2] [lindex [sprops s_1 1e-9 -full] 2]"; puts [nbshapes s_1]`, filepath.ToSlash(path)))
	found := regexp.MustCompile(`(?s)This shape seems to be valid.*found (\S+) (\S+).*FACE +: (\d+).* SOLID +: (\d+)`).FindStringSubmatch(out)
	if found == nil || strings.Contains(out, "ERR") {
		t.Fatalf("Open CASCADE does not find it valid:\n%s", out)
	}
	if _, err := fmt.Sscan(strings.Join(found[1:], " "), &l.volume, &l.area, &l.faces, &l.solids); err != nil {
		t.Fatal(err)
	}
	return l
}

func TestReferenceModelsInOpenCascade(t *testing.T) {
	var expected map[string]struct {
		Parts map[string]struct{ Volume, Area float64 }
	}
	data, err := os.ReadFile(reference + "expected.json")
	if err = errors.Join(err, json.Unmarshal(data, &expected)); err != nil {
		t.Fatal(err)
	}
	for name, entry := range expected {
		for part, want := range entry.Parts {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				text, _ := checkSides(t, load(t, reference+name, part)[0])
				got := openCascade(t, text)
				if want.Volume == 0 && (got.solids != 0 || math.Abs(got.area/want.Area-1) > 1e-5) ||
					want.Volume > 0 && (got.solids != 1 || math.Abs(got.volume/want.Volume-1) > 1e-5) || got.faces >= 20 {
					t.Errorf("%+v, want %+v", got, want)
				}
			})
		}
	}
}

func TestEveryKindOfBody(t *testing.T) {
	const pi = math.Pi
	// A body with no closed form is held against the volume of its mesh.
	exact := map[string]float64{
		"cup": pi * (900*80 - 784*78), "cone": pi * 144 * 10, "bubble": 4 * pi / 3 * (1000 - 729), "half": pi * 400,
		"halftin": pi / 4 * (900*80 - 784*76), "elbow": pi * 9 * 10 * pi, "plate": 5 * (1600 - pi*(100-16)), "roof": pi * 100 * 15,
		"twist": 12000, "box": 24000 - 36*26*18, "boxshut": 24000 - 36*26*16, "bore": 20 * (1600 - (4-pi)*4 - 34*34), "pipe": pi * (500 - 16*19 - 1),
	}
	for _, part := range load(t, "testdata/bodies.yaml") {
		t.Run(part.Name, func(t *testing.T) {
			t.Parallel()
			text, mesh := checkSides(t, part)
			want, slack := exact[part.Name], 1e-6
			if want == 0 {
				want, slack = mesh.Volume, 5e-4
			}
			got := openCascade(t, text)
			if part.Body.Sheet() {
				got.volume, want = got.area, mesh.Area
			}
			if math.Abs(got.volume/want-1) > slack || (got.solids == 0) != part.Body.Sheet() {
				t.Errorf("%+v, want %v", got, want)
			}
		})
	}
}

// normalAt returns the normal that ISO 10303-42 gives a surface at a point of it.
func normalAt(g geometry, p r3.Vec) r3.Vec {
	switch g := g.(type) {
	case plane:
		return g.z
	case elementary:
		away := r3.Sub(p, g.origin)
		radial := vec.Unit(vec.Reject(away, g.z))
		return vec.Unit(map[string]r3.Vec{"CYLINDRICAL": radial, "CONICAL": vec.AddScaled(radial, -math.Tan(g.angle), g.z),
			"SPHERICAL": away, "TOROIDAL": vec.AddScaled(away, -g.radii[0], radial)}[g.name])
	case revolution:
		q, profile := g.local(p), curveFinder(g.profile.(splineCurve).Curve, everywhere)
		along, _ := profile.slopes(profile.locator(0)(r3.Add(g.origin, vec.Mix(math.Hypot(q.X, q.Y), g.x, q.Z, g.z))))
		radial := vec.Unit(vec.Reject(r3.Sub(p, g.origin), g.z))
		return vec.Unit(r3.Cross(r3.Cross(g.z, radial), vec.Mix(r3.Dot(along, g.x), radial, r3.Dot(along, g.z), g.z)))
	}
	f := surfaceFinder(g.(splineSurface).Surface, everywhere)
	return vec.Unit(r3.Cross(f.slopes(f.locator(0)(p))))
}

// checkSides holds what Open CASCADE would mend in silence: that each edge is
// run once each way, and that a face lies left of its edges and faces the air.
// It returns the part's file and its mesh.
func checkSides(t *testing.T, part Part) (string, *tessellate.Result) {
	t.Helper()
	s, err := newShape(t.Context(), part.Body, 0.01)
	if err != nil {
		t.Fatal(err)
	}
	const tolerance, inset = 0.005, 0.05
	r, err := tessellate.Body(t.Context(), part.Body, tolerance)
	if err != nil {
		t.Fatal(err)
	}
	runs := map[brep.Step]int{}
	length := func(st brep.Step) float64 { return vec.Bounds(s.edges[st.Edge].points...).Size() }
	for i, f := range s.faces {
		for _, loop := range f.loops {
			for k, st := range loop {
				_, head := s.ends(st)
				if tail, _ := s.ends(loop[(k+1)%len(loop)]); tail != head {
					t.Errorf("a loop of face %d is broken", i)
				}
				runs[st]++
			}
			points := s.outline([]brep.Step{slices.MaxFunc(loop, func(a, b brep.Step) int { return cmp.Compare(length(a), length(b)) })})
			normal := normalAt(f.surface, points[15])
			if f.inward {
				normal = vec.Neg(normal)
			}
			inside := vec.AddScaled(points[15], inset, vec.Unit(r3.Cross(normal, r3.Sub(points[16], points[14]))))
			if !slices.ContainsFunc(r.Mesh.Triangles, func(v [3]uint32) bool {
				a, b, c := r.Mesh.Vertices[v[0]], r.Mesh.Vertices[v[1]], r.Mesh.Vertices[v[2]]
				return vec.Angle(vec.Normal(a, b, c), normal) < 0.5 && vec.TriangleDist(inside, a, b, c) < 3*tolerance
			}) && !r.Mesh.Topology().OneSided {
				t.Errorf("face %d, a %T, faces %v at %v, and the mesh does not", i, f.surface, normal, inside)
			}
		}
	}
	for st, n := range runs {
		if st.Reversed = !st.Reversed; !s.sheet && (n != 1 || runs[st] != 1) {
			t.Errorf("edge %d is run %d times one way and %d the other", st.Edge, n, runs[st])
		}
	}
	return string(encode("test", []Part{part}, []*shape{s})), r
}

func TestCupIsFiveExactFacesAtAnyTolerance(t *testing.T) {
	cup := load(t, "testdata/bodies.yaml", "cup")
	text := written(t, 1e-6, cup...)
	if strings.Count(text, "=ADVANCED_FACE") != 5 || strings.Count(text, "=CYLINDRICAL_SURFACE") != 2 || strings.Contains(text, "SPLINE") || text != written(t, 10, cup...) {
		t.Error(text)
	}
}

func TestAssemblyWithNamesThatStayText(t *testing.T) {
	parts := load(t, "testdata/bodies.yaml", "cup", "cone")
	parts[0].Name, parts[0].Color.R, parts[0].Color.A = "it's é 🏺\\\n');ENDSEC;", 255, 255
	text := written(t, 0.01, parts...)
	if !strings.Contains(text, `PRODUCT('it''s \X2\00E9\X0\ \X4\0001F3FA\X0\\\\X2\000A\X0\\X2\0027\X0\);ENDSEC;'`) || !strings.Contains(text, "COLOUR_RGB('',1.,0.,0.)") {
		t.Error(text)
	}
	if got := openCascade(t, text); got.solids != 2 || math.Abs(got.volume-34080.00-4523.89) > 0.01 {
		t.Errorf("%+v", got)
	}
}

func TestNumbers(t *testing.T) {
	for x, want := range map[number]string{1: "1.", -0.5: "-0.5", 1e-7: "1.E-07", 2.5e30: "2.5E+30"} {
		if back, _ := strconv.ParseFloat(x.String(), 64); x.String() != want || back != float64(x) {
			t.Errorf("%v, want %s", x, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	var text bytes.Buffer
	cup := load(t, "testdata/bodies.yaml", "cup")
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if err := Write(stopped, &text, "", 0.01, cup...); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled write gave %v", err)
	}
	if err := Write(t.Context(), &text, "", 1e-13, load(t, "testdata/bodies.yaml", "twist")...); err == nil || !strings.Contains(err.Error(), `"twist"`) {
		t.Errorf("a tolerance out of reach gave %v", err)
	}
	if Write(t.Context(), &text, "", 0, cup...) == nil || Write(t.Context(), &text, "", 1) == nil || Write(t.Context(), &text, "", 1, Part{}) == nil || text.Len() > 0 {
		t.Errorf("bad arguments were taken, or %d bytes were written", text.Len())
	}
}
