package sampler

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// Beta is the density proportional to x^(A − 1)·(1 − x)^(B − 1) on [0, 1]. A and B
// must exceed ½, for it to have a finite ∫f².
type Beta struct{ A, B float64 }

func (b Beta) law(src rand.Source) distuv.Beta { return distuv.Beta{Alpha: b.A, Beta: b.B, Src: src} }

// Rand implements [Density].
func (b Beta) Rand(r *rand.Rand) float64 { return b.law(r).Rand() }

// PDF implements [Density].
func (b Beta) PDF(x float64) float64 { return b.law(nil).Prob(x) }

// Variance implements [Density].
func (b Beta) Variance() float64 { return b.law(nil).Variance() }

// Support implements [Density].
func (Beta) Support() (low, high float64) { return 0, 1 }
