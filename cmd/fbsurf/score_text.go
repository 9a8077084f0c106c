package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/surface"
)

// energyText writes an energy to at most seven digits, and no more than its error allows.
func energyText(x, doubt finite) string {
	size := math.Abs(float64(x))
	switch {
	case !vec.Finite(size):
		return "diverges"
	case doubt > 1e-6 && doubt > finite(size/10):
		return "roughly " + digitsText(float64(x), 1)
	case size <= float64(doubt) || size < 1e-16:
		return "0"
	}
	digits := 7
	if doubt > 0 {
		digits = int(vec.Clamp(math.Log10(size/float64(doubt)), 1, 7))
	}
	return digitsText(float64(x), digits)
}

// digitsText rounds to so many digits, and uses an exponent only far from 1.
func digitsText(x float64, digits int) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	if size := math.Abs(x); size != 0 && (size < 1e-5 || size >= 1e10) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x+0, 'f', -1, 64)
}

// boundText writes a curvature.
func boundText(x finite) string {
	if !vec.Finite(float64(x)) {
		return "unbounded"
	}
	return digitsText(float64(x), 5)
}

// pointText writes a point to so many digits of its largest coordinate.
func pointText(p []finite, digits int) string {
	size := max(float64(slices.Max(p)), -float64(slices.Min(p)), 1e-6)
	unit := math.Pow(10, math.Ceil(math.Log10(size))-float64(digits))
	texts := make([]string, len(p))
	for i, x := range p {
		texts[i] = digitsText(math.Round(float64(x)/unit)*unit, digits)
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

// nameText quotes a name that would break a table.
func nameText(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsGraphic(r) }) {
		return strconv.Quote(name)
	}
	return name
}

func (s *scores) writeText(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	gap := ""
	for _, name := range s.curveOrder {
		fmt.Fprintf(table, "%scurve %s\n", gap, nameText(name))
		s.Curves[name].writeText(table, s.Units)
		gap = "\n"
	}
	for _, name := range s.partOrder {
		fmt.Fprintf(table, "%spart %s\n", gap, nameText(name))
		s.Parts[name].writeText(table, s.Units)
		gap = "\n"
	}
	return table.Flush()
}

// inUnit adds a unit to a number, and none to a word.
func inUnit(text, unit string) string {
	if text == "diverges" || text == "unbounded" {
		return text
	}
	return text + " " + unit
}

func (s curveScore) writeText(w io.Writer, unit string) {
	p, e := s.Parametric, s.Error
	fmt.Fprintf(w, "  length\t%s\n", inUnit(energyText(s.Length, e.Length), unit))
	fmt.Fprintf(w, "  bending\t%s\n", inUnit(energyText(s.Bending, e.Bending), "/"+unit))
	fmt.Fprintf(w, "  variation\t%s\n", inUnit(energyText(s.Variation, e.Variation), "/"+unit+"³"))
	fmt.Fprintf(w, "  parametric\tstretch %s, bending %s, variation %s\n", energyText(p.Stretch, e.Parametric.Stretch),
		energyText(p.Bending, e.Parametric.Bending), energyText(p.Variation, e.Parametric.Variation))
	if k := s.Curvature; boundText(k.Min) == boundText(k.Max) {
		fmt.Fprintf(w, "  curvature\t%s throughout\n", inUnit(boundText(k.Min), "/"+unit))
	} else {
		fmt.Fprintf(w, "  least curvature\t%s at t = %.4g\n", inUnit(boundText(k.Min), "/"+unit), math.Round(k.MinT*1e6)/1e6)
		fmt.Fprintf(w, "  greatest curvature\t%s at t = %.4g\n", inUnit(boundText(k.Max), "/"+unit), math.Round(k.MaxT*1e6)/1e6)
	}
	writeTightest(w, s.TightestRadius, s.TightestAt, unit)
	writeJoins(w, s.Joins, unit)
}

func (s partScore) writeText(w io.Writer, unit string) {
	e := cmp.Or(s.Error, &partEnergies{})
	fmt.Fprintf(w, "  area\t%s\n", inUnit(energyText(s.Area, e.Area), unit+"²"))
	fmt.Fprintf(w, "  bending\t%s\n", energyText(s.Bending, e.Bending))
	fmt.Fprintf(w, "  willmore\t%s\n", energyText(s.Willmore, e.Willmore))
	// Its positive and negative parts cancel, and leave their rounding.
	fmt.Fprintf(w, "  total_gaussian\t%s\n", energyText(s.TotalGaussian, max(e.TotalGaussian, 1e-10)))
	if p := s.Parametric; p != nil {
		fmt.Fprintf(w, "  parametric\tstretch %s, bending %s\n", energyText(p.Stretch, e.Parametric.Stretch), energyText(p.Bending, e.Parametric.Bending))
	}
	s.Gaussian.writeText(w, "gaussian", "/"+unit+"²")
	s.Mean.writeText(w, "mean", "/"+unit)
	writeTightest(w, s.TightestRadius, s.TightestAt, unit)
	var shares []string
	for _, class := range []surface.Class{surface.Elliptic, surface.Hyperbolic, surface.Parabolic, surface.Planar} {
		if share := s.Classes[class.String()]; share >= 0.0005 {
			shares = append(shares, fmt.Sprintf("%.1f%% %v", 100*share, class))
		}
	}
	fmt.Fprintf(w, "  classes\t%s\n", cmp.Or(strings.Join(shares, ", "), "none"))
	writeJoins(w, s.Joins, unit)
	if m := s.Mesh; m != nil {
		fmt.Fprintf(w, "  estimated from\t%s\n", trianglesText(m.Triangles))
		fmt.Fprintf(w, "  left out\t%.6g mm of creases (over %g°), %.6g mm of borders, and their total_gaussian of %s\n",
			m.CreaseLength, m.CreaseAngle, m.BorderLength, energyText(m.SharpGaussian, 1e-7))
	}
}

func (r valueRange) writeText(w io.Writer, name, unit string) {
	if boundText(r.Min) == boundText(r.Max) && r.Min*r.Max >= 0 {
		fmt.Fprintf(w, "  %s\t%s throughout\n", name, inUnit(boundText(r.Min), unit))
		return
	}
	fmt.Fprintf(w, "  least %s\t%s at %s\n", name, inUnit(boundText(r.Min), unit), pointText(r.MinAt, 4))
	fmt.Fprintf(w, "  greatest %s\t%s at %s\n", name, inUnit(boundText(r.Max), unit), pointText(r.MaxAt, 4))
}

func writeTightest(w io.Writer, radius finite, at []finite, unit string) {
	if vec.Finite(float64(radius)) {
		fmt.Fprintf(w, "  tightest radius\t%s %s at %s\n", boundText(radius), unit, pointText(at, 4))
	}
}

// maxJoinLines keeps the report of a traced outline readable.
const maxJoinLines = 12

func writeJoins(w io.Writer, joins []joinScore, unit string) {
	// What is only rounding is shown as 0.
	clean := func(x finite) finite {
		if x < 1e-9 {
			return 0
		}
		return x
	}
	hidden := max(len(joins)-maxJoinLines, 0)
	if hidden > 0 {
		joins = slices.Clone(joins)
		slices.SortStableFunc(joins, func(a, b joinScore) int {
			return cmp.Or(cmp.Compare(clean(b.Gap), clean(a.Gap)), cmp.Compare(clean(b.Angle), clean(a.Angle)), cmp.Compare(clean(b.CurvatureJump), clean(a.CurvatureJump)))
		})
	}
	for _, j := range joins[:len(joins)-hidden] {
		where := "at " + pointText(j.At, 4)
		if j.T != nil {
			where = fmt.Sprintf("at t = %.4g, G%d", *j.T, max(*j.Order, 0))
		} else if a, b := j.Between[0].Surface, j.Between[1].Surface; a != b {
			where = fmt.Sprintf("of patches %d and %d %s", a+1, b+1, where)
		}
		fmt.Fprintf(w, "  join\t%s: gap %.3g %s, angle %.4g°, curvature jump %s\n", where, clean(j.Gap), unit, clean(j.Angle), inUnit(boundText(clean(j.CurvatureJump)), "/"+unit))
	}
	if hidden > 0 {
		fmt.Fprintf(w, "  \tand %d more, none of them rougher; --json lists all\n", hidden)
	}
}
