package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/peep/peep/sessions"
	"github.com/peep/peep/tui"
)

func diffCommand() *cobra.Command {
	var form reportForm
	var open bool
	command := &cobra.Command{
		Use:   "diff TRACE TRACE",
		Short: "Show where two recorded runs part",
		Long: `Show the first step at which two recorded runs part, the rules whose counts
changed, and the difference in output. The status is 0 if they are the same, and 1 if not.`,
		Example: `  peep diff old.trace new.trace
  peep diff old.trace new.trace --open     both runs in the debugger; x swaps them`,
		Args: arguments(2, 2),
		RunE: func(command *cobra.Command, args []string) error {
			if open && !tui.HasTerminal() {
				return errors.New("--open needs a terminal")
			}
			var options sessions.Options
			difference, err := sessions.Diff(command.Context(), forFile(options, command, args[0]), forFile(options, command, args[1]))
			if err != nil {
				return err
			}
			if open {
				return found(!difference.Same, new(frontEnd).show(command, difference.Session()))
			}
			return found(!difference.Same, form.print(command, difference))
		},
	}
	command.Flags().BoolVar(&open, "open", false, "open both runs in the debugger, where they part")
	form.addFlag(command)
	return command
}
