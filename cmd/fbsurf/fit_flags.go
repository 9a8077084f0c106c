package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

func init() { register(fitCommand) }

type fitFlags struct {
	input, output, id, join                 string
	columns                                 []string
	tolerance, width, height, extrude, wall lengthFlag
	corner                                  float64
	revolve, closed, force                  bool
	plot                                    plotFlag
	order                                   int
}

func fitCommand() *cobra.Command {
	var f fitFlags
	cmd := &cobra.Command{
		Use:   "fit FILE",
		Short: "Make a model of a drawing, a picture or a list of points",
		Long: `Fit fractional Bézier segments to the outline in an SVG drawing, a PNG or JPEG
picture, or a point list (CSV, TSV, airfoil), and write them as a model whose
curve is called outline. Every point lies within the tolerance of the curve.`,
		Example: `  fbsurf fit naca2412.dat --width 100 --tolerance 0.05 -o wing.yaml
  fbsurf fit amphora.png --height 150 --revolve
  fbsurf fit horse.png --width 80 --extrude 3 --plot`,
		Args: wantArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := f.settle(args); err != nil {
				return err
			}
			return f.run(cmd)
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "the model `file` to write, or - for standard output (default: FILE's name with .yaml)")
	flags.Var(&f.tolerance, "tolerance", "how far a point may lie from the curve (default: a 2000th of the size, or half a pixel)")
	flags.Var(&f.width, "width", "scale the outline to this width")
	flags.Var(&f.height, "height", "scale the outline to this height")
	flags.StringVar(&f.join, "join", "F1", "the `order` of smooth joints: F1 (tangent) or F2 (curvature too)")
	flags.Float64Var(&f.corner, "corner", 0, "make corners of the turns of at least so many `degrees`, and of no others")
	flags.BoolVar(&f.closed, "closed", false, "lead an open list of points back to its start")
	flags.BoolVar(&f.revolve, "revolve", false, "make a vessel of one half of a symmetric silhouette, or of a profile")
	flags.Var(&f.wall, "wall", "the vessel's wall, or 0 to fill it (default 2, or less if it is small)")
	flags.Var(&f.extrude, "extrude", "make a plate of this thickness")
	flags.StringVar(&f.id, "id", "", "use only the SVG element or layer with this `name`")
	flags.StringSliceVar(&f.columns, "columns", nil, "the `columns` of x, y and perhaps z, by header or by number, as in 2,3")
	f.plot.argsSoFar = flags.NArg
	flags.VarPF(&f.plot, "plot", "", "draw the fit over its data, as svg, png or pdf").NoOptDefVal = plotBesideModel
	flags.BoolVar(&f.force, "force", false, "replace an existing model")
	completeFlag(cmd, "join", cobra.FixedCompletions([]string{"F1", "F2"}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

// plotBesideModel is the value of a bare --plot.
const plotBesideModel = "MODEL-fit.png"

// plotFlag is --plot, whose file name may be left out. The flag parser then
// takes a name that follows for an argument, so this notes which that would be.
type plotFlag struct {
	path      string
	next      int
	argsSoFar func() int
}

func (p *plotFlag) Set(path string) error {
	p.path, p.next = path, p.argsSoFar()
	return nil
}

func (p *plotFlag) String() string { return p.path }
func (*plotFlag) Type() string     { return "file" }

// settle checks the flags, and fills in the names of the files.
func (f *fitFlags) settle(args []string) error {
	if next := f.plot.next; len(args) == 2 && f.plot.path == plotBesideModel && next < 2 {
		f.plot.path, args = args[next], []string{args[1-next]}
	}
	if f.input = args[0]; f.output == "" && f.input == "-" {
		f.output = "-"
	} else if f.output == "" {
		f.output = stem(f.input) + ".yaml"
	}
	if f.plot.path == plotBesideModel && f.output == "-" {
		f.plot.path = strings.TrimPrefix(stem(f.input)+"-fit.png", "--")
	} else if f.plot.path == plotBesideModel {
		f.plot.path = strings.TrimSuffix(f.output, filepath.Ext(f.output)) + "-fit.png"
	}
	f.order = 1 + slices.Index([]string{"F1", "F2"}, strings.Replace(strings.ToUpper(f.join), "G", "F", 1))
	switch ext := strings.ToLower(filepath.Ext(f.output)); {
	case len(args) > 1:
		return usagef("fit takes one file, not %q and %q; name the model with -o", args[0], args[1])
	case ext != "" && ext != ".yaml" && ext != ".yml":
		return usagef("fit writes a model, so end %s in .yaml; then make a mesh of it with fbsurf export", f.output)
	case f.order == 0:
		return usagef("--join takes F1 or F2, not %q", f.join)
	case f.revolve && f.extrude.given:
		return usagef("--revolve and --extrude make different parts; give one of them")
	case f.wall.given && (!f.revolve || f.wall.mm < 0):
		return usagef("--wall goes with --revolve, and takes a thickness or 0")
	case f.plot.path != "" && figureFormat(f.plot.path) == "":
		return usagef("cannot tell the format of %s; end its name in .svg, .png or .pdf", f.plot.path)
	}
	for i, length := range []lengthFlag{f.tolerance, f.width, f.height, f.extrude} {
		if length.given && !(length.mm > 0) {
			return fmt.Errorf("--%s is %g; make it a positive length", []string{"tolerance", "width", "height", "extrude"}[i], length.mm)
		}
	}
	return nil
}
