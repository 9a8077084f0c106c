package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/fbsurf/fbsurf/internal/expression"
	"github.com/fbsurf/fbsurf/internal/progress"
	"github.com/fbsurf/fbsurf/mesh"
	"github.com/fbsurf/fbsurf/mesh/printcheck"
	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/spatial/r3"
)

func init() { register(checkCommand) }

type checkFlags struct {
	modelFlags
	bed, material                       string
	overhang                            degreesFlag
	nozzle, filament, layer, line       lengthFlag
	spiral, filled, sheet, strict, json bool
}

func checkCommand() *cobra.Command {
	f := checkFlags{filament: lengthFlag{mm: 1.75}, layer: lengthFlag{mm: 0.2}}
	cmd := &cobra.Command{
		Use:   "check MODEL|MESH",
		Short: "Tell whether a model or mesh is sound and will print",
		Long: `Check a model, or an STL, OBJ, 3MF or PLY file ("-" is standard input), as it
stands with its lowest point on the bed. Each finding has a place and a remedy.

Unsound geometry gives exit status 1. Print advice is a warning, unless --strict.`,
		Example: `  fbsurf check vase.yaml
  fbsurf check vase.yaml --spiral --layer 0.3 --line 0.6
  fbsurf check download.stl --bed 180x180x180 --material petg --json`,
		Args: wantArgs(1, 1),
		RunE: f.run,
	}
	f.add(cmd)
	f.addTolerance(cmd)
	f.addPrinter(cmd)
	flags := cmd.Flags()
	flags.Var(&f.filament, "filament", "the filament's diameter")
	flags.BoolVar(&f.spiral, "spiral", false, "check for spiral (vase mode) printing too")
	flags.Var(&f.layer, "layer", "the height of a layer, for --spiral")
	flags.Var(&f.line, "line", "the width of a line, for --spiral (default 9/8 of the nozzle)")
	flags.BoolVar(&f.filled, "filled", false, "ignore wall, as export --filled does")
	flags.BoolVar(&f.sheet, "sheet", false, "take it for a bare surface, which may be open")
	flags.BoolVar(&f.strict, "strict", false, "fail on print advice too")
	flags.BoolVar(&f.json, "json", false, "print the report as JSON")
	return cmd
}

// addPrinter gives cmd the flags that view has too.
func (f *checkFlags) addPrinter(cmd *cobra.Command) {
	f.nozzle.mm, f.overhang = 0.4, 45
	flags := cmd.Flags()
	flags.StringVar(&f.bed, "bed", "220x220x250", "the space to print in, in mm, as `WxDxH`")
	flags.StringVar(&f.material, "material", "pla", "pla, petg, abs, asa, tpu, nylon, pc, or a `density` in g/cm³")
	flags.Var(&f.overhang, "overhang", "the most `degrees` from vertical that print without support")
	flags.Var(&f.nozzle, "nozzle", "the nozzle's diameter")
}

func (f *checkFlags) options() (opts printcheck.Options, err error) {
	opts = printcheck.Options{Overhang: float64(f.overhang), Nozzle: f.nozzle.mm, Filament: f.filament.mm, Spiral: f.spiral, Layer: f.layer.mm, Line: f.line.mm}
	for i, length := range []lengthFlag{f.nozzle, f.filament, f.layer, f.line} {
		if length.given && !(length.mm > 0) {
			return opts, usagef("--%s takes a length above 0, not %g", []string{"nozzle", "filament", "layer", "line"}[i], length.mm)
		}
	}
	if !(f.overhang > 0 && f.overhang <= 90) {
		return opts, usagef("--overhang takes an angle above 0 and up to 90 degrees, not %g", f.overhang)
	}
	if opts.Density, err = printcheck.Density(f.material); err != nil {
		return opts, usageError{err}
	}
	bed := f.bed
	if !strings.ContainsAny(bed, "xX×*") {
		bed = strings.ReplaceAll(bed, ",", "x") // beside an x, a comma would be a decimal one
	}
	var sides []float64
	for _, text := range strings.Split(strings.NewReplacer("X", "x", "×", "x", "*", "x").Replace(bed), "x") {
		var side lengthFlag
		if side.Set(strings.TrimSpace(text)) != nil || !(side.mm > 0) {
			sides = nil
			break
		}
		sides = append(sides, side.mm)
	}
	if len(sides) != 3 {
		return opts, usagef("--bed takes a width, depth and height in mm, as in 220x220x250, not %q", f.bed)
	}
	opts.Bed = r3.Vec{X: sides[0], Y: sides[1], Z: sides[2]}
	return opts, nil
}

// degreesFlag is a flag in degrees that may be typed with a unit.
type degreesFlag float64

func (d *degreesFlag) Set(text string) error {
	n, ok := expression.ParseLiteral(text)
	if !ok || n.Unit.Of == expression.Length {
		return errors.New("give an angle such as 45, 52.5 or 45deg")
	}
	*d = degreesFlag(n.Value * n.Unit.Factor(1))
	return nil
}

func (d *degreesFlag) String() string { return fmt.Sprint(float64(*d)) }
func (*degreesFlag) Type() string     { return "degrees" }

// checked is a report with what came up on the way to it.
type checked struct {
	*printcheck.Report
	// Errors repeats as text the findings that make it unsound, and Warnings all others.
	Errors   []string `json:"errors"`
	Warnings []string `json:"warnings"`
}

func (f *checkFlags) run(cmd *cobra.Command, args []string) error {
	opts, err := f.options()
	if err != nil {
		return err
	}
	in, err := f.openInput(cmd, args[0])
	if err != nil {
		return err
	}
	check := f.checkModel
	if in.model == nil {
		check = f.checkMesh
	}
	result := &checked{Errors: []string{}, Warnings: []string{}}
	bar := startProgress("checking", 1)
	held := hold(cmd)
	err = check(held.Command, in, opts, bar, result)
	bar.Stop()
	if held.release(cmd); err != nil {
		return err
	}
	for _, finding := range result.Findings {
		if finding.Severity == printcheck.Unsound {
			result.Errors = append(result.Errors, finding.String())
		} else {
			result.Warnings = append(result.Warnings, finding.String())
		}
	}
	if f.json {
		err = printJSON(cmd.OutOrStdout(), result)
	} else {
		f.printReport(cmd.OutOrStdout(), in.label, result.Report)
	}
	if err == nil && (len(result.Errors) > 0 || f.strict && result.Has(printcheck.Advice)) {
		return errReported
	}
	return err
}

func (f *checkFlags) checkMesh(cmd *cobra.Command, in *input, opts printcheck.Options, bar *progress.Bar, result *checked) error {
	if f.filled {
		return usagef("%s is a mesh, which has no wall to ignore; leave out --filled", in.label)
	}
	file, err := f.readMesh(cmd, in)
	if err != nil {
		return err
	}
	bar.Add(0.25)
	for _, m := range file.Meshes {
		m.Sheet = m.Sheet || f.sheet
	}
	result.Warnings = append(result.Warnings, file.Notes...)
	result.Report, err = printcheck.Check(cmd.Context(), opts, file.Meshes...)
	return err
}

func (f *checkFlags) checkModel(cmd *cobra.Command, in *input, opts printcheck.Options, bar *progress.Bar, result *checked) error {
	d, err := f.evaluate(cmd, in.model)
	if err != nil {
		return err
	}
	if len(d.Parts) == 0 {
		return noParts(in.label)
	}
	for _, w := range d.Warnings {
		result.Warnings = append(result.Warnings, w.Brief())
	}
	var meshes []*mesh.Mesh
	var errs []error
	var volume, capacity float64
	for _, part := range d.Parts {
		if f.filled {
			part = part.Filled()
		}
		if f.sheet {
			part = part.Bare()
		}
		// The report tells more of an invalid mesh than its error does.
		r, err := part.Mesh(cmd.Context(), d.Tolerance)
		if bar.Add(0.25 / float64(len(d.Parts))); r == nil {
			errs = append(errs, err)
			continue
		}
		if errors.Is(err, mesh.ErrInvalid) {
			result.Errors = append(result.Errors, err.Error())
			report(cmd, err)
		}
		for _, w := range r.Warnings {
			result.Warnings = append(result.Warnings, fmt.Sprintf("part %q: %s", part.Name, w))
			warnf(cmd, "part %q: %s", part.Name, w)
		}
		meshes, volume, capacity = append(meshes, r.Mesh), volume+r.Volume, capacity+r.Capacity
	}
	if len(errs) > 0 {
		return errors.Join(errs...)
	}
	opts.Tolerance = d.Tolerance
	if result.Report, err = printcheck.Check(cmd.Context(), opts, meshes...); err != nil {
		return err
	}
	// A model knows its true volumes, which its mesh only comes near.
	if r := result.Report; r.Volume != nil && *r.Volume > 0 && volume > 0 {
		scale := volume / *r.Volume
		r.Volume, r.Mass, r.Filament = &volume, new(*r.Mass*scale), new(*r.Filament*scale)
		if capacity > 0 {
			r.Capacity = new(capacity / 1000)
		}
	}
	return nil
}
