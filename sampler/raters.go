package sampler

import (
	"cmp"
	"math/rand/v2"
)

// Raters has every subject's k-th reading taken by the k-th rater, who adds a shift of their
// own. The shifts are drawn afresh for each dataset, and are normal with mean zero and SD S·σ.
type Raters struct{ S float64 }

// Effect implements [Flaw].
func (f Raters) Effect(m Model) (Effect, error) {
	sd := f.S * m.ErrorSD()
	return Effect{OnReading, func(d *Dataset, r *rand.Rand) {
		var shifts []float64
		for _, readings := range d.W {
			for k := range readings {
				if k == len(shifts) {
					shifts = append(shifts, sd*r.NormFloat64())
				}
				readings[k] += shifts[k]
			}
		}
	}}, cmp.Or(within("the SD of the shifts", f.S, 0, 100), needError(m))
}
