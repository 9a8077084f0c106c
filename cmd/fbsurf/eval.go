package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/fbsurf/fbsurf/internal/suggest"
	"github.com/fbsurf/fbsurf/internal/vec"
	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
)

func init() { register(evalCommand) }

type evalFlags struct {
	modelFlags
	at    []string
	patch int
	json  bool
}

func evalCommand() *cobra.Command {
	var f evalFlags
	cmd := &cobra.Command{
		Use:   "eval MODEL CURVE|PART",
		Short: "Print points and curvature of a curve or a part",
		Long: `Print a curve's point, curvature and rate of curvature at values of t, which runs
from 0 to its number of segments. For a part, print the point, normal, curvatures and
class of its placed skin at pairs s:t. Lengths are in the model's units.`,
		Example:           "  fbsurf eval vase.yaml profile --at 0.1,1.5\n  fbsurf eval vase.yaml profile --at 1 --json\n  fbsurf eval vase.yaml vase --at 0.5:0,1.5:0.25",
		Args:              wantArgs(1, 2),
		ValidArgsFunction: completeFromDesign(curveAndPartNames),
		RunE:              f.run,
	}
	f.add(cmd)
	cmd.Flags().StringSliceVar(&f.at, "at", nil, "the `values` of t, or of s:t on a part, parted by commas (default: 11 from start to end)")
	cmd.Flags().IntVar(&f.patch, "patch", 1, "the `number` of the patch or outline, in a part that has several")
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON")
	return cmd
}

func (f *evalFlags) run(cmd *cobra.Command, args []string) error {
	_, d, err := f.load(cmd, args[0])
	if err != nil {
		return err
	}
	pairs := slices.ContainsFunc(f.at, func(text string) bool { return strings.Contains(text, ":") })
	if len(args) == 1 {
		if len(d.Parts) != 1 || !pairs && len(f.parts) == 0 {
			return usagef("an argument is missing; name the curve or the part: %s", suggest.Or(curveAndPartNames(d)))
		}
		return f.runOnPart(cmd, d.Parts[0])
	}
	c, err := d.Curve(args[1])
	if i := slices.IndexFunc(d.Parts, func(p model.Part) bool { return p.Name == args[1] }); i >= 0 && (err != nil || pairs) {
		return f.runOnPart(cmd, d.Parts[i])
	}
	if err != nil {
		return fmt.Errorf("the model has no curve or part %q; %s", args[1], suggest.Remedy(args[1], curveAndPartNames(d)))
	}
	ts, err := f.parameters(c.Curve.End())
	if err != nil {
		return err
	}
	samples := make([]curveSample, len(ts))
	for i, t := range ts {
		samples[i] = sampleCurve(c, t)
	}
	if f.json {
		return printJSON(cmd.OutOrStdout(), samples)
	}
	return printCurveSamples(cmd.OutOrStdout(), samples)
}

func (f *evalFlags) parameters(end float64) (ts []float64, err error) {
	if len(f.at) == 0 {
		for i := range 11 {
			ts = append(ts, end*float64(i)/10)
		}
	}
	for _, text := range f.at {
		t, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil {
			return nil, usagef("--at takes numbers parted by commas, as in --at 0.1,1.5, not %q", text)
		}
		if !(0 <= t && t <= end) {
			return nil, fmt.Errorf("t = %g is off the curve; give values from 0 to %g, its number of segments", t, end)
		}
		ts = append(ts, t)
	}
	return ts, nil
}

// finite is a number that JSON shows as null where it is NaN or infinite.
type finite float64

func (x finite) MarshalJSON() ([]byte, error) {
	if !vec.Finite(float64(x)) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(x)+0, 'g', -1, 64), nil
}

type curveSample struct {
	T             float64  `json:"t"`
	Point         []finite `json:"point"`
	Tangent       []finite `json:"tangent"`
	Curvature     finite   `json:"curvature"`
	CurvatureRate finite   `json:"curvature_rate"`
	Torsion       finite   `json:"torsion"`
}

func sampleCurve(c model.Curve, t float64) curveSample {
	u := c.Curve.Regular(t)
	piece := min(math.Floor(u), float64(c.Curve.Pieces()-1))
	k, rate := c.Curve.Curvature(t)
	return curveSample{t, finites(c.Curve.At(t), c.Spatial), finites(c.Curve.Tangent(int(piece), u-piece), c.Spatial), finite(k), finite(rate), finite(c.Curve.Torsion(t))}
}

func printCurveSamples(w io.Writer, samples []curveSample) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintf(table, "t\t%scurvature\tcurvature_rate\t\n", "x\ty\tz\t"[:2*len(samples[0].Point)])
	for _, s := range samples {
		fmt.Fprintf(table, "%g\t", s.T)
		for _, x := range append(s.Point, s.Curvature, s.CurvatureRate) {
			fmt.Fprintf(table, "%.9g\t", x+0)
		}
		fmt.Fprintln(table)
	}
	return table.Flush()
}
