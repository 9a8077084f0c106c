// Package picture traces the silhouette in a PNG or JPEG picture.
package picture

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	_ "image/jpeg" // for image.Decode
	_ "image/png"
	"io"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	maxPixels = 50_000_000
	maxBytes  = 64 << 20
	// These bound what is left of a picture once its specks are gone.
	maxOutlines = 2000
	maxPoints   = 1_000_000
)

// Silhouette is the edge of what a picture shows.
type Silhouette struct {
	// Outlines are closed polygons that neither cross nor touch, largest first,
	// with the silhouette on their left. They are in pixels, with y up from the
	// picture's bottom left corner, and end with their first point.
	Outlines [][]r3.Vec
	// Notes tell what was left out.
	Notes []string
}

// Read decodes a picture, turns it upright if a camera says how, and traces it.
func Read(ctx context.Context, r io.Reader) (Silhouette, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return Silhouette{}, err
	}
	if len(data) > maxBytes {
		return Silhouette{}, fmt.Errorf("the file is larger than the limit of %d MB; scale the picture down", maxBytes>>20)
	}
	config, _, err := image.DecodeConfig(bytes.NewReader(data))
	if err == nil {
		if err := checkSize(config.Width, config.Height); err != nil {
			return Silhouette{}, err
		}
	}
	var img image.Image
	if err == nil {
		img, _, err = image.Decode(bytes.NewReader(data))
	}
	if err != nil {
		return Silhouette{}, fmt.Errorf("the picture cannot be read (%w); save it again as PNG or JPEG", err)
	}
	return Trace(ctx, upright(img, orientation(data)))
}

func checkSize(width, height int) error {
	if float64(width)*float64(height) > maxPixels {
		return fmt.Errorf("the picture has %d x %d pixels, and the limit is %d million; scale it down", width, height, maxPixels/1_000_000)
	}
	return nil
}

// Trace finds the silhouette to below a pixel. It is what is opaque, if the
// background is transparent, and otherwise what differs from the colour round
// the picture's border. Specks and pinholes are dropped.
func Trace(ctx context.Context, img image.Image) (Silhouette, error) {
	size := img.Bounds().Size()
	if err := checkSize(size.X, size.Y); err != nil {
		return Silhouette{}, err
	}
	ink, found := newField(img)
	if !found {
		return Silhouette{}, errors.New("the picture is blank: nothing in it stands out from the background; use a dark shape on a light ground, or a transparent background")
	}
	type loop struct {
		points []r3.Vec
		area   float64
	}
	var loops []loop
	specks, points, largest := 0, 0, 0.0
	// A speck is too small to have a shape, or tiny beside the subject.
	isSpeck := func(l loop) bool { return l.area < max(min(20, float64(size.X*size.Y)/100), largest/5000) }
	for p := range ink.contours(maxPoints) {
		if err := ctx.Err(); err != nil {
			return Silhouette{}, err
		}
		l := loop{p, math.Abs(vec.Area(p).Z)}
		if largest = max(largest, l.area); isSpeck(l) && len(p) < maxPoints {
			specks++
			continue
		}
		if loops, points = append(loops, l), points+len(p); points >= maxPoints {
			return Silhouette{}, errIntricate
		}
	}
	specks += len(loops)
	loops = slices.DeleteFunc(loops, isSpeck)
	switch specks -= len(loops); {
	case len(loops) == 0:
		return Silhouette{}, errors.New("the picture is blank but for specks; use a larger shape")
	case len(loops) > maxOutlines:
		return Silhouette{}, errIntricate
	}
	slices.SortStableFunc(loops, func(a, b loop) int { return cmp.Compare(b.area, a.area) })
	var s Silhouette
	for _, l := range loops {
		s.Outlines = append(s.Outlines, l.points)
	}
	if specks > 0 {
		s.Notes = []string{fault.Count(specks, "speck") + " of a few pixels went untraced"}
	}
	return s, nil
}

var errIntricate = fmt.Errorf("the picture has more than %d outlines or %d pixels of edge, which are the limits; use a plain silhouette, not a photograph or a pattern", maxOutlines, maxPoints)
