package law

import (
	"math"
	"math/rand/v2"
)

// Generator is a model that only another program can draw from. It takes the place of a sampler.Density,
// and the sampler hands it whole datasets to draw. Of the law of X it knows at most the density.
type Generator struct {
	// Generate draws a dataset in which subject j has counts[j] readings. If it
	// cannot, it stops the command, and returns one that has no subjects.
	Generate func(counts []int, seed int32) Generated
	// Truth is the density, or the curve if there are Responses. It is NaN beyond Low and High, between which it is scored.
	Truth     func(x float64) float64
	Low, High float64
	Responses bool
	// Whole reports a density that has nearly all its mass between Low and High, so that its quantiles are known.
	Whole bool
}

// Generated is one dataset. Y is nil without responses, and X is NaN unless the program gives it.
type Generated struct {
	W    [][]float64
	X, Y []float64
}

// GeneratorOf returns the density as a Generator, or nil if it is not one.
func GeneratorOf(d interface{ PDF(x float64) float64 }) *Generator {
	g, _ := d.(*Generator)
	return g
}

// PDF returns the density of X, which is not known in a regression.
func (g *Generator) PDF(x float64) float64 {
	if g.Responses {
		return math.NaN()
	}
	return g.Truth(x)
}

// Support returns the interval that is scored.
func (g *Generator) Support() (low, high float64) { return g.Low, g.High }

// Variance returns NaN, since it is not known.
func (g *Generator) Variance() float64 { return math.NaN() }

// Rand returns NaN, since a value cannot be drawn apart from its dataset.
func (g *Generator) Rand(*rand.Rand) float64 { return math.NaN() }

// GeneratedResponse is the sampler.Response of a [Generator]. It is the true curve.
type GeneratedResponse func(x float64) float64

// Mean returns the curve at x.
func (g GeneratedResponse) Mean(x float64) float64 { return g(x) }

// Rand returns NaN, since a response cannot be drawn apart from its dataset.
func (GeneratedResponse) Rand(*rand.Rand, float64) float64 { return math.NaN() }
