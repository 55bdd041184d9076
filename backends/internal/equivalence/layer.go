package equivalence

import (
	"encoding/binary"

	"github.com/peep/peep/backends/internal/rtl"
)

// layer is a part of the state of a machine: the bytes that have been given values.
type layer struct {
	file, filled []byte // the register file, and all ones for each byte that has a value
	memory       []chunk
	address      rtl.Type
}

// chunk is up to eight bytes of memory, the first in the low bits. A later chunk
// hides an earlier.
type chunk struct {
	address, bytes uint64
	size           int
}

func newLayer(m *model) layer {
	size := m.FileSize + 8 // so that a word can be read at any register
	return layer{file: make([]byte, size), filled: make([]byte, size), address: m.Address}
}

func (l *layer) clear() {
	clear(l.filled)
	l.memory = l.memory[:0]
}

// forget takes a register's value away.
func (l *layer) forget(reg *rtl.Expr) {
	start, end := reg.Span()
	clear(l.filled[start:end])
}

func ones(size int) uint64 { return ^uint64(0) >> (64 - 8*size) }

// get returns the bytes of a place that have values, and a mask of them. A
// register's address is its offset in the file.
func (l *layer) get(inMemory bool, address uint64, size int) (bytes, mask uint64) {
	if !inMemory {
		mask = binary.LittleEndian.Uint64(l.filled[address:]) & ones(size)
		return binary.LittleEndian.Uint64(l.file[address:]) & mask, mask
	}
	for _, c := range l.memory {
		switch distance := l.address.Signed((c.address - address) & l.address.Mask()); {
		case distance >= int64(size) || distance <= -int64(c.size):
		case distance >= 0:
			covered := ones(c.size) << (8 * distance)
			bytes, mask = bytes&^covered|c.bytes<<(8*distance), mask|covered
		default:
			covered := ones(c.size) >> (8 * -distance)
			bytes, mask = bytes&^covered|c.bytes>>(8*-distance), mask|covered
		}
	}
	return bytes & ones(size), mask & ones(size)
}

func (l *layer) put(inMemory bool, address uint64, size int, bytes uint64) {
	if inMemory {
		l.memory = append(l.memory, chunk{address, bytes, size})
		return
	}
	file, filled, mask := l.file[address:], l.filled[address:], ones(size)
	binary.LittleEndian.PutUint64(file, binary.LittleEndian.Uint64(file)&^mask|bytes)
	binary.LittleEndian.PutUint64(filled, binary.LittleEndian.Uint64(filled)|mask)
}
