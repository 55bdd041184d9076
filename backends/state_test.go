package backends

import (
	"fmt"
	"hash/fnv"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/peep/peep/backends/internal/machine"
	"github.com/peep/peep/backends/internal/rtl"
	"github.com/peep/peep/peephole"
)

// state is a machine in a random state, on which a few lines can run. Its values
// are mostly small, so that addresses often alias.
type state struct {
	*machine.Decoder
	target *Target
	seed   uint64
	file   []byte
	stored map[uint64]byte
	labels []string // with their colons; unlike other symbols they never alias
	calls  []string // and the jump that ended the run
	failed bool
}

const firstLabel = 0x1000

func newState(target *Target, decoder *machine.Decoder, seed uint64, labels []string) *state {
	s := &state{
		Decoder: decoder, target: target, seed: seed, labels: labels,
		file: make([]byte, decoder.FileSize+4), stored: map[uint64]byte{},
	}
	for at := 0; at < decoder.FileSize; at += 4 {
		s.store(rtl.Register("", rtl.I32, at), 0, s.word(^uint64(at)))
	}
	for _, flag := range decoder.Flags {
		s.store(flag, 0, s.word(1<<40+flag.Value)>>2&1)
	}
	return s
}

func (s *state) word(key uint64) uint64 {
	r := rand.NewPCG(s.seed, key).Uint64()
	if s.seed%2 == 0 || r>>32%2 == 0 {
		return r % 8 * 4
	}
	return []uint64{1, 0x7f, 0x80, 0xff, 0x7fffffff, 0x80000000, 0xffffffff, r & 0xffffffff}[r>>40%8]
}

// shift returns where byte i of a value of size bytes in memory goes in a register.
func (s *state) shift(i, size uint64) uint64 {
	if s.target.Model().BigEndian {
		return 8 * (size - 1 - i)
	}
	return 8 * i
}

func (s *state) byteAt(address uint64) byte {
	address &= s.Address.Mask()
	if b, ok := s.stored[address]; ok {
		return b
	}
	return byte(s.word(address/4) >> s.shift(address%4, 4))
}

func (s *state) value(e *rtl.Expr) (v uint64) {
	size := uint64(e.Type.Size())
	switch e.Op {
	case rtl.Const:
		return e.Value
	case rtl.PC:
		return 0
	case rtl.Symbol:
		if i := slices.Index(s.labels, e.Name+":"); i >= 0 {
			return firstLabel + uint64(i)
		}
		hash := fnv.New64()
		hash.Write([]byte(e.Name))
		return (4 + hash.Sum64()%7*4) & e.Type.Mask()
	case rtl.Reg:
		for i := range size {
			v |= uint64(s.file[e.Value+i]) << (8 * i)
		}
		return v
	case rtl.Mem:
		address := s.value(e.Args[0])
		for i := range size {
			v |= uint64(s.byteAt(address+i)) << s.shift(i, size)
		}
		return v
	case rtl.Cond:
		return s.value(e.Args[2-s.value(e.Args[0])])
	}
	v, err := e.Op.Apply(e.Type, e.Args[0].Type, s.value(e.Args[0]), s.value(e.Args[len(e.Args)-1]))
	s.failed = s.failed || err != nil
	return v
}

func (s *state) store(place *rtl.Expr, address, v uint64) {
	size := uint64(place.Type.Size())
	for i := range size {
		if place.Op == rtl.Reg {
			s.file[place.Value+i] = byte(v >> (8 * i))
		} else {
			s.stored[(address+i)&s.Address.Mask()] = byte(v >> s.shift(i, size))
		}
	}
}

// execute returns where the instruction jumps, or 0.
func (s *state) execute(in machine.Instruction) (pc uint64) {
	addresses, values := make([]uint64, len(in.Transfers)), make([]uint64, len(in.Transfers))
	for i, t := range in.Transfers {
		if values[i] = s.value(t.Src); t.Dst.Op == rtl.Mem {
			addresses[i] = s.value(t.Dst.Args[0])
		}
	}
	for _, e := range slices.Concat(in.Args, in.Form.Reads) {
		s.calls = append(s.calls, fmt.Sprint(s.value(e)))
	}
	for i, t := range in.Transfers {
		if t.Dst.Op == rtl.PC {
			pc = values[i]
		} else {
			s.store(t.Dst, addresses[i], values[i])
		}
	}
	for _, reg := range in.Form.Spoils {
		s.store(reg, 0, 0)
	}
	return pc
}

// run executes lines until control leaves them.
func (s *state) run(lines []*peephole.Line) {
	pc := uint64(0)
	for _, line := range lines {
		in, ok := s.Decode(line.Text)
		switch {
		case line.Kind == peephole.Label && pc == firstLabel+uint64(slices.Index(s.labels, line.Text)):
			pc = 0
		case line.Kind != peephole.Instruction || pc != 0:
		case !ok:
			s.failed = true
		case in.Form.Flow == machine.Return:
			return
		case in.Form.Flow == machine.Call:
			s.calls = append(s.calls, fmt.Sprint("call ", s.execute(in)))
		default:
			pc = s.execute(in)
		}
	}
	s.calls = append(s.calls, fmt.Sprint("jump ", pc))
}

// difference names something that a program could tell the two states apart by.
func (s *state) difference(other *state, live peephole.Cells) string {
	if s.failed != other.failed {
		return "whether it can run"
	}
	for name, reg := range s.Registers {
		if s.Cells(reg).Without(live) == (peephole.Cells{}) && s.value(reg) != other.value(reg) {
			return name
		}
	}
	sp := s.value(s.Registers[s.target.definition.Platform.StackPointer])
	for _, address := range slices.AppendSeq(slices.Collect(maps.Keys(s.stored)), maps.Keys(other.stored)) {
		const popped = 16 // what lies below the stack pointer is nobody's
		if s.byteAt(address) != other.byteAt(address) && (sp-address-1)&s.Address.Mask() >= popped {
			return fmt.Sprintf("memory at %#x", address)
		}
	}
	if !slices.Equal(s.calls, other.calls) {
		return "where control goes"
	}
	return ""
}
