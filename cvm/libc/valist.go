package libc

import "github.com/peep/peep/cvm"

// The offsets of the fields of a System V va_list.
const (
	vaIntegerOffset = 0
	vaVectorOffset  = 4
	vaOverflowArea  = 8
	vaSaveArea      = 16
)

// StartVaList makes the va_list at addr yield the arguments in memory from first on.
func (m *Memory) StartVaList(addr, first uint64) (err error) {
	defer catch(&err)
	if m.model.VaList == cvm.VaSystemV {
		check(m.Store(addr+vaIntegerOffset, cvm.UInt, cvm.VaIntegerEnd))
		check(m.Store(addr+vaVectorOffset, cvm.UInt, cvm.VaVectorEnd))
		check(m.Store(addr+vaSaveArea, cvm.Ptr, 0))
		addr += vaOverflowArea
	}
	return m.Store(addr, cvm.Ptr, first)
}

// vaList is a Caller whose arguments come from a va_list.
type vaList struct {
	Caller
	outer call
	addr  uint64 // of the next slot, or of the System V record
}

// vaList takes a va_list argument, and returns a call with the arguments in it.
func (c call) vaList() call {
	c.caller = &vaList{Caller: c.caller, outer: c, addr: c.pointer()}
	return c
}

func (v *vaList) Arg(t cvm.Type) (uint64, error) {
	c := v.outer
	slot := uint64(c.model.ArgumentSize(c.model.Size(t)))
	if c.model.VaList == cvm.VaPointer {
		v.addr += slot
		return c.Memory.Load(v.addr-slot, t)
	}
	var field, end, step uint64 = v.addr + vaIntegerOffset, cvm.VaIntegerEnd, 8
	if t.IsFloat() {
		field, end, step = v.addr+vaVectorOffset, cvm.VaVectorEnd, 16
	}
	if offset := c.load(field, cvm.UInt); offset < end {
		c.store(field, cvm.UInt, offset+step)
		return c.Memory.Load(c.load(v.addr+vaSaveArea, cvm.Ptr)+offset, t)
	}
	next := c.load(v.addr+vaOverflowArea, cvm.Ptr)
	c.store(v.addr+vaOverflowArea, cvm.Ptr, next+slot)
	return c.Memory.Load(next, t)
}

// variadic defines a function of the printf or scanf family in its two forms, such
// as printf and vprintf. The body reads the named arguments, and then calls rest
// for the others.
func variadic(name string, body func(c call, rest func(call) call) uint64) []Function {
	direct := func(c call) call { return c }
	return []Function{
		{name, cvm.Int, func(c call) uint64 { return body(c, direct) }},
		{"v" + name, cvm.Int, func(c call) uint64 { return body(c, call.vaList) }},
	}
}
