package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fbsurf/fbsurf/internal/meshtest"
)

func TestWatchFollowsEditsThroughAFault(t *testing.T) {
	t.Chdir(t.TempDir())
	save := func(height string) {
		text := "parts: {rod: {revolve: {profile: {polyline: [[5, 0], [5, " + height + "]]}}}}"
		if err := errors.Join(os.WriteFile("new", []byte(text), 0o666), os.Rename("new", "rod.yaml")); err != nil {
			t.Fatal(err)
		}
	}
	save("10")
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	said, out := io.Pipe()
	cmd := exportCommand()
	cmd.SetArgs([]string{"rod.yaml", "--watch"})
	cmd.SetOut(out)
	cmd.SetErr(out)
	go func() { out.CloseWithError(cmd.ExecuteContext(ctx)) }()
	lines := bufio.NewScanner(said)
	expect := func(want string) {
		t.Helper()
		var round string
		for lines.Scan() && !strings.HasPrefix(lines.Text(), "watching") {
			round += lines.Text() + "\n"
		}
		if !strings.Contains(round, want) {
			t.Fatalf("got %q, want %q", round, want)
		}
	}
	expect(" x 10 mm")
	save("tall")
	expect("rod.yaml:1:")
	save("25")
	expect(" x 25 mm")
	if stop(); lines.Scan() || lines.Err() != nil {
		t.Errorf("it ended with %q, %v", lines.Text(), lines.Err())
	}
}

func TestPrusaSlicerSlicesThe3MFInASpiral(t *testing.T) {
	vase, gcode := filepath.Join(t.TempDir(), "vase.3mf"), filepath.Join(t.TempDir(), "vase.gcode")
	cmd := exportCommand()
	cmd.SetArgs([]string{"../../testdata/reference/vase.yaml", "--filled", "--tolerance", "0.05", "-o", vase})
	cmd.SetOut(io.Discard)
	if err := cmd.ExecuteContext(t.Context()); err != nil {
		t.Fatal(err)
	}
	meshtest.Run(t, "prusa-slicer", "prusa-slicer", "--export-gcode", "--spiral-vase", "--perimeters", "1", "--top-solid-layers", "0",
		"--fill-density", "0%", "--layer-height", "0.2", "--first-layer-height", "0.2", "--center", "100,100", "-o", gcode, vase)
	data, err := os.ReadFile(gcode)
	if err != nil {
		t.Fatal(err)
	}
	// In a spiral the nozzle rises as it draws, so most moves have a Z.
	if layers, rising := strings.Count(string(data), ";LAYER_CHANGE"), strings.Count(string(data), "\nG1 Z"); layers != 800 || rising < 10*layers {
		t.Errorf("%d layers with %d rising moves", layers, rising)
	}
}
