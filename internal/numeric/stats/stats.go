// Package stats summarises Monte Carlo samples, with their uncertainty.
package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Z95 is the half-width of a 95% normal interval, in standard errors.
const Z95 = 1.959963984540054

// Sorted is a sample in increasing order.
type Sorted []float64

// Sort returns a sorted copy of values.
func Sort(values []float64) Sorted {
	s := slices.Clone(values)
	slices.Sort(s)
	return s
}

// Quantile interpolates as R's quantile does by default (type 7), which none of
// gonum's kinds matches. It is NaN for an empty sample.
func (s Sorted) Quantile(p float64) float64 {
	if len(s) == 0 {
		return math.NaN()
	}
	whole, part := math.Modf(min(max(p, 0), 1) * float64(len(s)-1))
	if part == 0 || math.IsInf(s[int(whole)], 1) {
		return s[int(whole)]
	}
	return s[int(whole)] + part*(s[int(whole)+1]-s[int(whole)])
}

// Median returns the middle quantile.
func (s Sorted) Median() float64 { return s.Quantile(0.5) }

// MedianSE returns the median's standard error: the width of its distribution-free
// 95% interval over 2·1.96, after McKean and Schrader (1984). It is NaN for
// fewer than six values, which have no such interval, and for an infinite median.
func (s Sorted) MedianSE() float64 {
	if len(s) < 6 || math.IsInf(s.Median(), 0) {
		return math.NaN()
	}
	se := 0.5 / math.Sqrt(float64(len(s))) // of the share of values below the median
	return (s.Quantile(0.5+Z95*se) - s.Quantile(0.5-Z95*se)) / (2 * Z95)
}

// Mean returns the mean and its standard error. They are NaN for too few values.
func Mean(values []float64) (mean, se float64) {
	mean, sd := stat.MeanStdDev(values, nil)
	return mean, sd / math.Sqrt(float64(len(values)))
}
