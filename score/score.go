// Package score judges an estimate against the truth of the model that its data
// were drawn from. Each [Score] has a file of its own.
package score

import (
	"errors"
	"fmt"
	"math"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/law"
)

// Level is that of every interval that is scored.
const Level = 0.95

// Score turns each fit into a number, to be set against a true value. For a loss,
// such as ISE, the true value is zero. Workers share a Score, and each has a Truth of its own.
type Score interface {
	// Target returns the true value, or why the score does not apply to the model.
	Target(t *Truth) (float64, error)
	// Measure returns the number that e, which was fitted to s, gives.
	Measure(t *Truth, s *estimator.Sample, e estimator.Estimate) (estimator.Interval, error)
}

// Value returns a measurement that has no interval.
func Value(v float64) estimator.Interval {
	return estimator.Interval{Estimate: v, Low: math.NaN(), High: math.NaN()}
}

// leastShare keeps a quantile well inside a density's Support, which leaves out a little.
const leastShare = 1e-4

// checkQuantile refuses a p quantile that cannot be scored.
func checkQuantile(t *Truth, p float64) error {
	switch {
	case !(p >= leastShare && p <= 1-leastShare):
		return fmt.Errorf("the share must be from %g to %g, not %g", leastShare, 1-leastShare, p)
	case !t.estimand.Distribution:
		return fmt.Errorf("it is about the distribution of X, which a %s does not estimate", t.estimand.Name)
	}
	return checkLawOfX(t)
}

// checkLawOfX refuses a model in another language that does not give the whole law of X.
func checkLawOfX(t *Truth) error {
	switch generator := law.GeneratorOf(t.model.X); {
	case generator == nil:
		return nil
	case generator.Responses:
		return errors.New("its truth is a curve, so the law of X is not known")
	case !generator.Whole:
		return errors.New("its limits leave out over a thousandth of X, so the law of X is not known: widen them")
	}
	return nil
}
