package sampler

import (
	"math/rand/v2"

	"example.com/simstudy/estimator"
)

// Laplace is the double exponential error law.
type Laplace struct{}

// Rand implements [ErrorLaw].
func (Laplace) Rand(r *rand.Rand) float64 { return estimator.Laplace{SD: 1}.Rand(r) }

// CF implements [ErrorLaw].
func (Laplace) CF(t float64) float64 { return estimator.Laplace{SD: 1}.CF(t) }
