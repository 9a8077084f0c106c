package main

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const scoreReference = "../../testdata/reference/"

func inProcess(tb testing.TB, args ...string) []byte {
	tb.Helper()
	var out bytes.Buffer
	root := newRoot()
	root.SetArgs(args)
	root.SetOut(&out)
	root.SetErr(io.Discard)
	if err := root.ExecuteContext(tb.Context()); err != nil {
		tb.Fatal(args, err)
	}
	return out.Bytes()
}

// The tolerances are those that the reference states for itself.
func TestScoreMatchesTheReference(t *testing.T) {
	var expected map[string]any
	data, err := os.ReadFile(scoreReference + "expected.json")
	if err != nil || json.Unmarshal(data, &expected) != nil || len(expected) == 0 {
		t.Fatal("cannot read the expected values:", err)
	}
	var compare func(path string, got, want any)
	compare = func(path string, got, want any) {
		switch want := want.(type) {
		case map[string]any:
			fields, _ := got.(map[string]any)
			for key, value := range want {
				if key == "samples" || key == "volume" || key == "cavity" {
					continue // other commands report these
				}
				if _, ok := fields[key]; !ok {
					t.Errorf("%s/%s is missing", path, key)
				}
				compare(path+"/"+key, fields[key], value)
			}
		case []any:
			for i := range want {
				compare(path, got.([]any)[i], want[i])
			}
		case float64:
			tolerance := max(1e-6*math.Abs(want), 1e-6)
			if strings.Contains(path, "/curves/") {
				tolerance = max(1e-7*math.Abs(want), 1e-8)
			} else if strings.HasSuffix(path, "/bounds") {
				tolerance = 0.003
			}
			if x, ok := got.(float64); !ok || math.Abs(x-want) > tolerance {
				t.Errorf("%s = %v, want %v", path, got, want)
			}
		default:
			if got != nil {
				t.Errorf("%s = %v, but it diverges", path, got)
			}
		}
	}
	for name, want := range expected {
		var got any
		if err := json.Unmarshal(inProcess(t, "score", scoreReference+name, "--json"), &got); err != nil {
			t.Fatal(name, err)
		}
		compare(name, got, want)
	}
}

// BenchmarkJudging runs whole commands on the reference vase, but for starting the process.
func BenchmarkJudging(b *testing.B) {
	vase, out := scoreReference+"vase.yaml", filepath.Join(b.TempDir(), "out")
	for _, args := range [][]string{
		{"score", vase},
		{"fair", vase, "--minimize", "bending", "--vary", "belly,cut", "--force", "-o", out + ".yaml"},
		{"fair", vase, "--target", "capacity=750", "--vary", "height", "--force", "-o", out + ".yaml"},
		{"render", vase, "-o", out + ".png"},
		{"render", vase, "--color", "gaussian", "-o", out + ".png"},
	} {
		b.Run(args[0], func(b *testing.B) {
			for b.Loop() {
				inProcess(b, args...)
			}
		})
	}
}
