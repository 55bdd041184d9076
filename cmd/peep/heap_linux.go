package main

import (
	"math"
	"runtime"
	"syscall"
)

// useHugePages asks for them in the heap's next stretch, since many systems give them
// only on request. The stretch is freed untouched, so it takes no memory until it is used.
func useHugePages() {
	var system syscall.Sysinfo_t
	if syscall.Sysinfo(&system) != nil || isLimited(syscall.RLIMIT_AS) || isLimited(syscall.RLIMIT_DATA) {
		return
	}
	memory := uint64(system.Totalram) * uint64(system.Unit)                        //nolint:unconvert // it is narrower on some machines
	_ = syscall.Madvise(make([]byte, min(memory/8, 1<<30)), syscall.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}

func isLimited(resource int) bool {
	var limit syscall.Rlimit
	return syscall.Getrlimit(resource, &limit) != nil || limit.Cur != math.MaxUint64
}
