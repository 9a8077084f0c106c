package main

import (
	"bytes"
	"cmp"
	"io"
	"path/filepath"
	"strings"

	"github.com/fbsurf/fbsurf/mesh"
	"github.com/spf13/cobra"
)

func init() { register(scoreCommand) }

type scoreFlags struct {
	modelFlags
	over      overFlag
	energies  []string
	output    string
	json, csv bool
	crease    degreesFlag
}

func scoreCommand() *cobra.Command {
	f := scoreFlags{crease: mesh.DefaultCrease}
	cmd := &cobra.Command{
		Use:   "score MODEL|MESH",
		Short: "Measure energies, curvature and joins",
		Long: `Measure each curve and each part's skin: energies, the range of curvature and where its
extremes lie, the share of area in each class, the tightest radius, and how every join
meets. Lengths are in the model's units. An energy with no finite value "diverges",
which JSON shows as null. On a mesh file the values are estimates, in mm.

With --over, score the energies across a range of one or two params, as a table, CSV or plot.`,
		Example: `  fbsurf score vase.yaml
  fbsurf score vase.yaml --over belly=-2:2:9
  fbsurf score vase.yaml --over belly=-2:2:9 --over cut=0:1:5 --energy bending
  fbsurf score vase.yaml --over belly=-2:2:41 -o energies.svg
  fbsurf score scan.stl --json`,
		Args: wantArgs(1, 1),
		RunE: f.run,
	}
	f.add(cmd)
	f.over.add(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.BoolVar(&f.csv, "csv", false, "print the energies as CSV")
	flags.StringSliceVar(&f.energies, "energy", nil, "tabulate only these `energies`, such as bending or profile.length")
	flags.StringVarP(&f.output, "output", "o", "", "write to a `file`: .txt, .json, .csv, or with --over a plot as .svg, .png or .pdf")
	flags.Var(&f.crease, "crease", "on a mesh, the `degrees` by which an edge must bend to be a crease")
	cmd.MarkFlagsMutuallyExclusive("json", "csv")
	return cmd
}

// format returns txt, json, csv, or that of a plot.
func (f *scoreFlags) format() (string, error) {
	format := "txt"
	if f.json {
		format = "json"
	} else if f.csv {
		format = "csv"
	}
	switch extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(f.output), ".")); {
	case f.output == "" || f.output == "-" || format != "txt" && figureFormat(f.output) == "":
		return format, nil
	case format != "txt":
		return "", usagef("%s would be a plot, and not %s; leave out --%[2]s", f.output, format)
	case extension == "txt" || extension == "json" || extension == "csv":
		return extension, nil
	case figureFormat(f.output) == "":
		return "", usagef("cannot tell the format of %s; end its name in .txt, .json, .csv, .svg, .png or .pdf", f.output)
	case len(f.over) == 0 || len(f.over) > 2:
		return "", usagef("a plot of energies needs a range of one or two params, as in --over belly=-2:2:9")
	default:
		return extension, nil
	}
}

func (f *scoreFlags) run(cmd *cobra.Command, args []string) error {
	format, err := f.format()
	if err != nil {
		return err
	}
	if !(f.crease > 0 && f.crease <= 180) {
		return usagef("--crease takes an angle above 0 and up to 180 degrees, not %g", f.crease)
	}
	m, file, err := f.openModelOrMesh(cmd, args[0])
	if err != nil {
		return err
	}
	tabulate := len(f.over) > 0 || len(f.energies) > 0 || format == "csv"
	inputs := args
	var rows []scoreRow
	var failure error // of some variants, which does not stop the rest
	switch {
	case m == nil && len(f.over) > 0:
		return usagef("%s is a mesh, which has no params; leave out --over", args[0])
	case m == nil:
		rows = []scoreRow{{scores: new(scoreMeshes(file, stem(args[0]), float64(f.crease)))}}
	default:
		inputs = m.Files()
		if rows, failure = f.scoreVariants(cmd, m, format == "json" || !tabulate); rows == nil {
			return failure
		}
	}
	table, err := newScoreTable(rows, f.energies, format == "csv")
	if err != nil {
		return err
	}
	var out bytes.Buffer
	switch {
	case figureFormat(f.output) != "":
		err = table.plot(&out, format)
	case format == "json" && len(f.over) > 0:
		err = table.writeJSON(&out)
	case format == "json":
		err = printJSON(&out, rows[0].scores)
	case format == "csv":
		err = table.writeCSV(&out)
	case tabulate:
		err = table.writeText(&out)
	default:
		err = rows[0].writeText(&out)
	}
	if err != nil {
		return err
	}
	err = writeResult(cmd, cmp.Or(f.output, "-"), inputs, "", func(w io.Writer) error { _, err := out.WriteTo(w); return err })
	if err != nil {
		return err
	}
	return failure
}
