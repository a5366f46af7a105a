package errormodel

import (
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/errorlaw"
)

// FirstReadingLaw returns the distribution function of a subject's first reading, if X has those masses. It is that of
// the reading before any rounding, heaping or limit. The subjects must not have SDs of their own.
func (m *Model) FirstReadingLaw(mass []float64) func(w float64) float64 {
	levels := make([]float64, len(m.bins.X))
	copy(levels[m.pad:], mass)
	if m.hasVisits() { // the error that a visit shares blurs the density of X twice
		floats.Div(levels, m.bins.Width)
		m.blur.apply(levels)
		m.blur.apply(levels)
		floats.Mul(levels, m.bins.Width)
	}
	return func(w float64) (below float64) {
		upTo := []errorlaw.Interval{atMost(w)}
		for i, p := range levels {
			below += p * m.law.Probability(upTo, m.bins.X[i], m.precision[i])
		}
		return below
	}
}
