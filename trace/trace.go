// Package trace records a run of the optimizer, and answers questions about any
// moment of it.
//
// Each step keeps the list as two stacks that meet at the cursor. Steps share
// their stacks but for the lines that changed, so a step costs a few words and
// going to one costs nothing.
package trace

import (
	"errors"
	"sort"

	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
)

// Trace is the recorded part of a run. Step 0 is the start of the first pass.
type Trace struct {
	optimizer *peephole.Optimizer
	steps     []snapshot
	rewrites  []recordedRewrite
	firings   map[*rules.Rule][]int // rewrite numbers
	done      bool
}

type recordedRewrite struct {
	*peephole.Rewrite
	step int
}

// Record starts to record an optimizer that has made no step. Extend runs it.
func Record(optimizer *peephole.Optimizer) *Trace {
	t := &Trace{optimizer: optimizer, firings: map[*rules.Rule][]int{}}
	t.Extend(1)
	return t
}

// Extend records up to n more steps.
func (t *Trace) Extend(n int) {
	for ; n > 0 && !t.done; n-- {
		if step, ok := t.optimizer.Step(); ok {
			t.add(step)
		} else {
			t.done = true
		}
	}
}

func (t *Trace) add(step peephole.Step) {
	s := snapshot{sweep: -1}
	if len(t.steps) > 0 {
		s = t.steps[len(t.steps)-1]
	}
	switch step.Kind {
	case peephole.Begin:
		s = snapshot{sweep: s.sweep + 1, rewrites: s.rewrites}
		s.instructions = int32(peephole.Instructions(t.optimizer.Input(int(s.sweep))))
	case peephole.Emit:
		s.emit(t.optimizer.Input(int(s.sweep)))
	case peephole.Replace:
		r := step.Rewrite
		s.rewrite(r)
		t.rewrites = append(t.rewrites, recordedRewrite{r, len(t.steps)})
		t.firings[r.Rule] = append(t.firings[r.Rule], r.Number)
	}
	s.moveTo(step.Cursor)
	s.kind, s.tries = step.Kind, step.Tries
	t.steps = append(t.steps, s)
}

// Done reports whether the whole run is recorded.
func (t *Trace) Done() bool { return t.done }

// Loop returns the loop that cut the run short, or nil.
func (t *Trace) Loop() *peephole.Loop {
	loop, _ := errors.AsType[*peephole.Loop](t.optimizer.Err())
	return loop
}

// Last returns the latest state recorded.
func (t *Trace) Last() State { return t.At(len(t.steps) - 1) }

// At returns the state after a recorded step.
func (t *Trace) At(step int) State { return State{t.steps[step], step, t} }

// AtRewrite returns the state after a recorded rewrite, counted from 1.
func (t *Trace) AtRewrite(number int) State { return t.At(t.rewrites[number-1].step) }

// Firings returns the numbers of the recorded rewrites that rule made, in order.
func (t *Trace) Firings(rule *rules.Rule) []int { return t.firings[rule] }

// Search returns the first recorded state that has come far enough, by a test
// that stays true once it is.
func (t *Trace) Search(reached func(State) bool) (State, bool) {
	step := sort.Search(len(t.steps), func(i int) bool { return reached(t.At(i)) })
	if step == len(t.steps) {
		return t.Last(), false
	}
	return t.At(step), true
}
