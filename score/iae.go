package score

import (
	"math"

	"example.com/simstudy/estimator"
)

// IAE is the integrated absolute error, on the points of [Truth.Errors].
type IAE struct{}

// Target implements [Score].
func (IAE) Target(*Truth) (float64, error) { return 0, nil }

// Measure implements [Score].
func (IAE) Measure(t *Truth, _ *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	errors, weights, err := t.Errors(e)
	sum := 0.0
	for i, v := range errors {
		sum += weights[i] * math.Abs(v)
	}
	return Value(sum), err
}
