package sampler

import (
	"cmp"
	"math"
	"math/rand/v2"
)

// maxIndividual bounds G. There half of the mean variance comes from three subjects in 100,000.
const maxIndividual = 2

// Individual gives each subject an error SD of their own, σ·exp(G·Z − G²), for a
// standard normal Z that is independent of X. The mean variance is still σ².
type Individual struct{ G float64 }

// Effect implements [Flaw].
func (f Individual) Effect(m Model) (Effect, error) {
	return Effect{OnError, func(d *Dataset, r *rand.Rand) {
		for j, readings := range d.W {
			factor := math.Exp(f.G*r.NormFloat64() - f.G*f.G)
			for k, w := range readings {
				readings[k] = d.X[j] + factor*(w-d.X[j])
			}
		}
	}}, cmp.Or(within("the SD of the logarithm", f.G, 0, maxIndividual), needError(m))
}
