package law

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// The families that a response can be drawn from, as flags and stored runs spell them.
const (
	ContinuousFamily = "continuous"
	BinaryFamily     = "binary"
	CountFamily      = "count"
)

// ResponseFamilies lists them.
var ResponseFamilies = []string{ContinuousFamily, BinaryFamily, CountFamily}

// Continuous is the sampler.Response Y = g(X) + V − E V, where V is drawn from Noise.
type Continuous struct {
	Curve func(x float64) float64
	Noise *Law
}

// Mean returns g(x).
func (c Continuous) Mean(x float64) float64 { return c.Curve(x) }

// Rand draws a response.
func (c Continuous) Rand(r *rand.Rand, x float64) float64 {
	return c.Curve(x) + c.Noise.Rand(r) - c.Noise.mean
}

// Count is the sampler.Response with the mean μ = g(X) and the variance μ + D·μ², where D is its
// Dispersion. It is Poisson if D is zero, and otherwise negative binomial.
type Count struct {
	Curve      func(x float64) float64
	Dispersion float64
}

// Mean returns g(x).
func (c Count) Mean(x float64) float64 { return c.Curve(x) }

// Rand draws a Poisson count, whose mean has first been multiplied by a gamma variable with the mean 1 and the variance D.
func (c Count) Rand(r *rand.Rand, x float64) float64 {
	mean := c.Curve(x)
	if c.Dispersion > 0 {
		mean *= distuv.Gamma{Alpha: 1 / c.Dispersion, Beta: 1 / c.Dispersion, Src: r}.Rand()
	}
	if !(mean > 0 && mean < mostCount) {
		return max(mean, 0) // what is not a number stays so, and fails the fit
	}
	return distuv.Poisson{Lambda: mean, Src: r}.Rand()
}

// mostCount is the mean beyond which a Poisson variable's spread is lost to rounding.
const mostCount = 1e30
