package trace

import (
	"slices"

	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
)

// State is the run as it stood after a step.
type State struct {
	snapshot
	step  int
	trace *Trace
}

// Step returns the step's number.
func (s State) Step() int { return s.step }

// Kind returns what the step did.
func (s State) Kind() peephole.StepKind { return s.kind }

// Pass returns the index of the pass at work.
func (s State) Pass() int {
	pass, _ := s.trace.optimizer.PassOf(s.Sweep())
	return pass
}

// Sweep returns the index of the sweep at work, counted over all passes.
func (s State) Sweep() int { return int(s.sweep) }

// Repeat returns how many sweeps of this pass came before.
func (s State) Repeat() int {
	_, repeat := s.trace.optimizer.PassOf(s.Sweep())
	return repeat
}

// Rules returns the rules of the pass in order, with those activated so far.
func (s State) Rules() []*rules.Rule { return s.trace.optimizer.Rules(s.Sweep(), s.Rewrites()) }

// Round returns the rules that are tried at the cursor next. After an activation,
// matching goes on from the rule that made it.
func (s State) Round() []*rules.Rule {
	all := s.Rules()
	if r := s.Rewrite(); r != nil && r.Rule.Activates {
		return all[slices.Index(all, r.Rule)+1:]
	}
	return all
}

// Cursor returns the cursor's line, counted from 1; 0 is before the first.
func (s State) Cursor() int { return int(s.cursor) }

// Length returns how many lines the list has.
func (s State) Length() int { return int(s.length) }

// Rewrites returns how many rewrites have been made.
func (s State) Rewrites() int { return int(s.rewrites) }

// Instructions returns how many instructions are in the list or still to come.
func (s State) Instructions() int { return int(s.instructions) }

// Tries reports whether the rules are tried at the cursor next.
func (s State) Tries() bool { return s.tries }

// Rewrite returns the rewrite that the step made, or nil.
func (s State) Rewrite() *peephole.Rewrite {
	if s.kind != peephole.Replace {
		return nil
	}
	return s.trace.rewrites[s.rewrites-1].Rewrite
}

// Previous returns the state before the step. The start is its own predecessor.
func (s State) Previous() State { return s.trace.At(max(s.step-1, 0)) }

// Winner returns the rewrite that the attempts at the cursor lead to, or nil if
// they all fail. The next step must be recorded, if there is one.
func (s State) Winner() *peephole.Rewrite {
	if s.step+1 == s.trace.length {
		return nil
	}
	return s.trace.At(s.step + 1).Rewrite()
}

// Emitted returns the lines of the pass's input that have joined the list.
func (s State) Emitted() []*peephole.Line { return s.Input()[:s.emitted] }

// Pending returns the lines of the pass's input that are still to come.
func (s State) Pending() []*peephole.Line { return s.Input()[s.emitted:] }

// Input returns the lines on which the sweep works.
func (s State) Input() []*peephole.Line { return s.trace.optimizer.Input(s.Sweep()) }

// AtCursor returns the line at the cursor, or nil.
func (s State) AtCursor() *peephole.Line {
	if s.behind == nil {
		return nil
	}
	return s.behind.top
}

// Lines returns the lines of the list from index from up to index to. It takes
// time in proportion to their distance from the cursor.
func (s State) Lines(from, to int) []*peephole.Line {
	lines := make([]*peephole.Line, to-from)
	for at, rest := s.Cursor()-1, s.behind; at >= from; at, rest = at-1, rest.rest {
		if at < to {
			lines[at-from] = rest.top
		}
	}
	for at, rest := s.Cursor(), s.ahead; at < to; at, rest = at+1, rest.rest {
		if at >= from {
			lines[at-from] = rest.top
		}
	}
	return lines
}

// Program returns the list followed by the lines still to come.
func (s State) Program() []*peephole.Line {
	return slices.Concat(s.Lines(0, s.Length()), s.Pending())
}

// Probe lets rules be tried at the cursor, which must be on a line.
func (s State) Probe() *peephole.Probe {
	return s.trace.optimizer.Probe(peephole.Scene{
		Sweep: s.Sweep(), Emitted: int(s.emitted), Rewrites: s.Rewrites(),
		Behind: s.behind.all, Ahead: s.ahead.all,
	})
}
