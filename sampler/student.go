package sampler

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// Student is the t law with 5 degrees of freedom, times √(3/5). Its kurtosis is 9.
type Student struct{}

// Rand implements [ErrorLaw].
func (Student) Rand(r *rand.Rand) float64 {
	return distuv.StudentsT{Sigma: math.Sqrt(0.6), Nu: 5, Src: r}.Rand()
}

// CF returns (1 + a + a²/3)·exp(−a), for a = √3·|t|.
func (Student) CF(t float64) float64 {
	a := math.Sqrt(3) * math.Abs(t)
	return (1 + a + a*a/3) * math.Exp(-a)
}
