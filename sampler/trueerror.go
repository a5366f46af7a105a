package sampler

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
)

// TrueError returns the law that a known-error estimator is given: that of the
// error of one repeat, which with visits is a visit's mean. It allows for
// [Correlated] and [Outliers], which leave the errors alike and independent of X.
// Of any other flaw it knows nothing. It is nil for a model that has no Error, as when another program draws it.
func (m Model) TrueError() estimator.ErrorLaw {
	if m.Error == nil {
		return nil
	}
	law := repeatLaw{unit: m.Error, sd: m.ErrorSD(), readings: max(m.Plan.perVisit, 1)}
	for _, f := range m.flaws {
		switch f := f.(type) {
		case Correlated:
			law.correlation = f.R
		case Outliers:
			law.outliers = f.P
		}
	}
	return law.public()
}

// Scaled returns the law with standard deviation sd.
func Scaled(law ErrorLaw, sd float64) estimator.ErrorLaw {
	return repeatLaw{unit: law, sd: sd, readings: 1}.public()
}

// repeatLaw is the law of the mean error of a visit's readings.
type repeatLaw struct {
	unit                      ErrorLaw
	sd, correlation, outliers float64
	readings                  int
}

func (l repeatLaw) public() estimator.ErrorLaw {
	if _, ok := l.unit.(estimator.Asymmetric); ok {
		return asymmetricLaw{l}
	}
	return l
}

func (l repeatLaw) CF(t float64) float64 {
	if l.readings == 1 && l.correlation == 0 && l.outliers == 0 {
		return l.unit.CF(l.sd * t)
	}
	return cmplx.Abs(l.transform(t))
}

type asymmetricLaw struct{ repeatLaw }

func (l asymmetricLaw) Phase(t float64) float64 { return cmplx.Phase(l.transform(t)) }

// transform returns the characteristic function, as a mixture over the number of
// readings that are outliers.
func (l repeatLaw) transform(t float64) (total complex128) {
	n := float64(l.readings)
	shared, own := math.Sqrt(l.correlation)*l.sd*t/n, math.Sqrt(1-l.correlation)*l.sd*t/n
	given := func(wild float64) complex128 {
		return l.power(shared*(n+(outlierFactor-1)*wild), 1) * l.power(own, n-wild) * l.power(outlierFactor*own, wild)
	}
	if l.outliers == 0 || l.outliers == 1 {
		return given(l.outliers * n)
	}
	for wild := 0.0; wild <= n; wild++ {
		total += complex(distuv.Binomial{N: n, P: l.outliers}.Prob(wild), 0) * given(wild)
	}
	return total
}

// power returns the transform of the sum of n errors of the unit law.
func (l repeatLaw) power(t, n float64) complex128 {
	if t == 0 || n == 0 { // a law's transform may be slow to evaluate
		return 1
	}
	modulus := math.Pow(l.unit.CF(t), n)
	if law, ok := l.unit.(estimator.Asymmetric); ok {
		return cmplx.Rect(modulus, n*law.Phase(t))
	}
	return complex(modulus, 0)
}

func (l repeatLaw) Variance() float64 {
	n := float64(l.readings)
	factor, square := 1+(outlierFactor-1)*l.outliers, 1+(outlierFactor*outlierFactor-1)*l.outliers // their means
	return l.sd * l.sd * (square + (n-1)*l.correlation*factor*factor) / n
}

// Rand serves [estimator.SIMEX].
func (l repeatLaw) Rand(r *rand.Rand) (mean float64) {
	shared := math.Sqrt(l.correlation) * l.unit.Rand(r)
	for range l.readings {
		u := shared + math.Sqrt(1-l.correlation)*l.unit.Rand(r)
		if r.Float64() < l.outliers {
			u *= outlierFactor
		}
		mean += l.sd * u / float64(l.readings)
	}
	return mean
}
