package sampler

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// T is Student's density with Nu degrees of freedom, which must exceed 2. The
// error law of that family is [Student].
type T struct{ Nu float64 }

func (t T) law(src rand.Source) distuv.StudentsT {
	return distuv.StudentsT{Sigma: 1, Nu: t.Nu, Src: src}
}

// Rand implements [Density].
func (t T) Rand(r *rand.Rand) float64 { return t.law(r).Rand() }

// PDF implements [Density].
func (t T) PDF(x float64) float64 { return t.law(nil).Prob(x) }

// Variance implements [Density].
func (t T) Variance() float64 { return t.Nu / (t.Nu - 2) }

// Support implements [Density].
func (t T) Support() (low, high float64) {
	low = t.law(nil).Quantile(beyondSupport / 2)
	return low, -low
}
