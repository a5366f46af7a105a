package errormodel

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/density"
	"example.com/simstudy/estimator/likelihood/internal/standard"
)

// refineShifts moves the raters' shifts from least squares to the maximum of the likelihood, and refits the rest in
// turn. It is for readings that are cut off, or were repeated because of their values. Least squares is biased by either.
func (f *Fit) refineShifts(o *density.Objective, subjects standard.Subset) {
	const mostRounds, leastGain = 12, 0.05
	for range mostRounds {
		steps, gain := f.shiftSteps(subjects)
		if !(gain > leastGain) {
			return
		}
		shifts := f.data.Shifts
		shifts.Of = slices.Clone(shifts.Of)
		floats.AddScaled(shifts.Of, f.data.Scale, steps)
		mean := floats.Sum(shifts.Of) / float64(shifts.Count) // which X takes up
		for r, readings := range shifts.Readings {
			if readings > 0 {
				shifts.Of[r] -= mean
			}
		}
		f.data.SetShifts(shifts)
		f.fitSubset(o, subjects)
	}
}

// shiftSteps returns Newton's step for each rater alone, and what they should add to the log-likelihood.
// A rater's information is the mean of its squared scores and of what normal errors would give if X were seen, which damps the steps.
func (f *Fit) shiftSteps(subjects standard.Subset) (steps []float64, gain float64) {
	mass := make([]float64, len(f.bins.X))
	copy(mass[f.pad:], f.LogSpline.Mass())
	variance := math.Pow(f.WithinSD(f.parameters, f.LogSpline.Mass()), 2)
	count := len(f.data.Shifts.Of)
	gradient, information := make([]float64, count), make([]float64, count)
	for s := range subjects.All {
		row, logFactor := f.paddedLikelihood(s.Index)
		f.score(row, logFactor, mass)
		weight := f.data.Weight(s.Index)
		for _, r := range f.subject.readings {
			gradient[r.rater] -= weight * r.shiftScore
			information[r.rater] += weight * (r.shiftScore*r.shiftScore + 1/variance) / 2
		}
	}
	steps = make([]float64, count)
	for r, g := range gradient {
		if information[r] > 0 {
			steps[r] = g / information[r]
			gain += g * steps[r] / 2
		}
	}
	return steps, gain
}
