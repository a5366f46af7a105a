package estimator

import (
	"math"
	"math/rand/v2"
)

// Laplace is the double exponential error law with standard deviation SD.
type Laplace struct{ SD float64 }

// CF returns 1/(1 + SD²t²/2).
func (l Laplace) CF(t float64) float64 { return 1 / (1 + l.SD*t*l.SD*t/2) }

// Variance returns SD².
func (l Laplace) Variance() float64 { return l.SD * l.SD }

// Rand draws an error.
func (l Laplace) Rand(r *rand.Rand) float64 {
	return math.Copysign(l.SD*r.ExpFloat64()*(math.Sqrt2/2), math.Float64frombits(r.Uint64()))
}
