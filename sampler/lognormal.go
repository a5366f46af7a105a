package sampler

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// LogNormal is the density of exp(Sigma·Z), for a standard normal Z.
type LogNormal struct{ Sigma float64 }

func (l LogNormal) law(src rand.Source) distuv.LogNormal {
	return distuv.LogNormal{Sigma: l.Sigma, Src: src}
}

// Rand implements [Density].
func (l LogNormal) Rand(r *rand.Rand) float64 { return l.law(r).Rand() }

// PDF implements [Density].
func (l LogNormal) PDF(x float64) float64 {
	if x <= 0 {
		return 0
	}
	return l.law(nil).Prob(x)
}

// Variance implements [Density].
func (l LogNormal) Variance() float64 { return l.law(nil).Variance() }

// Support implements [Density].
func (l LogNormal) Support() (low, high float64) { return 0, l.law(nil).Quantile(1 - beyondSupport) }
