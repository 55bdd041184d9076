// Package arith gives the CVM's operators their meaning, for the interpreter and
// for constant folding alike. A value is an integer or pointer extended by its
// type's sign, or the math.Float64bits of a float or double.
package arith

import (
	"math"

	"github.com/peep/peep/cvm"
)

// Wrap makes a value of type t from the low bits of an integer.
func Wrap(m *cvm.Model, t cvm.Type, v uint64) uint64 { return uint64(m.Wrap(t, int64(v))) }

// FromFloat rounds v to the floating type t.
func FromFloat(t cvm.Type, v float64) uint64 {
	if t == cvm.Float {
		v = float64(float32(v))
	}
	return math.Float64bits(v)
}

// Binary computes a op b. It fails on integer division by zero.
func Binary(m *cvm.Model, op cvm.Op, t cvm.Type, a, b uint64) (v uint64, ok bool) {
	if t.IsFloat() {
		return FromFloat(t, floating(op, math.Float64frombits(a), math.Float64frombits(b))), true
	}
	count := b & uint64(8*m.Size(t)-1)
	a, b = Wrap(m, t, a), Wrap(m, t, b)
	switch op {
	case cvm.Add:
		v = a + b
	case cvm.Sub:
		v = a - b
	case cvm.Mul:
		v = a * b
	case cvm.Div, cvm.Mod:
		if b == 0 {
			return 0, false
		}
		if v = a / b; t.IsSigned() {
			v = uint64(int64(a) / int64(b))
		}
		if op == cvm.Mod {
			v = a - v*b
		}
	case cvm.Shl:
		v = a << count
	case cvm.Shr:
		if v = a >> count; t.IsSigned() {
			v = uint64(int64(a) >> count)
		}
	case cvm.And:
		v = a & b
	case cvm.Or:
		v = a | b
	case cvm.Xor:
		v = a ^ b
	}
	return Wrap(m, t, v), true
}

func floating(op cvm.Op, a, b float64) float64 {
	switch op {
	case cvm.Add:
		return a + b
	case cvm.Sub:
		return a - b
	case cvm.Mul:
		return a * b
	}
	return a / b
}

// Unary computes Neg or Com.
func Unary(m *cvm.Model, op cvm.Op, t cvm.Type, a uint64) uint64 {
	switch {
	case t.IsFloat():
		return a ^ 1<<63
	case op == cvm.Neg:
		return Wrap(m, t, -a)
	}
	return Wrap(m, t, ^a)
}

// Compare reports whether the conditional jump op is taken.
func Compare(m *cvm.Model, op cvm.Op, t cvm.Type, a, b uint64) bool {
	switch {
	case t.IsFloat():
		return Holds(op, math.Float64frombits(a), math.Float64frombits(b))
	case t.IsSigned():
		return Holds(op, m.Wrap(t, int64(a)), m.Wrap(t, int64(b)))
	}
	return Holds(op, Wrap(m, t, a), Wrap(m, t, b))
}

// Holds is Compare on Go's own numbers.
func Holds[T int64 | uint64 | float64](op cvm.Op, a, b T) bool {
	switch op {
	case cvm.JEQ:
		return a == b
	case cvm.JNE:
		return a != b
	case cvm.JLT:
		return a < b
	case cvm.JLE:
		return a <= b
	case cvm.JGT:
		return a > b
	}
	return a >= b
}

// Convert converts v from one scalar type to another.
func Convert(m *cvm.Model, from, to cvm.Type, v uint64) uint64 {
	if from.IsFloat() {
		f := math.Float64frombits(v)
		switch {
		case to.IsFloat():
			return FromFloat(to, f)
		case f >= 1<<63:
			return Wrap(m, to, uint64(f))
		}
		return Wrap(m, to, uint64(int64(f)))
	}
	v = Wrap(m, from, v)
	// An integer goes straight to float, as by way of double it would round twice.
	switch {
	case !to.IsFloat():
		return Wrap(m, to, v)
	case to == cvm.Float && from.IsSigned():
		return math.Float64bits(float64(float32(int64(v))))
	case to == cvm.Float:
		return math.Float64bits(float64(float32(v)))
	case from.IsSigned():
		return math.Float64bits(float64(int64(v)))
	}
	return math.Float64bits(float64(v))
}
