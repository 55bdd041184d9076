package infer

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/peep/peep/backends/internal/machine"
	"github.com/peep/peep/peephole"
)

// varier makes other lines that a sketch's pattern matches. It takes its registers from the
// few that matter, so that they often clash.
type varier struct {
	*sketch
	random *rand.Rand
	slots  []slot
	hot    []peephole.Cells // the registers of the example; an empty one stands for any other
	taken  peephole.Cells   // all of those
	known  map[wish][]string
}

// wish is for a register of a class that shares some cells.
type wish struct {
	class *machine.Nonterminal
	cells peephole.Cells
}

// slot is an operand of the pattern that has variables.
type slot struct {
	template
	modes []mode
	sorts [][]mode // those that fit the template, by what sort of operand they make
}

func (s *sketch) newVarier() *varier {
	v := &varier{sketch: s, random: rand.New(rand.NewPCG(1980, 1984)), hot: []peephole.Cells{{}}, known: map[wish][]string{}}
	heat := func(cells peephole.Cells) {
		if cells.Without(v.taken) != (peephole.Cells{}) {
			v.hot, v.taken = append(v.hot, cells.Without(v.taken)), v.taken.Union(cells)
		}
	}
	for _, name := range slices.Concat(s.values, s.temporaries(), s.implicitRegisters()) {
		if s.isRegister(s.withoutSize(name)) {
			heat(s.bench.cells(name))
		}
	}
	for _, l := range s.pattern {
		for i, t := range l.operands {
			if l.mnemonic != "" && slices.ContainsFunc(t, func(p part) bool { return p.text == "" }) {
				v.addSlot(slot{template: t, modes: s.modesAt(place{l.mnemonic, i, i == len(l.operands)-1})})
			}
		}
	}
	return v
}

// addSlot sorts the modes, so that immediates, registers and side effects are drawn as often
// as the many others.
func (v *varier) addSlot(s slot) {
	var sorts []peephole.Operand
	for _, m := range s.modes {
		operand := v.operand(m, pick(v, v.hot), []string{"1"})
		if s.put(v.values, operand) == nil {
			continue
		}
		sort := v.bench.Operand(operand)
		if sort.Uses = (peephole.Cells{}); !slices.Contains(sorts, sort) {
			sorts, s.sorts = append(sorts, sort), append(s.sorts, nil)
		}
		at := slices.Index(sorts, sort)
		s.sorts[at] = append(s.sorts[at], m)
	}
	if s.sorts == nil {
		s.sorts = [][]mode{s.modes}
	}
	v.slots = append(v.slots, s)
}

// register picks a member of a class that shares some cells, or failing that one that is not hot.
func (v *varier) register(class *machine.Nonterminal, cells peephole.Cells) string {
	names := v.known[wish{class, cells}]
	if names == nil {
		sharing := func(cells peephole.Cells, wanted bool) []string {
			return slices.DeleteFunc(slices.Clone(v.registersOf(class)), func(name string) bool { return v.Cells(class.Class[name]).Overlaps(cells) != wanted })
		}
		if names = sharing(cells, true); len(names) == 0 {
			names = append(sharing(v.taken, false), v.registersOf(class)...)[:1]
		}
		v.known[wish{class, cells}] = names
	}
	return pick(v, names)
}

func pick[T any](v *varier, choices []T) T { return choices[v.random.IntN(len(choices))] }

// operand spells a mode, with the focus in one of its holes at least.
func (v *varier) operand(m mode, focus peephole.Cells, numbers []string) string {
	left := len(slices.DeleteFunc(m.holes(), func(hole *machine.Nonterminal) bool { return hole.Class == nil }))
	chosen := v.random.IntN(max(left, 1))
	return m.spell(func(hole *machine.Nonterminal) string {
		if hole.Class == nil {
			return pick(v, numbers)
		}
		if left--; left == chosen {
			return v.register(hole, focus)
		}
		return v.register(hole, pick(v, v.hot))
	})
}

// offsets are few, so that two addresses often meet or overlap. Each can be a scale too.
var offsets = []string{"1", "2", "4", "4", "x"}

// boundaries returns the numbers at which a field or a sign turns over, and other constants
// that a variable may meet.
func (g *grammar) boundaries() []string {
	texts := []string{"x", "x+4", "x-y", "x|1", "010", "0x10", "1.5", "0f1.5"}
	numbers := []int64{0, 1, -1, 2, 3, 4, 5, 9, -9, 33, 1<<63 - 1, -1 << 63}
	for _, bits := range []int{3, 4, 5, 6, 7, 8, 15, 16, 31, 32} {
		if numbers = append(numbers, 1<<bits-1, 1<<bits); bits%4 == 3 {
			numbers = append(numbers, -1<<bits, -1<<bits-1)
		}
	}
	for _, n := range numbers {
		texts = append(texts, strconv.FormatInt(n, cmp.Or(g.Syntax.Radix, 10)))
	}
	return texts
}

// put returns the values with which a slot spells an operand, or nil if there are none.
func (s slot) put(values []string, operand string) []string {
	values = slices.Clone(values)
	for i, p := range s.template {
		end := len(operand)
		if p.text != "" {
			end = len(p.text)
		} else if i+1 < len(s.template) {
			end = strings.Index(operand, s.template[i+1].text)
		}
		if end < 0 || !strings.HasPrefix(operand, p.text) {
			return nil
		}
		if p.text == "" {
			values[p.variable] = operand[:end]
		}
		operand = operand[end:]
	}
	if operand != "" {
		return nil
	}
	return values
}

func with(values []string, index int, value string) []string {
	values = slices.Clone(values)
	values[index] = value
	return values
}

// neighbours returns the instances that differ from the example in one operand or one
// variable: each mode on each hot register, each register, and each boundary.
func (v *varier) neighbours() (list [][]string) {
	for i, value := range v.values {
		for _, other := range v.values {
			list = append(list, with(v.values, i, other))
		}
		for _, constant := range v.constants {
			if v.isExpression(value) {
				list = append(list, with(v.values, i, constant))
			}
		}
	}
	for _, s := range v.slots {
		for _, m := range s.modes {
			for _, operand := range v.spellings(m, len(s.template) > 1) {
				list = append(list, s.put(v.values, operand))
			}
		}
	}
	return list
}

func (v *varier) spellings(m mode, thorough bool) (operands []string) {
	holes := m.holes()
	fill := func(texts []string) {
		for _, text := range texts {
			operands = append(operands, m.spell(func(*machine.Nonterminal) string { return text }))
		}
	}
	switch {
	case len(holes) == 1 && holes[0].Class != nil && (len(m) == 1 || thorough):
		fill(v.registersOf(holes[0]))
	case len(holes) == 1 && holes[0].Class == nil && v.bench.Operand(v.operand(m, peephole.Cells{}, []string{"0"})).Kind != peephole.Memory:
		fill(v.constants)
	default:
		for _, focus := range v.hot {
			operands = append(operands, v.operand(m, focus, offsets))
		}
	}
	return operands
}

// wander changes some operands of an instance at once, about one register.
func (v *varier) wander(values []string) []string {
	focus := pick(v, v.hot)
	for range 1 + v.random.IntN(3) {
		s, numbers := pick(v, v.slots), offsets
		if v.random.IntN(3) == 0 {
			numbers = v.constants
		}
		if changed := s.put(values, v.operand(pick(v, pick(v, s.sorts)), focus, numbers)); changed != nil {
			values = changed
		}
	}
	return values
}

// assembles reports whether the machine has the instructions of an instance.
func (s *sketch) assembles(lines []string) bool {
	for i, text := range lines {
		if name, isLabel := strings.CutSuffix(text, ":"); !isLabel && s.bench.Effects(text).Flow == peephole.Undescribed ||
			isLabel && (len(atoms(name)) != 1 || !s.isTerm(name) || isNumber(name) || slices.Contains(lines[:i], text)) {
			return false
		}
	}
	return true
}
