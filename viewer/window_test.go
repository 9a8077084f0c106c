//go:build window

package viewer

import (
	"context"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/g3n/engine/gls"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// Run it with: xvfb-run -a go test -tags window -run TestWindow ./viewer
func TestWindow(t *testing.T) {
	if runtime.GOOS != "linux" || os.Getenv("DISPLAY") == "" && os.Getenv("CI") == "" {
		t.Skip("install xvfb on Linux, and run this test under xvfb-run")
	}
	path, vase := filepath.Join(t.TempDir(), "vase.yaml"), starter(t, "vase")
	replace(t, path, vase)
	var blue, red, side float64 // shares of the window
	steps := []struct {
		what string
		done func(*nativeView) bool
		next func(*nativeView)
	}{
		{"the vase shows", func(*nativeView) bool { return blue > 0.05 && blue < 0.5 && red == 0 },
			func(w *nativeView) { side = blue; w.scene.Orbit(0, 0.3) }},
		{"it covers less from above", func(*nativeView) bool { return blue < 0.9*side },
			func(w *nativeView) { w.scene.Orbit(0, -0.3); w.press('2') }},
		{"the belly is red", func(w *nativeView) bool { return red > 0.02 && strings.Contains(w.title, "Gaussian") },
			func(*nativeView) { replace(t, path, strings.Replace(vase, "wall:", "wal:", 1)) }},
		{"a fault shows over the shape", func(w *nativeView) bool { return red > 0.02 && strings.Contains(w.title, "unknown key") },
			func(w *nativeView) { replace(t, path, vase+"    color: red\n"); w.press('1') }},
		{"the mended vase is red", func(w *nativeView) bool { return red > 0.9*side && blue == 0 && strings.Contains(w.title, "keys") },
			func(w *nativeView) { w.press('q') }},
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	err := runWindow(ctx, path, Options{Tolerance: 0.1}, func(w *nativeView) {
		width, height := w.GetFramebufferSize()
		pixels := w.Gls().ReadPixels(0, 0, width, height, gls.RGBA, gls.UNSIGNED_BYTE)
		blue, red = 0, 0
		for i := 0; i < len(pixels); i += 4 {
			if lead := int(pixels[i+2]) - int(pixels[i]); lead > 40 {
				blue += 4 / float64(len(pixels))
			} else if lead < -40 {
				red += 4 / float64(len(pixels))
			}
		}
		if len(steps) > 0 && steps[0].done(w) {
			steps[0].next(w)
			steps = steps[1:]
			glfw.PostEmptyEvent()
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	if len(steps) > 0 {
		t.Errorf("it never came true that %s: %.3f is blue and %.3f red", steps[0].what, blue, red)
	}
}
