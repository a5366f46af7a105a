package score

import "example.com/simstudy/estimator"

// Quantile is the P quantile of X: the estimate's own if it has
// [estimator.Quantities], and otherwise that of its [estimator.Distribution].
type Quantile struct{ P float64 }

// Target implements [Score].
func (q Quantile) Target(t *Truth) (float64, error) {
	if err := checkQuantile(t, q.P); err != nil {
		return 0, err
	}
	return t.Quantile(q.P), nil
}

// Measure implements [Score].
func (q Quantile) Measure(t *Truth, s *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	if own, ok := e.(estimator.Quantities); ok {
		return own.Quantile(q.P, Level)
	}
	if err := t.distribution.Reset(s, e); err != nil {
		return estimator.Interval{}, err
	}
	return Value(t.distribution.Quantile(q.P)), nil
}
