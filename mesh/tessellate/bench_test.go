package tessellate_test

import (
	"fmt"
	"testing"
)

// BenchmarkBody closes, meshes and validates reference models.
func BenchmarkBody(b *testing.B) {
	for _, c := range []struct {
		file            string
		wall, tolerance float64
	}{
		{"vase-filled", 0, 0.02}, {"vase-filled", 0, 0.002}, {"vase", 2, 0.02},
		{"heart", 0, 0.01}, {"fluted", 0, 0.01}, {"fluted", 1.2, 0.01}, {"spring", 0, 0.01},
	} {
		b.Run(fmt.Sprintf("%s/wall=%g/%g", c.file, c.wall, c.tolerance), func(b *testing.B) {
			p := load(b, reference+c.file+".yaml").Parts[0]
			p.Options.Wall = c.wall
			b.ReportAllocs()
			for b.Loop() {
				m, err := meshPart(p, c.tolerance)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(len(m.Mesh.Triangles)), "triangles")
			}
		})
	}
}
