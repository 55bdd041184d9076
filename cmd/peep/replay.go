package main

import (
	"github.com/spf13/cobra"

	"github.com/peep/peep/sessions"
)

func replayCommand() *cobra.Command {
	var front frontEnd
	command := &cobra.Command{
		Use:   "replay TRACE",
		Short: "Open the debugger on a recorded run",
		Long:  "Open the debugger on a run that --trace recorded. It needs none of the original files.",
		Example: `  peep cc prog.c --trace prog.trace -o prog.s
  peep replay prog.trace
  peep replay prog.trace --batch -x 'goto end; origin 12'`,
		Args: arguments(1, 1),
		RunE: func(command *cobra.Command, args []string) error {
			session, err := sessions.Replay(forFile(sessions.Options{}, command, args[0]))
			if err == nil {
				err = front.check()
			}
			if err != nil {
				return err
			}
			return front.show(command, session)
		},
	}
	front.addFlags(command)
	return command
}
