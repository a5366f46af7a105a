package pilot

import (
	"fmt"
	"math"
	"math/rand/v2"

	"example.com/simstudy/internal/formula"
	"example.com/simstudy/sampler"
	"example.com/simstudy/scenarios"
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

// amountsNSR returns the nsr at which the flaw zeros gives the amounts the CV that was found. That flaw's factor has the variance σ²/E X².
func (p *Pilot) amountsNSR() float64 {
	f := p.found
	return f.AmountCV * f.AmountCV * (1 + p.mean*p.mean/(f.TrueSD*f.TrueSD))
}

// addZeros adds the flaw zeros. At the strength that was found, it gives each subject a chance of a zero as the pilot's have.
func (p *Pilot) addZeros() {
	f := p.found
	share := min(formula.Round(f.Zeros, strengthDigits), 0.99)
	p.addFlaw("zeros", share, 0)
	if share == 0 {
		return
	}
	round := func(v float64) float64 { return formula.RoundTo(v, 0.01) }
	own := episodic{round(f.ChanceLogit), round(f.ChanceSlope), round(f.ChanceSD), formula.Round(p.mean, keptDigits)}
	p.Catalog.Flaws = []scenarios.Flaw{{
		Name: "zeros", Parameter: "P",
		About: fmt.Sprintf("a share P of readings is 0, and the rest have a lognormal error; at P = %g subjects differ in their chance of a zero, as the pilot's do", share),
		New: func(strength float64) sampler.Flaw {
			if strength == share {
				return own
			}
			return sampler.Zeros{P: strength}
		},
	}}
}

// episodic is [sampler.Zeros] with a chance of a reading above zero whose logit is logit + slope·log(X/mean) + sd·Z, for a subject's own normal Z.
type episodic struct{ logit, slope, sd, mean float64 }

// Effect implements [sampler.Flaw].
func (e episodic) Effect(m sampler.Model) (sampler.Effect, error) {
	amounts, err := sampler.Zeros{}.Effect(m)
	return sampler.Effect{Stage: amounts.Stage, Apply: func(d *sampler.Dataset, r *rand.Rand) {
		amounts.Apply(d, r)
		for j, readings := range d.W {
			chance := 1 / (1 + math.Exp(-e.logit-e.slope*math.Log(d.X[j]/e.mean)-e.sd*r.NormFloat64()))
			for k, w := range readings {
				readings[k] = 0
				if r.Float64() < chance {
					readings[k] = w / chance
				}
			}
		}
	}}, err
}
