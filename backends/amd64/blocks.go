package amd64

import (
	"fmt"

	"github.com/peep/peep/backends/internal/expand"
	"github.com/peep/peep/cvm"
)

// block is where a block lies: at an offset from a register.
type block struct {
	base   string
	offset int
}

func pointedTo(r *expand.Register) block { return block{base: r.Name} }
func inFrame(p expand.Place) block       { return block{framePointer, p.Offset} }

// at returns the operand for a byte of the block.
func (b block) at(offset int) string {
	if b.offset+offset == 0 {
		return "(" + b.base + ")"
	}
	return fmt.Sprintf("%d(%s)", b.offset+offset, b.base)
}

func assignBlock(e *emitter, op operation) {
	copyBlock(e, op.Shape.Size, pointedTo(op.A), pointedTo(op.B))
}

// copyBlock works in rax and the spare vector register. "rep movsb" would disturb
// three of the registers that arguments wait in.
func copyBlock(e *emitter, size int, from, to block) {
	const vector, mostUnrolled = 16, 64
	done := 0
	if size > mostUnrolled {
		done = size / vector * vector
		again := e.NewLabel()
		e.Emit("movl $%d,%%eax", done-vector)
		e.Define(again)
		e.Emit("movups %d(%s,%%rax),%s", from.offset, from.base, spareVector)
		e.Emit("movups %s,%d(%s,%%rax)", spareVector, to.offset, to.base)
		e.Emit("subq $%d,%%rax", vector)
		e.Emit("jae %s", again)
	}
	for _, t := range []cvm.Type{cvm.Long, cvm.Int, cvm.Short, cvm.Char} {
		for step := cvm.AMD64.Size(t); size-done >= step; done += step {
			e.Emit("mov%s %s,%s", suffix(t), from.at(done), as(t, accumulator))
			e.Emit("mov%s %s,%s", suffix(t), as(t, accumulator), to.at(done))
		}
	}
}

// staging returns a piece of the frame with room for the whole quadwords in which
// a block travels.
func staging(e *emitter, purpose string, size int) block {
	return inFrame(e.Temporary(purpose, cvm.AMD64.ArgumentSize(size)))
}

func loadQuads(e *emitter, from block, registers []*expand.Register) {
	for i, r := range registers {
		e.Emit("movq %s,%s", from.at(i*quad), r)
	}
}

func storeQuads(e *emitter, registers []*expand.Register, to block) {
	for i, r := range registers {
		e.Emit("movq %s,%s", r, to.at(i*quad))
	}
}
