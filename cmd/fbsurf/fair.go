package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/fair"
	"github.com/fbsurf/fbsurf/internal/atomicfile"
	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
)

func init() { register(fairCommand) }

type fairFlags struct {
	modelFlags
	output, minimize    string
	vary, keep, targets []string
	force               bool
	evaluations         int
}

func fairCommand() *cobra.Command {
	var f fairFlags
	cmd := &cobra.Command{
		Use:   "fair MODEL",
		Short: "Tune a model's numbers to lower an energy or reach a target",
		Long: `Change some of a model's numbers to lower an energy, to reach a target, or both, and
write the same file with only those numbers changed. Ranges and joins hold, and the
result is a valid body. With no -o it only prints what it found.

Energies of parts:   ` + strings.Join(partEnergyNames, ", ") + `
Energies of curves:  ` + strings.Join(curveEnergyNames, ", ") + `
A bare name sums over the parts if they have it; NAME.ENERGY picks one part or curve.

v lowers an energy just by shortening a curve, so it varies only when asked. Numbers
written as expressions stay, but the params in them can be varied by name.`,
		Example: `  fbsurf fair vase.yaml --minimize bending --vary belly,cut -o fair.yaml
  fbsurf fair vase.yaml --target capacity=750 --vary height -o large.yaml
  fbsurf fair vase.yaml --minimize profile.variation --vary shape,alpha --keep ends,volume -o fair.yaml`,
		Args: wantArgs(1, 1),
		RunE: f.run,
	}
	f.add(cmd)
	f.addTolerance(cmd)
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "the model `file` to write")
	flags.StringVar(&f.minimize, "minimize", "", "the `energy` to lower (default: bending, or none with --target)")
	flags.StringSliceVar(&f.vary, "vary", []string{"shape"}, "the `numbers` to change: params by name, shape, v, alpha or points")
	flags.StringSliceVar(&f.keep, "keep", nil, "the `measures` to hold: "+strings.Join(measureNames, ", "))
	flags.StringSliceVar(&f.targets, "target", nil, "reach `measure=value`: capacity in ml, or volume, height, length or area in the model's units")
	flags.BoolVar(&f.force, "force", false, "replace the output file if it exists, even the model itself")
	flags.IntVar(&f.evaluations, "max-evaluations", 20_000, "stop after about this `number` of trial shapes")
	completeFlag(cmd, "minimize", cobra.FixedCompletions(slices.Concat(partEnergyNames, []string{"length", "variation", "parametric.variation"}), cobra.ShellCompDirectiveNoFileComp))
	completeFlag(cmd, "keep", cobra.FixedCompletions(measureNames, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

// fairing is a model's problem, as the flags set it.
type fairing struct {
	model  *model.Model
	start  *model.Design
	energy *energy // nil if only targets count
	goals  []goal
	knobs  []knob
}

func (f *fairFlags) run(cmd *cobra.Command, args []string) error {
	if f.evaluations < 1 {
		return usagef("--max-evaluations takes a number from 1, not %d", f.evaluations)
	}
	if info, err := os.Stat(f.output); err == nil && info.Mode().IsRegular() && !f.force {
		return f.exists()
	}
	m, err := f.openModel(cmd, args[0])
	if err != nil {
		return err
	}
	d, err := f.evaluate(cmd, m)
	if err != nil {
		return err
	}
	if err := checkNotInput(f.output, m.Files()[1:]); err != nil {
		return err
	}
	job := fairing{model: m, start: d}
	if f.minimize == "" && len(f.targets) == 0 {
		f.minimize = "bending"
	}
	if f.minimize != "" {
		if job.energy, err = findEnergy(d, f.minimize); err != nil {
			return err
		}
	}
	if job.goals, err = f.goals(cmd.Context(), m, d); err != nil {
		return err
	}
	if job.knobs, err = f.knobs(cmd, &job); err != nil {
		return err
	}
	whole := m
	if len(f.parts) > 0 {
		// Other parts may use the same numbers, and must stay valid too.
		if whole, err = (&modelFlags{set: f.set}).open(args[0]); err != nil {
			return err
		}
	}
	result, err := job.solve(cmd, whole, f.evaluations)
	if err != nil {
		return err
	}
	source, err := whole.With(job.values(result.X)).Source()
	if err != nil {
		return err
	}
	if err := f.write(cmd, m, source); err != nil {
		return err
	}
	return job.report(cmd, result, f.output)
}

func (f *fairFlags) exists() error {
	return fmt.Errorf("%s exists already; choose another name with -o, or replace it with --force", f.output)
}

func (f *fairFlags) write(cmd *cobra.Command, m *model.Model, source []byte) error {
	if f.output == "" {
		return nil
	}
	if f.output == "-" {
		_, err := cmd.OutOrStdout().Write(source)
		cmd.SetOut(cmd.ErrOrStderr()) // the report must not end up in the model
		return err
	}
	err := atomicfile.WriteBytes(cmd.Context(), f.output, atomicfile.Options{Sync: true, Exclusive: !f.force}, source)
	if errors.Is(err, fs.ErrExist) {
		return f.exists()
	}
	if err == nil && len(m.Files()) > 1 && filepath.Dir(f.output) != filepath.Dir(m.Path()) {
		warnf(cmd, "the model names its files relative to its own folder, so %s needs a copy of %s beside it", f.output, strings.Join(m.Files()[1:], ", "))
	}
	return err
}

// values returns the knobs' settings that differ from the file's, by their keys.
func (job *fairing) values(x []float64) map[string]float64 {
	values := map[string]float64{}
	for i, k := range job.knobs {
		if x[i] != k.Value {
			values[k.Key] = x[i]
		}
	}
	return values
}

// evaluate builds a model with other values, at the tolerance that the flags set.
func (job *fairing) evaluate(m *model.Model, values map[string]float64) (*model.Design, error) {
	d, err := m.With(values).Evaluate()
	if err == nil {
		d.Tolerance = job.start.Tolerance
	}
	return d, err
}

func (job *fairing) measure(s *sizes) (energy float64, measures []float64, err error) {
	d := s.Design
	if err := checkHulls(job.start, d); err != nil {
		return 0, nil, err
	}
	if job.energy != nil {
		energy = job.energy.of(d, searchAccuracy)
	}
	for _, g := range job.goals {
		values, err := g.of(s)
		if err != nil {
			return 0, nil, err
		}
		measures = append(measures, values...)
	}
	return energy, measures, nil
}

func (job *fairing) solve(cmd *cobra.Command, whole *model.Model, evaluations int) (fair.Result, error) {
	ctx := cmd.Context()
	start, err := job.evaluate(whole, nil)
	if err != nil {
		return fair.Result{}, err
	}
	bar := startProgress("fairing", evaluations)
	measure := func(sizesOf func(*model.Design) *sizes) func([]float64) (float64, []float64, error) {
		return func(x []float64) (float64, []float64, error) {
			bar.Add(1)
			d, err := job.evaluate(job.model, job.values(x))
			if err != nil {
				return 0, nil, err
			}
			return job.measure(sizesOf(d))
		}
	}
	p := fair.Problem{MaxEvaluations: evaluations, Measure: measure(func(d *model.Design) *sizes { return newSizes(ctx, d) })}
	for _, k := range job.knobs {
		p.Variables = append(p.Variables, k.variable)
	}
	for _, g := range job.goals {
		p.Targets, p.Noise = append(p.Targets, g.targets...), max(p.Noise, g.noise)
	}
	if p.Noise > 0 { // each measure then takes a mesh
		p.Estimate = measure(estimatedSizes)
	}
	check := newSoundness(ctx, start)
	p.Valid = func(x []float64) error {
		d, err := job.evaluate(whole, job.values(x))
		if err != nil {
			return err
		}
		if job.diverges(d) {
			return fair.ErrDiverges
		}
		return check.of(d)
	}
	search := fair.Reach
	if job.energy != nil {
		search = fair.Minimize
	}
	result, err := search(ctx, p)
	bar.Stop()
	if errors.Is(err, fair.ErrUnreachable) {
		return result, job.unreachable(result)
	}
	if err != nil {
		return result, err
	}
	for _, name := range check.unsound() {
		warnf(cmd, "part %q was no valid body to begin with, and may not be one now; fbsurf export says why", name)
	}
	d, err := job.evaluate(job.model, job.values(result.X))
	if err == nil && job.energy != nil {
		result.Energy = job.energy.of(d, reportAccuracy)
	}
	return result, err
}
