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
