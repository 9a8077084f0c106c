package model_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/fbsurf/fbsurf/model"
	"go.yaml.in/yaml/v4"
)

// faultsOf returns all that stops a model from becoming bodies.
func faultsOf(text string) model.Faults {
	m, err := model.Parse("m.yaml", []byte(text))
	var d *model.Design
	if err == nil {
		d, err = m.Evaluate()
	}
	for i := 0; err == nil && i < len(d.Parts); i++ {
		_, err = d.Parts[i].Body()
	}
	faults, _ := errors.AsType[model.Faults](err)
	return faults
}

func TestFaults(t *testing.T) {
	const cup = "revolve: {profile: {polyline: [[9, 0], [9, 20]]}}"
	c := func(curve string) string { return "curves:\n  c: " + curve }
	p := func(keys string) string { return "parts:\n  p: {" + keys + "}" }
	// Each » marks where a fault is reported, and each fault's words follow in order.
	for _, test := range [][]string{
		{"»", "empty"},
		{"»just words", "cannot be"},
		{"»name: x", "no curves and no parts"},
		{"version: »2\n" + p(cup), "reads version 1"},
		{"units: »feet\n" + p(cup), "mm, cm, m or in"},
		{"tolerance: »0\n" + p(cup), "positive"},
		{"tolerance: »1e-9\n" + p(cup), "limit"},
		{p(cup) + "\n»---\nname: b", "second document"},
		{"»// a cup\n{\n\"name\": \"x\",\n\"a\": 1}", "start one with #"},
		{"parts:\n»\tp: 1", "tab"},
		{c("{points: »[[0, 0], [1, 1]}"), "bracket"},
		{"parts:\n  p:\n    " + cup + "\n    wall»:2\n    open: top", "space is missing"},
		{"parts:\n  »" + cup + "\n  wall: 2", "needs a name"},
		{c("{points: [[0, 0], [»- 1, 1]]}"), "remove the space"},
		{c("{points: [[0, 0], [»1 1]]}"), "comma"},
		{p(cup + ", »wall:2"), "space is missing"},
		{p(cup + ", »wal: 2"), `did you mean "wall"`},
		{p(cup + ", »hollow: true"), "use wall"},
		{p("»lathe: {profile: {circle: 1}}"), "use revolve"},
		{c("{circle: {»diameter: 4}}"), "use radius"},
		{c("{segments: [{»arc: {radius: 1, to: 90}}]}"), "or path"},
		{p("extrude: {height: 1, profile: »logo.svg}"), "{file: logo.svg}"},
		{c("{circle: 1, translate: [9, 0], repeat: »6}"), "before translate"},
		{c("{circle: 1, translate: [9, 0]}") + "\n" + p("revolve: {profile: »{curve: c, repeat: 6}}"), "6 separate outlines"},
		{p(cup + ", »twist: 2"), "inside extrude, sweep or swung"},
		{p("revolve: {profile: {circle: 1, translate: [3, 0]}, »wall: 2}"), "beside its builder"},
		{p(cup + ", wall: 2, »Wall: 3"), "duplicate key"},
		{"params: {a: 1, »a: 2}\n" + p(cup), "duplicate key"},
		{"parts:\n  p: »{wall: 2}", "needs one of revolve"},
		{p("revolve: »{angle: 90}"), "has no profile"},
		{p(cup + ", »drain: 2"), "without wall"},
		{p(cup + ", wall: 1, sheet: »true"), "remove sheet or wall"},
		{p(cup + ", wall: »0"), "positive"},
		{p(cup + ", wall: »10"), "no cavity"},
		{p(cup + ", wall: »2deg"), "wrong kind of unit"},
		{p(cup + ", wall: »“2”"), "curly"},
		{p(cup + ", wall: 2, open: »“top”"), "curly"},
		{p(cup + ", scale: »[1, 0, 1]"), "scale of 0"},
		{p(cup + ", color: »taal"), `"teal"`},
		{"parts:\n  p:\n    " + cup + "\n    »color: #fff", "in quotes"},
		{"parts:\n  p:\n    " + cup + "\n    wall: »1,5", "decimal comma"},
		{p(cup + ", wall: »1,5"), "decimal comma"},
		{c("{points: [[0, 0], [»1,5, 2]]}"), "decimal comma"},
		{c("{points: [[0,0],»[1,5,2]]}"), "decimal comma"},
		{c("{points: [[0,0],[»1,5,2,5]]}"), "decimal comma"},
		{c("{points: [[0, 0], [»1; 2]]}"), "semicolon"},
		{c("{points: »[0, 0, 1, 1]}"), "brackets of its own"},
		{c("{points: [[0, 0], »[1]]}"), "1 item"},
		{c("{points: [[0, 0], [1, 1]], »circle: 2}"), "both points and circle"},
		{c("{points: [[0, 0], [1, 1]], shape: »[1, 2], v: »-1}"), "takes 1", "v is -1"},
		{c("{points: [[0, »0/0], [».inf, »1e999]]}"), "NaN", "finite", "infinite"},
		{c("{segments: [{points: [[0, 0], [1, 1]]}, {points: [»[2, 1], [3, 3]]}]}"), "gap of 1"},
		{c("{segments: [{points: [[0, 0], [1, 1]]}, {join: G1, shape: »[-2, 0], points: [[3, 3]]}]}"), "impossible"},
		{c("{segments: [{points: [[0, 0], [1, 1]]}, {join: C1, alpha: »2}]}"), "fixes alpha"},
		{c("{segments: [{points: [[0, 0], [1, 1]]}, {join: »G4}]}"), "use C0"},
		{c("{circle: 1, repeat: »2.5}"), "whole number"},
		{c("{circle: 1, repeat: »1e9}"), "whole number"},
		{c("{helix: »{radius: 1, pitch: 1, turns: 1e9}}"), "turns"},
		{c("{formula: {x: t, y: »a}}"), "variable: t"},
		{c("»c"), "circle: c -> c"},
		{"params: {a: b + 1, b: »2 * a}\n" + c("{circle: a}"), "circle: a -> b -> a"},
		{"params: {»my-size: 1}\n" + p(cup), "letters, digits"},
		{"params: {a: {value: 1, min: »2, max: 1}}\n" + p(cup), "above the max"},
		{"curves: {side: {circle: 1}}\n" + p("revolve: {profile: »sied}"), `did you mean "side"`},
		{p("revolve: {profile: »{polyline: [[-3, 0], [9, 20]]}}"), "axis"},
		{p("revolve: {profile: »{polyline: [[1, 0], [9, 9], [9, 0], [1, 9]]}}"), "itself"},
		{p("extrude: {height: 1, profile: »{polyline: [[1, 0], [9, 9], [9, 0], [1, 9]], closed: true}}"), "itself"},
		{p("extrude: {height: »0, profile: {circle: 1}}"), "no length"},
		{p("tensor: {points: [[[0, 0], [0, 1]], »[[1, 0]]]}"), "row 2"},
		{p("tensor: {file: »missing.bpt}"), "cannot read"},
		{p("ruled: {rails: [{circle: 1}, »{points: [[0, 0, 1], [1, 0, 1]]}]}"), "closed"},
		{p("coons: {edges: [{points: [[0, 0], [1, 0]]}, »{points: [[1, 0], [1, 1]]}, {points: [[1, 2], [0, 1]]}, {points: [[0, 1], [0, 0]]}]}"), "do not meet"},
		{p("sweep: {profile: {circle: 2}, path: »{points: [[0, 0], [30, 0], [30, 6], [0, 6]]}}"), "too large for the bend"},
		{p("sweep: {profile: {circle: 2}, path: {points: [[0, 0], [30, 0]]}, frame: »frenet}"), "Frenet"},
		{
			"»nmae: ü\nparams: {h: »1/0}\ncurves:\n  a: {points: [[0, 0], [h, 1]]}\n  b: {points: [[0, 0], [1, 1]], v: »-1}\nparts:\n  p: {revolve: {profile: a}, wall: »w}",
			"unknown key", "infinite", "v is -1", "unknown name",
		},
	} {
		pieces := strings.Split(test[0], "»")
		faults := faultsOf(strings.Join(pieces, ""))
		if len(faults) != len(test)-1 {
			t.Errorf("%s\nhas %d faults, want %d:\n%v", test[0], len(faults), len(test)-1, faults)
			continue
		}
		for i, f := range faults {
			before := strings.Join(pieces[:i+1], "")
			at := fmt.Sprintf("m.yaml:%d:%d: ", strings.Count(before, "\n")+1, utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:])+1)
			if got := f.Brief(); !strings.HasPrefix(got, at) || !strings.Contains(got, test[i+1]) || !strings.Contains(got, "; ") {
				t.Errorf("%s\ngot  %s\nwant %s...%s...; a remedy", test[0], got, at, test[i+1])
			}
		}
	}
}

func TestLimits(t *testing.T) {
	many := func(n int, format string) string {
		var b strings.Builder
		for i := range n {
			fmt.Fprintf(&b, format, i)
		}
		return b.String()
	}
	aliases := "a0: &a0 [1, 1]\n"
	for i := range 25 {
		aliases += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
	}
	for name, text := range map[string]string{
		"size":     strings.Repeat("#", 5<<20),
		"values":   "a: [" + strings.Repeat("1,", 1e6) + "]",
		"aliases":  aliases,
		"nesting":  strings.Repeat("[", 1e5),
		"params":   "params:\n" + many(10_001, "  p%d: 1\n"),
		"parts":    "parts:\n" + many(1001, "  p%d: 1\n"),
		"degree":   "curves: {c: {points: [" + many(62, "[%d, 0], ") + "]}}",
		"segments": "curves:\n" + many(21, "  c%d: {curve: base}\n") + "  base: {polyline: [[1, 0], [2, 0]], closed: true, repeat: 50000}",
	} {
		if faults := faultsOf(text); len(faults) != 1 || !strings.Contains(faults[0].Brief(), "limit") {
			t.Errorf("%s: got %.300v", name, faults)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, path := range append(must(filepath.Glob(reference+"/*.yaml")), must(filepath.Glob("../examples/*.yaml"))...) {
		f.Add(must(os.ReadFile(path)))
	}
	f.Add([]byte("curves: {a: &a {circle: max(1, 2)}, b: {<<: *a, scale: 2}}"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if strings.Contains(strings.ToLower(strings.ReplaceAll(string(data), "\x00", "")), "file:") {
			t.Skip("it would read other files")
		}
		m, err := model.Parse("m.yaml", data)
		var d *model.Design
		if err == nil {
			d, err = m.Evaluate()
		}
		if err != nil {
			if !strings.HasPrefix(err.Error(), "m.yaml:") {
				t.Errorf("a fault has no place: %v", err)
			}
			return
		}
		changes := map[string]float64{}
		for _, n := range d.Numbers {
			if n.Role == model.Shape && n.Expression == "" {
				changes[n.Key] = 0.125
			}
		}
		m.With(changes).Source()
	})
}

// Whatever key is dropped, and whatever stands in for a value, the model builds or has a located fault.
func TestDamagedModels(t *testing.T) {
	stranger := func(text string) *yaml.Node {
		var doc yaml.Node
		yaml.Load([]byte(text), &doc)
		return doc.Content[0]
	}
	strangers := []*yaml.Node{stranger("~"), stranger("[]"), stranger("{}"), stranger("0"), stranger("x"), stranger("[[]]"), stranger("[{}]")}
	for _, text := range []string{
		"{params: {a: {value: 1, min: 0, max: 2, step: 1}}, units: cm, tolerance: 1, curves: {b: {curve: c, scale: a, rotate: [1, 2, 3]}, c: {helix: {radius: 1, pitch: 1, turns: 1}}}}",
		"curves: {a: {arc: {radius: 1, to: 9}, closed: G1, repeat: 2}, b: {formula: {r: 1, z: a}}, c: {through: [[0, 0], [1, 1], [2, 0]]}, d: {path: M0 0 L1 1}}",
		"parts: {p: {revolve: {profile: {segments: [{points: [[1, 0], [2, 1]], shape: [0]}, {join: F1, alpha: 1, points: [[1, 5]]}]}}, wall: 1, color: red}}",
		"parts: {p: {extrude: {profile: [{circle: 1}], height: 1, scale: 1}}, q: {ruled: {rails: [{circle: 1}, {point: [0, 0, 1]}]}}, r: {coons: {edges: []}}}",
		"parts: {p: {sweep: {profile: {circle: 1}, path: {polyline: [[0, 0], [9, 0]]}}}, q: {swung: {profile: {points: [[1, 0], [1, 1]]}, path: {circle: 1}}}}",
		"parts: {p: {tensor: {patches: [{points: [[[0, 0], [0, 1]], [[1, 0], [1, 1]]], s: {v: 1}}, {join: F0, along: [s, t]}], closed: {join: F0}}}}",
	} {
		root := stranger(text)
		try := func() {
			damaged := must(yaml.Dump(root))
			m, err := model.Parse("m.yaml", damaged)
			if err == nil {
				_, err = m.Evaluate()
			}
			if _, located := err.(model.Faults); err != nil && !located {
				t.Errorf("%s\ngives %v", damaged, err)
			}
		}
		var damage func(y *yaml.Node)
		damage = func(y *yaml.Node) {
			whole := y.Content
			for i, child := range whole {
				if y.Kind == yaml.MappingNode && i%2 == 0 {
					y.Content = slices.Concat(whole[:i], whole[i+2:])
					try()
					y.Content = whole
					continue
				}
				for _, whole[i] = range strangers {
					try()
				}
				whole[i] = child
				damage(child)
			}
		}
		damage(root)
	}
}
