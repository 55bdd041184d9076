package trace

import (
	"slices"

	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
)

// Stats sums up what the rules did in one or more runs.
type Stats struct {
	Rules         map[*rules.Rule]RuleStats
	Feeds         map[Feed]int // how many rewrites of one rule matched a line that another made
	Before, After int          // instructions

	// Successes and Failures count the times that the rules were tried at the
	// cursor, by whether one fired.
	Successes, Failures Rounds
}

// RuleStats is the record of one rule, with those that it activated.
type RuleStats struct{ Firings, Attempts, Saved int }

// Feed is a pair of rules of which the second matched what the first made.
type Feed struct{ From, To *rules.Rule }

// Rounds counts rounds of matching and the rules tried in them.
type Rounds struct{ Count, Attempts int }

// Mean returns the attempts in a round.
func (r Rounds) Mean() float64 { return float64(r.Attempts) / float64(max(r.Count, 1)) }

// Add counts a finished run.
func (s *Stats) Add(t *Trace) {
	if s.Rules == nil {
		s.Rules, s.Feeds = map[*rules.Rule]RuleStats{}, map[Feed]int{}
	}
	s.Before += t.At(0).Instructions()
	s.After += t.Last().Instructions()
	for _, r := range t.rewrites {
		s.addRewrite(t, r.Rewrite)
	}
	tally := t.optimizer.Tally()
	for rule, attempts := range tally.ByRule {
		record := s.Rules[rule]
		record.Attempts += attempts
		s.Rules[rule] = record
	}
	s.Successes.Count += len(t.rewrites)
	s.Successes.Attempts += tally.InSuccesses
	s.Failures.Count += tally.Failures
	s.Failures.Attempts += tally.InFailures
}

func (s *Stats) addRewrite(t *Trace, r *peephole.Rewrite) {
	rule := r.Rule.Root()
	record := s.Rules[rule]
	record.Firings++
	record.Saved += r.Saved()
	s.Rules[rule] = record

	var feeders []*rules.Rule
	for _, line := range r.Parents() {
		if line.Rewrite == 0 {
			continue
		}
		if from := t.rewrites[line.Rewrite-1].Rule.Root(); !slices.Contains(feeders, from) {
			feeders = append(feeders, from)
			s.Feeds[Feed{from, rule}]++
		}
	}
}
