package main

import (
	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
)

func completeFlag(cmd *cobra.Command, flag string, complete cobra.CompletionFunc) {
	_ = cmd.RegisterFlagCompletionFunc(flag, complete) // it fails only for a flag that is not there
}

// completeParams offers "name=" for each param of the model on the command line.
func completeParams(_ *cobra.Command, args []string, _ string) (names []string, _ cobra.ShellCompDirective) {
	if len(args) > 0 {
		if m, err := model.Load(args[0]); err == nil {
			for _, name := range m.Params() {
				names = append(names, name+"=")
			}
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

// completeFromDesign offers files until a model is named, and then names from that model.
func completeFromDesign(list func(*model.Design) []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) == 0 {
			return nil, cobra.ShellCompDirectiveDefault
		}
		if m, err := model.Load(args[0]); err == nil {
			if d, err := m.Evaluate(); err == nil {
				return list(d), cobra.ShellCompDirectiveNoFileComp
			}
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
}

func curveNames(d *model.Design) (names []string) {
	for _, c := range d.Curves {
		names = append(names, c.Name)
	}
	return names
}
