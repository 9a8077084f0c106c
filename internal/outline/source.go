// Package outline reads a drawing, a picture or a point list, whichever a
// file holds, at the size asked for, and writes fitted curves as a model.
package outline

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/curve"
	"github.com/fbsurf/fbsurf/curve/fit"
	"github.com/fbsurf/fbsurf/curve/picture"
	"github.com/fbsurf/fbsurf/curve/points"
	"github.com/fbsurf/fbsurf/curve/svg"
	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/resize"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

// Options choose a part of a file, and its size.
type Options struct {
	ID            string
	Columns       []string
	Width, Height float64
	// Tolerance is as in package svg.
	Tolerance float64
	// Unsized leaves it to the caller to give points their width and height.
	Unsized bool
}

// Source is a file's outlines: exact curves if it is a drawing, and otherwise points.
type Source struct {
	Drawing *svg.Drawing
	Data    []fit.Data
	Notes   []string
}

// Physical reports whether the file has a size of its own in mm, which a point list has not.
func (s Source) Physical() bool { return s.Drawing != nil || s.Data[0].Pixel > 0 }

type kind int

const (
	pointList kind = iota
	drawing
	photo
)

// sniff tells a file's kind by its first bytes, or else by its name.
func sniff(head []byte, name string) (kind, error) {
	starts := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(p string) bool { return bytes.HasPrefix(head, []byte(p)) })
	}
	// Dropping zeros and marks makes the first character plain in any encoding.
	text := bytes.TrimLeft(head, "\x00\xef\xbb\xbf\xfe\xff \t\r\n")
	switch ext := strings.ToLower(filepath.Ext(name)); {
	case starts("\x89PNG", "\xff\xd8\xff"):
		return photo, nil
	case starts("\x1f\x8b") || bytes.HasPrefix(text, []byte("<")):
		return drawing, nil
	case starts("PK\x03\x04", "\xd0\xcf\x11\xe0"):
		return 0, errors.New("this is a workbook or another archive; save the sheet as CSV")
	case starts("%PDF", "%!PS") || ext == ".dxf":
		return 0, errors.New("this kind of drawing cannot be read; save it as SVG")
	case starts("GIF8", "RIFF", "II*\x00", "MM\x00*") || slices.Contains([]string{".png", ".jpg", ".jpeg", ".bmp", ".heic", ".avif"}, ext):
		return photo, nil
	case ext == ".svg" || ext == ".svgz":
		return drawing, nil
	}
	return pointList, nil
}

// Read reads the file with a name from r.
func Read(ctx context.Context, r io.Reader, name string, opts Options) (Source, error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(512)
	if err != nil && err != io.EOF {
		return Source{}, err
	}
	kind, err := sniff(head, name)
	switch {
	case err != nil:
		return Source{}, err
	case opts.ID != "" && kind != drawing:
		return Source{}, fault.At("id", "id picks a part of an SVG drawing, and this is none; leave id out")
	case opts.Columns != nil && kind != pointList:
		return Source{}, fault.At("columns", "columns picks from a point list, and this is none; leave columns out")
	case kind == drawing:
		d, err := svg.Read(ctx, buffered, svg.Options{ID: opts.ID, Width: opts.Width, Height: opts.Height, Tolerance: opts.Tolerance})
		return Source{Drawing: &d, Notes: d.Notes}, err
	}
	var s Source
	if kind == photo {
		s, err = readPicture(ctx, buffered, opts)
	} else {
		var list points.List
		list, err = points.Read(buffered, points.Options{Columns: opts.Columns})
		s = Source{Data: []fit.Data{{Points: list.Points, Closed: list.Closed}}, Notes: list.Notes}
	}
	if err == nil && !opts.Unsized {
		_, err = Resize(s.Data, Bounds(s.Data), opts.Width, opts.Height)
	}
	return s, err
}

// readPicture puts the origin at the silhouette's bottom left, at 96 pixels an inch.
func readPicture(ctx context.Context, r io.Reader, opts Options) (Source, error) {
	silhouette, err := picture.Read(ctx, r)
	if err != nil {
		return Source{}, err
	}
	s, pixel := Source{Notes: silhouette.Notes}, 25.4/96
	for _, outline := range silhouette.Outlines {
		s.Data = append(s.Data, fit.Data{Points: outline, Closed: true, Pixel: pixel})
	}
	place := vec.Translation(vec.Neg(Bounds(s.Data).Min)).Then(vec.Scaling(r3.Vec{X: pixel, Y: pixel}))
	for i, d := range s.Data {
		s.Data[i].Points = place.Points(d.Points)
	}
	if opts.Width == 0 && opts.Height == 0 {
		s.Notes = append(s.Notes, "96 dpi was assumed for the picture; give a width or height to set another size")
	}
	return s, nil
}

// Bounds returns the box round all the points.
func Bounds(data []fit.Data) vec.Box {
	box := vec.Bounds()
	for _, d := range data {
		for _, p := range d.Points {
			box.Add(p)
		}
	}
	return box
}

// Resize scales data about the origin, so that a box gets a width or a height.
func Resize(data []fit.Data, box vec.Box, width, height float64) (factors r3.Vec, err error) {
	if factors, err = resize.Factors(box, width, height); err != nil {
		return factors, err
	}
	for i, d := range data {
		data[i].Points, data[i].Pixel = vec.Scaling(factors).Points(d.Points), d.Pixel*max(factors.X, factors.Y)
	}
	return factors, nil
}

// Points returns the source as points to fit within a tolerance, which may be
// zero for the default. Of a drawing it takes the closed outlines, largest
// first, unless there are none or it has a profile and that is wanted.
func (s Source) Points(tolerance float64, wantProfile bool) []fit.Data {
	if s.Drawing == nil {
		return s.Data
	}
	curves := s.Drawing.Outlines
	if profile, err := s.Drawing.Profile(); wantProfile && err == nil {
		curves = []curve.Curve{profile}
	} else if len(curves) == 0 {
		curves = s.Drawing.Strokes
	}
	data := make([]fit.Data, len(curves))
	for i, c := range curves {
		sag := 1e-5 * c.Length()
		if tolerance > 0 {
			sag = max(min(sag, tolerance/20), sag/100)
		}
		data[i] = fit.Sample(c, sag)
	}
	slices.SortStableFunc(data, func(a, b fit.Data) int { return cmp.Compare(vec.Area(b.Points).Z, vec.Area(a.Points).Z) })
	return data
}
