package likelihood

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/prob"
)

// Subject returns the mean of subject j's true value given its readings, and the
// interval that holds it with that probability. j counts from zero, as in the data.
// The response is not used, and the fitted laws are taken for the true ones.
func (e *Estimate) Subject(j int, level float64) (estimator.Interval, error) {
	z, err := criticalValue(level)
	if err != nil {
		return estimator.Interval{}, err
	}
	if j < 0 || j >= len(e.data.W) {
		return estimator.Interval{}, fmt.Errorf("there is no subject %d among %d", j, len(e.data.W))
	}
	posterior, _ := e.errorFit.Likelihood(j)
	floats.Mul(posterior.Values, posterior.Of(e.density.Mass))
	prob.Normalise(posterior.Values)
	if center, sd, narrow := narrowPeak(posterior); narrow {
		return e.intervalOfX(e.grid.At(center), e.grid.At(center-z*sd), e.grid.At(center+z*sd), level), nil
	}
	low, high := e.grid.Quantile(posterior, (1-level)/2), e.grid.Quantile(posterior, (1+level)/2)
	return e.intervalOfX(posterior.Dot(e.grid.X), low, high, level), nil
}

// narrowPeak is for a posterior that the bins are too wide to show, as that of a subject with very many readings.
// It returns the position and the SD, in bins, of the normal density through the highest bin and its two neighbours.
func narrowPeak(posterior linalg.Strip) (center, sd float64, narrow bool) {
	const widestSD, leastShare = 0.5, 0.99 // the three bins must hold that share
	peak := floats.MaxIdx(posterior.Values)
	if peak == 0 || peak == len(posterior.Values)-1 {
		return 0, 0, false
	}
	three := posterior.Values[peak-1 : peak+2]
	before, after := math.Log(three[0]/three[1]), math.Log(three[2]/three[1])
	variance := -1 / (before + after)
	center = float64(posterior.First+peak) + 0.5 + variance*(after-before)/2
	return center, math.Sqrt(variance), variance > 0 && variance < widestSD*widestSD && floats.Sum(three) > leastShare
}
