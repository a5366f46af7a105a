package sampler

import (
	"cmp"
	"math"
	"math/rand/v2"
)

// Serial gives errors that are k readings apart the correlation R^k, and still the variance σ². Each
// is R times the one before, plus √(1 − R²) times a new draw from the error law. The count runs on across visits.
type Serial struct{ R float64 }

// Effect implements [Flaw].
func (s Serial) Effect(m Model) (Effect, error) {
	fresh := math.Sqrt(1 - s.R*s.R)
	return Effect{onDraw, func(d *Dataset, _ *rand.Rand) {
		for j, readings := range d.W {
			x := d.X[j]
			for k := 1; k < len(readings); k++ {
				readings[k] = x + s.R*(readings[k-1]-x) + fresh*(readings[k]-x)
			}
		}
	}}, cmp.Or(within("the correlation", s.R, -1, 1), needError(m))
}
