package sampler

import (
	"cmp"
	"math"
	"math/rand/v2"
)

// Correlated gives the errors within a visit the correlation R, and still the
// variance σ². Each is √R·A + √(1 − R)·B, where the visit shares A, and both A
// and B follow the error law. Without visits, all of a subject's repeats are one visit.
type Correlated struct{ R float64 }

// Effect implements [Flaw].
func (c Correlated) Effect(m Model) (Effect, error) {
	sharedSD, own := math.Sqrt(c.R)*m.ErrorSD(), math.Sqrt(1-c.R)
	return Effect{OnError, func(d *Dataset, r *rand.Rand) {
		for j, readings := range d.W {
			var shared float64
			for k, w := range readings {
				if k == 0 || d.Visits != nil && d.Visits[j][k] != d.Visits[j][k-1] {
					shared = sharedSD * m.Error.Rand(r)
				}
				readings[k] = d.X[j] + shared + own*(w-d.X[j])
			}
		}
	}}, cmp.Or(within("the correlation", c.R, 0, 1), needError(m))
}
