// Tables prints, as Markdown, our version of tables I and II of Davidson and
// Whalley 1988. Run it from the top of the repository:
//
//	go run ./backends/internal/tables
package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/peep/peep/backends/internal/trial"
	"github.com/peep/peep/internal/corpus"
)

func main() {
	if err := report(context.Background(), os.Stdout, "."); err != nil {
		fmt.Fprintln(os.Stderr, "tables:", err)
		os.Exit(1)
	}
}

func report(ctx context.Context, w io.Writer, root string) error {
	targets, err := trial.Targets()
	if err != nil {
		return err
	}
	for _, section := range []struct{ number, set string }{{"I", corpus.Training}, {"II", corpus.Evaluation}} {
		programs, err := corpus.Load(root, section.set)
		if err != nil {
			return fmt.Errorf("%w (run this from the top of the repository)", err)
		}
		var results []result
		for _, target := range targets {
			r, err := measure(ctx, target, programs)
			if err != nil {
				return err
			}
			results = append(results, r)
		}
		fmt.Fprintf(w, "## Table %s: the %s set\n\n", section.number, section.set)
		totalsTable(results).write(w)
		fmt.Fprint(w, "What the rules remove from each program, in size / in executed instructions:\n\n")
		programsTable(programs, results).write(w)
		if err := reportAgainstGCC(ctx, w, programs); err != nil {
			return err
		}
	}
	return nil
}
