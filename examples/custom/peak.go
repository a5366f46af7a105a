package main

import (
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/scenarios"
	"example.com/simstudy/score"
)

var peakScore = scenarios.Score{
	Name: "peak", About: "where the density or curve is highest",
	New: func(float64) score.Score { return peak{} },
}

// peak is a score.Score.
type peak struct{}

func (peak) Target(t *score.Truth) (float64, error) {
	x, values := window(t)
	return x[floats.MaxIdx(values)], nil
}

func (peak) Measure(t *score.Truth, _ *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	x, values := window(t)
	err := e.Eval(values, x)
	return score.Value(x[floats.MaxIdx(values)]), err
}

// window returns the points to search, and the truth there.
func window(t *score.Truth) (x, truth []float64) {
	const points = 1001
	low, high := t.Window()
	return t.Over(low, high, points)
}
