package errormodel

import (
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/errorlaw"
)

// FirstReadingLaw returns the distribution function of a subject's first reading, if X has those masses. It is that of
// the reading before any rounding, heaping or limit. The subjects must not have SDs of their own.
func (m *Model) FirstReadingLaw(mass []float64) func(w float64) float64 {
	if m.data.Usual {
		return m.usualLaw(mass)
	}
	levels := make([]float64, len(m.bins.X))
	copy(levels[m.pad:], mass)
	if m.hasVisits() { // the error that a visit shares blurs the density of X twice
		floats.Div(levels, m.bins.Width)
		m.blur.apply(levels)
		m.blur.apply(levels)
		floats.Mul(levels, m.bins.Width)
	}
	shifts, shares := m.firstRaters()
	return func(w float64) (below float64) {
		upTo := make([]errorlaw.Interval, len(shifts))
		for r, shift := range shifts {
			upTo[r] = atMost(w - shift)
			upTo[r].Chance = shares[r]
		}
		for _, c := range m.classes {
			for i, p := range levels {
				below += c.share * p * m.law.Probability(upTo, m.bins.X[i], c.precision[i])
			}
		}
		return below
	}
}

// firstRaters returns each rater's shift, and its share of the subjects' first readings. Without raters there is one, with no shift.
func (m *Model) firstRaters() (shifts, shares []float64) {
	d := m.data
	if d.Raters == nil {
		return []float64{0}, []float64{1}
	}
	shares = make([]float64, len(d.Shifts.Of))
	for _, s := range d.Subjects {
		shares[d.Raters[s.Index][0]] += d.Weight(s.Index) / d.Size
	}
	return floats.ScaleTo(make([]float64, len(shares)), 1/d.Scale, d.Shifts.Of), shares
}
