package main

import (
	"errors"
	"fmt"
	"io/fs"
	"text/tabwriter"

	"github.com/fbsurf/fbsurf/examples"
	"github.com/fbsurf/fbsurf/internal/atomicfile"
	"github.com/spf13/cobra"
)

func init() { register(newCommand) }

func newCommand() *cobra.Command {
	var output string
	var force bool
	cmd := &cobra.Command{
		Use:   "new [NAME]",
		Short: "Write a commented starter model, or list them",
		Long: `Write the starter model NAME into the current folder as NAME.yaml.
With no name, list the starters. An existing file is kept unless you give --force.`,
		Example: "  fbsurf new\n  fbsurf new vase\n  fbsurf new planter -o basil.yaml",
		Args:    wantArgs(0, 1),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
			if len(args) == 0 {
				for _, s := range examples.All() {
					names = append(names, cobra.CompletionWithDesc(s.Name, s.Summary))
				}
			}
			return names, cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listStarters(cmd)
			}
			return writeStarter(cmd, args[0], output, force)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to write, or - for standard output (default NAME.yaml)")
	cmd.Flags().BoolVar(&force, "force", false, "replace an existing file")
	return cmd
}

func listStarters(cmd *cobra.Command) error {
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	for _, s := range examples.All() {
		fmt.Fprintf(table, "%s\t%s\n", s.Name, s.Summary)
	}
	err := table.Flush()
	fmt.Fprintln(cmd.ErrOrStderr(), "\nWrite one with: fbsurf new NAME")
	return err
}

func writeStarter(cmd *cobra.Command, name, path string, force bool) error {
	starter, err := examples.Named(name)
	switch {
	case err != nil:
		return err
	case path == "-":
		_, err := cmd.OutOrStdout().Write(starter.Model)
		return err
	case path == "":
		path = starter.Name + ".yaml"
	}
	err = atomicfile.WriteBytes(cmd.Context(), path, atomicfile.Options{Exclusive: !force}, starter.Model)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already; choose another name with -o, or replace it with --force", path)
	} else if err != nil {
		return err
	}
	fmt.Fprintf(cmd.OutOrStdout(), "wrote %s\n", path)
	fmt.Fprintf(cmd.ErrOrStderr(), "Shape it with \"fbsurf view %s\", and print it with \"fbsurf export %[1]s\".\n", path)
	return nil
}
