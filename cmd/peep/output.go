package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/peep/peep/internal/diag"
	"github.com/peep/peep/internal/safefile"
	"github.com/peep/peep/sessions"
)

// output is where a command's product goes: a file, or standard output.
type output struct{ path string }

func (o *output) addFlag(command *cobra.Command) {
	command.Flags().StringVarP(&o.path, "output", "o", "", "write to this `file`, not standard output")
}

// spare refuses to write over one of these files, which has a role in the command.
func (o *output) spare(role string, files ...string) error {
	if slices.ContainsFunc(files, func(file string) bool { return safefile.Same(file, o.path) }) {
		return fmt.Errorf("%s %s; name another output file", o.path, role)
	}
	return nil
}

// spareFiles is spare for the rules and the trace.
func (o *output) spareFiles(options sessions.Options) error {
	if options.Trace != "" && filepath.Clean(options.Trace) == filepath.Clean(o.path) && o.path != os.DevNull {
		return errors.New(o.path + " is to hold the trace; name another output file")
	}
	return o.spare("holds the rules", slices.Concat(options.Rules...)...)
}

func (o *output) isFile() bool { return o.path != "" && o.path != "-" }

func (o *output) write(command *cobra.Command, text string) error {
	if !o.isFile() {
		_, err := io.WriteString(command.OutOrStdout(), harmless(command.OutOrStdout(), text))
		return err
	}
	return safefile.Write(o.path, text)
}

// reportForm is whether findings are printed for a person or for a program.
type reportForm struct{ json bool }

func (f *reportForm) addFlag(command *cobra.Command) {
	command.Flags().BoolVar(&f.json, "json", false, "report as JSON")
}

func (f *reportForm) print(command *cobra.Command, findings interface{ Report() *sessions.Report }) error {
	showProgress("")
	if !f.json {
		_, err := io.WriteString(command.OutOrStdout(), findings.Report().String())
		return err
	}
	return writeJSON(command.OutOrStdout(), findings)
}

func writeJSON(w io.Writer, findings any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(findings)
}

// found returns the error that ends a command which has looked for faults.
func found(something bool, err error) error {
	if err == nil && something {
		return exitStatus(exitFinding)
	}
	return err
}

// harmless returns a file's text as it is, unless it is bound for a terminal,
// which its control characters must not reach.
func harmless(out io.Writer, text string) string {
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return diag.VisibleLines(text)
	}
	return text
}

// progressShown is the text of the line of progress, if there is one.
var progressShown string

// showProgress keeps one line up to date, if a person is watching.
func showProgress(text string) {
	if text != progressShown && term.IsTerminal(int(os.Stderr.Fd())) {
		fmt.Fprintf(os.Stderr, "\r\x1b[K%.78s", diag.Visible(text))
	}
	progressShown = text
}
