package main

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/peep/peep/sessions"
)

func verifyCommand() *cobra.Command {
	var options sessions.Options
	var form reportForm
	command := &cobra.Command{
		Use:   "verify FILE...",
		Short: "Test each rewrite against the machine description",
		Long: `Execute the lines before and after each rewrite on the machine description, and
compare live registers, flags, memory and control. This is testing, not proof. The
status is 1 if a rewrite is wrong.`,
		Example: `  peep verify prog.c -r my.rules
  peep verify code.s -t amd64 -r my.rules --json`,
		Args: arguments(1, math.MaxInt),
		RunE: func(command *cobra.Command, args []string) error {
			verification, err := sessions.Verify(command.Context(), forFile(options, command, ""), args, showProgress)
			if err != nil {
				return err
			}
			return found(verification.Wrong > 0, form.print(command, verification))
		},
	}
	addOptimizerFlags(command, &options)
	form.addFlag(command)
	addSourceFlags(command, &options)
	return command
}
