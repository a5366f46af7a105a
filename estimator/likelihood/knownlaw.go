package likelihood

import (
	"math"
	"math/cmplx"

	"example.com/simstudy/estimator"
)

// setNormal makes l the standard normal law.
func (l *law) setNormal() {
	for i, z := range lawPoints {
		l.density[i] = math.Exp(-z*z/2)/math.Sqrt(2*math.Pi) + leastDensity
	}
	l.finish()
}

// setKnown makes l the given law in units of its SD, by inverting its transform.
func (l *law) setKnown(known estimator.ErrorLaw) {
	const (
		// The law is taken to end this far out, and the sum repeats four times as far.
		extent = 40
		step   = 2 * math.Pi / (4 * extent)
		// A transform that dies slowly is damped by exp(−(t/highest)⁴·20), which keeps the variance.
		highest = 80
	)
	sd := math.Sqrt(known.Variance())
	if sd == 0 {
		l.setNormal()
		return
	}
	asymmetric, skewed := known.(estimator.Asymmetric)
	terms := []complex128{0.5}
	for t := step; t < highest; t += step {
		modulus, phase := known.CF(t/sd)*math.Exp(-20*math.Pow(t/highest, 4)), 0.0
		if skewed {
			phase = asymmetric.Phase(t / sd)
		}
		terms = append(terms, cmplx.Rect(modulus, phase))
	}
	for len(terms) > 1 && cmplx.Abs(terms[len(terms)-1]) < 1e-13 {
		terms = terms[:len(terms)-1]
	}
	for i, z := range lawPoints {
		var sum complex128
		if turn := cmplx.Rect(1, -step*z); math.Abs(z) < extent {
			for k := len(terms) - 1; k >= 0; k-- {
				sum = sum*turn + terms[k]
			}
		}
		// The floor is well above the sum's rounding, and falls away so that far readings still pull.
		l.density[i] = max(real(sum)*step/math.Pi, 1e-9/(1+z*z))
	}
	l.finish()
}
