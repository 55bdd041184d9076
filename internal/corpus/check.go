package corpus

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

// Check returns an error that shows the first difference, unless output and
// status are what the program must give.
func (p Program) Check(output string, status int) error {
	got, want := strings.SplitAfter(output, "\n"), strings.SplitAfter(p.Output, "\n")
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			return fmt.Errorf("line %d of the output is\n\t%q, want\n\t%q", i+1, got[i], want[i])
		}
	}
	if status != p.Status {
		return fmt.Errorf("the exit status is %d, want %d", status, p.Status)
	}
	return nil
}

// Execute runs a command on the program's input, and returns its output and
// exit status. A command that is killed or writes to standard error has failed.
func (p Program) Execute(ctx context.Context, command ...string) (output string, status int, err error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(p.Input), &stdout, &stderr
	err = cmd.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.Exited() {
		status, err = exit.ExitCode(), nil
	}
	if err == nil && stderr.Len() > 0 {
		err = errors.New("it complains")
	}
	if err != nil {
		return "", 0, fmt.Errorf("%s: %w\n%s", command[0], err, &stderr)
	}
	return stdout.String(), status, nil
}

// CheckCommand runs a command that is to behave as the program does.
func (p Program) CheckCommand(ctx context.Context, command ...string) error {
	output, status, err := p.Execute(ctx, command...)
	if err != nil {
		return err
	}
	return p.Check(output, status)
}

// Build runs an outside compiler or assembler, which is given the arguments and
// reads text on its standard input. Warnings count as failure.
func Build(ctx context.Context, text, tool string, args ...string) error {
	cmd := exec.CommandContext(ctx, tool, args...)
	cmd.Stdin = strings.NewReader(text)
	messages, err := cmd.CombinedOutput()
	if err == nil && len(messages) > 0 {
		err = errors.New("it warns")
	}
	if err != nil {
		return fmt.Errorf("%s: %w\n%.2000s", tool, err, messages)
	}
	return nil
}

// BuildSanitized compiles the program with gcc, to a binary that is killed by the
// first undefined behaviour that gcc can detect.
func (p Program) BuildSanitized(ctx context.Context, gcc, binary string) error {
	return Build(ctx, p.Source, gcc, "-std=gnu11", "-w", "-fsanitize=undefined,float-cast-overflow",
		"-fsanitize-undefined-trap-on-error", "-xc", "-", "-o", binary, "-lm")
}
