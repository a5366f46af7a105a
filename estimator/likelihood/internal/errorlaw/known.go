package errorlaw

import (
	"math"
	"math/cmplx"

	"example.com/simstudy/estimator"
)

const (
	// A known law is taken to end at |z| = extent. The sum that inverts its transform is
	// periodic in z, and with this step in frequency its period is four times that.
	extent        = 40
	frequencyStep = 2 * math.Pi / (4 * extent)
	// A transform that dies slowly is damped by exp(−damping·(t/maxFrequency)⁴), which keeps the variance.
	maxFrequency, damping = 80, 20
	// minTerm is the size under which the last terms of the sum are dropped.
	minTerm = 1e-13
	// The density is at least noiseFloor/(1 + z²). That is well above the sum's rounding
	// error, and it falls away, so that a far reading still draws X towards it.
	noiseFloor = 1e-9
)

// SetKnown makes l the given law, by inverting its characteristic function φ:
//
//	density(z) = (1/π)·Re ∫φ(t)·exp(−i·t·z) dt over t > 0.
//
// A law that is nil, or has no variance, is taken to be normal.
func (l *Law) SetKnown(known estimator.ErrorLaw) {
	defer l.tabulateScores() // of which only the shift's is used, for raters
	defer l.finish()
	if known == nil || known.Variance() == 0 {
		for i, z := range nodes {
			l.density[i] = math.Exp(-z*z/2)/math.Sqrt(2*math.Pi) + minDensity
		}
		return
	}
	terms := transformOf(known)
	for i, z := range nodes {
		var sum complex128
		if math.Abs(z) < extent {
			turn := cmplx.Rect(1, -frequencyStep*z)
			for k := len(terms) - 1; k >= 0; k-- { // Horner's rule
				sum = sum*turn + terms[k]
			}
		}
		l.density[i] = max(real(sum)*frequencyStep/math.Pi, noiseFloor/(1+z*z))
	}
}

// transformOf returns the damped φ of the standardised law at multiples of
// frequencyStep. The first is halved, for the trapezoid rule.
func transformOf(known estimator.ErrorLaw) []complex128 {
	sd := math.Sqrt(known.Variance())
	asymmetric, skewed := known.(estimator.Asymmetric)
	terms := []complex128{0.5}
	for t := frequencyStep; t < maxFrequency; t += frequencyStep {
		modulus := known.CF(t/sd) * math.Exp(-damping*math.Pow(t/maxFrequency, 4))
		var phase float64
		if skewed {
			phase = asymmetric.Phase(t / sd)
		}
		terms = append(terms, cmplx.Rect(modulus, phase))
	}
	for len(terms) > 1 && cmplx.Abs(terms[len(terms)-1]) < minTerm {
		terms = terms[:len(terms)-1]
	}
	return terms
}
