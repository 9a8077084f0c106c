package viewer

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/fbsurf/fbsurf/examples"
	"github.com/fbsurf/fbsurf/mesh/meshio"
	"github.com/fbsurf/fbsurf/render"
	"github.com/fbsurf/fbsurf/viewer/internal/wire"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func starter(_ testing.TB, name string) string { return string(must(examples.Named(name)).Model) }

func read(_ testing.TB, path string) string { return string(must(os.ReadFile(path))) }

func serve(t testing.TB, name, text string, opts Options) (*Server, string) {
	path := filepath.Join(t.TempDir(), name)
	replace(t, path, text)
	s := must(Serve(path, opts))
	t.Cleanup(func() { s.Close() })
	return s, path
}

func (s *Server) newRequest(method, path string, body []byte) *http.Request {
	address, _, _ := strings.Cut(s.URL(), "/?")
	r := must(http.NewRequest(method, address+path, bytes.NewReader(body)))
	r.Header.Set("Authorization", "Bearer "+s.token)
	return r
}

func send(r *http.Request) (int, []byte) {
	response := must(http.DefaultClient.Do(r))
	defer response.Body.Close()
	return response.StatusCode, must(io.ReadAll(response.Body))
}

func (s *Server) post(name string, r request) (int, []byte) {
	return send(s.newRequest("POST", "/api/"+name, must(json.Marshal(r))))
}

func answer[T any](t testing.TB, s *Server, name string, r request) (out T) {
	t.Helper()
	if status, body := s.post(name, r); status != http.StatusOK || json.Unmarshal(body, &out) != nil {
		t.Fatalf("%s: %d %s", name, status, body)
	}
	return out
}

func shapeOf(t testing.TB, s *Server, r request) (out state, layers []wire.Layer) {
	t.Helper()
	status, body := s.post("shape", r)
	if status != http.StatusOK {
		t.Fatalf("%d %s", status, body)
	}
	end := 4 + binary.LittleEndian.Uint32(body)
	if err := json.Unmarshal(body[4:end], &out); err != nil {
		t.Fatal(err)
	}
	return out, must(wire.Decode(body[end:]))
}

const cup = `params: {h: 80, r: 30, d: 2 * r} # mm
parts:
  cup:
    revolve: {profile: {points: [[r, 0], [r, h]]}}
    wall: 2
`

func near(got *number, want float64) bool {
	return got != nil && math.Abs(float64(*got)-want) <= 1e-5*math.Abs(want)
}

func TestGuards(t *testing.T) {
	s, path := serve(t, "cup.yaml", cup, Options{})
	own := must(url.Parse(s.URL()))
	if own.Hostname() != "127.0.0.1" {
		t.Errorf("it listens on %s", own.Host)
	}
	change := must(json.Marshal(request{Version: 1, Edits: edits{"params/h": {90, 80}}, Format: "stl"}))
	for _, name := range []string{"wait", "shape", "check", "probe", "save", "download"} {
		for what, test := range map[string]struct {
			spoil func(*http.Request)
			want  int
		}{
			"no token":       {func(r *http.Request) { r.Header.Del("Authorization") }, 401},
			"a wrong token":  {func(r *http.Request) { r.Header.Set("Authorization", "Bearer "+strings.ToLower(s.token)) }, 401},
			"another host":   {func(r *http.Request) { r.Host = "example.test:" + own.Port() }, 403},
			"another origin": {func(r *http.Request) { r.Header.Set("Origin", "http://example.test") }, 403},
			"a null origin":  {func(r *http.Request) { r.Header.Set("Origin", "null") }, 403},
			"another port":   {func(r *http.Request) { r.Header.Set("Origin", "http://127.0.0.1:1") }, 403},
			"GET":            {func(r *http.Request) { r.Method = "GET" }, 405},
		} {
			r := s.newRequest("POST", "/api/"+name, change)
			test.spoil(r)
			if status, body := send(r); status != test.want {
				t.Errorf("%s with %s: %d %.80s", name, what, status, body)
			}
		}
	}
	if status, _ := send(s.newRequest("POST", "/api/save", append(bytes.Repeat([]byte(" "), maxRequest), change...))); status != 413 {
		t.Errorf("a large request gives %d", status)
	}
	if read(t, path) != cup {
		t.Error("a refused request changed the file")
	}

	t.Chdir(filepath.Dir(path))
	for _, name := range []string{"/cup.yaml", "/../cup.yaml", "/..%2fcup.yaml", "/%2e%2e", "/web/main.js", filepath.ToSlash(path)} {
		if status, _ := send(s.newRequest("GET", name, nil)); status != 404 {
			t.Errorf("%s gives %d", name, status)
		}
	}
	tunnel := s.newRequest("POST", "/api/wait", []byte("{}"))
	tunnel.Host = "localhost:9"
	tunnel.Header.Set("Origin", "http://localhost:9")
	if status, _ := send(tunnel); status != 200 {
		t.Errorf("through a tunnel it gives %d", status)
	}
	if _, err := Serve(path, Options{Port: must(strconv.Atoi(own.Port()))}); err == nil || !strings.Contains(err.Error(), "another port") {
		t.Errorf("a port in use gives %v", err)
	}
}

func TestFiguresAndProbe(t *testing.T) {
	s, _ := serve(t, "cup.yaml", "units: cm\n"+strings.NewReplacer("80", "8", "30", "3", "wall: 2", "wall: 0.2").Replace(cup), Options{Set: map[string]float64{"h": 10.2}})
	r := request{Edits: answer[news](t, s, "wait", request{}).Presets}
	for _, r.Quality = range []quality{draft, fine} {
		if got, _ := shapeOf(t, s, r); !near(got.Figures.Capacity, math.Pi*28*28*100) {
			t.Errorf("%s: the capacity is %v", r.Quality, *got.Figures.Capacity)
		}
	}
	if f := answer[checkup](t, s, "check", r).Figures; !near(f.Bending, 2*math.Pi*102/30) || math.Abs(float64(*f.Wall)-2) > 0.02 {
		t.Errorf("bending is %v, and the wall %v", *f.Bending, *f.Wall)
	}

	r.Ray = [10]float64{1, -100, 50, 0, 1, 0}
	for _, r.Mode = range []string{"solid", "mean"} {
		if got := answer[reading](t, s, "probe", r); !got.Exact || !near(&got.Mean, 1.0/60) || got.Class != "parabolic" {
			t.Errorf("%s: the outside reads %+v", r.Mode, got)
		}
	}
	r.Mode, r.Ray[7] = "solid", -1 // a section at y = 0 lays bare the far side of the cavity
	if got := answer[reading](t, s, "probe", r); got.Exact || math.Abs(float64(got.Mean)*56+1) > 0.1 || math.Abs(float64(got.Point[1])-28) > 0.1 {
		t.Errorf("the inside reads %+v", got)
	}
	r.Ray[0] = 40
	if got := answer[*reading](t, s, "probe", r); got != nil {
		t.Errorf("beside the cup it reads %+v", got)
	}
}

func TestControlsAndSketch(t *testing.T) {
	s, _ := serve(t, "vase.yaml", starter(t, "vase"), Options{})
	got, _ := shapeOf(t, s, request{Quality: outline})
	var labels []string
	for _, c := range got.Controls {
		labels = append(labels, c.Group+": "+c.Label+" "+c.Key)
	}
	for _, want := range []string{
		": height params/height/value", "profile, segment 1: shape 2 params/belly/value", "vase: wall parts/vase/wall",
		"profile, segment 2: v curves/profile/segments/1/v", "profile, segment 2: shape 4 curves/profile/segments/1/shape/3",
	} {
		if !slices.Contains(labels, want) {
			t.Errorf("%q is not among %q", want, labels)
		}
	}
	// F2 computes three points, and the tail runs on to the first segment's last point.
	k := got.Sketch
	if len(k.Handles) != 6 || len(k.Locked) != 3 || len(k.Tails) != 1 || k.Tails[0][len(k.Tails[0])-1] != (flatPoint{30, 100}) {
		t.Errorf("handles %v, locked %v, tails %v", k.Handles, k.Locked, k.Tails)
	}
	if k.Handles[4][1].Key != "" || k.Handles[5][1].Key != "params/height/value" {
		t.Errorf("height - 22 should be locked, and height should move the param: %v", k.Handles[4:])
	}
}

func TestSave(t *testing.T) {
	s, path := serve(t, "cup.yaml", cup, Options{})
	save := func(e edits, want int) {
		t.Helper()
		if status, body := s.post("save", request{Version: s.file.current().number, Edits: e}); status != want {
			t.Errorf("%v: %d %s", e, status, body)
		}
	}
	save(edits{"params/d": {1, 60}}, 422) // an expression
	save(edits{"parts/cup/wall": {-1, 2}}, 422)
	save(edits{"params/h": {90, 80}, "parts/cup/revolve/profile/v": {0.5, 0}}, 200)
	saved := strings.NewReplacer("80", "90", "h]]}", "h]], v: 0.5}").Replace(cup)
	if got := read(t, path); got != saved {
		t.Errorf("it saved\n%s", got)
	}

	// An editor's change stands, whether or not the server has seen it yet.
	shown, edited := s.file.current().number, strings.Replace(saved, "r: 30", "r: 31", 1)
	s.file.busy.Lock()
	replace(t, path, edited)
	s.file.busy.Unlock()
	mine := edits{"params/h": {100, 90}, "params/r": {35, 30}}
	for range 2 {
		if status, _ := s.post("save", request{Version: shown, Edits: mine}); status != 409 || read(t, path) != edited {
			t.Errorf("saving over an edit gives %d", status)
		}
	}
	if got, _ := shapeOf(t, s, request{Edits: mine, Quality: outline}); !slices.Equal(got.Dropped, []string{"params/r"}) {
		t.Errorf("it drops %v", got.Dropped)
	}
	save(mine, 200)
	if got := read(t, path); got != strings.Replace(edited, "90", "100", 1) {
		t.Errorf("it saved\n%s", got)
	}
}

func TestFollowsUsedFiles(t *testing.T) {
	s, path := serve(t, "m.yaml", "parts: {p: {tensor: {file: p.bpt}}}", Options{})
	if got, _ := shapeOf(t, s, request{}); got.Built || !strings.Contains(got.Fault, "m.yaml:1:28: cannot read") {
		t.Fatalf("without its file it gives %+v", got)
	}
	replace(t, filepath.Join(filepath.Dir(path), "p.bpt"), "1\n1 1\n0 0 0\n0 2 0\n3 0 0\n3 2 1\n")
	answer[news](t, s, "wait", request{Version: 1})
	// A lone patch makes no solid, and is shown with the reason.
	if got, layers := shapeOf(t, s, request{}); *got.Figures.Size != [3]number{3, 2, 1} || !strings.Contains(got.Fault, "sheet") || layers[0].Kind != wire.Sheet {
		t.Errorf("with its file it gives %v, %s", *got.Figures.Size, got.Fault)
	}
}

func TestDownloadAndMeshFiles(t *testing.T) {
	s, _ := serve(t, "cup.yaml", cup, Options{})
	for _, format := range s.file.current().formats() {
		status, file := s.post("download", request{Format: format, Edits: edits{"params/h": {102, 80}}})
		if status != 200 || len(file) < 1000 {
			t.Fatalf("%s: %d %.200s", format, status, file)
		}
		if _, err := meshio.Read(bytes.NewReader(file)); err != nil {
			if format != "glb" && format != "step" {
				t.Errorf("%s: %v", format, err)
			}
			continue
		}
		plain, _ := serve(t, "cup."+format, string(file), Options{})
		if f := answer[checkup](t, plain, "check", request{}).Figures; math.Abs(float64(*f.Capacity)/(math.Pi*28*28*100)-1) > 2e-3 {
			t.Errorf("%s holds %v", format, *f.Capacity)
		}
	}
}

func TestEveryModeColors(t *testing.T) {
	s, _ := serve(t, "vase.yaml", starter(t, "vase"), Options{Tolerance: 0.1})
	_, file := s.post("download", request{Format: "stl"})
	plain, _ := serve(t, "vase.stl", string(file), Options{})
	for _, s := range []*Server{s, plain} {
		for _, mode := range []render.Mode{render.Gaussian, render.Mean, render.Class, render.Overhang, render.Thickness} {
			got, layers := shapeOf(t, s, request{Mode: mode.String()})
			colors := map[[3]float32]bool{}
			for v := range slices.Chunk(layers[0].Vertices, wire.Stride) {
				colors[[3]float32(v[6:])] = true
			}
			if len(colors) < 2 || len(got.Legend.Ticks) < 3 {
				t.Errorf("%v has %d colours, and the legend %v", mode, len(colors), got.Legend.Ticks)
			}
		}
	}
}

// Every builder, sheets and models of curves alone can be shown, and any flat curve sketched.
func TestReferenceModels(t *testing.T) {
	for _, path := range must(filepath.Glob("../testdata/reference/*.yaml")) {
		s, _ := serve(t, "m.yaml", read(t, path), Options{})
		got, layers := shapeOf(t, s, request{Quality: draft, Mode: "mean"})
		if !got.Built || got.Fault != "" || len(layers[0].Indices) == 0 || (got.Sketch == nil) != (got.Curves == nil) {
			t.Errorf("%s: %s", path, got.Fault)
		}
		for _, l := range layers {
			if slices.ContainsFunc(l.Vertices, func(x float32) bool { return math.IsNaN(float64(x)) || math.IsInf(float64(x), 0) }) {
				t.Errorf("%s: a layer of kind %d is not finite", path, l.Kind)
			}
		}
	}
}

// The points that a kappa-curve passes through are its handles, and it follows them.
func TestDragKappaPoint(t *testing.T) {
	s, _ := serve(t, "m.yaml", "curves: {c: {through: [[0, 0], [10, 8], [20, 2], [30, 9]], scale: 2}}", Options{})
	got, _ := shapeOf(t, s, request{Quality: draft})
	y := got.Sketch.Handles[1][1]
	got, _ = shapeOf(t, s, request{Quality: draft, Edits: edits{y.Key: {15, y.Saved}}})
	if !slices.ContainsFunc(got.Sketch.Line, func(p flatPoint) bool { return math.Hypot(float64(p[0]-10), float64(p[1]-15)) < 0.3 }) {
		t.Errorf("the curve misses (10, 15): %v", got.Sketch.Line)
	}
}

const patch = `units: cm
params: {h: 1}
curves: {unused: {points: [[0, 0, 0], [1, 1, 1]]}}
parts:
  p: {tensor: {points: [[[0, 0, 0], [0, 4, 0]], [[6, 0, 2 * h], [6, 4, h]]]}, sheet: true, scale: 2, rotate: [0, 0, 90], translate: [1, 0, 0]}
`

func TestNetHandles(t *testing.T) {
	s, _ := serve(t, "m.yaml", patch+"  q: {ruled: {rails: [{points: [[0, 0, 5], [3, 0, 5]]}, {points: [[0, 2, 6], [3, 2, 6]], scale: 2}]}, sheet: true}", Options{})
	got, _ := shapeOf(t, s, request{Quality: outline})
	// The scaled rail does not lie where it is written, so only the other has handles.
	if len(got.Nets) != 2 || len(got.Nets[0].Points) != 4 || len(got.Nets[1].Points) != 2 {
		t.Fatalf("the handles are %+v", got.Nets)
	}
	n := got.Nets[0]
	if n.Origin != [3]float64{10, 0, 0} || n.Axes != [3][3]float64{{0, 20, 0}, {-20, 0, 0}, {0, 0, 20}} {
		t.Errorf("the patch is placed by %v and %v", n.Origin, n.Axes)
	}
	if n.Points[2][0].Key != "parts/p/tensor/points/1/0/0" || n.Points[2][2].Key != "" || n.Points[3][2].Key != "params/h" {
		t.Errorf("2 * h should be locked, and h should move the param: %+v", n.Points[2:])
	}
}

// Pages share one server and its last build, and each must get the shape that it asked for.
func TestConcurrentPages(t *testing.T) {
	s, path := serve(t, "cup.yaml", cup, Options{Tolerance: 0.1})
	var pages sync.WaitGroup
	for page, mode := range []string{"solid", "thickness", "thickness", "mean"} {
		pages.Go(func() {
			for step := range 2 {
				h := float64(50 + 10*step + page/3)
				r := request{Edits: edits{"params/h": {h, 80}}, Mode: mode, Format: "stl", Ray: [10]float64{1, -100, 20, 0, 1, 0}}
				for _, name := range []string{"wait", "shape", "probe", "check", "download"} {
					status, body := s.post(name, r)
					var c checkup
					if status != 200 || name == "check" && (json.Unmarshal(body, &c) != nil || !near(c.Figures.Area, 2*math.Pi*30*h)) {
						t.Errorf("%s at a height of %g: %d %.200q", name, h, status, body)
					}
				}
			}
		})
	}
	// Of several saves of one version, just one is written.
	var saves atomic.Int32
	for _, wall := range []float64{3, 4, 5} {
		pages.Go(func() {
			if status, _ := s.post("save", request{Version: 1, Edits: edits{"parts/cup/wall": {wall, 2}}}); status == 200 {
				saves.Add(1)
				if got := read(t, path); got != strings.Replace(cup, "wall: 2", fmt.Sprint("wall: ", wall), 1) {
					t.Errorf("a wall of %g was saved as\n%s", wall, got)
				}
			}
		})
	}
	if pages.Wait(); saves.Load() != 1 {
		t.Errorf("%d saves were accepted", saves.Load())
	}
}

func TestStaleWorkIsCancelled(t *testing.T) {
	s, _ := serve(t, "cup.yaml", cup, Options{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.shape(ctx, request{}); !errors.Is(err, context.Canceled) || s.last != nil {
		t.Errorf("got %v, and kept %v", err, s.last)
	}
}

// slide returns the request for the i-th of a run of small moves of a model's first slider.
func slide(t testing.TB, s *Server, q quality) func(i int) request {
	first, _ := shapeOf(t, s, request{Quality: outline})
	c := first.Controls[0]
	return func(i int) request {
		return request{Quality: q, Edits: edits{c.Key: {c.Saved + (c.Max-c.Saved)*float64(1+i%97)/1000, c.Saved}}}
	}
}

// BenchmarkSlider times a changed slider, from the request to the last byte of the new mesh.
func BenchmarkSlider(b *testing.B) {
	for _, e := range examples.All() {
		for _, q := range []quality{draft, outline} {
			b.Run(e.Name+"/"+string(q), func(b *testing.B) {
				s, _ := serve(b, "m.yaml", string(e.Model), Options{})
				move := slide(b, s, q)
				for i := 0; b.Loop(); i++ {
					if got, _ := shapeOf(b, s, move(i)); got.Fault != "" {
						b.Fatal(got.Fault)
					}
				}
			})
		}
	}
}

// BenchmarkMemory reports the live heap after 100 changes to the vase, and after 1,000 more.
func BenchmarkMemory(b *testing.B) {
	s, _ := serve(b, "vase.yaml", starter(b, "vase"), Options{})
	move := slide(b, s, draft)
	for b.Loop() {
		for _, changes := range []int{100, 1000} {
			for i := range changes {
				s.post("shape", move(i))
			}
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			b.ReportMetric(float64(stats.HeapAlloc)/1e6, fmt.Sprintf("MB-after-%d", changes))
		}
	}
}
