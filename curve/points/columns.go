package points

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fbsurf/fbsurf/internal/fault"
	"gonum.org/v1/gonum/spatial/r3"
)

// role is what a header says that its column holds.
type role int

const (
	// Coordinates come first, in the order in which they make a point.
	diameter role = iota
	radius
	x
	y
	z
	height
	counter
	unknown
)

// name returns a header's first word in lower case, without a unit in brackets.
func name(header string) string {
	if i := strings.IndexAny(header, "(["); i >= 0 {
		header = header[:i]
	}
	words := strings.FieldsFunc(strings.ToLower(header), func(r rune) bool { return !unicode.IsLetter(r) })
	// "Position X" and "pos_x" are named by their axis.
	if i := slices.IndexFunc(words, func(w string) bool { return w == "x" || w == "y" || w == "z" }); i >= 0 {
		return words[i]
	}
	return append(words, "")[0]
}

func roleOf(header string) role {
	switch name(header) {
	case "diameter", "dia", "diam", "ø", "durchmesser", "diamètre":
		return diameter
	case "r", "radius", "rayon":
		return radius
	case "x":
		return x
	case "y":
		return y
	case "z":
		return z
	case "h", "height", "höhe", "hauteur":
		return height
	case "i", "n", "no", "nr", "num", "number", "id", "idx", "index", "point", "pt", "row", "unnamed":
		return counter
	}
	if header == "" || header == "#" {
		return counter
	}
	return unknown
}

// column is where a coordinate comes from.
type column struct {
	index  int
	factor float64
}

// choose returns the columns of the coordinates.
func (t *table) choose(names []string) (columns []column, notes []string, err error) {
	if names != nil {
		columns, err = t.named(names)
		return columns, nil, fault.Under("columns", err)
	}
	numeric := t.numeric()
	if columns = t.byRole(numeric); columns != nil {
		if columns[0].factor != 1 {
			notes = append(notes, "the diameters were halved to give radii")
		}
		return columns, notes, t.checkAbove(columns)
	}
	if len(numeric) > 2 && t.header != nil && roleOf(t.header[numeric[0]]) == counter {
		numeric = numeric[1:]
	} else if len(numeric) > 2 && t.counts(numeric[0]) {
		notes = append(notes, fmt.Sprintf("column %d counts the rows, so it was taken for an index; if it is x, name the columns x, y and z in a header", numeric[0]+1))
		numeric = numeric[1:]
	}
	// A title over bare numbers may happen to have as many words as they have columns.
	titled := t.header != nil && t.separator != ' '
	if len(numeric) > 3 || len(numeric) == 3 && titled || len(numeric) < 2 {
		return nil, nil, t.ambiguous(numeric)
	}
	for _, i := range numeric {
		columns = append(columns, column{i, 1})
	}
	return columns, notes, t.checkAbove(columns)
}

// unitNote tells of a unit other than mm in the headers of some columns, since it is not applied.
func (t *table) unitNote(columns []column) []string {
	for _, c := range columns {
		if c.index >= len(t.header) {
			break
		}
		words := strings.FieldsFunc(strings.ToLower(t.header[c.index]), func(r rune) bool { return !unicode.IsLetter(r) })
		if len(words) > 1 && slices.Contains([]string{"cm", "m", "in", "inch", "inches"}, words[len(words)-1]) {
			return []string{fmt.Sprintf("the unit in the header %.40q was not converted; give a width or height, or use that unit as the model's", t.header[c.index])}
		}
	}
	return nil
}

func (t *table) ambiguous(numeric []int) error {
	what := fault.Count(len(numeric), "column") + " of numbers"
	if t.header != nil {
		what += fmt.Sprintf(" under the header %.30q", t.header)
	}
	remedy := "name them x, y and z in a header, or pick them with columns"
	if t.separator == ',' && t.header == nil {
		remedy += ", and if the numbers have decimal commas, part the cells with semicolons"
	}
	return fmt.Errorf("line %d: it is ambiguous which of %s are the coordinates; %s", t.rows[0].line, what, remedy)
}

// checkAbove refuses a first point that has a slip in it, and would pass for a header.
func (t *table) checkAbove(columns []column) error {
	if t.above.text == "" || t.above.isComment() {
		return nil
	}
	cells := t.cells(t.above)
	if len(cells) != len(t.cells(t.rows[0])) {
		return nil
	}
	for k, c := range columns {
		// A title may end in a whole number, as "NACA 2412" does.
		if c.index < len(cells) && isNumber(cells[c.index]) && (k == 0 || t.separator != ' ' || strings.Contains(cells[c.index], ".")) {
			t.rows = slices.Insert(t.rows, 0, t.above)
			_, err := t.points(columns)
			return err
		}
	}
	return nil
}

// numeric lists the columns that hold numbers in at least half of the first rows.
func (t *table) numeric() (indices []int) {
	var count [maxColumns + 2]int
	sample := t.rows[:min(len(t.rows), 200)]
	for _, r := range sample {
		for i, cell := range t.cells(r) {
			if isNumber(cell) {
				count[i]++
			}
		}
	}
	for i, n := range count[:len(t.cells(t.rows[0]))] {
		if 2*n >= len(sample) {
			indices = append(indices, i)
		}
	}
	return indices
}

// byRole returns the columns that the header names as coordinates, if it does so clearly.
func (t *table) byRole(numeric []int) []column {
	var columns []column
	var roles []role
	first := t.cells(t.rows[0])
	for r := range counter {
		for i, header := range t.header {
			// One that holds no numbers counts too, so that it is refused and not passed over.
			if roleOf(header) == r && (slices.Contains(numeric, i) || first[i] != "") {
				columns, roles = append(columns, column{i, 1}), append(roles, r)
			}
		}
	}
	switch {
	case slices.Equal(roles, []role{x, y, z}), slices.Equal(roles, []role{x, y, height}):
	case len(roles) != 2 || roles[0] == roles[1] || roles[1] == radius || roles[0] == z:
		return nil
	case roles[0] == diameter:
		columns[0].factor = 0.5
	}
	return columns
}

// counts reports whether a column goes up in ones from 0 or 1.
func (t *table) counts(index int) bool {
	start := 0
	for i, r := range t.rows {
		cells := t.cells(r)
		if index >= len(cells) {
			return false
		}
		n, err := strconv.Atoi(cells[index])
		if i == 0 {
			start = n
		}
		if err != nil || n != start+i {
			return false
		}
	}
	return len(t.rows) > 2 && (start == 0 || start == 1)
}

func (t *table) named(names []string) ([]column, error) {
	if len(names) < 2 || len(names) > 3 {
		return nil, fmt.Errorf("columns has %s; give two, or three for points in space", fault.Count(len(names), "name"))
	}
	var columns []column
	width := len(t.cells(t.rows[0]))
	for _, want := range names {
		want = strings.TrimSpace(want)
		i := slices.IndexFunc(t.header, func(h string) bool { return strings.EqualFold(h, want) })
		if i < 0 {
			i = slices.IndexFunc(t.header, func(h string) bool { return want != "" && name(h) == strings.ToLower(want) })
		}
		if n, err := strconv.Atoi(want); i < 0 && err == nil {
			i = n - 1
		}
		if i < 0 || i >= width {
			return nil, fmt.Errorf("there is no column %q; give a number from 1 to %d, or one of the headers %.30q", want, width, t.header)
		}
		columns = append(columns, column{i, 1})
	}
	return columns, nil
}

// points reads the rows.
func (t *table) points(columns []column) ([]r3.Vec, error) {
	comma, err := t.decimalComma(columns)
	if err != nil {
		return nil, err
	}
	width := len(t.cells(t.rows[0]))
	points := make([]r3.Vec, len(t.rows))
	for i, r := range t.rows {
		cells := t.cells(r)
		var p [3]float64
		for k, c := range columns {
			if c.index >= len(cells) || cells[c.index] == "" {
				return nil, fmt.Errorf("line %d: the row %.60q has no number in column %d; complete the row, or remove it", r.line, r.text, c.index+1)
			}
			value, ok := parseNumber(cells[c.index], comma)
			if !ok && isNumber(cells[c.index]) {
				return nil, fmt.Errorf("line %d: %q has another decimal mark than the rows above; use points throughout, or commas", r.line, cells[c.index])
			} else if !ok {
				return nil, fmt.Errorf("line %d: %.40q in column %d is not a number below 1e12; mend the row, or remove it", r.line, cells[c.index], c.index+1)
			}
			p[k] = value * c.factor
		}
		// A decimal comma among commas shifts the cells after it.
		if len(cells) > width && isNumber(cells[width]) {
			return nil, fmt.Errorf("line %d: the row %.60q has more numbers than line %d; give every row the same columns, with decimal points", r.line, r.text, t.rows[0].line)
		}
		points[i] = r3.Vec{X: p[0], Y: p[1], Z: p[2]}
	}
	return points, nil
}
