package i8086

import (
	"github.com/peep/peep/backends/internal/expand"
	"github.com/peep/peep/cvm"
)

func convert(e *emitter, op operation) {
	switch from, to := op.From, op.Type; {
	case from.IsFloat() && to.IsFloat():
		round(e, to)
	case from.IsFloat():
		truncate(e, op)
	case to.IsFloat():
		float(e, op)
	case isLong(to):
		lengthen(e, from, op.A, op.Result)
	case isChar(to):
		moveWord(e, op.A.Name, "%ax")
		extendByte(e, op.Result)
	default:
		widenChar(e, from, op.A)
		moveWord(e, op.A.Name, op.Result.Name)
	}
}

func widenChar(e *emitter, t cvm.Type, r *expand.Register) {
	if t == cvm.UChar {
		e.Emit("andw $255,%s", r)
	}
}

// lengthen makes a long of an integer of type t.
func lengthen(e *emitter, t cvm.Type, from, to *expand.Register) {
	if !isLong(t) {
		widenChar(e, t, from)
		moveWord(e, from.Name, "%ax")
		extendWord(e, t)
		from = dxax
	}
	e.Copy(cvm.Long, from, to)
}

// float goes by way of memory. The 8087 has only signed integers, so an
// unsigned long needs 64 bits.
func float(e *emitter, op operation) {
	number := exchange(e)
	lengthen(e, op.From, op.A, dxax)
	move(e, cvm.Long, expand.Place{Register: dxax}, number)
	if op.From == cvm.ULong {
		e.Emit("movw $0,%s", inFrame(number, 2*word))
		e.Emit("movw $0,%s", inFrame(number, 3*word))
		e.Emit("fildll %s", inFrame(number, 0))
	} else {
		e.Emit("fildl %s", inFrame(number, 0))
	}
	round(e, op.Type)
}

// truncate has the 8087 round toward zero for a moment.
func truncate(e *emitter, op operation) {
	const towardZero = 0xc00
	number := exchange(e)
	usual, changed := inFrame(number, 4*word), inFrame(number, 5*word)
	e.Emit("fstcw %s", usual)
	e.Emit("fstcw %s", changed)
	e.Emit("orw $%#x,%s", towardZero, changed)
	e.Emit("fldcw %s", changed)
	e.Emit("fistpll %s", inFrame(number, 0))
	e.Emit("fldcw %s", usual)
	if isChar(op.Type) {
		e.Emit("movb %s,%%al", inFrame(number, 0))
		extendByte(e, op.Result)
	} else {
		move(e, op.Type, number, expand.Place{Register: op.Result})
	}
}
