package main

import (
	"github.com/fbsurf/fbsurf/model"
	"github.com/spf13/cobra"
)

func init() { register(schemaCommand) }

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the model file's JSON Schema, for editors",
		Long: `Print the JSON Schema of a model file. An editor with a YAML language server then
completes and checks a model that starts with the line

  # yaml-language-server: $schema=fbsurf.schema.json`,
		Example:           "  fbsurf schema > fbsurf.schema.json",
		Args:              wantArgs(0, 0),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := cmd.OutOrStdout().Write(model.Schema())
			return err
		},
	}
}
