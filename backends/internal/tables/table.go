package main

import (
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/peep/peep/backends/internal/trial"
	"github.com/peep/peep/internal/corpus"
)

// table is a heading and rows. All columns but the first hold numbers.
type table [][]string

func (t table) write(w io.Writer) {
	for i, row := range t {
		fmt.Fprintf(w, "| %s |\n", strings.Join(row, " | "))
		if i == 0 {
			fmt.Fprintf(w, "|---|%s\n", strings.Repeat("--:|", len(row)-1))
		}
	}
	fmt.Fprintln(w)
}

// grouped writes a number with commas.
func grouped(n int64) string { return message.NewPrinter(language.English).Sprint(n) }

// totalsTable has a row for each target, and columns for each optimizer.
func totalsTable(results []result) table {
	t := table{{"target", "rules"}}
	for _, r := range results {
		t = append(t, []string{r.target, fmt.Sprint(r.rules)})
	}
	addColumns := func(quantity string, cell func(naive, f figures) string) {
		for _, optimizer := range trial.Optimizers {
			t[0] = append(t[0], quantity+", "+optimizer.Name)
			for i, r := range results {
				t[i+1] = append(t[i+1], cell(r.total(trial.Naive), r.total(optimizer)))
			}
		}
	}
	addColumns("size", func(naive, f figures) string { return withChange(naive.size, f.size) })
	addColumns("executed", func(naive, f figures) string { return withChange(naive.executed, f.executed) })
	addColumns("ms", func(_, f figures) string { return grouped(f.translation.Milliseconds()) })
	return t
}

func withChange(before, after int64) string {
	if before == after {
		return grouped(after)
	}
	return fmt.Sprintf("%s (%+.1f%%)", grouped(after), -removed(before, after))
}

// programsTable has a row for each program, and a column for each target.
func programsTable(programs []corpus.Program, results []result) table {
	t := table{{"program"}}
	for _, r := range results {
		t[0] = append(t[0], r.target)
	}
	for i, p := range programs {
		row := []string{p.Name}
		for _, r := range results {
			before, after := r.figures[trial.Naive.Name][i], r.figures[trial.Rules.Name][i]
			row = append(row, fmt.Sprintf("%.0f%% / %.0f%%", removed(before.size, after.size), removed(before.executed, after.executed)))
		}
		t = append(t, row)
	}
	return t
}
