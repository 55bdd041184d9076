// Package peephole is the optimizer: a doubly linked list of assembly lines, a
// cursor, and rules that are matched backwards from it.
//
// It runs one step at a time, so a compiler and a debugger drive the same code.
// It knows no target; facts about one reach it through [Machine].
package peephole

import (
	"slices"

	"github.com/peep/peep/internal/diag"
	"github.com/peep/peep/rules"
)

// Config says what the optimizer is to do.
type Config struct {
	Passes  []Pass  // each works on the output of the one before
	Machine Machine // nil if the target is unknown
	Limit   *int    // if set, only so many rewrites are made

	// Place tells messages where in the user's file a line of the input came from.
	Place func(line int) diag.Pos
}

// StepKind tells what a step does.
type StepKind uint8

// The kinds of step.
const (
	Begin   StepKind = iota // a pass starts, with an empty list
	Emit                    // the next line of the input joins the list, under the cursor
	Move                    // the cursor moves on
	Replace                 // a rule fires
)

// Step is one change to the list or to the cursor.
type Step struct {
	Kind    StepKind
	Cursor  int      // its line afterwards, counted from 1; 0 is before the first
	Tries   bool     // whether the rules are tried at that line next
	Rewrite *Rewrite // of a Replace
}

// Optimizer is a run of the passes over one program.
type Optimizer struct {
	config  Config
	machine *cachedMachine
	input   []*Line
	passes  []*pass // those that have begun

	match    match
	rewrites int
	tries    bool
	watch    loopWatch
	tally    Tally
	err      error
}

// New prepares a run over input. It refuses rules that need a machine when there is none.
func New(input []*Line, config Config) (*Optimizer, error) {
	if len(config.Passes) == 0 {
		config.Passes = []Pass{{}}
	}
	for _, pass := range config.Passes {
		for _, rule := range pass.Rules {
			if config.Machine == nil && rule.Needs()&rules.NeedsMachine != 0 {
				return nil, needsMachine(rule)
			}
		}
	}
	return &Optimizer{config: config, machine: newCachedMachine(config.Machine), input: input, watch: newLoopWatch(input)}, nil
}

func needsMachine(rule *rules.Rule) error {
	var what string
	for call := range rule.Condition.Calls() {
		if what == "" && call.Builtin != nil && call.Builtin.Needs&rules.NeedsMachine != 0 {
			what = call.Text
		}
	}
	return &diag.Error{Pos: rule.Pos, Cause: "the condition " + what + " needs to know the machine: name a target with -t"}
}

// Step makes the next step. It reports false at the end of the run, or if the
// rules loop, which Err then tells.
func (o *Optimizer) Step() (Step, bool) {
	step, ok := o.step()
	if ok {
		step.Cursor = o.pass().list.position
		step.Tries = step.Tries && (o.config.Limit == nil || o.rewrites < *o.config.Limit)
	}
	o.tries = step.Tries
	return step, ok
}

func (o *Optimizer) step() (Step, bool) {
	if o.err != nil {
		return Step{}, false
	}
	if len(o.passes) == 0 {
		return o.begin(o.input), true
	}
	if o.tries {
		if rule := o.firstMatch(); rule != nil {
			return o.fire(rule)
		}
	}
	if step, ok := o.pass().advance(); ok {
		if step.Kind == Emit {
			o.watch.reset()
		}
		return step, true
	}
	if len(o.passes) < len(o.config.Passes) {
		return o.begin(o.Output()), true
	}
	return Step{}, false
}

func (o *Optimizer) pass() *pass { return o.passes[len(o.passes)-1] }

func (o *Optimizer) begin(input []*Line) Step {
	o.passes = append(o.passes, newPass(o.config.Passes[len(o.passes)], input, o.machine))
	return Step{Kind: Begin}
}

// firstMatch tries the rules in order at the cursor.
func (o *Optimizer) firstMatch() *rules.Rule {
	p := o.pass()
	o.match.pass, o.match.list, o.match.moment = p, p.list, moment{p.emitted, o.rewrites}
	for i, rule := range p.Rules {
		p.attempts[i]++
		if o.match.try(rule) {
			o.tally.InSuccesses += i + 1
			return rule
		}
	}
	o.tally.Failures++
	o.tally.InFailures += len(p.Rules)
	return nil
}

func (o *Optimizer) fire(rule *rules.Rule) (Step, bool) {
	rewrite := o.match.rewrite(rule)
	if loop := o.watch.check(rewrite, o.pass().list.state()); loop != nil {
		if o.config.Place != nil {
			loop.place = o.config.Place(int(loop.Turn[0].Before[0].First)).String() + ": "
		}
		o.err = loop
		return Step{}, false
	}
	o.rewrites++
	return Step{Kind: Replace, Rewrite: rewrite, Tries: o.pass().apply(rewrite, o.match.first)}, true
}

// Err returns the [*Loop] that stopped the run, or nil.
func (o *Optimizer) Err() error { return o.err }

// Input returns the lines on which a pass that has begun works.
func (o *Optimizer) Input(pass int) []*Line { return o.passes[pass].input }

// Output returns the program as it stands: the list, then the lines still to come.
func (o *Optimizer) Output() []*Line {
	if len(o.passes) == 0 {
		return o.input
	}
	p := o.pass()
	return append(slices.Collect(p.list.all()), p.input[p.emitted:]...)
}

// Finish makes all the remaining steps and returns the optimized program.
func (o *Optimizer) Finish() ([]*Line, error) {
	for more := true; more; {
		_, more = o.Step()
	}
	if o.err != nil {
		return nil, o.err
	}
	return o.Output(), nil
}
