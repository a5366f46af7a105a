package estimator

import (
	"math"
	"math/rand/v2"
)

// Normal is the centred normal error law with standard deviation SD.
type Normal struct{ SD float64 }

// CF returns exp(−SD²t²/2).
func (n Normal) CF(t float64) float64 { return math.Exp(-n.SD * t * n.SD * t / 2) }

// Variance returns SD².
func (n Normal) Variance() float64 { return n.SD * n.SD }

// Rand draws an error.
func (n Normal) Rand(r *rand.Rand) float64 { return n.SD * r.NormFloat64() }
