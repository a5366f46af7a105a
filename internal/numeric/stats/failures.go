package stats

import (
	"math"
	"slices"
)

// A method that fails on its hardest datasets must not look the better for it.
// These functions count each failure as the worst result.

// WithFailures sorts losses in place, and adds an infinite one for each failure.
func WithFailures(losses []float64, failures int) Sorted {
	slices.Sort(losses)
	return append(losses, slices.Repeat([]float64{math.Inf(1)}, failures)...)
}

// Penalised returns a measure of the values, with worst in the place of each
// failure. It is infinite if the failures are half or more.
func Penalised(measure func([]float64) Measure, values []float64, failures int, worst float64) Measure {
	if failures > 0 && failures >= len(values) {
		return Measure{math.Inf(1), math.NaN()}
	}
	return measure(slices.Concat(values, slices.Repeat([]float64{worst}, failures)))
}
