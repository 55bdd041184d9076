package libc

import (
	"encoding/binary"
	"math"
	"math/bits"
	"sync"

	"github.com/peep/peep/cvm"
)

// MaxMemory is the memory budget, where pointers can reach that far.
const MaxMemory = 256 << 20

// Memory is a flat address space: a null guard, static data, the stack and the
// heap, in that order. Code is not in it, so function pointers are whatever
// the executor likes.
type Memory struct {
	// Bytes is indexed by address, and valid from Guard on. Static, Start and
	// Call may replace it with a longer slice.
	Bytes []byte
	Guard uint64

	model *cvm.Model
	limit uint64
}

func newMemory(model *cvm.Model) *Memory {
	m := &Memory{Guard: 4096, model: model, limit: MaxMemory}
	if m.isSmall() {
		m.Guard, m.limit = 256, 1<<16-16 // a pointer past the last object must not wrap round
	}
	m.Bytes = make([]byte, m.Guard)
	return m
}

func (m *Memory) isSmall() bool { return m.model.PointerSize == 2 }

// room returns how many bytes the memory can still grow by.
func (m *Memory) room() uint64 { return m.limit - uint64(len(m.Bytes)) }

// extend adds size zero bytes at the top, if the budget allows.
func (m *Memory) extend(size uint64, align int) (addr uint64, ok bool) {
	addr = uint64(cvm.AlignUp(len(m.Bytes), align))
	if size > m.limit || addr+size > m.limit {
		return 0, false
	}
	end := addr + size
	if end > uint64(cap(m.Bytes)) {
		m.Bytes = append(zeroed(end, min(end+end/4, m.limit)), m.Bytes...)
	}
	m.Bytes = m.Bytes[:end]
	return addr, true
}

// spare has the memories of finished processes. A search such as bisect makes many
// short runs, and clearing a stack costs much less than mapping a new one.
var spare sync.Pool

// zeroed returns an empty slice whose capacity is all zero. It is ample in a new
// slice, and at least what is needed in a spare one.
func zeroed(needed, ample uint64) []byte {
	if needed >= stackSize {
		if old, ok := spare.Get().(*[]byte); ok && uint64(cap(*old)) >= needed {
			clear(*old)
			return (*old)[:0]
		}
	}
	return make([]byte, 0, ample)
}

// release ends the memory: every address is then out of bounds.
func (m *Memory) release() {
	if old := m.Bytes; stackSize <= cap(old) && cap(old) <= 2*stackSize {
		spare.Put(&old)
	}
	m.Bytes = nil
}

// Slice returns the size bytes at addr, or a *Fault if any is out of bounds.
func (m *Memory) Slice(addr, size uint64) ([]byte, error) {
	if end := uint64(len(m.Bytes)); addr < m.Guard || addr > end || size > end-addr {
		return nil, m.BadAccess(addr)
	}
	return m.Bytes[addr : addr+size], nil
}

// BadAccess returns the fault of an access that starts at addr and is out of
// bounds.
func (m *Memory) BadAccess(addr uint64) *Fault {
	if addr < m.Guard {
		return Faultf("null pointer: access to address %#x", addr)
	}
	return Faultf("wild pointer: access to address %#x runs outside the program's memory", addr)
}

// Load returns the scalar of type t at addr.
func (m *Memory) Load(addr uint64, t cvm.Type) (uint64, error) {
	b, err := m.Slice(addr, uint64(m.model.Size(t)))
	if err != nil {
		return 0, err
	}
	var v uint64
	switch len(b) {
	case 1:
		v = uint64(b[0])
	case 2:
		v = uint64(binary.LittleEndian.Uint16(b))
	case 4:
		v = uint64(binary.LittleEndian.Uint32(b))
	case 8:
		v = binary.LittleEndian.Uint64(b)
	}
	v = m.ordered(v, len(b))
	if t.IsFloat() {
		return math.Float64bits(m.model.DecodeFloat(t, v)), nil
	}
	return uint64(m.model.Wrap(t, int64(v))), nil
}

// Store puts the scalar v, of type t, at addr.
func (m *Memory) Store(addr uint64, t cvm.Type, v uint64) error {
	b, err := m.Slice(addr, uint64(m.model.Size(t)))
	if err != nil {
		return err
	}
	if t.IsFloat() {
		v = m.model.EncodeFloat(t, math.Float64frombits(v))
	}
	switch v = m.ordered(v, len(b)); len(b) {
	case 1:
		b[0] = byte(v)
	case 2:
		binary.LittleEndian.PutUint16(b, uint16(v))
	case 4:
		binary.LittleEndian.PutUint32(b, uint32(v))
	case 8:
		binary.LittleEndian.PutUint64(b, v)
	}
	return nil
}

// ordered turns the low size bytes of v between little-endian and the model's order.
func (m *Memory) ordered(v uint64, size int) uint64 {
	if m.model.BigEndian {
		return bits.ReverseBytes64(v) >> (64 - 8*size)
	}
	return v
}
