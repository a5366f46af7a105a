package sampler

import (
	"cmp"
	"math/rand/v2"

	"example.com/simstudy/internal/numeric/reuse"
)

// Raters has every subject's k-th reading taken by the k-th rater, who adds a shift of their
// own. The shifts are drawn afresh for each dataset, and are normal with mean zero and SD S·σ.
// The data say who took each reading.
type Raters struct{ S float64 }

// Effect implements [Flaw].
func (f Raters) Effect(m Model) (Effect, error) {
	sd := f.S * m.ErrorSD()
	return Effect{OnReading, func(d *Dataset, r *rand.Rand) {
		var shifts []float64
		var numbers []int
		d.raters = reuse.Resize(d.raters, len(d.W))
		d.Raters = d.raters
		for j, readings := range d.W {
			for k := range readings {
				if k == len(shifts) {
					shifts = append(shifts, sd*r.NormFloat64())
					numbers = append(numbers, k+1)
				}
				readings[k] += shifts[k]
			}
			d.Raters[j] = numbers[:len(readings):len(readings)]
		}
	}}, cmp.Or(within("the SD of the shifts", f.S, 0, 100), needError(m))
}
