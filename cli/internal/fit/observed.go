package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/cli/internal/diagnose"
	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/estimand"
	"example.com/simstudy/internal/numeric/stats"
)

// observed is the input, with what it shows before any estimator is fitted.
type observed struct {
	*readings.Input
	Measurements int
	// repeatSD is the error's SD as the differences between repeats give it. It is NaN without repeats.
	repeatSD float64

	problem   estimator.Problem
	presenter presenter
	raw       rawMeans
	diagnosis *diagnose.Report
}

// observe looks for flaws in the data. The error's variance is NaN unless it is known.
func observe(in *readings.Input, sample *estimator.Sample, givenVariance float64) *observed {
	o := &observed{
		Input:     in,
		repeatSD:  math.Sqrt(sample.ErrorVariance()),
		problem:   in.Problem(),
		raw:       newRawMeans(in),
		diagnosis: diagnose.Examine(in, math.Sqrt(givenVariance)),
	}
	o.presenter = presenters[o.problem.Estimand]
	for _, w := range in.W {
		o.Measurements += len(w)
	}
	return o
}

// ofDistribution reports that the estimand is the law of X itself.
func (o *observed) ofDistribution() bool { return estimand.All[o.problem.Estimand].Distribution }

// knownSD returns the root mean square of the known SDs.
func (o *observed) knownSD() float64 {
	all := append(slices.Concat(o.ReadingSD...), o.ErrorSD...)
	return floats.Norm(all, 2) / math.Sqrt(float64(len(all)))
}

// someMeasurements returns at most so many, spread over the file.
func (o *observed) someMeasurements(limit int) []float64 {
	return stats.Thin(slices.Concat(o.W...), limit)
}

// originals returns values of X in the file's units, which undoes any logarithm.
func (o *observed) originals(x []float64) []float64 {
	x = slices.Clone(x)
	for i, v := range x {
		x[i] = o.Original(v)
	}
	return x
}
