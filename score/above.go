package score

import (
	"errors"

	"example.com/simstudy/estimator"
	"example.com/simstudy/sampler"
)

// Above is the share of X above a value, such as a prevalence: the estimate's own if it has
// [estimator.Quantities], and otherwise that of its [estimator.Distribution], which only a density has.
type Above struct{ X float64 }

// Target implements [Score].
func (a Above) Target(t *Truth) (float64, error) {
	if err := checkLawOfX(t); err != nil {
		return 0, err
	}
	return sampler.Above(t.model.X, a.X), nil
}

// Measure implements [Score].
func (a Above) Measure(t *Truth, s *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	if own, ok := e.(estimator.Quantities); ok {
		return own.Above(a.X, Level)
	}
	if !t.estimand.Distribution {
		return estimator.Interval{}, errors.New("the estimate gives no shares of X")
	}
	if err := t.distribution.Reset(s, e); err != nil {
		return estimator.Interval{}, err
	}
	return Value(t.distribution.Above(a.X)), nil
}
