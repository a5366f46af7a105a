package cli

import (
	"os"
	"runtime/debug"
)

const manyInMemory = 1_000_000

// spareMemory stops the heap from doubling between collections, if there are so
// many fits or subjects that this matters. The heap is then mostly a few large
// arrays, which cost little to collect. The returned function undoes it.
func spareMemory(count int) (restore func()) {
	if count < manyInMemory || os.Getenv("GOGC") != "" {
		return func() {}
	}
	before := debug.SetGCPercent(30)
	return func() { debug.SetGCPercent(before) }
}
