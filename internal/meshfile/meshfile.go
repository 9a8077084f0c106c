// Package meshfile holds what the readers and writers of mesh formats share.
package meshfile

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"gonum.org/v1/gonum/spatial/r3"
)

// BufferSize is how many bytes a reader asks for at a time.
const BufferSize = 64 << 10

// Check reports a mesh that no file can hold.
func Check(meshes []*mesh.Mesh) error {
	for _, m := range meshes {
		if m == nil {
			return errors.New("a mesh is nil")
		}
		for _, p := range m.Vertices {
			if !vec.AllFinite(Round(p)) {
				return fmt.Errorf("the mesh cannot be used: %w", &mesh.Fault{Kind: mesh.NotFinite, At: p, Count: 1})
			}
		}
		for _, t := range m.Triangles {
			if int(max(t[0], t[1], t[2])) >= len(m.Vertices) {
				return fmt.Errorf("the mesh cannot be used: %w", &mesh.Fault{Kind: mesh.BadIndex, Count: 1})
			}
		}
	}
	return nil
}

// Round returns p as a file holds it: in float32, with no negative zero.
func Round(p r3.Vec) r3.Vec {
	return r3.Vec{X: float64(float32(p.X) + 0), Y: float64(float32(p.Y) + 0), Z: float64(float32(p.Z) + 0)}
}

// AppendNumber appends x in the fewest digits that give back its float32 value.
func AppendNumber(text []byte, x float64) []byte {
	return strconv.AppendFloat(text, float64(float32(x)+0), 'g', -1, 32)
}

// AppendLine appends a line of a keyword and the coordinates of p.
func AppendLine(line []byte, keyword string, p r3.Vec) []byte {
	line = append(line, keyword...)
	for _, x := range [3]float64{p.X, p.Y, p.Z} {
		line = AppendNumber(append(line, ' '), x)
	}
	return append(line, '\n')
}

// AppendFloat appends x as a little-endian float32.
func AppendFloat(buf []byte, x float64) []byte {
	return binary.LittleEndian.AppendUint32(buf, math.Float32bits(float32(x)+0))
}

// AppendVec appends the coordinates of p as little-endian float32 values.
func AppendVec(buf []byte, p r3.Vec) []byte {
	return AppendFloat(AppendFloat(AppendFloat(buf, p.X), p.Y), p.Z)
}

// Name returns name as one word of at most 64 ASCII characters that mean
// nothing to a reader, or fallback if it is blank.
func Name(name, fallback string) string {
	name = strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("-+.()", r)) {
			return r
		}
		return '_'
	}, strings.TrimSpace(name))
	if name == "" {
		return fallback
	}
	return name[:min(len(name), 64)]
}

// Color returns the mesh's colour, or a light grey if it has none.
func Color(m *mesh.Mesh) color.NRGBA {
	return cmp.Or(m.Color, color.NRGBA{R: 200, G: 200, B: 200, A: 255})
}
