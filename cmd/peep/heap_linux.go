package main

import (
	"runtime"
	"syscall"
)

// useHugePages asks for them in the heap's next stretch, since many systems give them
// only on request. The stretch is freed untouched, so it takes no memory until it is used.
func useHugePages() {
	const stretch = 256 << 20
	_ = syscall.Madvise(make([]byte, stretch), syscall.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}
