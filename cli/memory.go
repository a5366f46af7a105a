package cli

import (
	"os"
	"runtime/debug"
)

// spareMemory stops the heap from doubling between collections, if a run has so
// many fits that this matters. Its heap is then a few arrays of numbers, which
// cost next to nothing to collect. The returned function undoes it.
func spareMemory(fits int) (restore func()) {
	if fits < 1_000_000 || os.Getenv("GOGC") != "" {
		return func() {}
	}
	before := debug.SetGCPercent(30)
	return func() { debug.SetGCPercent(before) }
}
