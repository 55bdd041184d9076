package check

import (
	"slices"

	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
)

// problem is the search for lines on which some rules fire.
type problem struct {
	*store
	machine *machine
	legal   bool   // the machine must have the lines
	goals   []goal // the tests that unification could not settle
	numbers []int  // that the rules name
}

// goal is a test that must come out a certain way.
type goal struct {
	*test
	in, out []term
	holds   bool
}

func (c *checker) newProblem(legal bool) *problem {
	const fuel = 6000
	s := &store{exact: c.notation.Exact(), fold: c.notation == rules.Lamb, fuel: fuel}
	return &problem{store: s, machine: c.machine, legal: legal && c.machine.real}
}

// satisfy makes a rule's condition hold, and passes on the variables as it leaves them.
func (p *problem) satisfy(in *instance, then func(*scope) bool) bool {
	outer := p.numbers
	defer func() { p.numbers = outer }()
	p.numbers = slices.Concat(outer, in.numbers)
	return p.requireAll(in.tests, in.vars, then)
}

func (p *problem) requireAll(tests []*test, vars scope, then func(*scope) bool) bool {
	if len(tests) == 0 {
		return then(&vars)
	}
	return p.require(tests[0], vars, func(vars *scope) bool { return p.requireAll(tests[1:], *vars, then) })
}

// require settles tests of text by unification, and keeps the others as goals.
func (p *problem) require(t *test, vars scope, then func(*scope) bool) bool {
	next := func() bool { return then(&vars) }
	switch t.kind {
	case rules.And:
		return p.requireAll(t.operands, vars, then)
	case rules.Or:
		return slices.ContainsFunc(t.operands, func(choice *test) bool { return p.require(choice, vars, then) })
	case rules.Not:
		if t = t.operands[0]; t.operands != nil || len(t.outputs) > 0 || t.needs()&needsContext != 0 {
			return next() // only running the optimizer will tell
		}
		return p.pursue(goal{test: t, in: p.expandAll(t.inputs, &vars)}, next)
	}
	in := p.expandAll(t.inputs, &vars)
	for _, v := range variablesOf(t.outputs) {
		if vars[v] == nil || t.replaces {
			vars[v] = term{p.fresh()}
		}
	}
	out := p.expandAll(t.outputs, &vars)
	switch {
	case t.kind == rules.Equal:
		return p.unify(in[0], in[1], next)
	case t.set() != nil:
		return p.chooseRow(t.set(), append(in, out...), next)
	case t.name == "startswith":
		return p.unify(in[0], slices.Concat(in[1], term{p.fresh()}), next)
	case t.name == "endswith":
		return p.unify(in[0], slices.Concat(term{p.fresh()}, in[1]), next)
	case t.name == "contains":
		return p.unify(in[0], slices.Concat(term{p.fresh()}, in[1], term{p.fresh()}), next)
	case t.needs()&(rules.NeedsLabels|rules.NeedsPosition) != 0:
		return next()
	}
	return p.pursue(goal{t, in, out, true}, next)
}

func (p *problem) chooseRow(set *rules.Set, columns []term, then func() bool) bool {
	rows := set.Rows
	if key, whole := columns[0].known(); whole {
		row, ok := set.Row(key)
		if !ok {
			return false
		}
		rows = [][]string{row}
	}
	return slices.ContainsFunc(rows, func(row []string) bool {
		terms := make([]term, len(row))
		for i, text := range row {
			terms[i] = termOf(text)
		}
		return p.fuel > 0 && p.unifyAll(columns, terms, then)
	})
}

func (p *problem) pursue(g goal, then func() bool) bool {
	p.goals = append(p.goals, g)
	defer func() { p.goals = p.goals[:len(p.goals)-1] }()
	return then()
}

// constraint is a test on terms, to be made once they are known.
type constraint struct {
	terms []term
	holds func(texts []string) bool
	among uint64 // the places of its unknowns in the search's order
}

// search gives each free unknown a value. At a dead end it jumps back to the
// latest unknown that had a part in it.
type search struct {
	*problem
	lines       []term
	order       []atom
	constraints [][]constraint // by how many unknowns must have values first
	chosen      []string
	steps       int
	solution    []string
}

// solve returns the lines with values that meet the goals, or nil.
func (p *problem) solve(lines []term) []string {
	const steps = 1200
	s := &search{problem: p, steps: min(steps, p.fuel)}
	for _, line := range lines {
		s.lines = append(s.lines, p.resolve(line))
	}
	s.constrain()
	p.fuel -= s.steps + len(lines)
	if s.check(0) == nil {
		s.extend()
	}
	p.fuel += s.steps
	return s.solution
}

func (s *search) constrain() {
	s.constraints = [][]constraint{nil}
	s.add(func([]string) bool { return true }, s.lines...) // which puts the unknowns in reading order
	for i, u := range s.unknowns {
		t := s.resolve(term{firstUnknown + atom(i)})
		if u.parts != nil && !slices.ContainsFunc(t, func(a atom) bool { return a.isUnknown() && !slices.Contains(s.order, a) }) {
			s.add(func(texts []string) bool { return u.admits(texts[0]) }, t)
		}
	}
	for _, g := range s.goals {
		s.add(func(texts []string) bool {
			outputs, holds := s.machine.evaluate(g.test, texts[:len(g.in)])
			return g.holds == (holds && slices.Equal(outputs, texts[len(g.in):]))
		}, slices.Concat(g.in, g.out)...)
	}
	if s.legal {
		for _, line := range s.lines {
			s.constrainToMachine(line)
		}
	}
}

func (s *search) constrainToMachine(line term) {
	if len(line) == 0 || line[len(line)-1] == ':' {
		return
	}
	for _, operand := range fields(line)[1:] {
		if slices.ContainsFunc(operand, atom.isUnknown) && len(operand) > 1 {
			s.add(func(texts []string) bool { return s.machine.Operand(texts[0]).Kind != peephole.NoOperand }, operand)
		}
	}
	s.add(func(texts []string) bool {
		return !slices.ContainsFunc(peephole.Split(texts[0], s.machine.Machine), func(l *peephole.Line) bool {
			return l.Kind == peephole.Instruction && s.machine.Effects(l.Text).Flow == peephole.Undescribed
		})
	}, line)
}

func (s *search) add(holds func([]string) bool, terms ...term) {
	c, last := constraint{holds: holds}, 0
	for _, t := range terms {
		t = s.resolve(t)
		c.terms = append(c.terms, t)
		for _, a := range t {
			if !a.isUnknown() {
				continue
			}
			place := slices.Index(s.order, a)
			if place < 0 {
				place, s.order, s.constraints = len(s.order), append(s.order, a), append(s.constraints, nil)
			}
			c.among, last = c.among|bit(place), max(last, place+1)
		}
	}
	s.constraints[last] = append(s.constraints[last], c)
}

func bit(place int) uint64 { return 1 << (place % 64) }

// check returns a constraint that the values of the first n unknowns break.
func (s *search) check(n int) *constraint {
	for i, c := range s.constraints[n] {
		if texts, _ := s.texts(c.terms); !c.holds(texts) {
			return &s.constraints[n][i]
		}
	}
	return nil
}

// extend gives the next unknown a value. If it fails, it returns those to blame.
func (s *search) extend() (blame uint64) {
	place := len(s.chosen)
	if place == len(s.order) {
		s.solution, _ = s.texts(s.lines)
		return 0
	}
	for _, value := range s.values(s.order[place]) {
		if s.steps--; s.steps < 0 {
			return 0
		}
		var conflict uint64
		s.chosen = append(s.chosen, value)
		s.with(s.order[place], termOf(value), func() bool {
			if broken := s.check(place + 1); broken != nil {
				conflict = broken.among
			} else {
				conflict = s.extend()
			}
			return true
		})
		if s.chosen = s.chosen[:place]; conflict&bit(place) == 0 {
			return conflict
		}
		blame |= conflict
	}
	return blame
}
