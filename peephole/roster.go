package peephole

import (
	"slices"

	"github.com/peep/peep/rules"
)

// roster is the rules of a pass in the order they are tried. In copt's notation
// it changes as the pass runs, and it keeps its history for questions about the past.
type roster struct {
	first    *entry
	entries  map[*rules.Rule]*entry
	compiled *automaton // nil for the interpreter
	changes  int
	labels   int      // how many fresh ones have been made
	changed  []*entry // those that have been used up or have activated rules

	needs   rules.Needs
	longest int // pattern
}

// entry is a rule of a roster.
type entry struct {
	rule *rules.Rule
	next *entry
	rank []int32 // orders entries as the links do

	shapes []int32 // of its pattern lines, if the automaton's trie has it

	born, spent int                    // the rewrites that activated it and that used it up, or 0
	activations map[rules.Bindings]int // the rewrite in which it activated rules, by its bindings
	attempts    int
}

func newRoster(list []*rules.Rule, engine Engine) *roster {
	r := &roster{entries: make(map[*rules.Rule]*entry, len(list))}
	entries, ranks := make([]entry, len(list)), make([]int32, len(list))
	patternLines := 0
	for i, rule := range slices.Backward(list) {
		patternLines += len(rule.Pattern)
		ranks[i] = int32(i)
		entries[i] = entry{rule: rule, next: r.first, rank: ranks[i : i+1 : i+1]}
		r.first, r.entries[rule] = &entries[i], &entries[i]
		r.needs |= rule.Needs()
		if r.longest = max(r.longest, len(rule.Pattern)); rule.Activates {
			r.longest = max(r.longest, len(rule.Replacement))
		}
	}
	if engine == Compiled {
		r.compiled = newAutomaton(r.first, patternLines)
	}
	return r
}

func compareRanks(a, b *entry) int { return slices.Compare(a.rank, b.rank) }

// note makes the changes that a rewrite calls for. New rules go directly after
// their parent, and so before those that it activated earlier.
func (r *roster) note(rewrite *Rewrite) {
	rule := rewrite.Rule
	if !rule.Once && !rule.Activates {
		return
	}
	r.changes++
	parent := r.entries[rule]
	r.changed = append(r.changed, parent)
	if rule.Once {
		parent.spent = rewrite.Number
	}
	if !rule.Activates {
		return
	}
	if parent.activations == nil {
		parent.activations = map[rules.Bindings]int{}
	}
	parent.activations[rewrite.Bindings()] = rewrite.Number
	for i, child := range slices.Backward(rewrite.Activated) {
		e := &entry{rule: child, next: parent.next, born: rewrite.Number, rank: append(slices.Clip(parent.rank), -int32(rewrite.Number), int32(i))}
		parent.next, r.entries[child] = e, e
		if r.compiled != nil {
			r.compiled.addLate(e)
		}
	}
}

// restore undoes all that note has done.
func (r *roster) restore() {
	for _, e := range r.changed {
		e.spent, e.activations = 0, nil
		for ; e.born == 0 && e.next != nil && e.next.born > 0; e.next = e.next.next {
			delete(r.entries, e.next.rule)
		}
	}
	if r.changes > 0 && r.compiled != nil {
		r.compiled.late = sieve[*entry]{}
		r.compiled.lateCount++ // so that each line sifts them again
	}
	r.changed, r.changes, r.labels = nil, 0, 0
}

// Rules returns the rules that a sweep's pass had after some number of rewrites,
// in order. Those that %once had used up are among them.
func (o *Optimizer) Rules(sweep, rewrites int) []*rules.Rule {
	var list []*rules.Rule
	for e := o.sweeps[sweep].roster.first; e != nil; e = e.next {
		if e.born <= rewrites {
			list = append(list, e.rule)
		}
	}
	return list
}
