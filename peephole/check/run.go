package check

import (
	"slices"
	"strings"

	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
)

// run is what the optimizer did with a witness.
type run struct {
	rewrites []*peephole.Rewrite
	output   []*peephole.Line
	err      error
	cut      bool // it was still going
}

func (r run) finished() bool { return r.err == nil && !r.cut }

func (r run) fired(this *rule) bool {
	return slices.ContainsFunc(r.rewrites, func(rewrite *peephole.Rewrite) bool { return rewrite.Rule == this.Rule })
}

func (r run) text() string { return peephole.Join(slices.Values(r.output)) }

func (r run) cost() int { return peephole.Instructions(r.output) }

// shortRun is how many rewrites a witness gets, unless it is suspected of looping.
const shortRun = 64

// run applies the whole pass.
func (c *checker) run(text string, limit int) run {
	c.optimizer.Restart(c.split(text))
	return c.drive(c.optimizer, limit)
}

// runOnly applies some rules.
func (c *checker) runOnly(text string, limit int, list ...*rules.Rule) run {
	optimizer, err := peephole.New(c.split(text), peephole.Config{
		Passes: []peephole.Pass{{Rules: list, Cursor: c.cursor}}, Machine: c.machine.Machine, Engine: peephole.Interpreted,
	})
	if err != nil {
		return run{err: err}
	}
	return c.drive(optimizer, limit)
}

func (c *checker) drive(optimizer *peephole.Optimizer, limit int) (r run) {
	for !r.cut {
		step, more := optimizer.Step()
		if !more {
			break
		}
		if step.Rewrite != nil {
			r.rewrites = append(r.rewrites, step.Rewrite)
			r.cut = len(r.rewrites) >= limit || c.ctx.Err() != nil
		}
	}
	r.output, r.err = optimizer.Output(), optimizer.Err()
	return r
}

func (c *checker) split(text string) []*peephole.Line {
	switch {
	case c.notation.Exact():
		return peephole.SplitExact(text)
	case c.machine.real:
		return peephole.Split(text, c.machine.Machine)
	}
	return peephole.Split(text, nil)
}

// file lays lines out as a witness, with the machine's ending.
func (c *checker) file(lines []string) string {
	var text strings.Builder
	for _, line := range slices.Concat(lines, c.machine.ending) {
		if !c.notation.Exact() && !strings.HasSuffix(line, ":") {
			text.WriteByte('\t')
		}
		text.WriteString(line + "\n")
	}
	return text.String()
}

// definesTwice reports whether a witness repeats a label, as no program does.
func (c *checker) definesTwice(witness string) bool {
	seen := map[string]bool{}
	return slices.ContainsFunc(c.split(witness), func(line *peephole.Line) bool {
		again := seen[line.Text]
		seen[line.Text] = line.Kind == peephole.Label
		return again
	})
}

// alone returns the first rewrite that a rule makes when no other is in its way.
func (c *checker) alone(r *rule, witness string) (run, bool) {
	first := c.runOnly(witness, 1, r.Rule)
	return first, len(first.rewrites) == 1
}

// findWitness looks for lines on which a rule fires, and prefers legal ones.
func (c *checker) findWitness(r *rule) {
	for _, legal := range slices.Compact([]bool{c.machine.real, false}) {
		p := c.newProblem(legal)
		in := p.instantiate(r)
		if p.satisfy(in, func(*scope) bool {
			lines := p.solve(in.lines)
			if _, fires := c.alone(r, c.file(lines)); fires && lines != nil {
				r.witness, r.legal = lines, legal
			}
			return r.witness != nil
		}) {
			return
		}
	}
}

// assumptions returns the conditions of the runs that only the stand-in has
// answered. They are too bold if one is about which instructions exist.
func (c *checker) assumptions(runs ...run) (texts []string, tooBold bool) {
	for _, r := range runs {
		for _, rewrite := range r.rewrites[:min(len(r.rewrites), shortRun)] {
			for call := range rewrite.Rule.Condition.Calls() {
				if !c.machine.real && call.Builtin != nil && call.Builtin.Needs&rules.NeedsMachine != 0 && !slices.Contains(texts, call.Text) {
					texts, tooBold = append(texts, call.Text), tooBold || call.Builtin.Name == "legal"
				}
			}
		}
	}
	return texts, tooBold
}
