package sampler

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// Gamma is the gamma density with scale one. Shape must exceed ½, for the
// density to have a finite ∫f².
type Gamma struct{ Shape float64 }

func (g Gamma) law(src rand.Source) distuv.Gamma {
	return distuv.Gamma{Alpha: g.Shape, Beta: 1, Src: src}
}

// Rand implements [Density].
func (g Gamma) Rand(r *rand.Rand) float64 { return g.law(r).Rand() }

// PDF implements [Density].
func (g Gamma) PDF(x float64) float64 { return g.law(nil).Prob(x) }

// Variance implements [Density].
func (g Gamma) Variance() float64 { return g.Shape }

// Support implements [Density].
func (g Gamma) Support() (low, high float64) { return 0, g.law(nil).Quantile(1 - beyondSupport) }
