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

	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/plot"
	"github.com/spf13/cobra"
)

// scoreRow is the scores of one variant, which are nil if it could not be built.
type scoreRow struct {
	settings []setting
	*scores
	err error
}

// scoreVariants scores the model at each value of --over. It reports those that
// fail, and returns an error with the rows, or with no rows if all fail.
func (f *scoreFlags) scoreVariants(cmd *cobra.Command, m *model.Model, details bool) ([]scoreRow, error) {
	variants, err := f.over.variants(m)
	if err != nil {
		return nil, err
	}
	rows, warnings := make([]scoreRow, len(variants)), make([][]model.Fault, len(variants))
	bar := startProgress("scoring", len(rows))
	err = parallel.For(len(rows), func(i int) error {
		defer bar.Add(1)
		d, err := variants[i].model.Evaluate()
		if rows[i] = (scoreRow{settings: variants[i].settings, err: err}); err == nil {
			rows[i].scores, warnings[i] = new(scoreDesign(d, details)), d.Warnings
		}
		return cmd.Context().Err()
	})
	bar.Stop()
	if err != nil {
		return nil, err
	}
	told := map[string]bool{}
	for i, row := range rows {
		for _, w := range warnings[i] {
			if !told[w.Brief()] {
				warnf(cmd, "%s", w.Brief())
			}
			told[w.Brief()] = true
		}
		if row.err == nil {
			row.warnOfDoubt(cmd)
		} else {
			report(cmd, failedAt(cmd, variants[i], row.err))
			err = errReported
		}
	}
	if !slices.ContainsFunc(rows, func(r scoreRow) bool { return r.err == nil }) {
		rows = nil
	}
	return rows, err
}

// warnOfDoubt names the energies that quadrature could not settle.
func (r scoreRow) warnOfDoubt(cmd *cobra.Command) {
	for _, c := range slices.Concat(r.columns()) {
		if x, doubt := c.of(r.scores); float64(doubt) > 1e-3*math.Abs(float64(x))+1e-6 {
			warnf(cmd, "%s is known only to within %.2g, since the shape nearly folds or has very fine detail", nameText(c.name()), doubt)
		}
	}
}

// column is one energy of one curve or part.
type column struct {
	subject, energy string
	of              func(*scores) (value, doubt finite)
}

func (c column) name() string { return c.subject + "." + c.energy }

var (
	curveEnergyNames = []string{"length", "bending", "variation", "parametric.stretch", "parametric.bending", "parametric.variation"}
	// These are in the order of surface.Energy.
	partEnergyNames = []string{"area", "bending", "willmore", "total_gaussian", "parametric.stretch", "parametric.bending"}
)

// list returns the energies in the order of curveEnergyNames.
func (e curveEnergies) list() []finite {
	return []finite{e.Length, e.Bending, e.Variation, e.Parametric.Stretch, e.Parametric.Bending, e.Parametric.Variation}
}

// list returns the energies in the order of partEnergyNames.
func (e partEnergies) list() []finite {
	all := []finite{e.Area, e.Bending, e.Willmore, e.TotalGaussian}
	if e.Parametric != nil {
		all = append(all, e.Parametric.Stretch, e.Parametric.Bending)
	}
	return all
}

func (s *scores) columns() (parts, curves []column) {
	for _, name := range s.partOrder {
		for k := range s.Parts[name].list() {
			parts = append(parts, column{name, partEnergyNames[k], func(s *scores) (value, doubt finite) {
				p := s.Parts[name]
				if p.Error != nil {
					doubt = p.Error.list()[k]
				}
				return p.list()[k], doubt
			}})
		}
	}
	for _, name := range s.curveOrder {
		for k, energy := range curveEnergyNames {
			curves = append(curves, column{name, energy, func(s *scores) (value, doubt finite) {
				return s.Curves[name].list()[k], s.Curves[name].Error.list()[k]
			}})
		}
	}
	return parts, curves
}

// sameEnergy compares names of energies, however their words are parted.
func sameEnergy(a, b string) bool {
	plain := strings.NewReplacer("_", ".", "-", ".", " ", ".")
	return strings.EqualFold(plain.Replace(strings.TrimSpace(a)), plain.Replace(b))
}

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
