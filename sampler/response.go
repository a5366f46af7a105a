package sampler

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/integrate/quad"
)

// Response is the law of Y given X. Its mean is the regression curve g, which
// is scored on the model's Range.
type Response interface {
	Mean(x float64) float64
	Rand(r *rand.Rand, x float64) float64
}

// Noisy returns the response Y = g(X) + V. V is normal, and its variance is nsr
// times the variance of g over [0, 1] under uniform weight.
func Noisy(g func(x float64) float64, nsr float64) Response {
	integral := func(f func(float64) float64) float64 { return quad.Fixed(f, 0, 1, 200, nil, 0) }
	mean := integral(g)
	variance := integral(func(x float64) float64 { return (g(x) - mean) * (g(x) - mean) })
	return noisy{g, math.Sqrt(nsr * variance)}
}

type noisy struct {
	g  func(float64) float64
	sd float64
}

func (n noisy) Mean(x float64) float64               { return n.g(x) }
func (n noisy) Rand(r *rand.Rand, x float64) float64 { return n.g(x) + n.sd*r.NormFloat64() }

// Bernoulli is the response that is 1 with probability g(X), and 0 otherwise.
type Bernoulli func(x float64) float64

// Mean implements [Response].
func (g Bernoulli) Mean(x float64) float64 { return g(x) }

// Rand implements [Response].
func (g Bernoulli) Rand(r *rand.Rand, x float64) float64 {
	if r.Float64() < g(x) {
		return 1
	}
	return 0
}
