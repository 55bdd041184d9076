package interp

import (
	"slices"

	"github.com/peep/peep/cvm"
	"github.com/peep/peep/cvm/internal/arith"
	"github.com/peep/peep/cvm/libc"
)

// frame is how a call is to end. It is kept out of the program's reach, so that
// overrunning a local array cannot derail the machine.
type frame struct {
	pc          int
	sp, fp      uint64
	result      cvm.Type
	destination uint64 // of a Block result
}

// maxValues bounds the E-stack, which recursion can fill faster than the C-stack.
const maxValues = 1 << 24

func (m *machine) overflow() error {
	return libc.Faultf("stack overflow: the stack has %d KiB", (m.entry.StackTop-m.entry.StackLimit)>>10)
}

// reserve takes size bytes of the C-stack.
func (m *machine) reserve(size uint64) error {
	if size > m.sp-m.entry.StackLimit {
		return m.overflow()
	}
	m.sp -= size
	return nil
}

// pass puts a scalar on the C-stack.
func (m *machine) pass(t cvm.Type, v uint64) error {
	size := m.model.Size(t)
	if err := m.reserve(uint64(m.model.ArgumentSize(size))); err != nil {
		return err
	}
	if size < m.model.SlotSize && t.IsInteger() {
		t, v = cvm.Ptr, arith.Wrap(m.model, t, v) // fills the slot, as a register would be
	}
	return m.memory.Store(m.sp, t, v)
}

func (m *machine) passBlock(from uint64, size int) error {
	if err := m.reserve(uint64(m.model.ArgumentSize(size))); err != nil {
		return err
	}
	return m.copyBlock(m.sp+uint64(m.model.SlotOffset(size)), from, size)
}

func (m *machine) callOperator(op *operation) error {
	addr, back := m.popAddress(), frame{pc: m.pc, sp: m.sp + op.operand, fp: m.fp, result: op.Type}
	if op.Type == cvm.Block {
		back.destination = m.popAddress()
	}
	return m.call(addr, back)
}

// call enters the function at addr, whose arguments are on the C-stack.
func (m *machine) call(addr uint64, back frame) error {
	f := m.functionAt(addr)
	switch {
	case addr == 0:
		return libc.Faultf("null pointer: call of address 0x0")
	case f == nil:
		return libc.Faultf("wild call: there is no function at address %#x", addr)
	case f.library != nil:
		return m.callLibrary(f.library, back)
	}
	if need := m.top + f.depth + 2; need > len(m.values) {
		if need > maxValues {
			return m.overflow()
		}
		m.values = append(m.values, make([]uint64, need)...)
	}
	m.frames = append(m.frames, back)
	m.pc, m.fp = f.pc, m.sp
	return m.reserve(f.frameSize)
}

func (m *machine) returnOperator(op *operation) (err error) {
	back := m.frames[len(m.frames)-1]
	m.frames = m.frames[:len(m.frames)-1]
	var v uint64
	switch {
	case op.Type == cvm.Block && back.result == cvm.Block:
		err = m.copyBlock(back.destination, m.popAddress(), op.Shape.Size)
	case op.Type == back.result && op.Type != cvm.Void:
		v = m.pop()
	case op.Type != cvm.Void: // the caller expects another type, as old C may
		if v = m.pop(); op.Type.IsInteger() {
			v = arith.Wrap(m.model, op.Type, v)
		}
	}
	m.resume(back, v)
	return err
}

// resume ends a call with the value v, if the caller wants one.
func (m *machine) resume(back frame, v uint64) {
	m.pc, m.sp, m.fp = back.pc, back.sp, back.fp
	if back.result.IsScalar() {
		m.push(v)
	}
}

func (m *machine) callLibrary(f *libc.Function, back frame) error {
	v, err := m.runtime.Call(f, &libraryCall{m, m.sp, back.sp})
	if err == nil {
		m.resume(back, v)
	}
	return err
}

// libraryCall is the machine as a library function sees it.
type libraryCall struct {
	*machine
	next, end uint64 // the arguments that are still unread
}

func (c *libraryCall) Arg(t cvm.Type) (uint64, error) {
	at := c.next
	if c.next += uint64(c.model.ArgumentSize(c.model.Size(t))); c.next > c.end {
		return 0, libc.Faultf("too few arguments: no %s was passed", t)
	}
	return c.memory.Load(at, t)
}

func (c *libraryCall) Invoke(function uint64, args ...uint64) (uint64, error) {
	pc, back := c.pc, frame{pc: outside, sp: c.sp, fp: c.fp, result: cvm.Int}
	for _, arg := range slices.Backward(args) {
		if err := c.pass(cvm.Ptr, arg); err != nil {
			return 0, err
		}
	}
	if err := c.call(function, back); err != nil {
		return 0, err
	}
	if err := c.run(); err != nil {
		return 0, err
	}
	c.pc = pc
	return c.pop(), nil
}
