package score

import (
	"errors"
	"math"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/law"
)

// Sup is the largest absolute error, on the points of [Truth.Errors].
type Sup struct{}

// Target implements [Score].
func (Sup) Target(t *Truth) (float64, error) {
	if !t.overWholeLine() {
		return 0, nil
	}
	if written := law.Behind(t.model.X); written != nil && !written.Bounded() {
		return 0, errors.New("the density is unbounded, so every estimate's largest error is infinite")
	}
	return 0, nil
}

// Measure implements [Score].
func (Sup) Measure(t *Truth, _ *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	errors, _, err := t.Errors(e)
	largest := 0.0
	for _, v := range errors {
		largest = max(largest, math.Abs(v))
	}
	return Value(largest), err
}
