package libc

import "github.com/peep/peep/cvm"

// longFunctions are what compiled code calls where the machine cannot multiply
// or divide a long. Their names are those of gcc's run-time library.
func longFunctions() []Function {
	return []Function{
		{"__mulsi3", cvm.Long, func(c call) uint64 { return c.arg(cvm.Long) * c.arg(cvm.Long) }},
		{"__divsi3", cvm.Long, division(func(a, b uint64) uint64 { return uint64(int64(a) / int64(b)) })},
		{"__modsi3", cvm.Long, division(func(a, b uint64) uint64 { return uint64(int64(a) % int64(b)) })},
		{"__udivsi3", cvm.ULong, division(func(a, b uint64) uint64 { return a / b })},
		{"__umodsi3", cvm.ULong, division(func(a, b uint64) uint64 { return a % b })},
	}
}

func division(divide func(a, b uint64) uint64) func(call) uint64 {
	return func(c call) uint64 {
		a, b := c.arg(c.resultType()), c.arg(c.resultType())
		if b == 0 {
			check(Faultf("division by zero"))
		}
		return divide(a, b)
	}
}
