package amd64

import (
	"math"
	"slices"

	"github.com/peep/peep/backends/internal/expand"
	"github.com/peep/peep/backends/internal/sim"
	"github.com/peep/peep/backends/internal/x86"
	"github.com/peep/peep/cvm"
)

// convention is the System V convention, as the simulator's library keeps it.
type convention struct {
	*sim.CPU
	sp, rax           sim.Register
	integers, vectors []sim.Register // that carry arguments
	spoiled           []sim.Register
}

func newConvention(cpu *sim.CPU) sim.Convention {
	lookUp := func(lists ...[]*expand.Register) (found []sim.Register) {
		for _, r := range slices.Concat(lists...) {
			found = append(found, cpu.Register(r.Name))
		}
		return found
	}
	return &convention{
		CPU: cpu, sp: cpu.Register("%rsp"), rax: cpu.Register("%rax"),
		integers: lookUp(integerArguments), vectors: lookUp(vectorArguments),
		spoiled: lookUp(integerArguments, registers(rax, r10, r11), vectors(0, 16)),
	}
}

func (c *convention) Action(name string) func(args []uint64) {
	return x86.StringAction(c.CPU, cvm.AMD64, name)
}

// Enter aligns the stack, and keeps the old stack pointer on it.
func (c *convention) Enter(function uint64, args []uint64) {
	old := c.sp.Get()
	c.sp.Set(old - old%stackAlign - quad)
	c.Push(quad, old)
	c.Push(quad, c.PC())
	for i, arg := range args {
		c.integers[i].Set(arg)
	}
	c.Jump(function)
}

func (c *convention) Result(int) uint64 {
	c.sp.Set(c.Pop(quad))
	return uint64(int32(c.rax.Get()))
}

func (c *convention) Arguments() func(cvm.Type) (uint64, error) {
	integers, vectors, next := c.integers, c.vectors, c.sp.Get()+quad
	return func(t cvm.Type) (uint64, error) {
		left := &integers
		if t.IsFloat() {
			left = &vectors
		}
		if len(*left) == 0 {
			next += quad
			return c.Memory.Load(next-quad, t)
		}
		value := (*left)[0].Get()
		*left = (*left)[1:]
		if t == cvm.Float {
			value = math.Float64bits(cvm.AMD64.DecodeFloat(t, value))
		}
		return value, nil
	}
}

func (c *convention) Leave(t cvm.Type, result uint64) {
	for _, r := range c.spoiled {
		r.Set(sim.Junk)
	}
	switch {
	case t.IsFloat():
		c.vectors[0].Set(cvm.AMD64.EncodeFloat(t, math.Float64frombits(result)))
	case cvm.AMD64.Size(t) == quad:
		c.rax.Set(result)
	case t != cvm.Void:
		c.rax.Set(sim.Junk&^math.MaxUint32 | result&math.MaxUint32)
	}
	c.Jump(c.Pop(quad))
}
