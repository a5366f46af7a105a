package errorlaw

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator/likelihood/internal/fittest"
	"example.com/simstudy/sampler"
)

func TestTheMainLawHasItsMoments(t *testing.T) {
	for _, shape := range [][2]float64{{-0.34, 0}, {-0.1, 1}, {0, 0}, {2e-6, 1}, {0.02, 0}, {0.85, 0}, {0.4, 1}, {0.6, -0.5}} {
		var density tabulated
		h := newMainLaw(shape[0], shape[1])
		skewness, kurtosis := h.shape()
		h.tabulate(&density)
		for power, want := range []float64{1, 0, 1, skewness, kurtosis} {
			var term, sum tabulated
			for i, z := range nodes {
				term[i] = math.Pow(z, float64(power)) * density[i]
			}
			sum.setIntegral(&term)
			fittest.Near(t, fmt.Sprint("moment ", power, " of ", shape), sum[lastNode], want, 0.003*(1+math.Abs(want)))
		}
	}
}

func TestAKnownLawIsInvertedToItsDensity(t *testing.T) {
	for known, density := range map[sampler.ErrorLaw]func(float64) float64{
		sampler.Normal{}:  distuv.UnitNormal.Prob,
		sampler.Laplace{}: distuv.Laplace{Scale: math.Sqrt(0.5)}.Prob,
		sampler.Student{}: distuv.StudentsT{Sigma: math.Sqrt(0.6), Nu: 5}.Prob,
		sampler.Skewed{}:  func(z float64) float64 { return distuv.Gamma{Alpha: 2, Beta: math.Sqrt2}.Prob(z + math.Sqrt2) },
	} {
		l := new(Law)
		l.SetKnown(sampler.Scaled(known, 3))
		for _, z := range []float64{-3, -1, -0.3, 0.4, 2, 4} {
			fittest.Near(t, fmt.Sprintf("%T at %g", known, z), l.density.at(locate(z)), density(z), 1e-7+0.02*density(z))
		}
	}
}
