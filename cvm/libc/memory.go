package libc

import (
	"encoding/binary"
	"math"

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
	if model.PointerSize == 2 {
		m.Guard, m.limit = 256, 1<<16-16 // a pointer past the last object must not wrap round
	}
	m.Bytes = make([]byte, m.Guard)
	return m
}

// extend adds size zero bytes at the top, if the budget allows.
func (m *Memory) extend(size uint64, align int) (addr uint64, ok bool) {
	addr = uint64(cvm.AlignUp(len(m.Bytes), align))
	if size > m.limit || addr+size > m.limit {
		return 0, false
	}
	end := addr + size
	if end > uint64(cap(m.Bytes)) {
		m.Bytes = append(make([]byte, 0, min(end+end/4, m.limit)), m.Bytes...)
	}
	m.Bytes = m.Bytes[:end]
	return addr, true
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
	var word [8]byte
	var bits uint64
	if m.model.BigEndian {
		copy(word[8-len(b):], b)
		bits = binary.BigEndian.Uint64(word[:])
	} else {
		copy(word[:], b)
		bits = binary.LittleEndian.Uint64(word[:])
	}
	if t.IsFloat() {
		return math.Float64bits(m.model.DecodeFloat(t, bits)), nil
	}
	return uint64(m.model.Wrap(t, int64(bits))), nil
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
	var word [8]byte
	if m.model.BigEndian {
		binary.BigEndian.PutUint64(word[:], v)
		copy(b, word[8-len(b):])
	} else {
		binary.LittleEndian.PutUint64(word[:], v)
		copy(b, word[:])
	}
	return nil
}
