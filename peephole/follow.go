package peephole

import (
	"errors"
	"slices"
	"strings"

	"github.com/peep/peep/rules"
)

// Account is a step as a file keeps it, in plain values.
type Account struct {
	Kind   StepKind
	Pass   int // of a Begin
	Cursor int // of a Move or a Replace

	// The rest is for a Replace.
	Rule          *rules.Rule
	Bindings      rules.Bindings
	Before, After []string // as written, without their endings; an activation's After is its new rules
	Kept          []int    // for each line of After, its index in Before, or -1; nil if all are new
}

// Fill sets the account to that of a step, reusing its slices.
func (a *Account) Fill(step Step) {
	*a = Account{Kind: step.Kind, Pass: step.Pass, Cursor: step.Cursor, Before: a.Before[:0], After: a.After[:0], Kept: a.Kept[:0]}
	r := step.Rewrite
	if r == nil {
		return
	}
	a.Rule, a.Bindings = r.Rule, r.Bindings()
	for _, line := range r.Before {
		a.Before = append(a.Before, line.Written())
	}
	if a.After = append(a.After, r.Expansion...); r.Rule.Activates {
		return
	}
	for _, line := range r.After {
		a.After, a.Kept = append(a.After, line.Written()), append(a.Kept, slices.Index(r.Before, line))
	}
	if !slices.ContainsFunc(a.Kept, func(i int) bool { return i >= 0 }) {
		a.Kept = a.Kept[:0]
	}
}

var errMisfit = errors.New("the step does not fit the list")

// Follow makes a recorded step in place of the optimizer's own choice, which it
// returns too, with chose false if it would have stopped. It refuses a step that
// cannot be made.
func (o *Optimizer) Follow(a *Account) (made, own Step, chose bool, err error) {
	if own, chose = o.decide(); o.err != nil {
		o.err, o.watch = nil, newLoopWatch(o.input)
	}
	step := Step{Kind: a.Kind, Pass: a.Pass, Cursor: a.Cursor}
	s := o.sweep
	switch {
	case a.Kind == Begin:
		if o.mayBegin(a.Pass) {
			return o.perform(step), own, chose, nil
		}
		err = errMisfit
	case s == nil, a.Kind == Emit && s.emitted == len(s.input), a.Kind == Move && (a.Cursor <= s.list.position || a.Cursor > s.list.length):
		err = errMisfit
	case a.Kind == Replace:
		step.Rewrite, err = o.rebuild(a)
	}
	if err != nil {
		return Step{}, own, chose, err
	}
	step.Pass = s.pass
	if step = o.perform(step); a.Kind == Replace && step.Cursor != a.Cursor {
		s.list.moveTo(a.Cursor)
		o.tries = a.Cursor > 0 && s.list.cursor.line.Significant()
		step.Cursor, step.Tries = a.Cursor, o.tries
	}
	return step, own, chose, nil
}

func (o *Optimizer) mayBegin(pass int) bool {
	s := o.sweep
	if s == nil {
		return pass == 0
	}
	return s.emitted == len(s.input) && (pass == s.pass && s.repeat+1 < maxSweeps || pass == s.pass+1 && pass < len(o.config.Passes))
}

// rebuild makes the rewrite of an account, which must end at the cursor.
func (o *Optimizer) rebuild(a *Account) (r *Rewrite, err error) {
	s := o.sweep
	r = &Rewrite{Number: o.rewrites + 1, Rule: a.Rule, At: s.list.position - len(a.Before), Before: make([]*Line, len(a.Before))}
	if r.At < 0 || len(a.Before) == 0 || s.roster.entries[a.Rule] == nil || !s.list.cursor.line.Significant() {
		return nil, errMisfit
	}
	for i, n := len(a.Before)-1, s.list.cursor; i >= 0; i, n = i-1, n.prev {
		if r.Before[i] = n.line; n.line.Written() != a.Before[i] {
			return nil, errMisfit
		}
	}
	r.bind(&a.Bindings)
	if !a.Rule.Activates {
		err = s.rebuildLines(r, a)
	} else if r.After, r.Expansion = r.Before, slices.Clone(a.After); len(a.After) == len(a.Rule.Replacement) {
		r.Activated, err = a.Rule.Activate(r.Expansion, r.Number)
	} else {
		err = errMisfit
	}
	if err == nil && (a.Cursor < 0 || a.Cursor > s.list.length+len(r.After)-len(r.Before)) {
		err = errMisfit
	}
	return r, err
}

func (s *sweep) rebuildLines(r *Rewrite, a *Account) error {
	if len(a.Kept) != 0 && len(a.Kept) != len(a.After) || slices.ContainsFunc(a.After, func(text string) bool { return strings.Contains(text, "\n") }) {
		return errMisfit
	}
	r.After = make([]*Line, len(a.After))
	for i, from := range a.Kept {
		if from >= len(r.Before) {
			return errMisfit
		} else if from >= 0 {
			r.After[i] = r.Before[from]
		}
	}
	parents := r.Parents()
	for i, text := range a.After {
		if r.After[i] == nil {
			r.After[i] = s.newLine("", text, r.parentsAt(i, parents), r.Number)
		}
	}
	return nil
}
