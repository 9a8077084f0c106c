// Package render draws still pictures of parts with no display or GPU, and
// holds the colour maps for curvature, overhang and thickness. Lengths are in
// mm, and z is up.
package render

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"

	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/surface"
	"gonum.org/v1/gonum/spatial/r3"
)

// Part is one thing to draw. It needs a Mesh or a Skin.
type Part struct {
	Mesh *mesh.Mesh
	// Skin, if given, is drawn in place of the mesh where the mode UsesSkin.
	Skin    []surface.Surface
	Outward surface.Outward
	// Thickness holds a value for each vertex of the mesh, for that mode.
	Thickness []float64
}

// View is where the camera stands, in degrees. The projection is orthographic.
type View struct {
	// Azimuth is 0 in front, on -y, and 90 on +x.
	Azimuth float64
	// Elevation is 0 level with the parts, and 90 above them.
	Elevation float64
}

// Cut takes away all that lies on the camera's side of a plane.
type Cut struct {
	Normal r3.Vec
	// Through is a point of the plane. Nil means the middle of the parts.
	Through *r3.Vec
}

// Options are the settings of a picture. The zero value gives a solid one of
// 1200 x 900 pixels, seen from the front right and a little above.
type Options struct {
	Width, Height int
	View          *View
	Cut           *Cut
	Mode          Mode
	// Limit, if not 0, sets that of the Scale, so that pictures can be compared.
	Limit float64
}

// maxSide bounds a picture, to 400 MB.
const maxSide = 10_000

func (o *Options) complete() error {
	if o.Width == 0 && o.Height == 0 {
		o.Width, o.Height = 1200, 900
	}
	if o.View == nil {
		o.View = &View{30, 22}
		if o.Mode == Overhang {
			o.View.Elevation = -15
		}
	}
	switch {
	case min(o.Width, o.Height) < 16 || max(o.Width, o.Height) > maxSide:
		return fmt.Errorf("a picture of %d x %d pixels cannot be drawn; make each side from 16 to %d", o.Width, o.Height, maxSide)
	case o.Mode < Solid || o.Mode > Thickness:
		return fmt.Errorf("there is no colour mode %d", o.Mode)
	case !vec.Finite(o.View.Azimuth, o.View.Elevation):
		return errors.New("the view's angles are not finite; give degrees")
	case !(o.Limit >= 0) || math.IsInf(o.Limit, 0) || o.Mode == Overhang && o.Limit >= 90:
		return fmt.Errorf("the limit of the colours is %g; make it positive, and an overhang angle less than 90", o.Limit)
	case o.Cut != nil && (!vec.AllFinite(o.Cut.Normal) || o.Cut.Normal == r3.Vec{} || o.Cut.Through != nil && !vec.AllFinite(*o.Cut.Through)):
		return errors.New("the cut has no plane; give it a normal and a finite point")
	}
	return nil
}

// Picture draws the parts, framed to fill the picture, with a legend if the
// mode has one. The same input gives the same pixels.
func Picture(ctx context.Context, opts Options, parts ...Part) (*image.RGBA, error) {
	if err := opts.complete(); err != nil {
		return nil, err
	}
	sc, err := newScene(ctx, opts, parts)
	if err != nil {
		return nil, err
	}
	img := image.NewRGBA(image.Rect(0, 0, opts.Width, opts.Height))
	stage, legend := img.Bounds(), sc.scale.Legend()
	if legend.Colors != nil && min(opts.Width, opts.Height) >= 160 {
		stage.Max.Y -= legendHeight(stage)
	}
	p := newPainter(sc, *opts.View, stage)
	bands := p.bands(opts.Height)
	err = parallel.For(len(bands), func(k int) error {
		p.paint(img, k*bandHeight, bands[k])
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	if stage != img.Bounds() {
		err = drawLegend(img, legend)
	}
	return img, err
}
