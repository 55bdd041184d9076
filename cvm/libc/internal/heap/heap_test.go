package heap

import (
	"errors"
	"math/rand/v2"
	"testing"
)

const base, granule, capacity = 1024, 4, 16 << 10

func bounded() *Heap {
	var used uint64
	return New(base, granule, func(size uint64) bool {
		if used+size > capacity {
			return false
		}
		used += size
		return true
	})
}

// shadow knows which bytes are in use.
type shadow [capacity]bool

func (s *shadow) mark(t *testing.T, addr, size uint64, used bool) {
	t.Helper()
	for i := addr - base; i < addr-base+size; i++ {
		if s[i] == used {
			t.Fatalf("the block at %d overlaps another", addr)
		}
		s[i] = used
	}
}

func (s *shadow) longestGap() (longest uint64) {
	var gap uint64
	for _, used := range s {
		if gap++; used {
			gap = 0
		}
		longest = max(longest, gap)
	}
	return longest
}

func TestBlocksNeverOverlapAndNoRoomIsLost(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	h, bytes := bounded(), &shadow{}
	var blocks [120]uint64
	sizeOf := func(addr, least uint64) uint64 {
		size, err := h.Size(addr)
		if err != nil || size < least {
			t.Fatalf("the block at %d has %d bytes, not %d: %v", addr, size, least, err)
		}
		return size
	}
	for range 10_000 {
		block, size := &blocks[random.IntN(len(blocks))], random.Uint64N(2<<random.IntN(11))
		if *block == 0 {
			if *block = h.Allocate(size); *block != 0 {
				bytes.mark(t, *block, sizeOf(*block, size), true)
			} else if gap := bytes.longestGap(); gap >= max(1, size) {
				t.Fatalf("%d bytes were refused, with a gap of %d", size, gap)
			}
			continue
		}
		bytes.mark(t, *block, sizeOf(*block, 1), false)
		if random.IntN(2) == 0 && h.Resize(*block, size) {
			bytes.mark(t, *block, sizeOf(*block, size), true)
			continue
		}
		h.Free(*block)
		if _, err := h.Size(*block); !errors.Is(err, ErrFreed) {
			t.Fatalf("a freed block gives %v", err)
		}
		*block = 0
	}
	for _, block := range blocks {
		if block != 0 {
			h.Free(block)
		}
	}
	if h.Allocate(capacity) != base {
		t.Error("the emptied heap is not one hole")
	}
}
