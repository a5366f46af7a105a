package sampler

import (
	"cmp"
	"math/rand/v2"
)

// Rounded rounds readings to multiples of Q·σ.
type Rounded struct{ Q float64 }

// Effect implements [Flaw].
func (f Rounded) Effect(m Model) (Effect, error) {
	unit := f.Q * m.ErrorSD()
	return eachReading(OnRecord, func(w, _ float64, _ *rand.Rand) float64 { return roundTo(w, unit) }),
		cmp.Or(within("the unit", f.Q, 0, 100), needError(m))
}
