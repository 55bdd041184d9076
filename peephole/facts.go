package peephole

import (
	"slices"

	"github.com/peep/peep/rules"
)

// fact evaluates a built-in condition that asks about the machine or the program.
func (m *match) fact(c *rules.Condition) bool {
	if c.Builtin.Name == "notlastinst" {
		return m.instructionFollows()
	}
	machine, x := m.pass.machine, m.argument(c, 0)
	switch c.Builtin.Name {
	case "dead":
		cells, ok := machine.Cells(x)
		return ok && !m.pass.liveness().after(m.list.cursor, m.moment.emitted, cells).Overlaps(cells)
	case "unused":
		uses, known := m.usesElsewhere(x)
		return known && uses == 0
	case "legal":
		return machine.effects(x).Flow != Undescribed
	}
	operand := machine.operand(x)
	switch c.Builtin.Name {
	case "isreg":
		return operand.Kind == Register
	case "isconst":
		return operand.Kind == Immediate
	case "isvar":
		return operand.Kind == Memory
	case "notindex":
		return operand.Kind != NoOperand && !operand.Indexed
	case "pure":
		return operand.Kind != NoOperand && !operand.SideEffect
	case "uses":
		cells, ok := machine.Cells(m.argument(c, 1))
		return !ok || operand.Kind == NoOperand || operand.Uses.Overlaps(cells)
	}
	return false
}

func (m *match) instructionFollows() bool {
	for n := m.list.cursor.next; n != nil; n = n.next {
		if n.line.Kind == Instruction {
			return true
		}
	}
	return slices.ContainsFunc(m.pass.input[m.moment.emitted:], func(l *Line) bool { return l.Kind == Instruction })
}

// cachedMachine remembers a machine's answers, since programs repeat their lines.
type cachedMachine struct {
	Machine
	effectsOf map[string]*Effects
	operandOf map[string]Operand
}

func newCachedMachine(machine Machine) *cachedMachine {
	return &cachedMachine{machine, map[string]*Effects{}, map[string]Operand{}}
}

func (c *cachedMachine) effects(text string) *Effects {
	effects := c.effectsOf[text]
	if effects == nil {
		effects = new(c.Effects(text))
		c.effectsOf[text] = effects
	}
	return effects
}

func (c *cachedMachine) operand(text string) Operand {
	operand, ok := c.operandOf[text]
	if !ok {
		operand = c.Operand(text)
		c.operandOf[text] = operand
	}
	return operand
}

var noEffects = &Effects{Flow: Next}

func (c *cachedMachine) effectsOfLine(line *Line) *Effects {
	if line.Kind == Comment || line.Kind == Label {
		return noEffects
	}
	return c.effects(line.Text)
}
