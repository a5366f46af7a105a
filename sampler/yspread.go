package sampler

import (
	"errors"
	"math/rand/v2"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/law"
)

// YSpread makes the standard deviation of the response's noise proportional to
// exp(G·z), with the same mean variance.
type YSpread struct{ G float64 }

// Effect implements [Flaw].
func (s YSpread) Effect(m Model) (Effect, error) {
	_, counts := m.Response.(law.Count)
	switch {
	case m.Estimand() == estimator.Density:
		return Effect{}, errors.New("it changes the response's noise, and a density has no response")
	case counts:
		return Effect{}, errors.New("it changes the response's noise, and that of a count is set by its mean and dispersion")
	case zeroOrOne(m):
		return Effect{}, errors.New("it changes the response's noise, and that of a 0/1 response is set by its mean")
	}
	factor := growth(m.X, s.G)
	return Effect{OnError, func(d *Dataset, _ *rand.Rand) {
		for j, x := range d.X {
			mean := m.Response.Mean(x)
			d.Y[j] = mean + factor(x)*(d.Y[j]-mean)
		}
	}}, within("the growth", s.G, -maxGrowth, maxGrowth)
}

// zeroOrOne judges by draws, since a response may be of any type.
func zeroOrOne(m Model) bool {
	r := new(Stream).Start(0, "", 0)
	for range trialDraws {
		if y := m.Response.Rand(r, m.X.Rand(r)); y != 0 && y != 1 {
			return false
		}
	}
	return true
}
