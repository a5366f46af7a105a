package sampler

import (
	"cmp"
	"math"
	"math/rand/v2"
)

// maxGrowth bounds G. There the largest standard deviation is 500 million times the least.
const maxGrowth = 5

// Spread makes the error's standard deviation proportional to exp(G·z), with the
// mean variance σ².
type Spread struct{ G float64 }

// Effect implements [Flaw].
func (s Spread) Effect(m Model) (Effect, error) {
	factor := growth(m.X, s.G)
	return eachReading(OnError, func(w, x float64, _ *rand.Rand) float64 { return x + factor(x)*(w-x) }),
		cmp.Or(within("the growth", s.G, -maxGrowth, maxGrowth), needError(m))
}

// growth returns exp(g·z) as a function of X, scaled to a mean square of one.
func growth(d Density, g float64) func(x float64) float64 {
	mean, sd := expect(d, func(x float64) float64 { return x }), math.Sqrt(d.Variance())
	raw := func(x float64) float64 { return math.Exp(g * min(max((x-mean)/sd, -2), 2)) }
	norm := math.Sqrt(expect(d, func(x float64) float64 { return raw(x) * raw(x) }))
	return func(x float64) float64 { return raw(x) / norm }
}
