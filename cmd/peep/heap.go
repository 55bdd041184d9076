package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"time"
)

// tuneHeap suits the collector to commands that are mostly over in a moment, and that
// otherwise spend much of their time on faults for fresh pages. GOGC turns it off.
func tuneHeap() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const moment = 15 * time.Millisecond
	usual := debug.SetGCPercent(-1)
	time.AfterFunc(moment, func() {
		useHugePages()
		deferCollection(usual)
	})
}

// deferCollection puts off the next collection until the heap has 64 MiB, and then goes
// back to the usual pace.
func deferCollection(usual int) {
	const usualFirstHeap, firstHeap = 4, 64 // MiB
	debug.SetGCPercent(usual * firstHeap / usualFirstHeap)
	runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
