package main

import (
	"math"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/internal/parallel"
	"github.com/fbsurf/fbsurf/model"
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
		d, err := variants[i].model.EvaluateContext(cmd.Context())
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
