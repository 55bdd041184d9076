package sessions

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/peep/peep/internal/diag"
	"github.com/peep/peep/peephole"
)

// maxOriginRows cuts short the tree of a very long cascade.
const maxOriginRows = 2000

func (s *Session) originCommand(_ context.Context, args string) (Result, error) {
	state := s.State()
	n := state.Cursor()
	if args != "" {
		var err error
		if n, err = number(args, "line number"); err != nil {
			return Result{}, err
		}
	}
	switch {
	case state.Length() == 0:
		return Result{}, errors.New("the list is empty at this step")
	case n < 1 || n > state.Length():
		return Result{}, fmt.Errorf("there is no line %d: the list has %s now", n, diag.Count(state.Length(), "line"))
	}
	tree := originTree{session: s, report: &Report{Title: fmt.Sprint("origin of line ", n)}, shown: map[*peephole.Line]bool{}}
	tree.add(state.Lines(n-1, n)[0], "", "")
	return Result{Report: tree.report}, nil
}

// originTree prints a line above the lines from which it was made.
type originTree struct {
	session *Session
	report  *Report
	shown   map[*peephole.Line]bool // the first parent of each rewrite, since one may have made several lines of the tree
}

// add prints a line after branch, and what is below it after trunk.
func (t *originTree) add(line *peephole.Line, branch, trunk string) {
	text := branch + cmp.Or(squeezed(line.Raw), "(a blank line)")
	if line.Rewrite == 0 {
		t.addInput(line, text, trunk)
		return
	}
	r := t.session.trace.AtRewrite(int(line.Rewrite)).Rewrite()
	row := Row{Text: fmt.Sprintf("%s  ← rewrite %d, %s", text, r.Number, r.Rule.Title()), Command: gotoRewrite(r)}
	parents := r.ParentsOf(line)
	switch {
	case t.shown[parents[0]]:
		row.Text += ", as above"
	case len(t.report.Rows) >= maxOriginRows:
		row.Text += ", and so on"
	default:
		defer t.addParents(parents, trunk)
	}
	t.shown[parents[0]] = true
	t.report.add(row)
}

func (t *originTree) addParents(parents []*peephole.Line, trunk string) {
	for i, parent := range parents {
		switch {
		case len(parents) == 1: // a chain stays in one column
			t.add(parent, trunk, trunk)
		case i < len(parents)-1:
			t.add(parent, trunk+"├ ", trunk+"│ ")
		default:
			t.add(parent, trunk+"└ ", trunk+"  ")
		}
	}
}

func (t *originTree) addInput(line *peephole.Line, text, trunk string) {
	program, input := t.session.Program(), int(line.First)
	jump := fmt.Sprint("goto input ", input)
	if program.Language == Assembly {
		t.report.add(Row{Text: fmt.Sprintf("%s  ← %s", text, program.place(input)), Command: jump})
		return
	}
	t.report.add(Row{Text: fmt.Sprintf("%s  ← naive line %d", text, input), Command: jump})
	if operator := program.Operator(input); operator >= 0 && program.Language == C {
		first := input
		for program.Operator(first-1) == operator {
			first--
		}
		t.report.add(Row{Text: trunk + "    CVM: " + squeezed(program.OperatorText(operator)), Tone: Faint, Command: fmt.Sprint("goto input ", first)})
	}
	if source := program.SourceLine(input); source > 0 {
		t.report.add(Row{Text: trunk + "    " + program.quote(source), Tone: Faint, Command: fmt.Sprint("goto line ", source)})
	}
}

// fateCommand lists what has become of a line of the source.
func (s *Session) fateCommand(_ context.Context, args string) (Result, error) {
	n, err := number(args, "line number")
	if err != nil {
		return Result{}, errUsage
	}
	program := s.Program()
	if lines := len(program.SourceLines()); n < 1 || n > lines {
		return Result{}, fmt.Errorf("there is no line %d: %s has %s", n, program.Name, diag.Count(lines, "line"))
	}
	report := &Report{Title: fmt.Sprint("what became of line ", n)}
	report.line(Heading, program.quote(n))
	_, after := s.Listings()
	for _, row := range after.Rows(0, after.Len()) {
		switch {
		case row.Line == nil || !program.Descends(row.Line, n):
		case row.Number == 0:
			report.line(Faint, fmt.Sprintf("%7s %s", "to come", diag.Visible(row.Text())))
		default:
			report.add(Row{Text: fmt.Sprintf("%7d %s", row.Number, diag.Visible(row.Text())), Command: fmt.Sprint("origin ", row.Number)})
		}
	}
	if len(report.Rows) == 1 {
		report.line(Faint, "No line of the list comes from it.")
	}
	return Result{Report: report}, nil
}
