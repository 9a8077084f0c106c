package main

import (
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version is set for a release with -ldflags "-X main.version=v1.2.3".
var version string

// commands holds the constructors that each command's file registers.
var commands []func() *cobra.Command

func register(command func() *cobra.Command) { commands = append(commands, command) }

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "fbsurf",
		Short: "Verified, printable solids from fractional Bézier curves",
		Long: `fbsurf turns a short YAML model of curves and surfaces into a solid that is
watertight and within a stated tolerance, or says exactly why it cannot.

Exit status: 0 done, 1 a fault in the input or a failed check, 2 wrong usage.`,
		Example: `  fbsurf new vase
  fbsurf export vase.yaml
  fbsurf export vase.yaml --set height=200 -o tall.obj`,
		Version:       currentVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("fbsurf {{.Version}}\n")
	for _, command := range commands {
		root.AddCommand(command())
	}
	return root
}

func currentVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// wantArgs accepts from least to most arguments, or any number from least on
// if most is negative. Its message shows the command's usage line.
func wantArgs(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usagef("an argument is missing; the usage is: %s", cmd.UseLine())
		case most >= 0 && len(args) > most:
			return usagef("unexpected argument %q; the usage is: %s", args[most], cmd.UseLine())
		}
		return nil
	}
}
