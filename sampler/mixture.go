package sampler

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/internal/numeric/normals"
)

// Mixture is a mixture of normal densities. Its weights must add to one.
type Mixture []Component

// Component is one normal density of a [Mixture].
type Component = struct{ Weight, Mean, SD float64 }

// Rand implements [Density].
func (m Mixture) Rand(r *rand.Rand) float64 {
	i := 0
	if len(m) > 1 {
		for u := r.Float64(); i < len(m)-1 && u >= m[i].Weight; i++ {
			u -= m[i].Weight
		}
	}
	return m[i].Mean + m[i].SD*r.NormFloat64()
}

// PDF implements [Density].
func (m Mixture) PDF(x float64) float64 { return normals.Mixture(m).PDF(x) }

// Variance implements [Density].
func (m Mixture) Variance() float64 {
	var mean, variance float64
	for _, c := range m {
		mean += c.Weight * c.Mean
	}
	for _, c := range m {
		variance += c.Weight * (c.SD*c.SD + (c.Mean-mean)*(c.Mean-mean))
	}
	return variance
}

// Support reaches five standard deviations beyond every component.
func (m Mixture) Support() (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, c := range m {
		low, high = min(low, c.Mean-5*c.SD), max(high, c.Mean+5*c.SD)
	}
	return low, high
}

// CF implements [Spectral].
func (m Mixture) CF(dst []complex128, step, center float64) { normals.Mixture(m).CF(dst, step, center) }

// SquaredNorm implements [Spectral].
func (m Mixture) SquaredNorm() float64 {
	total := 0.0
	for _, a := range m {
		for _, b := range m {
			total += a.Weight * b.Weight * distuv.Normal{Mu: b.Mean, Sigma: math.Hypot(a.SD, b.SD)}.Prob(a.Mean)
		}
	}
	return total
}
