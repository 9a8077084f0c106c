// Package points reads lists of 2D and 3D points: tables as spreadsheets save
// them, and airfoils in the Selig and Lednicer layouts.
package points

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/internal/textfile"
	"github.com/fbsurf/fbsurf/internal/vec"
	"gonum.org/v1/gonum/spatial/r3"
)

const (
	maxBytes   = 32 << 20
	maxRows    = 1_000_000
	maxColumns = 100
)

// Options settle what a file leaves open.
type Options struct {
	// Columns names those that hold x, y and perhaps z: by their headers, or
	// by number from 1. Nil leaves it to the headers and the data.
	Columns []string
}

// List is the points of a file in order, with no point twice in a row.
type List struct {
	Points []r3.Vec
	// Closed is whether the points go all the way round: the last repeats the
	// first, or they are an airfoil, whose trailing edge may be blunt.
	Closed bool
	// Notes tell what was assumed.
	Notes []string
}

// Read reads a point list. Cells are parted by commas, semicolons, tabs or
// spaces, and numbers may have decimal commas. Titles, headers, comments,
// empty rows, and columns of names or row numbers are passed over.
func Read(r io.Reader, opts Options) (List, error) {
	text, err := textfile.Read(r, maxBytes)
	if errors.Is(err, textfile.ErrTooLarge) {
		err = fmt.Errorf("%w; thin the list out", err)
	}
	if err != nil {
		return List{}, err
	}
	t, err := newTable(text)
	if err != nil {
		return List{}, err
	}
	dropped := slices.Concat(t.dropLaterTables(), t.dropTotals())
	columns, notes, err := t.choose(opts.Columns)
	if err != nil {
		return List{}, err
	}
	p, err := t.points(columns)
	if err != nil {
		return List{}, err
	}
	if p = slices.Compact(fromLednicer(p)); len(p) < 2 {
		return List{}, fmt.Errorf("the list has %s, and a curve needs at least 2 that differ; add rows", fault.Count(len(p), "point"))
	}
	// A curve that is back at its start and goes on is most likely two.
	if again := slices.Index(p[1:], p[0]) + 1; again > 2 && again < len(p)-3 {
		notes = append(notes, fmt.Sprintf("the list is back at its first point after %d points and goes on, and is read as one curve; if it holds several outlines, give each a file of its own", again))
	}
	return List{p, len(p) > 3 && (p[0] == p[len(p)-1] || isAirfoil(p)), slices.Concat(notes, t.unitNote(columns), dropped)}, nil
}

// fromLednicer puts an airfoil that starts with the counts of its two sides,
// each listed from the nose, into Selig's order. Other lists stay as they are.
func fromLednicer(p []r3.Vec) []r3.Vec {
	if len(p) < 7 {
		return p
	}
	upper, lower := p[0].X, p[0].Y
	if upper < 3 || lower < 3 || upper != math.Trunc(upper) || upper+lower != float64(len(p)-1) {
		return p
	}
	selig := slices.Clone(p[1:])
	slices.Reverse(selig[:int(upper)])
	if !isAirfoil(selig) {
		return p
	}
	return selig
}

// isAirfoil reports whether flat points go from a trailing edge on the right
// to a nose on the left, and back.
func isAirfoil(p []r3.Vec) bool {
	box := vec.Bounds(p...)
	chord := box.Max.X - box.Min.X
	return box.Min.Z == 0 && box.Max.Z == 0 && box.Max.Y-box.Min.Y < 0.7*chord &&
		box.Max.X-p[0].X < 0.02*chord && vec.Dist(p[0], p[len(p)-1]) < 0.06*chord
}
