package amd64

import (
	"strconv"

	"github.com/peep/peep/backends/internal/expand"
	"github.com/peep/peep/cvm"
)

// The stack pointer stays put and aligned, with room above it for the arguments
// that go in memory. An argument goes straight to its place unless it has to
// wait, which it does in the frame.

func waitingRoom(e *emitter, a *expand.Argument) block {
	return staging(e, "argument "+strconv.Itoa(a.Depth), size(a.Instruction))
}

func outgoing(a *expand.Argument) block { return block{"%rsp", a.Offset} }

func pass(e *emitter, op operation) {
	t, value := op.Type, as(op.Type, op.A)
	switch a := op.Arguments[0]; {
	case a.Waits:
		e.Emit("mov%s %s,%s", suffix(t), value, waitingRoom(e, a).at(0))
	case a.Registers == nil:
		e.Emit("mov%s %s,%s", suffix(t), value, outgoing(a).at(0))
	default:
		e.Copy(t, op.A, a.Registers[0])
	}
}

// passBlock goes by way of the frame, so as to read nothing beyond the block's end.
func passBlock(e *emitter, op operation) {
	a := op.Arguments[0]
	if !a.Waits && a.Registers == nil {
		copyBlock(e, op.Shape.Size, pointedTo(op.A), outgoing(a))
		return
	}
	copyBlock(e, op.Shape.Size, pointedTo(op.A), waitingRoom(e, a))
	if !a.Waits {
		deliver(e, a)
	}
}

// deliver moves an argument from the frame to its place.
func deliver(e *emitter, a *expand.Argument) {
	switch from := waitingRoom(e, a); {
	case a.Registers == nil:
		copyBlock(e, size(a.Instruction), from, outgoing(a))
	case a.Type == cvm.Block:
		loadQuads(e, from, a.Registers)
	default:
		e.Emit("mov%s %s,%s", suffix(a.Type), from.at(0), as(a.Type, a.Registers[0]))
	}
}

func call(e *emitter, op operation) {
	used := locate(op.Instruction, op.Arguments)
	e.Frame.Outgoing = max(e.Frame.Outgoing, used.bytes)
	for _, a := range op.Arguments {
		if a.Waits {
			deliver(e, a)
		}
	}
	transfer := func(function *expand.Register) {
		if op.Variadic {
			e.Emit("movl $%d,%%eax", used.vectors)
		}
		e.Emit("call *%s", function)
	}
	switch {
	case returnsInMemory(op.Instruction):
		e.Copy(cvm.Ptr, op.A, integerArguments[0])
		transfer(op.B)
	case op.Type == cvm.Block:
		destination, result := staging(e, "destination", quad), staging(e, "result", op.Shape.Size)
		e.Emit("movq %s,%s", op.A, destination.at(0))
		transfer(op.B)
		storeQuads(e, resultRegisters(op.Instruction), result)
		e.Emit("movq %s,%s", destination.at(0), op.A)
		copyBlock(e, op.Shape.Size, result, pointedTo(op.A))
	default:
		transfer(op.A)
		if op.Type != cvm.Void {
			e.Copy(op.Type, resultRegisters(op.Instruction)[0], op.Result)
		}
	}
}
