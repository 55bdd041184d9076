package main

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/peep/peep/sessions"
)

func statsCommand() *cobra.Command {
	var options sessions.Options
	var form reportForm
	command := &cobra.Command{
		Use:   "stats FILE...",
		Short: "Count each rule's firings and attempts",
		Long:  "Count each rule's firings, attempts and savings over many files, and name the rules that never fire.",
		Example: `  peep stats *.c
  peep stats *.s -r my.rules --json`,
		Args: arguments(1, math.MaxInt),
		RunE: func(command *cobra.Command, args []string) error {
			stats, err := sessions.Measure(command.Context(), forFile(options, command, ""), args, showProgress)
			if err != nil {
				return err
			}
			return form.print(command, stats)
		},
	}
	addOptimizerFlags(command, &options)
	form.addFlag(command)
	addSourceFlags(command, &options)
	return command
}
