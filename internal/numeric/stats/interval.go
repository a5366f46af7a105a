package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Interval is an estimate with its limits. It converts to the type of that name in package estimator.
type Interval struct{ Estimate, Low, High float64 }

// Widened allows for one more source of error, which alone would give limits that far from the estimate. The distances add in quadrature.
func (i Interval) Widened(margin float64) Interval {
	if margin > 0 {
		i.Low = i.Estimate - math.Hypot(i.Estimate-i.Low, margin)
		i.High = i.Estimate + math.Hypot(i.High-i.Estimate, margin)
	}
	return i
}

// StudentLimit returns the t that leaves the level between −t and t.
func StudentLimit(level, freedom float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile((1 + level) / 2)
}
