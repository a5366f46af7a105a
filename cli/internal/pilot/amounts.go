package pilot

import (
	"math"
	"math/rand/v2"

	"example.com/simstudy/sampler"
)

// amounts is a mixture that is never negative, as the flaw zeros needs.
type amounts struct{ sampler.Mixture }

// newAmounts moves any component up to the least mean, and narrows those near zero until what they put under it is negligible.
func newAmounts(m sampler.Mixture, least float64) amounts {
	const clearance = 5 // SDs
	for i, c := range m {
		m[i].Mean = max(c.Mean, least)
		m[i].SD = min(c.SD, m[i].Mean/clearance)
	}
	return amounts{m}
}

func (a amounts) Rand(r *rand.Rand) float64 { return math.Abs(a.Mixture.Rand(r)) }

func (a amounts) Support() (low, high float64) {
	low, high = a.Mixture.Support()
	return max(low, 0), high
}

// amountsNSR returns the nsr at which the flaw zeros gives the error that was found. With a share P of
// zeros, that flaw's readings have the mean square (E X² + σ²)/(1 − P), and the pilot's have E X² + its error's variance.
//
// The flaw gives every subject the same chance of a zero. Where chances differ, its zeros alone may exceed the error, and σ is then small.
func (p *Pilot) amountsNSR() float64 {
	const leastNSR = 0.01
	f := p.found
	variance := f.TrueSD * f.TrueSD
	meanSquare := variance + p.mean*p.mean
	return max(((1-f.Zeros)*(meanSquare+f.ErrorSD*f.ErrorSD)-meanSquare)/variance, leastNSR)
}
