package check

import (
	"hash/crc32"
	"regexp"
	"strings"

	"github.com/peep/peep/peephole"
)

// standIn answers for a machine that is not known. Any instruction is legal, and
// reads the flags and the registers that it names. Operands are what they look like. So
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
	switch instruction {
	case "ret":
		return peephole.Effects{Flow: peephole.Return, Reads: s.named("sp fp ap bp %sp %fp %bp %esp %ebp %rsp %rbp")}
	case nop(false):
		return peephole.Effects{Flow: peephole.Next}
	}
	return peephole.Effects{Flow: peephole.Next, Reads: s.named(instruction).Union(peephole.Cell(0))}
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
