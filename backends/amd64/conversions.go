package amd64

import (
	"github.com/peep/peep/backends/internal/expand"
	"github.com/peep/peep/cvm"
)

func convert(e *emitter, op operation) {
	switch from, to := op.From, op.Type; {
	case from.IsFloat() && to.IsFloat():
		if from != to {
			e.Emit("cvt%s2%s %s,%s", suffix(from), suffix(to), op.A, op.A)
		}
	case from.IsFloat():
		truncate(e, op)
	case to.IsFloat():
		float(e, op)
	default:
		widen(e, from, to, op.A)
	}
}

// widen extends an integer. To narrow one takes no code.
func widen(e *emitter, from, to cvm.Type, r *expand.Register) {
	switch size := cvm.AMD64.Size(from); {
	case size >= cvm.AMD64.Size(to):
	case from.IsSigned():
		e.Emit("movs%s%s %s,%s", suffix(from), suffix(to), as(from, r), as(to, r))
	case size == cvm.AMD64.IntSize: // a store in 32 bits clears the rest
		apply(e, "mov", from, r, r)
	default:
		e.Emit("movz%s%s %s,%s", suffix(from), suffix(to), as(from, r), as(to, r))
	}
}

// carrier returns a type that the machine converts, and that holds all values of
// t, except where t is an unsigned long.
func carrier(t cvm.Type) cvm.Type {
	if t == cvm.Int || cvm.AMD64.Size(t) < cvm.AMD64.IntSize {
		return cvm.Int
	}
	return cvm.Long
}

func isUnsignedQuad(t cvm.Type) bool { return !t.IsSigned() && cvm.AMD64.Size(t) == quad }

// float halves a number that is too large to be signed, keeping its lowest bit for
// the rounding, and doubles the result.
func float(e *emitter, op operation) {
	through := carrier(op.From)
	signed := func() { e.Emit("cvtsi2%s%s %s,%s", suffix(op.Type), suffix(through), as(through, op.A), op.Result) }
	widen(e, op.From, through, op.A)
	e.Emit("pxor %s,%s", op.Result, op.Result) // the conversion keeps the rest of it
	signed()
	if !isUnsignedQuad(op.From) {
		return
	}
	done := e.NewLabel()
	e.Emit("testq %s,%s", op.A, op.A)
	e.Emit("jns %s", done)
	e.Copy(through, op.A, accumulator)
	e.Emit("andl $1,%%eax")
	e.Emit("shrq $1,%s", op.A)
	e.Emit("orq %%rax,%s", op.A)
	signed()
	apply(e, "add", op.Type, op.Result, op.Result)
	e.Define(done)
}

// truncate relies on a number that is too large to be signed giving just the top
// bit. The other bits then come from the number less that one.
func truncate(e *emitter, op operation) {
	through := carrier(op.Type)
	signed := func(r *expand.Register) {
		e.Emit("cvtt%s2si%s %s,%s", suffix(op.From), suffix(through), op.A, as(through, r))
	}
	signed(op.Result)
	if !isUnsignedQuad(op.Type) {
		return
	}
	done := e.NewLabel()
	e.Emit("cmpq $1,%s", op.Result)
	e.Emit("jno %s", done)
	e.Emit("sub%s %s,%s", suffix(op.From), literal(e, op.From, 1<<63), op.A)
	signed(accumulator)
	e.Emit("orq %%rax,%s", op.Result)
	e.Define(done)
}
