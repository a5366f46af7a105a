package sampler

import (
	"cmp"
	"math/rand/v2"
)

// Drift shifts a subject's k-th reading by (k − 1)·D·σ. The count runs on across visits.
type Drift struct{ D float64 }

// Effect implements [Flaw].
func (f Drift) Effect(m Model) (Effect, error) {
	step := f.D * m.ErrorSD()
	return Effect{OnReading, func(d *Dataset, _ *rand.Rand) {
		for _, readings := range d.W {
			for k := range readings {
				readings[k] += float64(k) * step
			}
		}
	}}, cmp.Or(within("the drift", f.D, -100, 100), needError(m))
}

// VisitDrift is [Drift] with a count that starts afresh at each visit, as when blood pressure falls while a subject rests.
type VisitDrift struct{ D float64 }

// Effect implements [Flaw].
func (f VisitDrift) Effect(m Model) (Effect, error) {
	step := f.D * m.ErrorSD()
	return Effect{OnReading, func(d *Dataset, _ *rand.Rand) {
		for j, readings := range d.W {
			place := 0
			for k := range readings {
				if k > 0 && d.Visits != nil && d.Visits[j][k] != d.Visits[j][k-1] {
					place = 0
				}
				readings[k] += float64(place) * step
				place++
			}
		}
	}}, cmp.Or(within("the drift", f.D, -100, 100), needError(m))
}
