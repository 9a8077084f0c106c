// Package paramtable reads a table of param values as spreadsheets save it.
package paramtable

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fbsurf/fbsurf/internal/suggest"
	"github.com/fbsurf/fbsurf/internal/textfile"
)

const maxSize = 4 << 20

// Row is the values for one variant of a model.
type Row struct {
	Line int
	// Name is the cell of the column "name", if there is one.
	Name string
	// Cells leave out the params whose cell is empty.
	Cells []Cell
	// Err is why the row cannot be used.
	Err error
}

// Cell is a param's value, with a point as its decimal mark, and with the unit
// of its column if that has one.
type Cell struct{ Param, Text string }

// Read reads at most limit rows. The header is the first row that names one of
// the params, and decides the separator: a comma, semicolon, tab or bar. The
// notes tell what was assumed or passed over.
func Read(r io.Reader, params []string, limit int) (rows []Row, notes []string, err error) {
	var raw bytes.Buffer
	text, err := textfile.Read(io.TeeReader(r, &raw), maxSize)
	if err != nil {
		return nil, nil, fmt.Errorf("%w; save just the table, as CSV", err)
	}
	var best *table
	for _, separator := range ",;\t|" {
		if t := split(text, separator, params); t != nil && (best == nil || t.better(best)) {
			best = t
		}
	}
	if best == nil {
		if len(params) == 0 {
			return nil, nil, errors.New("the model has no params to set; add some under params")
		}
		return nil, nil, fmt.Errorf("no row names a param; start with a header of the params to set, out of %s", suggest.Or(params))
	}
	if !utf8.Valid(raw.Bytes()) && bytes.IndexByte(raw.Bytes(), 0) < 0 {
		best.note("it is not UTF-8, so names were read as Windows-1252; if they look wrong, save it as CSV UTF-8")
	}
	rows, err = best.rows(params, limit)
	return rows, best.notes, err
}

// table is the text as one separator splits it, from the header on.
type table struct {
	reader *csv.Reader
	header []string
	line   int
	known  int // columns that name a param
	notes  []string
}

func (t *table) note(format string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, args...))
}

func (t *table) better(other *table) bool {
	return t.known > other.known || t.known == other.known && len(t.header) > len(other.header)
}

func split(text string, separator rune, params []string) *table {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, true, separator != '\t'
	for range 100 {
		record, err := reader.Read()
		if err != nil {
			break
		}
		t := &table{reader: reader, header: record}
		t.line, _ = reader.FieldPos(0)
		for _, title := range record {
			if name, _ := heading(title); find(params, name) != "" {
				t.known++
			}
		}
		if t.known > 0 {
			return t
		}
	}
	return nil
}

func trim(cell string) string {
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// heading splits a title such as "height (cm)".
func heading(title string) (name, unit string) {
	name = trim(title)
	if i := strings.IndexAny(name, "(["); i > 0 {
		return trim(name[:i]), trim(strings.TrimRight(name[i+1:], ")]"))
	}
	return name, ""
}

// find returns the param with this name, in its own case or failing that in any.
func find(params []string, name string) string {
	if slices.Contains(params, name) {
		return name
	}
	if i := slices.IndexFunc(params, func(p string) bool { return strings.EqualFold(p, name) }); i >= 0 {
		return params[i]
	}
	return ""
}

type column struct {
	param, unit string
	label       bool // whether it names the row
	untitled    bool
}

func (t *table) columns(params []string) ([]column, error) {
	columns := make([]column, len(t.header))
	for i, title := range t.header {
		name, unit := heading(title)
		param, word := find(params, name), strings.ToLower(name)
		switch {
		case param != "" && slices.ContainsFunc(columns, func(c column) bool { return c.param == param }):
			return nil, fmt.Errorf("line %d: two columns set %q; remove one", t.line, param)
		case param != "":
			columns[i] = column{param: param, unit: unit}
		case word == "name":
			columns[i].label = true
		case word == "":
			columns[i].untitled = i > 0 // the first is the index that data frames write
		case word[0] != '#':
			if _, slip := suggest.Nearest(name, params); slip {
				return nil, fmt.Errorf("line %d: the column %q is not a param (a title that starts with # is passed over); %s", t.line, name, suggest.Remedy(name, params))
			}
			t.note("passed over the column %q, which is not a param", name)
		}
	}
	return columns, nil
}

func (t *table) rows(params []string, limit int) ([]Row, error) {
	columns, err := t.columns(params)
	if err != nil {
		return nil, err
	}
	var rows []Row
	for {
		record, err := t.reader.Read()
		if err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
		comment := strings.HasPrefix(trim(record[0]), "#") && (len(record) < len(columns) || columns[0].param != "")
		if comment || trim(strings.Join(record, "")) == "" || slices.Equal(record, t.header) {
			continue
		}
		if len(rows) == limit {
			return nil, fmt.Errorf("there are more rows than the limit of %d; run them in several parts", limit)
		}
		row := Row{}
		row.Line, _ = t.reader.FieldPos(0)
		row.Err = row.fill(columns, record)
		rows = append(rows, row)
	}
	if last := len(rows) - 1; last > 1 && strings.EqualFold(rows[last].Name, "total") {
		t.note("passed over the total on line %d", rows[last].Line)
		rows = rows[:last]
	}
	if i := slices.IndexFunc(rows, func(row Row) bool { return row.Err == nil && len(row.Cells) < t.known }); i >= 0 {
		t.note("empty cells keep the model's value, the first on line %d", rows[i].Line)
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("line %d: no values follow the header; add a row for each file", t.line)
	}
	return rows, checkMarks(rows)
}

func (row *Row) fill(columns []column, record []string) error {
	for i, cell := range record {
		switch cell = trim(cell); {
		case cell == "":
		case i >= len(columns) || columns[i].untitled:
			return fmt.Errorf("the value %q has no column; write decimal marks as points, or put such numbers in quotes", cell)
		case columns[i].label:
			row.Name = cell
		case columns[i].param != "":
			if last := cell[len(cell)-1]; last >= '0' && last <= '9' {
				cell += columns[i].unit
			}
			row.Cells = append(row.Cells, Cell{columns[i].param, cell})
		}
	}
	if len(row.Cells) == 0 {
		return errors.New("the row has no values; remove it, or start it with #")
	}
	return nil
}

// checkMarks turns decimal commas into points. A mark before just three digits
// could also group thousands, and is taken only if the table rules that out.
func checkMarks(rows []Row) error {
	marked := regexp.MustCompile(`^[-+−]?(\d*)([.,])(\d+)[^.,]*$`)
	doubtful := func(m []string) bool { return len(m[3]) == 3 && len(m[1]) <= 3 && strings.Trim(m[1], "0") != "" }
	decimal := map[string]bool{}
	for _, row := range rows {
		for _, c := range row.Cells {
			if m := marked.FindStringSubmatch(c.Text); m != nil && !doubtful(m) {
				decimal[m[2]] = true
			}
		}
	}
	for _, row := range rows {
		for i, c := range row.Cells {
			m := marked.FindStringSubmatch(c.Text)
			if m == nil {
				continue
			}
			if doubtful(m) && (m[2] == "," && (!decimal[","] || decimal["."]) || m[2] == "." && decimal[","]) {
				return fmt.Errorf("line %d: in %s the %q could mark decimals or thousands; write numbers with a decimal point and no grouping", row.Line, c.Text, m[2])
			}
			row.Cells[i].Text = strings.Replace(c.Text, ",", ".", 1)
		}
	}
	return nil
}
