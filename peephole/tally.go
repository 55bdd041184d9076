package peephole

import "github.com/peep/peep/rules"

// Tally counts the attempts that a run has made.
type Tally struct {
	ByRule      map[*rules.Rule]int
	InSuccesses int // attempts in the rounds in which a rule fired
	InFailures  int // attempts in the other rounds
	Failures    int // how many other rounds there were
}

// Tally returns the attempts so far.
func (o *Optimizer) Tally() Tally {
	tally := o.tally
	tally.ByRule = map[*rules.Rule]int{}
	for _, p := range o.passes {
		for i, rule := range p.Rules {
			tally.ByRule[rule] += p.attempts[i]
		}
	}
	return tally
}
