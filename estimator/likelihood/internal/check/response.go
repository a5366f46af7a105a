package check

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator/likelihood/internal/standard"
)

// responseMisfit tests whether the response is related to the errors, as a change from the first reading is. It sets how far
// each reading lies from the mean of those before it against what a line on the subject's level leaves of the response.
// That line takes out any way in which both depend on X. Bonferroni's rule allows for the number of readings.
func responseMisfit(d *standard.Data) string {
	const (
		level = 0.001
		// A residual counts as no more than largestResidual SDs, so that a few wild ones do not drown the test.
		largestResidual = 3
	)
	if d.Y == nil {
		return ""
	}
	subjects := d.AtMost(maxSubjects)
	levels, responses := make([]float64, 0, subjects.Count()), make([]float64, 0, subjects.Count())
	for s := range subjects.All {
		levels, responses = append(levels, s.Level), append(responses, d.ResponseUnits.Standard(d.Y[s.Index]))
	}
	intercept, slope := stat.LinearRegression(levels, responses, nil, false)
	for i, x := range levels {
		responses[i] -= intercept + slope*x
	}
	sd := stat.StdDev(responses, nil)

	shifts := shiftsOf(d, 0)
	products := make([]weightedMean, len(shifts))
	var w []float64
	i := 0
	for s := range subjects.All {
		residual := min(max(responses[i]/sd, -largestResidual), largestResidual)
		w = levelled(w, d, s.Index, 0)
		for k, shift := range stepsOf(w) {
			products[k].add(d.Weight(s.Index), residual*(shift-shifts[k].mean()))
		}
		i++
	}
	// Their covariance matters if half of it is a standard error of a slope.
	if anyIsOffZero(products, level, 2/math.Sqrt(d.Size)) {
		return "the response goes with the differences between a subject's readings, as a change from the first does, and is thus related to their errors"
	}
	return ""
}
