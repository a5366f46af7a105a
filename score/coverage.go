package score

import (
	"errors"

	"example.com/simstudy/estimator"
)

const coveragePoints = 101

// Coverage is the share of points at which the estimate's 95% band holds the
// truth. They are equally spaced over the range of a curve, and over the middle
// 90% of X for a density.
type Coverage struct{}

// Target implements [Score].
func (Coverage) Target(*Truth) (float64, error) { return Level, nil }

// Measure implements [Score].
func (Coverage) Measure(t *Truth, _ *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	banded, ok := e.(estimator.Banded)
	if !ok {
		return estimator.Interval{}, errors.New("the estimate has no band; the option bands=200 would give it one")
	}
	from, to := t.Range()
	if t.estimand.Distribution {
		from, to = t.Quantile(0.05), t.Quantile(0.95)
	}
	x, truth := t.Over(from, to, coveragePoints)
	low, high := make([]float64, coveragePoints), make([]float64, coveragePoints)
	err := banded.Band(low, high, x, Level)
	held := 0.0
	for i := range x {
		if low[i] <= truth[i] && truth[i] <= high[i] {
			held++
		}
	}
	return Value(held / coveragePoints), err
}
