// Package step writes bodies as STEP (ISO 10303, AP214) for CAD programs: true
// solids of faces that share edges, with no triangles.
//
// Planes, cylinders, cones, spheres and tori are written as such. Other faces
// are exact B-splines or surfaces of revolution where the geometry is
// polynomial or rational, and B-splines within the tolerance elsewhere.
package step

import (
	"context"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"

	"github.com/fbsurf/fbsurf/body"
	"github.com/fbsurf/fbsurf/internal/brep"
	"github.com/fbsurf/fbsurf/internal/spline"
	"github.com/fbsurf/fbsurf/internal/vec"
)

// Part is a body with the name and colour that a CAD program shows for it.
type Part struct {
	Name string
	// Color is in sRGB. The zero value means none.
	Color color.NRGBA
	Body  *body.Body
}

const header = `ISO-10303-21;
HEADER;
FILE_DESCRIPTION((%[1]s),'2;1');
FILE_NAME(%[1]s,'1970-01-01T00:00:00',(''),(''),'fbsurf','fbsurf','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));
ENDSEC;
DATA;
`

// Write writes each part as a product in mm, and several as an assembly called
// name. A sheet becomes an open shell. No face lies farther than tolerance from the
// body, as far as samples show; most lie within a millionth of its size.
//
// If a part cannot be written, the error names it and the cause, and nothing
// is written. Write does not look for a skin that runs through itself;
// meshing the body with package tessellate does.
func Write(ctx context.Context, w io.Writer, name string, tolerance float64, parts ...Part) error {
	if !(tolerance > 0) || len(parts) == 0 {
		return fmt.Errorf("a STEP file needs a part and a tolerance above 0, and has %d and %g", len(parts), tolerance)
	}
	shapes := make([]*shape, len(parts))
	for i, part := range parts {
		var err error
		if shapes[i], err = newShape(ctx, part.Body, tolerance); err != nil {
			return fmt.Errorf("part %q cannot be written as STEP: %w", part.Name, err)
		}
	}
	_, err := w.Write(encode(name, parts, shapes))
	return err
}

// encode returns the file that holds the parts, each with its shape.
func encode(name string, parts []Part, shapes []*shape) []byte {
	r := &records{text: fmt.Appendf(nil, header, quoted(name))}
	application := r.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')")
	r.add("APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,%s)", application)
	var products []product
	for i, part := range parts {
		products = append(products, r.part(part, shapes[i], application))
	}
	if len(products) > 1 {
		r.assembly(name, products, application)
	}
	return append(r.text, "ENDSEC;\nEND-ISO-10303-21;\n"...)
}

func newShape(ctx context.Context, b *body.Body, tolerance float64) (s *shape, err error) {
	if b == nil || b.Boundary() == nil {
		return nil, errors.New("it has no body; make one with body.New")
	}
	solid := b.Boundary()
	// Splines close in so fast that a near-exact fit costs little, and CAD
	// programs join faces more surely the less they miss their edges.
	goal := spline.Goal{Noise: 1e-12 * (solid.Bounds.Size() + solid.Bounds.Reach())}
	goal.Aim = max(min(tolerance/10, 2e-7*solid.Bounds.Size()), 10*goal.Noise)
	if solid.Wall != nil {
		s, err = trimmed(ctx, solid, goal, tolerance)
	} else {
		shell := solid.Shell
		if solid.Lathe != nil {
			shell = turned(solid.Lathe, solid.Sheet)
		}
		// Readers know the seams of the other surfaces.
		split := newSplitter(shell)
		split.openSeams(func(f brep.Face) bool { _, is := fitSurface(position(f), goal).geometry.(splineSurface); return is })
		s, err = whole(ctx, &split.Shell, solid.Bounds.Center(), goal)
	}
	if err != nil {
		return nil, err
	}
	if math.IsInf(s.miss, 1) {
		return nil, fmt.Errorf("near %s its faces touch too flatly to find their edge; change the wall's thickness a little, or export a mesh", vec.Format(s.missAt))
	}
	if s.miss > tolerance {
		return nil, fmt.Errorf("near %s its faces come no closer than %.2g mm, and the tolerance is %g; raise the tolerance, or export a mesh", vec.Format(s.missAt), s.miss, tolerance)
	}
	s.sheet = solid.Sheet
	return s, nil
}
