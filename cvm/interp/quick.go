package interp

import (
	"encoding/binary"
	"math"
)

// quick executes steps until it comes to one that needs the general form, or that
// would take the count of operations past end.
//
// It calls no function that is not inlined, so that its state can stay in registers.
// That includes the top of the E-stack, v; the value below is values[top-1].
func (m *machine) quick(end int64) {
	le := binary.LittleEndian
	steps, values, memory := m.steps, m.values, m.memory.Bytes
	pc, top, v, fuel := m.pc, m.top, m.values[m.top], end-m.executed
	// A word of any size fits at the addresses from guard to guard+span.
	guard, span := m.memory.Guard, uint64(len(memory))-m.memory.Guard-8
	pointer := uint64(math.MaxUint64) >> (64 - 8*m.model.PointerSize)
run:
	for fuel >= 2 {
		s := &steps[pc]
		k := s.constant + m.fp&s.frame
		switch s.kind {
		case none:
			break run
		case nothing:
		case push:
			values[top], top, v = v, top+1, k

		case load1, load2, load4, load8:
			if v &= pointer; v-guard > span {
				break run
			}
			switch s.kind {
			case load1:
				v = uint64(memory[v])
			case load2:
				v = uint64(le.Uint16(memory[v:]))
			case load4:
				v = uint64(le.Uint32(memory[v:]))
			default:
				v = le.Uint64(memory[v:])
			}
		case load4At:
			if k-guard > span {
				break run
			}
			values[top], top, v = v, top+1, uint64(le.Uint32(memory[k:]))
		case load8At:
			if k-guard > span {
				break run
			}
			values[top], top, v = v, top+1, le.Uint64(memory[k:])

		case store1, store2, store4, store8:
			if v &= pointer; v-guard > span {
				break run
			}
			switch stored := values[top-1]; s.kind {
			case store1:
				memory[v] = byte(stored)
			case store2:
				le.PutUint16(memory[v:], uint16(stored))
			case store4:
				le.PutUint32(memory[v:], uint32(stored))
			default:
				le.PutUint64(memory[v:], stored)
			}
			top, v = top-2, values[top-2]
		case store4At:
			if k-guard > span {
				break run
			}
			le.PutUint32(memory[k:], uint32(v))
			top, v = top-1, values[top-1]
		case store8At:
			if k-guard > span {
				break run
			}
			le.PutUint64(memory[k:], v)
			top, v = top-1, values[top-1]

		case pass4, pass8:
			if m.sp < m.entry.StackLimit+8 {
				break run
			}
			if s.kind == pass4 {
				m.sp -= 4
				le.PutUint32(memory[m.sp:], uint32(v))
			} else {
				m.sp -= 8
				le.PutUint64(memory[m.sp:], s.extend(v))
			}
			top, v = top-1, values[top-1]

		case add:
			top, v = top-1, values[top-1]+v
		case addConstant:
			v += k
		case subtract:
			top, v = top-1, values[top-1]-v
		case multiply:
			top, v = top-1, values[top-1]*v
		case multiplyConstant:
			v *= k
		case divide, remainder:
			a, b := s.extend(values[top-1]), s.extend(v)
			switch {
			case b == 0:
				break run
			case s.signed:
				v = uint64(int64(a) / int64(b))
			default:
				v = a / b
			}
			if top--; s.kind == remainder {
				v = a - v*b
			}
		case and:
			top, v = top-1, values[top-1]&v
		case or:
			top, v = top-1, values[top-1]|v
		case xor:
			top, v = top-1, values[top-1]^v
		case shiftLeft:
			top, v = top-1, values[top-1]<<s.count(v)
		case shiftRight:
			n := s.count(v)
			top, v = top-1, extend(values[top-1]>>n, s.spare+n, s.signed)
		case widen:
			v = s.extend(v)

		case addDouble:
			top, v = top-1, math.Float64bits(math.Float64frombits(values[top-1])+math.Float64frombits(v))
		case subtractDouble:
			top, v = top-1, math.Float64bits(math.Float64frombits(values[top-1])-math.Float64frombits(v))
		case multiplyDouble:
			top, v = top-1, math.Float64bits(math.Float64frombits(values[top-1])*math.Float64frombits(v))

		case dup:
			values[top], top = v, top+1
		case pop:
			top, v = top-1, values[top-1]
		case swap:
			values[top-1], v = v, values[top-1]

		case jump:
			pc = int(s.target) - 1
		case branch:
			if s.jumps(values[top-1], v) {
				pc = int(s.target) - 1
			}
			top, v = top-2, values[top-2]
		case branchConstant:
			if s.jumps(v, k) {
				pc = int(s.target) - 2
			}
			top, v = top-1, values[top-1]
		}
		pc += int(s.length)
		fuel -= int64(s.length)
	}
	m.pc, m.top, values[top], m.executed = pc, top, v, end-fuel
}

func (s *step) extend(v uint64) uint64 { return extend(v, s.spare, s.signed) }

// count reduces a shift count as arith.Binary does.
func (s *step) count(v uint64) uint8 { return uint8(v) & (63 - s.spare) & 63 }

// jumps compares two integers, once they are moved to the top of the word.
func (s *step) jumps(a, b uint64) bool {
	a, b = a<<(s.spare&63), b<<(s.spare&63)
	order := uint8(greater)
	if a == b {
		order = equal
	} else if (a < b) != (s.signed && int64(a^b) < 0) {
		order = less
	}
	return s.when&order != 0
}
