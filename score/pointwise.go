package score

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
)

const pointwisePoints = 101

// Pointwise gathers the bias and variance of estimates, at 101 equally spaced
// points over [Truth.Window].
type Pointwise struct {
	fits int
	// squares sums the squared deviations from mean, by Welford's method.
	x, truth, values, mean, squares []float64
}

// NewPointwise starts with no estimates.
func NewPointwise(t *Truth) *Pointwise {
	room := func() []float64 { return make([]float64, pointwisePoints) }
	low, high := t.Window()
	x, truth := t.Over(low, high, pointwisePoints)
	return &Pointwise{x: x, truth: truth, values: room(), mean: room(), squares: room()}
}

// Add takes in an estimate, unless it has no usable value at some point.
func (p *Pointwise) Add(e estimator.Estimate) error {
	if err := e.Eval(p.values, p.x); err != nil {
		return err
	} else if slices.ContainsFunc(p.values, func(v float64) bool { return !(math.Abs(v) < 1e100) }) {
		return errors.New("the estimate is not finite")
	}
	p.fits++
	for i, v := range p.values {
		deviation := v - p.mean[i]
		p.mean[i] += deviation / float64(p.fits)
		p.squares[i] += deviation * (v - p.mean[i])
	}
	return nil
}

// Fits counts the estimates taken in.
func (p *Pointwise) Fits() int { return p.fits }

// Curves returns the truth, the mean estimate less the truth, and the sample variance.
func (p *Pointwise) Curves() (truth, bias, variance []float64) {
	bias, variance = make([]float64, len(p.x)), make([]float64, len(p.x))
	return p.truth, floats.SubTo(bias, p.mean, p.truth), floats.ScaleTo(variance, 1/float64(p.fits-1), p.squares)
}
