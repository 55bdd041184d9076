package infer

import (
	"slices"
	"strings"

	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
)

// example is a rewrite, with what was live after it.
type example struct {
	before, after []string
	live          peephole.Cells
	count         int
}

func (e *example) saved() int { return len(e.before) - len(e.after) }

func textsOf(lines []*peephole.Line) (texts []string) {
	for _, line := range lines {
		if line.Significant() {
			texts = append(texts, line.Text)
		}
	}
	return texts
}

// The combiner's steps that a pattern can stand for. The others need to know the whole
// program: where a chain of jumps ends, or that no table counts on an instruction's place.
var (
	shortening = []string{"jump-to-next", "reverse-branch", "dead", "pair", "triple"}
	cheapening = []string{"cheaper"}
)

// longest bounds a pattern, which a row of labels could otherwise stretch.
const longest = 4

// teacher is the combiner, with a note of what is live at the cursor.
type teacher struct {
	peephole.Procedure
	pupil peephole.Proposer
	heeds func(emitted int) bool // if set, where it may propose
	live  peephole.Cells
}

func (t *teacher) Begin(input []*peephole.Line) peephole.Proposer {
	t.pupil = t.Procedure.Begin(input)
	return t
}

func (t *teacher) Propose(rule *rules.Rule, at peephole.View, working *peephole.Working) []peephole.Edit {
	if t.heeds != nil && !t.heeds(at.Emitted()) {
		return nil
	}
	edits := t.pupil.Propose(rule, at, working)
	if edits != nil {
		t.live = at.Live()
	}
	return edits
}

// lesson returns a pass in which some steps of the combiner get what the rules leave.
func (m *Machine) lesson(known []*rules.Rule, steps []string) (peephole.Pass, *teacher) {
	t := &teacher{Procedure: m.Combiner.Procedure}
	pass := peephole.Pass{Rules: slices.Clone(known), Cursor: m.Combiner.Cursor, Procedure: t}
	for _, step := range m.Combiner.Rules {
		if slices.Contains(steps, step.Name) {
			pass.Rules = append(pass.Rules, step)
		}
	}
	return pass, t
}

// example returns the rewrite that the teacher has just proposed, or nil if that is a rule's or too long.
func (t *teacher) example(r *peephole.Rewrite) *example {
	e := &example{before: textsOf(r.Before), after: textsOf(r.After), live: t.live}
	if len(r.Rule.Pattern) > 0 || len(e.before) > longest {
		return nil
	}
	return e
}

func (e *example) key() string {
	return strings.Join(e.before, "\n") + "\n\n" + strings.Join(e.after, "\n")
}

// run makes passes over some programs, and returns the instructions that are left.
func (s *study) run(programs [][]*peephole.Line, passes []peephole.Pass, visit func(*peephole.Rewrite)) (size int, err error) {
	optimizer, err := peephole.New(nil, peephole.Config{Machine: s.bench, Passes: passes})
	if err != nil {
		return 0, err
	}
	for _, program := range programs {
		optimizer.Restart(program)
		for step, ok := optimizer.Step(); ok && s.ctx.Err() == nil; step, ok = optimizer.Step() {
			if step.Rewrite != nil {
				visit(step.Rewrite)
			}
		}
		if err := optimizer.Err(); err != nil {
			return 0, err
		}
		size += peephole.Instructions(optimizer.Output())
	}
	return size, s.ctx.Err()
}

// harvest returns the distinct rewrites that some steps of the combiner make, where the
// rules so far make none. Those that shorten take turns with the rules, as a new rule would.
func (s *study) harvest(programs [][]*peephole.Line, steps []string) (examples []*example, err error) {
	pass, teacher := s.lesson(parsed(s.learned), steps)
	passes := []peephole.Pass{pass}
	if slices.Equal(steps, cheapening) {
		pass, teacher = s.lesson(nil, steps)
		passes = []peephole.Pass{{Rules: parsed(s.learned)}, pass}
	}
	seen := map[string]*example{}
	_, err = s.run(programs, passes, func(r *peephole.Rewrite) {
		e := teacher.example(r)
		if e == nil {
			return
		}
		if seen[e.key()] == nil {
			seen[e.key()], examples = e, append(examples, e)
		}
		seen[e.key()].count++
	})
	return examples, err
}
