package check

import (
	"cmp"
	"hash/crc32"
	"regexp"
	"slices"
	"strings"

	"github.com/peep/peep/peephole"
	"github.com/peep/peep/rules"
)

// Vocabulary is what a machine may also offer, so that witnesses can be made of its
// own instructions where the rules leave them open.
type Vocabulary interface {
	Registers() []string
	Mnemonics(operands int) []string
}

// machine is the target, as far as it is known.
type machine struct {
	peephole.Machine      // nil if there is none and the rules need none
	real             bool // it is no stand-in

	registers []string   // a few of each kind, those that are dead at the end first
	mnemonics [][]string // by the number of operands
	ending    []string   // the lines that follow a witness
	probe     *peephole.Probe
	answers   map[string]bool
}

func newMachine(target peephole.Machine, set []*rule) (*machine, error) {
	m := &machine{Machine: target, real: target != nil, answers: map[string]bool{}, mnemonics: make([][]string, 7)}
	m.registers = strings.Fields("r2 r3 r4 r5 r6 r7 r1 r0")
	if !m.real && slices.ContainsFunc(set, func(r *rule) bool { return r.Needs()&rules.NeedsMachine != 0 }) {
		m.Machine = standIn{}
	}
	m.learnMnemonics(set)
	if vocabulary, ok := target.(Vocabulary); ok {
		m.registers = vocabulary.Registers()
		for operands := range m.mnemonics {
			m.mnemonics[operands] = append(m.mnemonics[operands], vocabulary.Mnemonics(operands)...)
		}
	}
	m.chooseEnding(set)
	optimizer, err := peephole.New(peephole.Split(strings.Join(m.ending, "\n"), m.Machine), peephole.Config{Machine: m.Machine})
	if err != nil {
		return nil, err
	}
	optimizer.Step()
	label := peephole.Split("here:", nil)
	m.probe = optimizer.Probe(peephole.Scene{Behind: slices.Values(label), Ahead: slices.Values(label[:0])})
	if m.real {
		m.chooseRegisters()
	}
	return m, nil
}

// learnMnemonics notes those that the rules spell out.
func (m *machine) learnMnemonics(set []*rule) {
	const plenty = 200
	for _, r := range set {
		for _, line := range slices.Concat(r.Pattern, r.Replacement) {
			words := strings.Fields(line.Text)
			if len(words) == 0 || strings.ContainsAny(words[0], "%&:;#=") || words[0][0] == '.' {
				continue
			}
			n := len(fields(termOf(line.Text))) - 1
			if n < len(m.mnemonics) && len(m.mnemonics[n]) < plenty && !slices.Contains(m.mnemonics[n], words[0]) {
				m.mnemonics[n] = append(m.mnemonics[n], words[0])
			}
		}
	}
}

// chooseEnding finds a line after which scratch registers are dead, and for which
// a delayed rule can wait.
func (m *machine) chooseEnding(set []*rule) {
	if m.Machine != nil {
		for _, line := range m.returns() {
			if m.Effects(line).Flow == peephole.Return {
				m.ending = []string{line}
				return
			}
		}
	}
	waits := func(r *rule) bool {
		return r.pattern[len(r.pattern)-1] == outline{} || r.Needs()&rules.NeedsPosition != 0
	}
	if i := slices.IndexFunc(set, waits); i >= 0 {
		m.ending = []string{nop(set[i].Notation.Exact())}
	}
}

// returns lists lines that might leave a function.
func (m *machine) returns() []string {
	lines := append([]string{"ret"}, m.mnemonics[0]...)
	for _, mnemonic := range m.mnemonics[1] {
		lines = append(lines, mnemonic+" 0", mnemonic+" $0", mnemonic+" pc")
	}
	return lines
}

func nop(exact bool) string {
	if exact {
		return "\tnop"
	}
	return "nop"
}

// chooseRegisters thins the registers out, so that a search soon tries each kind.
func (m *machine) chooseRegisters() {
	const perKind = 5
	live := m.Effects(cmp.Or(m.ending...)).Reads
	var dead, others []string
	for _, name := range m.registers {
		if cells, ok := m.Cells(name); ok && !cells.Overlaps(live) {
			dead = append(dead, name)
		} else if ok {
			others = append(others, name)
		}
	}
	count := map[string]int{}
	m.registers = slices.DeleteFunc(append(dead, others...), func(name string) bool {
		kind := strings.Join(strings.FieldsFunc(name, func(c rune) bool { return '0' <= c && c <= '9' }), "")
		count[kind]++
		return count[kind] > perKind
	})
}

// ask has the optimizer evaluate a condition on the machine, just before the ending.
func (m *machine) ask(c *rules.Condition, args []string) bool {
	key := c.Builtin.Name + "\n" + strings.Join(args, "\n")
	holds, known := m.answers[key]
	if !known {
		call := &rules.Condition{Builtin: c.Builtin}
		for _, arg := range args {
			call.Args = append(call.Args, literal(arg))
		}
		holds = m.probe.Fires(&rules.Rule{Pattern: []rules.Template{variable(0)}, Condition: call})
		m.answers[key] = holds
	}
	return holds
}

// standIn answers for a machine that is not known. Any instruction is legal, and
// reads just the registers that it names. Operands are what they look like. So
// conditions can hold, but not those that would contradict each other.
type standIn struct{}

var (
	registerName = regexp.MustCompile(`%[a-z]\w*|\b([rRdaf]\d+|[abcd][xlh]|[sd]i|[sfab]p)\b`)
	flagName     = regexp.MustCompile(`^(cc|[A-Z]+)$`)
)

func (standIn) Syntax() peephole.Syntax { return peephole.Syntax{Comment: ";"} }

func (s standIn) Cells(name string) (peephole.Cells, bool) {
	name, _, _ = strings.Cut(name, ".")
	if registerName.FindString(name) == name {
		return s.named(name), name != ""
	}
	return peephole.Cell(0), flagName.MatchString(name)
}

func (standIn) named(text string) (cells peephole.Cells) {
	for _, name := range registerName.FindAllString(text, -1) {
		cells = cells.Union(peephole.Cell(1 + int(crc32.ChecksumIEEE([]byte(name))%127)))
	}
	return cells
}

func (s standIn) Effects(instruction string) peephole.Effects {
	switch {
	case instruction == "ret":
		return peephole.Effects{Flow: peephole.Return}
	case strings.IndexAny(instruction, "jb") == 0: // it may be a branch
		return peephole.Effects{Flow: peephole.Next, Reads: s.named(instruction).Union(peephole.Cell(0))}
	}
	return peephole.Effects{Flow: peephole.Next, Reads: s.named(instruction)}
}

func (s standIn) Operand(text string) peephole.Operand {
	operand := peephole.Operand{Kind: peephole.Memory, Uses: s.named(text)}
	switch {
	case text == "" || len(fields(termOf("op "+text))) != 2:
		return peephole.Operand{}
	case text[0] == '$' || text[0] == '#':
		operand.Kind = peephole.Immediate
	case registerName.FindString(text) == text:
		operand.Kind = peephole.Register
	}
	operand.SideEffect = strings.HasSuffix(text, "+") || strings.HasPrefix(text, "-(")
	operand.Indexed = strings.HasSuffix(text, "]") && text[0] != '['
	return operand
}
