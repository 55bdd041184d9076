package peephole

import "strings"

// toy is a machine with registers r0 to r3 and one flag.
type toy struct{}

func (toy) Syntax() Syntax { return Syntax{Comment: "#", Separator: ";"} }

func (toy) Cells(name string) (Cells, bool) {
	if name == "cc" {
		return Cell(100), true
	}
	if len(name) == 2 && name[0] == 'r' && '0' <= name[1] && name[1] <= '3' {
		return Cell(int(name[1] - '0')), true
	}
	return Cells{}, false
}

func (t toy) Operand(text string) Operand {
	uses, isRegister := t.Cells(strings.Trim(text, "()+"))
	switch {
	case strings.HasPrefix(text, "$"):
		return Operand{Kind: Immediate}
	case strings.HasPrefix(text, "("):
		return Operand{Kind: Memory, Uses: uses, SideEffect: strings.HasSuffix(text, "+")}
	case isRegister:
		return Operand{Kind: Register, Uses: uses}
	}
	return Operand{}
}

func (t toy) Effects(instruction string) Effects {
	mnemonic, operands, _ := strings.Cut(instruction, " ")
	source, destination, _ := strings.Cut(operands, ",")
	reads, writes := t.Operand(source).Uses, t.Operand(destination).Uses
	switch mnemonic {
	case "mov":
		return Effects{Flow: Next, Reads: reads, Writes: writes}
	case "use":
		return Effects{Flow: Next, Reads: reads, Writes: Cell(100)}
	case "nop", "ask", "yes":
		return Effects{Flow: Next}
	case "beq":
		return Effects{Flow: Branch, Target: source, Reads: Cell(100)}
	case "br":
		return Effects{Flow: Jump, Target: source}
	case "case":
		return Effects{Flow: Computed, Reads: reads}
	case "ret":
		return Effects{Flow: Return, Reads: Cell(0)}
	case ".word":
		return Effects{Flow: Data}
	}
	return Effects{}
}
