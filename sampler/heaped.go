package sampler

import (
	"cmp"
	"math/rand/v2"
)

// heapSpacing is the distance between heaps, in error SDs.
const heapSpacing = 2.5

// Heaped rounds each reading, with probability P, to a multiple of 2.5·σ.
type Heaped struct{ P float64 }

// Effect implements [Flaw].
func (h Heaped) Effect(m Model) (Effect, error) {
	unit := heapSpacing * m.ErrorSD()
	return eachReading(OnRecord, func(w, _ float64, r *rand.Rand) float64 {
		if r.Float64() < h.P {
			return roundTo(w, unit)
		}
		return w
	}), cmp.Or(within("the share", h.P, 0, 1), needError(m))
}
