package score

import (
	"math"

	"example.com/simstudy/estimator"
)

// Sup is the largest absolute error, on the points of [Truth.Errors].
type Sup struct{}

// Target implements [Score].
func (Sup) Target(*Truth) (float64, error) { return 0, nil }

// Measure implements [Score].
func (Sup) Measure(t *Truth, _ *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	errors, _, err := t.Errors(e)
	largest := 0.0
	for _, v := range errors {
		largest = max(largest, math.Abs(v))
	}
	return Value(largest), err
}
