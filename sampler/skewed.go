package sampler

import (
	"math"
	"math/rand/v2"
)

// Skewed is the error law (G − 2)/√2, for G gamma with shape 2. Its skewness is √2.
type Skewed struct{}

// Rand implements [ErrorLaw].
func (Skewed) Rand(r *rand.Rand) float64 { return (r.ExpFloat64() + r.ExpFloat64() - 2) / math.Sqrt2 }

// CF is the modulus of exp(−i√2·t)/(1 − it/√2)².
func (Skewed) CF(t float64) float64 { return 1 / (1 + t*t/2) }

// Phase is its argument.
func (Skewed) Phase(t float64) float64 { return 2*math.Atan(t/math.Sqrt2) - math.Sqrt2*t }
