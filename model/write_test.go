package model_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fbsurf/fbsurf/model"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestSource(t *testing.T) {
	const net = "[[[0, 0], [0, 1]], [[1, 0], [1, 1]]]"
	const first = "curves:\n  c:\n    segments:\n    - points: [[0, 0], [1, 1]]\n    - join: F2\n      points: [[5, 0]]\n"
	// The text between « and » is old|new.
	for _, test := range []struct {
		text    string
		changes map[string]float64
	}{
		{"params: {é: «1.0|2.5», b: {value: '«2|-3»'}, c: 1.50} # é\ncurves: {c: {circle: «2cm|0.5cm»}}",
			map[string]float64{"params/é": 2.5, "params/b/value": -3, "params/c": 1.5, "curves/c/circle": 5}},
		{"curves:\n  a/b: {points: [[0, 0], [1, 1], [2, 0]]«|, shape: [0, 0.3], v: 1», }\n",
			map[string]float64{"curves/a~1b/shape/1": 0.1 + 0.2, "curves/a~1b/v": 1}},
		{"curves:\n  c:\n    basis: gbbf\n    points: [[0, 0], [1, 1],\n      [2, 0]  # last]\n      ] # end«|\n    shape: [1, 2]»\n\n  # next\n  d: c\n",
			map[string]float64{"curves/c/shape/0": 1}},
		{first + "      alpha: «1.8|[2, 0.5]»«|\n      v: 0.25»",
			map[string]float64{"curves/c/segments/1/alpha/0": 2, "curves/c/segments/1/alpha/1": 0.5, "curves/c/segments/1/v": 0.25}},
		{first + "      alpha:\n        - 2«|\n        - 0.5\n      v: 1»\n",
			map[string]float64{"curves/c/segments/1/alpha/1": 0.5, "curves/c/segments/1/v": 1}},
		{`{"parts": {"p": {"tensor": {"points": ` + net + `, "t": {«|"v": 2»}«|, "s": {"shape": [0.5], "v": 1}»}}}}`,
			map[string]float64{"parts/p/tensor/s/shape/0": 0.5, "parts/p/tensor/s/v": 1, "parts/p/tensor/t/v": 2}},
		{"curves:\n  a: {circle: &r «1|2»}\n  b: &b\n    points: [[0, 0], [1, 1]]«|\n    v: 1»\n  c: {circle: *r}",
			map[string]float64{"curves/a/circle": 2, "curves/b/v": 1}},
	} {
		var before, after string
		for i, piece := range strings.FieldsFunc(" "+test.text, func(r rune) bool { return r == '«' || r == '»' }) {
			old, changed, found := strings.Cut(piece, "|")
			if i == 0 {
				old = old[1:]
			}
			if !found {
				changed = old
			}
			before, after = before+old, after+changed
		}
		for name, as := range map[string]encoding.Encoding{
			"UTF-8": unicode.UTF8, "BOM": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
			"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		} {
			for _, newline := range []string{"\n", "\r\n", "\r"} {
				save := func(text string) []byte {
					return must(as.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", newline))))
				}
				got, err := parse(t, string(save(before))).With(test.changes).Source()
				if err != nil || !bytes.Equal(got, save(after)) {
					t.Fatalf("%s with %q: got %v\n%s\nwant\n%s", name, newline, err, got, after)
				}
			}
		}
	}
}

func TestSourceKeepsExpressions(t *testing.T) {
	m := must(parse(t, "params: {a: 1 + 1}\ncurves: {c: {circle: a}}").Set("a", 3))
	if _, err := m.Source(); err == nil || !strings.Contains(err.Error(), "m.yaml:1:13") {
		t.Errorf("got %v", err)
	}
}

// Every number of every example can be changed, and then reads back.
func TestSourceOfEveryNumber(t *testing.T) {
	for _, path := range append(must(filepath.Glob(reference+"/*.yaml")), must(filepath.Glob("../examples/*.yaml"))...) {
		m := must(model.Load(path))
		if !bytes.Equal(must(m.Source()), must(os.ReadFile(path))) {
			t.Errorf("%s changes by itself", path)
		}
		changes := map[string]float64{}
		for _, n := range must(m.Evaluate()).Numbers {
			if n.Expression == "" {
				changes[n.Key] = n.Value + 0.0625
			}
		}
		if _, err := m.With(changes).Source(); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}
