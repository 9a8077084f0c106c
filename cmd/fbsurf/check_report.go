package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/fbsurf/fbsurf/internal/fault"
	"github.com/fbsurf/fbsurf/mesh/printcheck"
)

func (f *checkFlags) printReport(w io.Writer, label string, r *printcheck.Report) {
	verdict := "sound"
	switch {
	case r.Has(printcheck.Unsound):
		verdict = "not a sound solid"
	case r.Has(printcheck.Advice):
		verdict = "sound, with print advice"
	}
	fmt.Fprintf(w, "%s: %s\n", label, verdict)
	row := func(name, format string, args ...any) {
		fmt.Fprintf(w, "  %-10s "+format+"\n", append([]any{name}, args...)...)
	}
	either := func(which bool, yes, no string) string {
		if which {
			return yes
		}
		return no
	}
	row("mesh", "%s, %s, genus %d, %s", trianglesText(r.Triangles), fault.Count(r.Shells, "shell"), r.Genus, either(r.Watertight, "watertight", "not watertight"))
	row("size", "%.5g x %.5g x %.5g mm, %s the bed", r.Size[0], r.Size[1], r.Size[2], either(r.FitsBed, "fits", "does not fit"))
	row("area", "%s cm²", decimals(r.Area/100, 2))
	if r.Volume != nil && *r.Volume != 0 {
		row("volume", "%s cm³", decimals(*r.Volume/1000, 2))
		material := strings.ToUpper(f.material)
		if material == strings.ToLower(f.material) {
			material += " g/cm³"
		}
		row("material", "%s g (%s), %s m of filament, with solid infill", decimals(*r.Mass, 1), material, decimals(*r.Filament, 1))
	}
	if r.Capacity != nil && *r.Capacity >= 0.05 {
		row("capacity", "%.1f ml", *r.Capacity)
	}
	if r.ThinnestWall != nil {
		row("wall", "%s mm at its thinnest", decimals(*r.ThinnestWall, 1))
	}
	if r.Volume == nil || *r.Volume != 0 {
		row("overhang", "%.0f degrees at worst, %.0f mm² past %g", r.WorstOverhang, r.OverhangArea, f.overhang)
	}
	if r.TipAngle != nil {
		row("base", "%.0f mm² on the bed, %s", r.BedContact, either(r.TipsOver, "tips over", fmt.Sprintf("stands until leaned by %.0f degrees", *r.TipAngle)))
	}
	if s := r.Spiral; s != nil {
		row("spiral", "%s, %s, steps up to %.2f mm", fault.Count(s.Layers, "layer"), either(s.SplitLayers == 0, "one contour in each", fmt.Sprintf("%d without a single contour", s.SplitLayers)), s.WidestStep)
	} else if f.spiral {
		row("spiral", "not checked, since that needs a watertight solid")
	}
	for _, finding := range r.Findings {
		fmt.Fprintf(w, "%s: %s\n  %s\n", finding.Severity, finding.Message, finding.Remedy)
	}
}

func trianglesText(n int) string {
	if n == 1 {
		return "1 triangle"
	}
	return grouped(n) + " triangles"
}

// decimals writes x to some decimal places, or to two digits if it is below 1.
func decimals(x float64, places int) string {
	if x < 1 {
		return fmt.Sprintf("%.2g", x)
	}
	return fmt.Sprintf("%.*f", places, x)
}
