package libc

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/peep/peep/cvm"
)

// careless is a program that passes whatever comes to hand.
type careless struct {
	*rand.Rand
	values []uint64
}

func (c careless) Arg(cvm.Type) (uint64, error) { return c.values[c.IntN(len(c.values))], nil }

func (c careless) Invoke(uint64, ...uint64) (uint64, error) { return c.Arg(cvm.Int) }

// carelessProcess starts a process with a small memory, whose last bytes are not a string.
func carelessProcess(t *testing.T, model *cvm.Model, random *rand.Rand) (*Runtime, careless) {
	r := New(model, Process{NoFiles: true, Stdin: strings.NewReader("12 x\n0x1p3 the end")})
	r.Memory.limit = min(r.Memory.limit, stackSize+1<<16)
	values := []uint64{0, 1, 2, 3, 16, math.MaxUint64, 1 << 63, math.Float64bits(math.NaN()), r.firstStream, r.firstStream + 1, r.firstStream + 9}
	for _, text := range []string{"", "r+", "%s%n%5c%", "%d %[^x]%ms%lf%[", "%2$s%1$.3f%9999$d", "%ls%c%E", "-0x1.8e", strings.Repeat("\xff", 40)} {
		addr, _ := r.Static(len(text)+1, 1)
		copy(r.Memory.Bytes[addr:], text)
		values = append(values, addr)
	}
	if _, err := r.Start(); err != nil {
		t.Fatal(err)
	}
	block := r.heap.Allocate(32)
	copy(r.Memory.Bytes[block:], strings.Repeat("7", 32))
	return r, careless{random, append(values, block, block+31, block+32)}
}

func TestBadArgumentsGiveFaultsAndNeverPanics(t *testing.T) {
	names := slices.Sorted(maps.Keys(functions()))
	for model, rounds := range map[*cvm.Model]int{cvm.I8086: 20, cvm.M68k: 5, cvm.AMD64: 5} {
		random := rand.New(rand.NewPCG(1, 2))
		for range rounds {
			r, caller := carelessProcess(t, model, random)
			for range 1000 {
				f := functions()[names[random.IntN(len(names))]]
				_, err := r.Call(f, caller)
				_, faulted := errors.AsType[*Fault](err)
				if _, exited := errors.AsType[*exit](err); err != nil && !faulted && !exited {
					t.Fatalf("%s on %s: %v", f.Name, model.Name, err)
				}
			}
		}
	}
}

// The interpreter passes every argument in memory, and compiled code does not.
func TestASystemVListYieldsItsRegistersFirst(t *testing.T) {
	r := New(cvm.AMD64, Process{})
	c := call{Runtime: r}
	list, saved, overflow := must(r.Static(24, 8)), must(r.Static(cvm.VaVectorEnd, 8)), must(r.Static(16, 8))
	c.store(list+vaIntegerOffset, cvm.UInt, cvm.VaIntegerEnd-8)
	c.store(list+vaVectorOffset, cvm.UInt, cvm.VaVectorEnd-16)
	c.store(list+vaOverflowArea, cvm.Ptr, overflow)
	c.store(list+vaSaveArea, cvm.Ptr, saved)
	places := []uint64{saved + cvm.VaIntegerEnd - 8, overflow, saved + cvm.VaVectorEnd - 16, overflow + 8}
	arguments := &vaList{outer: c, addr: list}
	for i, typ := range []cvm.Type{cvm.Int, cvm.Ptr, cvm.Double, cvm.Double} {
		want := uint64(100 + i)
		c.store(places[i], typ, want)
		if got, err := arguments.Arg(typ); got != want || err != nil {
			t.Errorf("argument %d is %d, %v", i, got, err)
		}
	}
}

func BenchmarkBuildingTheTable(b *testing.B) {
	for b.Loop() {
		buildFunctions()
	}
}
