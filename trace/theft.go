package trace

import (
	"slices"

	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
)

// Theft is a rewrite that destroyed what another rule would have matched.
type Theft struct {
	By      *peephole.Rewrite
	Attempt peephole.Attempt // the match that was lost
}

// LastLine returns the line at which the lost match would have ended.
func (t *Theft) LastLine() *peephole.Line { return t.Attempt.Lines[len(t.Attempt.Lines)-1].Line }

// Theft reports whether the step, a rewrite, robbed rule of a match. It goes
// back to the list before the rewrite, and lets the cursor run on with no rule firing.
func (s State) Theft(rule *rules.Rule) (Theft, bool) {
	rewrite := s.Rewrite()
	if rewrite == nil || rewrite.Rule == rule || rewrite.Rule.Activates {
		return Theft{}, false
	}
	spared := s.Previous()
	for range rule.Pattern {
		if probe := spared.Probe(); probe.Fires(rule) {
			theft := Theft{rewrite, probe.Explain(rule)}
			if theft.overlaps() && !s.trace.firesLater(rule, rewrite.Number, theft.LastLine()) {
				return theft, true
			}
		}
		if !spared.advance() {
			break
		}
	}
	return Theft{}, false
}

// overlaps reports whether the rewrite changed the lines that were to match.
func (t *Theft) overlaps() bool {
	parents := t.By.Parents()
	return slices.ContainsFunc(t.Attempt.Lines, func(l peephole.LineAttempt) bool { return slices.Contains(parents, l.Line) })
}

// firesLater reports whether rule, after a rewrite, matched up to what became of end.
func (t *Trace) firesLater(rule *rules.Rule, after int, end *peephole.Line) bool {
	next, _ := slices.BinarySearch(t.firings[rule], after)
	for _, number := range t.firings[rule][next:] {
		matched := t.rewrites[number-1].Before
		if last := matched[len(matched)-1].Last; last >= end.Last {
			return last == end.Last
		}
	}
	return false
}

// advance supposes that the cursor goes on to the next line that rules see.
func (s *State) advance() bool {
	for {
		switch {
		case s.ahead != nil:
			s.moveTo(s.Cursor() + 1)
		case len(s.Pending()) > 0:
			s.emit(s.Input())
		default:
			return false
		}
		if s.AtCursor().Significant() {
			return true
		}
	}
}
