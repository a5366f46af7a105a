package sampler

import (
	"cmp"
	"math/rand/v2"
)

const outlierFactor = 10

// Outliers makes each error ten times as large, with probability P. The variance
// grows to (1 + 99P)·σ².
type Outliers struct{ P float64 }

// Effect implements [Flaw].
func (o Outliers) Effect(m Model) (Effect, error) {
	return eachReading(OnError, func(w, x float64, r *rand.Rand) float64 {
		if r.Float64() < o.P {
			return x + outlierFactor*(w-x)
		}
		return w
	}), cmp.Or(within("the share", o.P, 0, 1), needError(m))
}
