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
	for i := range x {
		values[i] = t.At(x[i])
	}
	return x[floats.MaxIdx(values)], nil
}

func (peak) Measure(t *score.Truth, _ *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	x, values := window(t)
	err := e.Eval(values, x)
	return score.Value(x[floats.MaxIdx(values)]), err
}

// window returns the points to search, and room for the values there.
func window(t *score.Truth) (x, values []float64) {
	const points = 1001
	low, high := t.Window()
	return floats.Span(make([]float64, points), low, high), make([]float64, points)
}
