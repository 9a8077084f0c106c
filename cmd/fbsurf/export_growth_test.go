package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"testing"
)

// rows returns n lines.
func rows(n int, line func(i int) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(line(i) + "\n")
	}
	return text.String()
}

// BenchmarkGrowth exports inputs of a usual size, and of ten and a hundred
// times that. Each grows in extent, so that its triangles grow in step.
func BenchmarkGrowth(b *testing.B) {
	plate := func(profile string) string { return "parts: {p: {extrude: {profile: " + profile + ", height: 3}}}" }
	for _, c := range []struct {
		name  string
		usual int
		// input returns a model, the file "data" that it may use, and the arguments of export.
		input func(n int) (model, data, args string)
	}{
		{"segments", 20, func(n int) (string, string, string) {
			return "parts:\n p:\n  wall: 1\n  revolve:\n   profile:\n    segments:\n    - points: [[10, -5], [10, 0]]\n" + rows(n, func(i int) string {
				return fmt.Sprintf("    - {join: C0, points: [[11, %d], [10, %d]]}", 5*i+2, 5*i+5)
			}), "", "m.yaml"
		}},
		{"repeat", 50, func(n int) (string, string, string) {
			return plate(fmt.Sprintf("{points: [[%d, 0], [%d, 2], [%[1]d, 4]], closed: true, repeat: %[1]d}", n, n+3)), "", "m.yaml"
		}},
		{"turns", 5, func(n int) (string, string, string) {
			return fmt.Sprintf("parts: {p: {sweep: {profile: {circle: 1}, path: {helix: {radius: 10, pitch: 3, turns: %d}}}}}", n), "", "m.yaml --tolerance 0.05"
		}},
		{"paths", 50, func(n int) (string, string, string) {
			side := int(math.Sqrt(float64(n)))
			return plate("{file: data}"), `<svg width="999mm" viewBox="0 0 999 999">` + rows(n, func(i int) string {
				return fmt.Sprintf(`<path d="M%d %dq3-3 6 0v5h-6z"/>`, 9+9*(i%side), 9+9*(i/side))
			}) + "</svg>", "m.yaml"
		}},
		{"points", 200, func(n int) (string, string, string) {
			return "parts: {p: {revolve: {profile: {file: data, tolerance: 0.01}}}}", rows(n, func(i int) string {
				return fmt.Sprintf("%.4f,%.1f", 20+5*math.Sin(float64(i)/20), float64(i)/2)
			}), "m.yaml --tolerance 0.05"
		}},
		{"batch", 10, func(n int) (string, string, string) {
			return "params: {r: 20}\n" + plate("{circle: r}"), "", fmt.Sprintf("m.yaml --over r=20:21:%d", n)
		}},
		{"triangles", 10_000, func(n int) (string, string, string) {
			return "", rows(n/4, func(i int) string {
				return fmt.Sprintf("v %d %d 0\nv %[1]d.5 %[2]d 0\nv %[1]d %[2]d.5 0\nv %[1]d %[2]d 1\nf -4 -2 -3\nf -4 -3 -1\nf -3 -2 -1\nf -2 -4 -1", i%500, i/500)
			}), "data"
		}},
	} {
		for n := c.usual; n <= 100*c.usual; n *= 10 {
			b.Run(fmt.Sprint(c.name, "/", n), func(b *testing.B) {
				b.Chdir(b.TempDir())
				model, data, args := c.input(n)
				for name, text := range map[string]string{"m.yaml": model, "data": data} {
					if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportAllocs()
				for b.Loop() {
					cmd := exportCommand()
					cmd.SetArgs(strings.Fields(args))
					cmd.SetOut(io.Discard)
					if err := cmd.ExecuteContext(b.Context()); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
