package sampler

import (
	"math/rand/v2"
)

// Censored puts a detection limit at the P quantile of X. Readings under it are
// known only to be under it.
type Censored struct{ P float64 }

// Effect implements [Flaw].
func (c Censored) Effect(m Model) (Effect, error) {
	limit := lowerLimit(m.X, c.P)
	return Effect{OnRecord, func(d *Dataset, _ *rand.Rand) {
		d.Usual = d.Usual && c.P == 0 // since any zeros are lost among the limits
		for j, readings := range d.W {
			for k, w := range readings {
				if w < limit {
					d.Censor(j, k, limit)
				}
			}
		}
	}}, within("the share", c.P, 0, maxBeyondLimit)
}
