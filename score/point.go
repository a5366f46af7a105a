package score

import (
	"fmt"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/law"
)

// Point is the density or curve at X, with the band there if the estimate is
// [estimator.Banded].
type Point struct{ X float64 }

// Target implements [Score].
func (p Point) Target(t *Truth) (float64, error) {
	if g := law.GeneratorOf(t.model.X); g != nil && (p.X < g.Low || p.X > g.High) {
		return 0, fmt.Errorf("%g is beyond its limits, %g and %g", p.X, g.Low, g.High)
	}
	if low, high := t.model.X.Support(); !(p.X >= 2*low-high && p.X <= 2*high-low) {
		return 0, fmt.Errorf("%g is far from X, which lies between %.4g and %.4g", p.X, low, high)
	}
	return t.At(p.X), nil
}

// Measure implements [Score].
func (p Point) Measure(_ *Truth, _ *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	x, value := []float64{p.X}, make([]float64, 3)
	err := e.Eval(value[:1], x)
	if banded, ok := e.(estimator.Banded); ok && err == nil {
		err = banded.Band(value[1:2], value[2:], x, Level)
		return estimator.Interval{Estimate: value[0], Low: value[1], High: value[2]}, err
	}
	return Value(value[0]), err
}
