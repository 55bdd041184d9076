package infer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
)

// drawReplacement spells the lines after in terms of the pattern, unless it is blocked.
func (s *sketch) drawReplacement() {
	s.replacement, s.computed, s.blocked = nil, nil, ""
	for _, text := range s.after {
		mnemonic, operands := parseLine(text)
		l := line{mnemonic: mnemonic}
		for i, operand := range operands {
			if last := len(s.values) - 1; s.untied && i == len(operands)-1 && operand == s.values[last] {
				l.operands = append(l.operands, template{{variable: last}})
			} else {
				l.operands = append(l.operands, s.respell(atoms(operand)))
			}
		}
		s.replacement = append(s.replacement, l)
	}
}

// respell covers an operand with variables, the longest first.
func (s *sketch) respell(rest []string) (t template) {
	for afterTerm := false; len(rest) > 0; {
		p, taken := s.spellStart(rest, afterTerm)
		if afterTerm && taken > 1 && isSign(rest[0]) {
			t = append(t, part{text: "+"}) // a variable may stand for a number of either sign
		}
		t, afterTerm, rest = append(t, p), s.isTerm(rest[taken-1]), rest[taken:]
	}
	return t
}

func (s *sketch) spellStart(rest []string, afterTerm bool) (p part, taken int) {
	for n := len(rest); n > 0; n-- {
		if v := slices.Index(s.values, strings.Join(rest[:n], "")); v >= 0 {
			return part{variable: v}, n
		}
	}
	leaf, taken := rest[0], 1
	if leaf == "-" && len(rest) > 1 && isNumber(rest[1]) && (!afterTerm || !s.mentions(rest[1])) {
		leaf, taken = leaf+rest[1], 2
	}
	switch {
	case s.isFixed(leaf):
	case s.mentions(leaf):
		s.reach(leaf)
	case isNumber(leaf):
		if v, ok := s.compute(leaf); ok {
			return part{variable: v}, taken
		}
	}
	return part{text: rest[0]}, 1
}

// patternLeaves returns the registers, numbers and symbols of the lines before.
func (s *sketch) patternLeaves() (leaves []string) {
	for _, text := range s.before {
		_, operands := parseLine(text)
		for _, operand := range operands {
			leaves = append(leaves, s.leaves(operand)...)
		}
	}
	return leaves
}

func (s *sketch) mentions(leaf string) bool { return slices.Contains(s.patternLeaves(), leaf) }

// reach returns a leaf as a condition would name it. If it lies within a variable, that blocks the sketch.
func (s *sketch) reach(leaf string) string {
	if v := slices.Index(s.values, leaf); v >= 0 {
		return variable(v)
	}
	for _, value := range s.values {
		if slices.Contains(s.leaves(value), leaf) {
			s.blocked = value
		}
	}
	return leaf
}

// The arithmetic by which a new number may come from old ones, the likeliest first.
var (
	unary  = []string{"negconst", "log2", "complement"}
	binary = []string{"add", "sub", "mul"}
)

// compute finds a condition that makes a number from those of the pattern, and returns its variable.
func (s *sketch) compute(number string) (v int, ok bool) {
	if !s.isNumeric(number) {
		return 0, false
	}
	numbers := slices.DeleteFunc(s.patternLeaves(), func(leaf string) bool { return !s.isNumeric(leaf) })
	for _, x := range numbers {
		for _, operation := range unary {
			if gives(operation, x, number) && !s.opened[x] {
				return s.bind(operation, s.reach(x)), true
			}
		}
	}
	for _, operation := range binary {
		for i, x := range numbers {
			for j, y := range numbers {
				if i != j && gives(operation, x, y, number) && (!s.opened[x] || !s.opened[y]) {
					return s.bind(operation, s.reach(x), s.reach(y)), true
				}
			}
		}
	}
	return 0, false
}

func gives(operation string, numbers ...string) bool {
	call, err := rules.ParseCondition(operation, operation+"("+strings.Join(numbers, ",")+")")
	return err == nil && peephole.Holds(call, rules.Bindings{})
}

func (s *sketch) bind(operation string, args ...string) int {
	v := len(s.values) + len(s.computed)
	s.computed = append(s.computed, fmt.Sprintf("%s(%s,%s)", operation, strings.Join(args, ","), variable(v)))
	return v
}
