package main

import (
	"context"
	"errors"
	"slices"

	"github.com/fbsurf/fbsurf/internal/watch"
	"github.com/spf13/cobra"
)

func init() { register(exportCommand) }

type exportFlags struct {
	modelFlags
	over                               overFlag
	output, format, csv                string
	ascii, filled, force, split, watch bool
}

func exportCommand() *cobra.Command {
	var f exportFlags
	cmd := &cobra.Command{
		Use:   "export MODEL...",
		Short: "Write a model as a verified mesh or STEP file, or convert a mesh",
		Long: `Mesh each model, check that it is a closed solid that does not cross itself, and
write it. The file is MODEL's name with .stl in the current folder, or the one
given with -o, in the format of its extension: stl, obj, 3mf, ply, glb or step.
An STL, OBJ, 3MF or PLY file in place of a model is converted as it is.

Several models, --over, --csv and --split each write many files, in parallel.
Then -o is a folder, or a pattern with {model}, {part}, {n}, {name} (a column of
the CSV) or a param such as {height}. A failure leaves old files as they were,
and does not stop the other files.`,
		Example: `  fbsurf export vase.yaml
  fbsurf export vase.yaml --set height=200 --tolerance 0.05 -o tall.3mf
  fbsurf export vase.yaml --filled -o spiral.stl
  fbsurf export vase.yaml --over height=120:200:5 -o 'sizes/vase-{height}.stl'
  fbsurf export download.obj -o - --format stl | fbsurf check -`,
		Args: wantArgs(1, -1),
		RunE: f.run,
	}
	f.add(cmd)
	f.addTolerance(cmd)
	f.over.add(cmd)
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "the `file`, folder or pattern to write, or - for standard output (default: MODEL's name)")
	flags.StringVar(&f.format, "format", "", "the `format`: stl, obj, 3mf, ply, glb or step (default: by -o, or else stl)")
	flags.StringVar(&f.csv, "csv", "", "write a file for each row of a CSV `file` whose header names params")
	flags.BoolVar(&f.ascii, "ascii", false, "write STL or PLY as text")
	flags.BoolVar(&f.filled, "filled", false, "ignore wall, for spiral printing")
	flags.BoolVar(&f.force, "force", false, "write a body that failed validation")
	flags.BoolVar(&f.split, "split", false, "write a file for each part")
	flags.BoolVar(&f.watch, "watch", false, "export again whenever an input changes, until Ctrl-C")
	completeFlag(cmd, "format", cobra.FixedCompletions(exportFormats, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func (f *exportFlags) run(cmd *cobra.Command, args []string) error {
	var inputs watch.Files
	if !f.watch {
		return f.exportAll(cmd, args, &inputs)
	}
	if f.output == "-" || slices.Contains(args, "-") {
		return usagef("--watch needs files, not standard input or output")
	}
	for first := true; ; first = false {
		err := f.exportAll(cmd, args, &inputs)
		if isUsage(err) && first {
			return err
		}
		if cmd.Context().Err() != nil {
			return nil
		}
		report(cmd, err)
		cmd.PrintErrln("watching for changes; press Ctrl-C to stop")
		if errors.Is(inputs.Wait(cmd.Context()), context.Canceled) {
			return nil
		}
	}
}
