package tessellate_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/stl"
	"github.com/fbsurf/fbsurf/mesh/tessellate"
	peer "github.com/hschendel/stl"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	square  = "{polyline: [[-10,-10],[10,-10],[10,10],[-10,10]], closed: true}"
	ring    = "{polyline: [[10,0],[16,0],[16,8],[10,8]], closed: true}"
	ringCW  = "{polyline: [[10,0],[10,8],[16,8],[16,0]], closed: true}"
	cup     = "revolve: {profile: {polyline: [[30,0],[30,80]]}}, wall: 2"
	hexagon = "{polyline: [[15,0],[7.5,15*sin(60)]], repeat: 6}"
	squares = "[" + square + ", {polyline: [[10,-10,30],[10,10,30],[-10,10,30],[-10,-10,30]], closed: true}]"
	cube    = `tensor: {patches: [
      {points: [[[0,0,0],[0,20,0]],[[20,0,0],[20,20,0]]]},
      {points: [[[0,0,20],[0,5,20],[0,20,20]],[[20,0,20],[20,12,20],[20,20,20]]]},
      {points: [[[0,0,0],[0,0,20]],[[3,0,0],[9,0,20]],[[15,0,0],[11,0,20]],[[20,0,0],[20,0,20]]]},
      {points: [[[20,20,20],[0,20,20]],[[20,20,0],[0,20,0]]]},
      {points: [[[0,20,0],[0,10,0],[0,0,0]],[[0,20,10],[0,10,10],[0,0,10]],[[0,20,20],[0,10,20],[0,0,20]]]},
      {points: [[[20,0,20],[20,20,20]],[[20,0,0],[20,20,0]]]}]}`
)

// Volumes are closed forms.
func TestSolids(t *testing.T) {
	const pi = math.Pi
	// The cavity rounds the inner edge of a foot ring, and of a ledge that lies 1 below the rim.
	footed := pi*(26*26*25+(26*26-20*20)*3+(20*20-18*18)*2) - 2*pi*pi*(18+8/(3*pi))
	collared := pi * (18*18*38 + 400 - 40*(math.Sqrt(3)/2+pi/3) + 4 - 1./3)
	for _, c := range []struct {
		name, keys     string
		volume, cavity float64
		genus, shells  int
	}{
		{"cone", "revolve: {profile: {polyline: [[0,0],[12,0],[0,30]]}}", 4523.89, 0, 0, 1},
		{"half on the axis", "revolve: {profile: {polyline: [[0,0],[10,0],[10,8],[0,8]], closed: true}, angle: 180}", 1256.64, 0, 0, 1},
		{"three quarters", "revolve: {profile: {polyline: [[0,0],[10,0],[10,8],[0,8]], closed: true}, angle: 270}", 1884.96, 0, 0, 1},
		{"ring 90", "revolve: {profile: " + ring + ", angle: 90}", 980.18, 0, 0, 1},
		{"ring -90", "revolve: {profile: " + ring + ", angle: -90}", 980.18, 0, 0, 1},
		{"ring", "revolve: {profile: " + ring + "}", 3920.71, 0, 1, 1},
		{"clockwise ring 90", "revolve: {profile: " + ringCW + ", angle: 90}", 980.18, 0, 0, 1},
		{"clockwise ring -90", "revolve: {profile: " + ringCW + ", angle: -90}", 980.18, 0, 0, 1},
		{"clockwise ring", "revolve: {profile: " + ringCW + "}", 3920.71, 0, 1, 1},
		{"ring left of the axis", "revolve: {profile: {polyline: [[-16,0],[-10,0],[-10,8],[-16,8]], closed: true}}", 3920.71, 0, 1, 1},
		{"mirrored ring", "revolve: {profile: " + ring + ", axis: x}, scale: [-1, 1, 1]", pi * 64 * 6, 0, 0, 1},
		{"concave end faces", "revolve: {profile: {polyline: [[10,0],[20,0],[20,9],[18,9],[18,2],[10,2]], closed: true}, angle: 90}", pi / 4 * (300*2 + 76*7), 0, 0, 1},
		{"oval", "revolve: {profile: {polyline: [[10,0],[10,8]]}}, scale: [1, 2, 3]", pi * 800 * 6, 0, 0, 1},

		{"foot ring", "swung: {profile: {polyline: [[18,3],[18,0],[28,0],[28,30]]}, path: {circle: 1}}, wall: 2", pi*(28*28*30-18*18*3) - footed, footed, 0, 1},
		{"short collar", "swung: {profile: {polyline: [[20,0],[20,40],[22,40],[22,41]]}, path: {circle: 1}}, wall: 2", pi*(400*40+484) - collared, collared, 0, 1},
		{"cup", cup, 34080.00, 192114.67, 0, 1},
		{"cup drawn downward", "revolve: {profile: {polyline: [[30,80],[30,0],[0,0]]}}, wall: 2", 34080.00, 192114.67, 0, 1},
		{"drained cup", cup + ", drain: 8", 33979.47, 192114.67, 1, 1},
		{"thick floor", cup + ", floor: 5", pi * (900*80 - 784*75), pi * 784 * 75, 0, 1},
		{"tube", cup + ", open: both", pi * 116 * 80, pi * 784 * 80, 1, 1},
		{"sealed cup", cup + ", open: none", pi * (900*80 - 784*76), pi * 784 * 76, 0, 2},
		{"wall outside", cup + ", side: outside", pi * (1024*82 - 900*80), pi * 900 * 80, 0, 1},
		{"wall centred", cup + ", side: center", pi * (961*81 - 841*79), pi * 841 * 79, 0, 1},
		{"round lip", cup + ", lip: round", 34080.00 - 2*pi*29*(2-pi/2), -1, 0, 1},
		{"half a cup", "revolve: {profile: {polyline: [[30,0],[30,80]]}, angle: 180}, wall: 2", 34080.00 / 2, 192114.67 / 2, 0, 1},
		{"scaled cup", "revolve: {profile: {polyline: [[15,0],[15,20]]}}, wall: 2, scale: [2, 2, 4]", 34080.00, 192114.67, 0, 1},
		{"hollow torus", "revolve: {profile: {circle: 8, translate: [30, 0]}}, wall: 2", 2 * pi * pi * 30 * 28, 2 * pi * pi * 30 * 36, 2, 2},
		{"disc", "revolve: {profile: {polyline: [[0,0],[10,0]]}}, wall: 2", pi * 200, -1, 0, 1},

		{"sharp bore", "extrude: {profile: {polyline: [[-20,-20],[20,-20],[20,20],[-20,20]], round: 2, closed: true}, height: 20}, wall: 3, open: both", 8811.33, 34 * 34 * 20, 1, 1},
		{"extruded cup", "extrude: {profile: {circle: 30}, height: 80}, wall: 2, drain: 8", 33979.47, 192114.67, 1, 1},
		{"extruded lip", "extrude: {profile: {circle: 30}, height: 80}, wall: 2, lip: round", 34080.00 - 2*pi*29*(2-pi/2), -1, 0, 1},
		{"box", "extrude: {profile: " + square + ", height: -20}, wall: 2, floor: 1", 8000 - 256*19, 256 * 19, 0, 1},
		{"box with its wall outside", "extrude: {profile: " + square + ", height: 20}, wall: 2, side: outside", (560+4*pi)*22 - 8000, 8000, 0, 1},
		{"concave crease", "extrude: {profile: {polyline: [[0,0],[30,0],[30,10],[10,10],[10,30],[0,30]], closed: true}, height: 10}, wall: 2, open: both", 10 * (500 - 280 + pi), 10 * (280 - pi), 1, 1},
		{"hollow cone", "ruled: {rails: [{circle: 12}, {point: [0,0,16]}]}, wall: 1.2, open: bottom", pi / 3 * (144*16 - 10.5*10.5*14), pi / 3 * 10.5 * 10.5 * 14, 0, 1},
		{"hollow cube", cube + ", wall: 2, open: none", 8000 - 4096, 4096, 0, 2},
		{"cube with its wall outside", cube + ", wall: 2, side: outside, open: none", 4800 + 240*pi + 32*pi/3, 8000, 0, 2},
		{"slab", "extrude: {profile: {arc: {radius: 20, from: 0, to: 90}}, height: 10}, wall: 2", 200 * pi, 0, 0, 1},
		{"slab with a corner", "extrude: {profile: {polyline: [[0,0],[20,0],[20,20]]}, height: 10}, wall: 2", 790 + 10*pi/4, 0, 0, 1},
		{"pipe", "sweep: {profile: {circle: 5}, path: {arc: {radius: 20, from: 0, to: 180}}}, wall: 1", 9 * 20 * pi * pi, 16 * 20 * pi * pi, 1, 1},

		{"clockwise rectangle", "extrude: {profile: {polyline: [[0,0],[0,10],[20,10],[20,0]], closed: true}, height: 5}", 1000, 0, 0, 1},
		{"downward", "extrude: {profile: {polyline: [[0,0],[0,10],[20,10],[20,0]], closed: true}, height: -5}", 1000, 0, 0, 1},
		{"twisted square", "extrude: {profile: " + square + ", height: 30, twist: 180}", 12000, 0, 0, 1},
		{"twisted hexagon", "extrude: {profile: " + hexagon + ", height: 40, twist: 120}", 23382.69, 0, 0, 1},
		{"twisted the other way", "extrude: {profile: " + hexagon + ", height: 40, twist: -120}", 23382.69, 0, 0, 1},
		{"pyramid", "extrude: {profile: " + square + ", height: 30, scale: 0}", 4000, 0, 0, 1},
		{"wedge", "extrude: {profile: " + square + ", height: 30, scale: [0, 1]}", 6000, 0, 0, 1},
		{"chisel", "extrude: {profile: {circle: 10}, height: 30, scale: [0, 1]}", 1500 * pi, 0, 0, 1},
		{"hole and island", "extrude: {profile: [{circle: 6}, " + square + ", {circle: 2}], height: 10}", 4000 - 320*pi, 0, 1, 2},
		{"inflection", "sweep: {profile: {polyline: [[-2,-1],[2,-1],[2,1],[-2,1]], closed: true}, path: {points: [[0,0,0],[30,0,0],[30,40,0],[60,40,0]]}}", 603.07, 0, 0, 1},
		{"helix", "sweep: {profile: {polyline: [[-2,-1.5],[2,-1.5],[2,1.5],[-2,1.5]], closed: true}, path: {helix: {radius: 20, pitch: 15, turns: 2}}}", 3037.34, 0, 0, 1},
		{"twist by length", "sweep: {profile: {polyline: [[-5,-1],[5,-1],[5,1],[-5,1]], closed: true}, path: {polyline: [[0,0,0],[0,0,10],[0,0,20],[0,0,20.01]]}, twist: 90}", 400.2, 0, 0, 1},
		{"mitres", "sweep: {profile: {circle: 5}, path: {polyline: [[0,0,0],[30,0,0],[30,30,0],[30,30,30]]}}", 25 * pi * 90, 0, 0, 1},
		{"twisted ring", "sweep: {profile: " + square + ", path: {circle: 40}, twist: 90}", 400 * 80 * pi, 0, 1, 1},
		{"squares as written", "ruled: {rails: " + squares + "}", 8000, 0, 0, 1},
		{"squares aligned", "ruled: {rails: " + squares + ", align: true}", 12000, 0, 0, 1},
		{"circle to a point", "ruled: {rails: [{circle: 12}, {point: [0,0,30]}]}", 4523.89, 0, 0, 1},
		{"cube of patches", cube, 8000, 0, 0, 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			m := build(t, c.keys, 0.01)
			m.holds(t, 300)
			// Only a wall that is trimmed as a mesh has a volume that is not exact.
			relative := 1e-6
			if _, _, exact := m.body.Volume(); !exact {
				relative = 1e-4
			}
			m.hasVolume(t, c.volume, relative)
			if c.cavity >= 0 && math.Abs(m.Capacity-c.cavity) > relative*c.cavity {
				t.Errorf("capacity %.3f, want %.3f", m.Capacity, c.cavity)
			}
			if top := m.Mesh.Topology(); top.Genus != c.genus || top.Shells != c.shells {
				t.Errorf("genus %d in %d shells, want %d in %d", top.Genus, top.Shells, c.genus, c.shells)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	for keys, words := range map[string][]string{
		"revolve: {profile: {polyline: [[0,10],[9,0],[9,20]], closed: true}}":                     {"pinched at (0, 0, 10)"},
		"revolve: {profile: {polyline: [[-3,0],[10,0],[10,8]]}}":                                  {"crosses the axis", "(0, 0)"},
		"revolve: {profile: {polyline: [[3,0],[3,20]]}}, wall: 4":                                 {"no cavity", "thickest wall that works is about 2."},
		"extrude: {profile: {circle: 3}, height: 20}, wall: 4":                                    {"no cavity", "thickest wall that works is about 2."},
		"revolve: {profile: {points: [[23,0],[34,40],[39,63],[32.5,55]]}}, wall: 3":               {"curls back", "radius 32.5, height 55", "thickest wall"},
		"sweep: {profile: {circle: 2}, path: {points: [[0,0,0],[30,0,0],[30,6,0],[0,6,0]]}}":      {"0.45", "2", "22.5"},
		"sweep: {profile: {circle: 5}, path: {helix: {radius: 15, pitch: 6, turns: 2}}}":          {"crosses or touches itself at"},
		"sweep: {profile: {circle: 5}, path: {helix: {radius: 15, pitch: 6, turns: 2}}}, wall: 1": {"crosses or touches itself at"},
		"extrude: {profile: {points: [[0,0,0],[5,9,3],[10,-9,0],[20,0,5]]}, height: 5}":           {"wall", "sheet"},
		"revolve: {profile: {polyline: [[0,0],[10,0]]}}":                                          {"no inside", "wall", "sheet"},
		cup + ", drain: 60": {"drain", "does not fit"},
		"extrude: {profile: " + square + ", height: 20}, wall: 2, drain: 30":       {"drain", "does not fit"},
		cup + ", open: both, drain: 5":                                             {"drain needs a closed end"},
		cup + ", floor: 90":                                                        {"floor", "no cavity"},
		"revolve: {profile: {polyline: [[30,0],[30,80]]}}, translate: [1e6, 0, 0]": {"32-bit", "nearer the origin"},
	} {
		_, err := try(keys, 0.01)
		for _, word := range words {
			if err == nil || !strings.Contains(err.Error(), word) {
				t.Errorf("%s: got %v, want %q in it", keys, err, word)
			}
		}
	}
}

func TestThickestWallWorks(t *testing.T) {
	keys := "extrude: {profile: {polyline: [[0,0],[20,0],[5,6]], closed: true}, height: 20, twist: 30}, wall: "
	_, err := try(keys+"5", 0.01)
	found := regexp.MustCompile(`about ([0-9.]+) mm`).FindStringSubmatch(fmt.Sprint(err))
	if found == nil {
		t.Fatalf("got %v", err)
	}
	// The triangle's inscribed circle has a radius of 2.73.
	if w, _ := strconv.ParseFloat(found[1], 64); w < 2.2 || w > 2.73 {
		t.Errorf("got %v", err)
	}
	build(t, keys+found[1], 0.01)
}

func TestInvalidMeshComesWithItsError(t *testing.T) {
	m, err := try("sweep: {profile: {circle: 5}, path: {helix: {radius: 15, pitch: 6, turns: 2}}}", 0.1)
	if !errors.Is(err, mesh.ErrInvalid) || m.Result == nil || len(m.Mesh.Triangles) == 0 {
		t.Errorf("got %v and %v", m.Result, err)
	}
}

func TestBadTolerancesAndCancelling(t *testing.T) {
	b := build(t, cup, 0.1).body
	for _, tolerance := range []float64{0, -1, math.NaN(), math.Inf(1), 1e-9} {
		if r, err := tessellate.Body(context.Background(), b, tolerance); r != nil || err == nil || !strings.Contains(err.Error(), "tolerance") {
			t.Errorf("at %g: got %v", tolerance, err)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := tessellate.Body(ctx, b, 0.1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func count(m meshed, is func(p r3.Vec) bool) (n int) {
	for _, p := range m.Mesh.Vertices {
		if is(p) {
			n++
		}
	}
	return n
}

func TestPolesAreOneVertex(t *testing.T) {
	for _, keys := range []string{
		"revolve: {profile: {polyline: [[0,0],[12,0],[0,30]]}}",
		"extrude: {profile: " + square + ", height: 30, scale: 0}",
		"ruled: {rails: [{circle: 12}, {point: [0,0,30]}]}",
	} {
		m := build(t, keys, 0.01)
		// A straight profile needs no rings between its ends.
		if above := count(m, func(p r3.Vec) bool { return p.Z > 0 }); above != 1 {
			t.Errorf("%s has %d vertices above its base", keys, above)
		}
	}
}

func TestEndFacesShareTheAxis(t *testing.T) {
	for _, angle := range []string{"180", "270"} {
		m := build(t, "revolve: {profile: {polyline: [[0,0],[10,0],[10,8],[0,8]], closed: true}, angle: "+angle+"}", 0.01)
		if n := count(m, func(p r3.Vec) bool { return math.Hypot(p.X, p.Y) < 1 }); n != 2 {
			t.Errorf("through %s degrees, %d vertices are on the axis", angle, n)
		}
	}
}

func TestHugeToleranceKeepsABody(t *testing.T) {
	for _, keys := range []string{"revolve: {profile: " + ring + ", angle: 180}", cup, "sweep: {profile: {circle: 2}, path: {circle: 20}}", "extrude: {profile: {circle: 9}, height: 9}, wall: 1"} {
		if m := build(t, keys, 100); m.Mesh.Volume() < m.Volume/2 {
			t.Errorf("%s: the mesh has %g of %g", keys, m.Mesh.Volume(), m.Volume)
		}
	}
}

func TestClosePointsSurviveAFile(t *testing.T) {
	for _, z := range [][2]float64{{150, 150.0004}, {200, 200.000005}} {
		points := fmt.Sprintf("{polyline: [[20,0],[25,%.7f],[25,%.7f],[20,250]]}", z[0], z[1])
		for _, keys := range []string{"revolve: {profile: " + points + "}", "revolve: {profile: " + points + "}, wall: 2", "swung: {profile: " + points + ", path: {circle: 1}}"} {
			m := build(t, keys, 0.01)
			for _, write := range []func(*bytes.Buffer) error{
				func(b *bytes.Buffer) error { return stl.Write(b, "x", m.Mesh) },
				func(b *bytes.Buffer) error { return stl.WriteASCII(b, "x", m.Mesh) },
			} {
				var file bytes.Buffer
				if err := write(&file); err != nil {
					t.Fatal(err)
				}
				solid, err := peer.ReadAll(bytes.NewReader(file.Bytes()))
				if err != nil {
					t.Fatal(err)
				}
				for i, fault := range solid.Validate() {
					if fault.HasEqualVertices || fault.EdgeErrors != [3]*peer.EdgeError{} {
						t.Fatalf("%s: triangle %d: %+v", keys, i, fault)
					}
				}
			}
		}
	}
}

func TestCupChangesSmoothly(t *testing.T) {
	for step := -12.0; step <= 12; step++ {
		for _, size := range [][3]float64{{30 + step/40, 80, 2}, {30, 80 + step/40, 2}, {30, 80, 2 + step/400}} {
			r, h, w := size[0], size[1], size[2]
			m := build(t, fmt.Sprintf("revolve: {profile: {polyline: [[%g,0],[%[1]g,%g]]}}, wall: %g", r, h, w), 0.05)
			m.hasVolume(t, math.Pi*(r*r*h-(r-w)*(r-w)*(h-w)), 1e-9)
		}
	}
}

func TestClosedNeckWarns(t *testing.T) {
	for _, keys := range []string{
		"revolve: {profile: {polyline: [[20,0],[1.5,30],[15,60]]}}, wall: 2",
		"swung: {profile: {polyline: [[20,0],[1.5,30],[15,60]]}, path: {circle: 1}}, wall: 2",
	} {
		m := build(t, keys, 0.01)
		// The lower cone's offset meets the axis at (20 - 2 sqrt(18.5^2 + 30^2) / 30) 30 / 18.5.
		if len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0], "height 28.6") || m.Mesh.Topology().Shells != 2 {
			t.Errorf("%s: warnings %q", keys, m.Warnings)
		}
	}
}

func TestCrestsFillIn(t *testing.T) {
	m := build(t, "extrude: {profile: {formula: {r: 40 + 2*cos(24*a)}}, height: 30}, wall: 2, open: both", 0.01)
	m.holds(t, 2000)
	if top := m.Mesh.Topology(); top.Genus != 1 || top.Shells != 1 {
		t.Errorf("%+v", top)
	}
}

func TestConcaveCapHasItsOwnArea(t *testing.T) {
	m := build(t, "extrude: {profile: {polyline: [[0,0],[15,0],[30,0],[30,30],[30,30],[20,30],[20,10],[10,10],[10,30],[0,30]], closed: true}, height: 10}", 0.01)
	if m.hasVolume(t, 7000, 1e-9); math.Abs(m.Area-3000) > 1e-6 {
		t.Errorf("area %g", m.Area)
	}
}

func TestOppositeTwistsAreMirrorImages(t *testing.T) {
	right := build(t, "extrude: {profile: "+hexagon+", height: 40, twist: 120}", 0.01)
	left := build(t, "extrude: {profile: "+hexagon+", height: 40, twist: -120}", 0.01)
	o := newOracle(left.body.Skin())
	for i := 0; i < len(right.Mesh.Vertices); i += 37 {
		p := right.Mesh.Vertices[i]
		if f := o.nearest(r3.Vec{X: p.X, Y: -p.Y, Z: p.Z}, 8); f.distance > 1e-4 {
			t.Fatalf("the image of %s is %g off", vec.Format(p), f.distance)
		}
	}
}

func TestLoftKeepsItsCorners(t *testing.T) {
	m := build(t, "ruled: {rails: ["+square+", {circle: 10, translate: [0,0,30]}], align: true}, wall: 1.2", 0.01)
	m.holds(t, 3000)
	if n := count(m, func(p r3.Vec) bool { return p.Z == 0 && math.Abs(p.X) == 10 && math.Abs(p.Y) == 10 }); n != 4 || m.Capacity < 7000 {
		t.Errorf("%d corners, and a capacity of %g", n, m.Capacity)
	}
}

// Samples of this surface see only its flat flanks, not the crests between them.
func TestHiddenTrianglesAreRefused(t *testing.T) {
	_, err := try("extrude: {profile: {formula: {r: 30 + 3 * sin(40 * a)}}, height: 300, twist: 300000}, sheet: true", 0.002)
	if err == nil || !strings.Contains(err.Error(), "raise the tolerance") {
		t.Errorf("got %v", err)
	}
}
