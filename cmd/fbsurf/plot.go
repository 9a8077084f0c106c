package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fbsurf/fbsurf/model"
	"github.com/fbsurf/fbsurf/plot"
	"github.com/spf13/cobra"
)

func init() { register(plotCommand) }

type plotFlags struct {
	modelFlags
	over                overFlag
	output, size, plane string
	show                []string
}

func plotCommand() *cobra.Command {
	var f plotFlags
	cmd := &cobra.Command{
		Use:   "plot MODEL [CURVE...]",
		Short: "Plot curves with their combs, curvature and basis functions",
		Long: `Plot curves of a model as SVG, PNG or PDF. One curve comes with its control polygon,
curvature comb, curvature plot and basis functions. Several, or the family that --over
makes, come with their curvature. With no CURVE, all the model's curves are plotted.`,
		Example: `  fbsurf plot vase.yaml profile -o profile.svg
  fbsurf plot vase.yaml --over belly=-2:2:5 -o family.pdf
  fbsurf plot vase.yaml --show shape,comb --size 85x100 -o comb.png`,
		Args:              wantArgs(1, -1),
		ValidArgsFunction: completeFromDesign(curveNames),
		RunE:              f.run,
	}
	f.add(cmd)
	f.over.add(cmd)
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "the .svg, .png or .pdf `file` to write, or - for SVG on standard output (default: MODEL's name with -plot.svg)")
	flags.StringSliceVar(&f.show, "show", nil, "the `things` to draw, of shape, polygon, comb, curvature and basis")
	flags.StringVar(&f.size, "size", "", "the figure's `WIDTHxHEIGHT` in mm")
	flags.StringVar(&f.plane, "plane", "", "the `plane` to project curves in space on: xy, xz or yz (default: the widest view)")
	completeFlag(cmd, "show", cobra.FixedCompletions(plotThings, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

// plotThings names the bits of plot.Show in their order.
var plotThings = []string{"shape", "polygon", "comb", "curvature", "basis"}

// maxPlotted bounds the curves of one plot.
const maxPlotted = 500

func (f *plotFlags) run(cmd *cobra.Command, args []string) error {
	// The model's own name with .svg may be the drawing that it was made from.
	output := cmp.Or(f.output, stem(args[0])+"-plot.svg")
	opts, err := f.options(output)
	if err != nil {
		return err
	}
	width, height, sized := parsePair(strings.TrimSuffix(f.size, "mm"), "xX×,")
	if f.size != "" && (!sized || min(width, height) < 50 || max(width, height) > 1000) {
		return usagef("--size takes a width and a height from 50 to 1000 mm, as in --size 180x110, not %q", f.size)
	}
	m, err := f.openModel(cmd, args[0])
	if err != nil {
		return err
	}
	variants, err := f.over.variants(m)
	if err != nil {
		return err
	}
	var series []plot.Series
	for _, v := range variants {
		d, err := f.evaluate(cmd, v.model)
		if err != nil {
			return failedAt(cmd, v, err)
		}
		curves, err := pickCurves(d, args[1:])
		if err != nil {
			return err
		}
		if len(curves)*len(variants) > maxPlotted {
			return fmt.Errorf("that makes %d curves, and a plot holds at most %d; name a curve, or lower the count of --over", len(curves)*len(variants), maxPlotted)
		}
		for _, c := range curves {
			label := settingsText(v)
			if len(curves) > 1 || label == "" {
				label = strings.TrimSuffix(c.Name+", "+label, ", ")
			}
			series = append(series, plot.Series{Label: label, Curve: c.Curve})
		}
		opts.Units = d.Units
	}
	figure, err := plot.Curves(opts, series...)
	if err != nil {
		return err
	}
	if sized {
		figure.Width, figure.Height = width, height
	}
	return writeFigure(cmd, figure, output, m.Files())
}

func (f *plotFlags) options(output string) (opts plot.Options, err error) {
	if figureFormat(output) == "" && output != "-" {
		return opts, usagef("cannot tell the format of %s; end its name in .svg, .png or .pdf", output)
	}
	for _, thing := range f.show {
		bit := slices.Index(plotThings, strings.ToLower(strings.TrimSpace(thing)))
		if bit < 0 {
			return opts, usagef("--show does not know %q; use any of %s", thing, strings.Join(plotThings, ", "))
		}
		opts.Show |= 1 << bit
	}
	if opts.Plane = strings.ToLower(f.plane); !slices.Contains([]string{"", "xy", "xz", "yz"}, opts.Plane) {
		return opts, usagef("--plane takes xy, xz or yz, not %q", f.plane)
	}
	return opts, nil
}

// pickCurves returns the curves with the names, or all if there is no name.
func pickCurves(d *model.Design, names []string) ([]model.Curve, error) {
	if len(d.Curves) == 0 {
		return nil, fmt.Errorf("%s has no curves, only patches; look at those with fbsurf render", d.Name)
	}
	if len(names) == 0 {
		return d.Curves, nil
	}
	curves := make([]model.Curve, len(names))
	for i, name := range names {
		var err error
		if curves[i], err = d.Curve(name); err != nil {
			return nil, err
		}
	}
	return curves, nil
}

func settingsText(v variant) string {
	texts := make([]string, len(v.settings))
	for i, s := range v.settings {
		texts[i] = fmt.Sprintf("%s = %.6g", s.name, s.value)
	}
	return strings.Join(texts, ", ")
}

// failedAt says which variant of a model an error belongs to, and returns the error.
func failedAt(cmd *cobra.Command, v variant, err error) error {
	if len(v.settings) > 0 {
		fmt.Fprintf(cmd.ErrOrStderr(), "with %s:\n", settingsText(v))
	}
	return err
}

// figureFormat returns the format that a name asks for, or "" if it is none of a plot's.
func figureFormat(path string) string {
	if format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")); slices.Contains([]string{"svg", "png", "pdf"}, format) {
		return format
	}
	return ""
}

func writeFigure(cmd *cobra.Command, figure *plot.Figure, path string, inputs []string) error {
	size := fmt.Sprintf(", %g x %g mm", figure.Width, figure.Height)
	return writeResult(cmd, path, inputs, size, func(w io.Writer) error { return figure.Write(w, cmp.Or(figureFormat(path), "svg")) })
}
