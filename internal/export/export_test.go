package export

import (
	"archive/zip"
	"bytes"
	"image/png"
	"io"
	"testing"

	"github.com/fbsurf/fbsurf/internal/meshtest"
	"github.com/fbsurf/fbsurf/mesh"
)

func torus(n, m int) []Part {
	s := meshtest.Torus(n, m)
	return []Part{{Mesh: &mesh.Mesh{Vertices: s.Vertices, Triangles: s.Triangles}}}
}

func TestThumbnailShowsThePart(t *testing.T) {
	for _, parts := range [][]Part{torus(20, 10), torus(400, 200)} {
		var data bytes.Buffer
		if err := (File{Format: "3mf", Parts: parts}).Write(t.Context(), &data); err != nil {
			t.Fatal(err)
		}
		archive, err := zip.NewReader(bytes.NewReader(data.Bytes()), int64(data.Len()))
		if err != nil {
			t.Fatal(err)
		}
		file, err := archive.Open("Metadata/Thumbnail.png")
		if err != nil {
			t.Fatal(err)
		}
		picture, err := png.Decode(file)
		if err != nil {
			t.Fatal(err)
		}
		// The near side of the ring lies below the middle, and is blue.
		if r, _, b, _ := picture.At(thumbnailSize/2, thumbnailSize*5/8).RGBA(); b < r+0x2000 {
			t.Errorf("the ring has red %d and blue %d", r, b)
		}
	}
}

func TestSTEPNeedsABody(t *testing.T) {
	if (File{Format: STEP, Tolerance: 1, Parts: torus(5, 5)}).Write(t.Context(), io.Discard) == nil {
		t.Error("a mesh was written as STEP")
	}
}

func BenchmarkWrite(b *testing.B) {
	parts := torus(500, 200)
	for _, format := range []string{"3mf", "ply"} {
		b.Run(format, func(b *testing.B) {
			for b.Loop() {
				if err := (File{Format: format, Parts: parts}).Write(b.Context(), io.Discard); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
