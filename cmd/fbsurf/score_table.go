package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/plot"
)

// scoreTable is energies by variant.
type scoreTable struct {
	rows    []scoreRow
	columns []column
}

// newScoreTable picks the named energies. A bare name means that of the parts,
// if they have one so called. With no name it picks all energies, or else the
// geometric ones of the parts, or with no parts, of the curves.
func newScoreTable(rows []scoreRow, names []string, all bool) (scoreTable, error) {
	t := scoreTable{rows: rows}
	parts, curves := rows[slices.IndexFunc(rows, func(r scoreRow) bool { return r.err == nil })].columns()
	pick := func(test func(column) bool) bool {
		before := len(t.columns)
		for _, group := range [][]column{parts, curves} {
			for _, c := range group {
				if test(c) {
					t.columns = append(t.columns, c)
				}
			}
			if len(t.columns) > before {
				return true
			}
		}
		return false
	}
	for _, name := range names {
		if !pick(func(c column) bool { return sameEnergy(name, c.energy) || sameEnergy(name, c.name()) }) {
			return t, unknownEnergy(name)
		}
	}
	if len(names) == 0 && all {
		t.columns = append(parts, curves...)
	} else if len(names) == 0 {
		pick(func(c column) bool { return !strings.HasPrefix(c.energy, "parametric") })
	}
	return t, nil
}

func (r scoreRow) cell(c column) string {
	if r.err != nil {
		return "invalid"
	}
	return energyText(c.of(r.scores))
}

// inner returns how many values the last param of --over takes.
func (t scoreTable) inner() int {
	first := t.rows[0].settings
	n := slices.IndexFunc(t.rows, func(r scoreRow) bool { return !slices.Equal(r.settings[:len(first)-1], first[:len(first)-1]) })
	if n < 0 {
		return len(t.rows)
	}
	return n
}

func (t scoreTable) writeText(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	first := t.rows[0].settings
	if len(first) == 2 {
		// One grid for each energy, with the second param across.
		for k, c := range t.columns {
			fmt.Fprintf(table, "%s%s\n%s \\ %s\t", "\n"[:min(k, 1)], nameText(c.name()), first[0].name, first[1].name)
			for _, r := range t.rows[:t.inner()] {
				fmt.Fprintf(table, "%.6g\t", r.settings[1].value)
			}
			for rows := range slices.Chunk(t.rows, t.inner()) {
				fmt.Fprintf(table, "\n%.6g\t", rows[0].settings[0].value)
				for _, r := range rows {
					fmt.Fprintf(table, "%s\t", r.cell(c))
				}
			}
			fmt.Fprintln(table)
		}
		return table.Flush()
	}
	for _, s := range first {
		fmt.Fprintf(table, "%s\t", s.name)
	}
	for _, c := range t.columns {
		fmt.Fprintf(table, "%s\t", nameText(c.name()))
	}
	for _, r := range t.rows {
		fmt.Fprintln(table)
		for _, s := range r.settings {
			fmt.Fprintf(table, "%.6g\t", s.value)
		}
		for _, c := range t.columns {
			fmt.Fprintf(table, "%s\t", r.cell(c))
		}
	}
	fmt.Fprintln(table)
	return table.Flush()
}

func (t scoreTable) writeCSV(w io.Writer) error {
	var header []string
	for _, s := range t.rows[0].settings {
		header = append(header, s.name)
	}
	for _, c := range t.columns {
		name := c.name()
		if strings.ContainsAny(name[:1], "=+-@\t\r") {
			name = "'" + name // a spreadsheet would run it as a formula
		}
		header = append(header, name)
	}
	records := [][]string{header}
	for _, r := range t.rows {
		var record []string
		for _, s := range r.settings {
			record = append(record, strconv.FormatFloat(s.value, 'g', -1, 64))
		}
		for _, c := range t.columns {
			text := r.cell(c)
			if x := r.number(c); vec.Finite(x) {
				text = strconv.FormatFloat(x, 'g', 10, 64)
			}
			record = append(record, text)
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}

// number returns a cell's value, or NaN.
func (r scoreRow) number(c column) float64 {
	if r.err != nil {
		return math.NaN()
	}
	x, _ := c.of(r.scores)
	return float64(x)
}

func (t scoreTable) writeJSON(w io.Writer) error {
	type entry struct {
		Params map[string]float64 `json:"params"`
		Error  string             `json:"error,omitempty"`
		*scores
	}
	entries := make([]entry, len(t.rows))
	for i, r := range t.rows {
		entries[i] = entry{Params: map[string]float64{}, scores: r.scores}
		for _, s := range r.settings {
			entries[i].Params[s.name] = s.value
		}
		if r.err != nil {
			entries[i].Error = r.err.Error()
		}
	}
	return printJSON(w, entries)
}

// plot draws each energy against the first param, with a line for each value of the second.
func (t scoreTable) plot(w io.Writer, format string) error {
	lines := 1
	var labels []string
	if len(t.rows[0].settings) == 2 {
		lines = t.inner()
		for _, r := range t.rows[:lines] {
			labels = append(labels, settingsText(variant{settings: r.settings[1:]}))
		}
	}
	var x []float64
	for rows := range slices.Chunk(t.rows, lines) {
		x = append(x, rows[0].settings[0].value)
	}
	quantities := make([]plot.Quantity, len(t.columns))
	for k, c := range t.columns {
		quantities[k] = plot.Quantity{Name: c.name(), Lines: make([][]float64, lines)}
		for i, r := range t.rows {
			quantities[k].Lines[i%lines] = append(quantities[k].Lines[i%lines], r.number(c))
		}
	}
	figure, err := plot.Chart(t.rows[0].settings[0].name, x, labels, quantities...)
	if err != nil {
		return errors.New(err.Error() + " with --energy")
	}
	return figure.Write(w, format)
}
