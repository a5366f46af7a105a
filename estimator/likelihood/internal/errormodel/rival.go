package errormodel

import (
	"math"

	"example.com/simstudy/estimator/likelihood/internal/density"
	"example.com/simstudy/estimator/likelihood/internal/standard"
)

// againstSkew is for a fit in which the SD varies with the level. A skewed error gives much the same readings, but the
// search seldom finds its way from the one to the other. So this fits again from a skewed error with a constant SD.
// It returns the better fit, and leaves that one's likelihoods in the table. If the other is nearly as good, it becomes the rival.
func (f *Fit) againstSkew(o *density.Objective, subjects standard.Subset) *Fit {
	const (
		// The start has a skewness of about 1.5.
		startTails, startSkew = 0.65, 1.5
		// nearlyAsGood is a difference in the criterion. It is wide, since neither model need be quite right.
		nearlyAsGood = 8
	)
	initial := f.data.OverallError
	initial.NoDrift = f.Initial.NoDrift
	other := newFit(f.data, f.grid, initial)
	start := other.parameters
	start[tails] = startTails
	start[skew] = math.Copysign(startSkew, f.SDAt(f.data.LevelAt(0.9))-f.SDAt(f.data.LevelAt(0.1)))
	start[drift] = f.Drift() / other.initialSD
	other.fitted[skew], other.fitted[drift] = true, f.fitted[drift]
	other.Set(start)
	other.barred[sdSlope], other.barred[sdBend], other.barred[sdPower] = true, true, true
	other.fitSubset(o, subjects)
	other.barred = f.barred

	best, second := other, f
	if !other.Converged || f.criterion() >= other.criterion() {
		best, second = f, other
		f.Fill(o.Table, subjects, false)
	}
	if second.Converged && best.criterion()-second.criterion() < nearlyAsGood {
		best.rival = new(second.parametersFor(best))
	}
	return best
}

// criterion is the log posterior, less Schwarz's cost of each parameter, and Akaike's of the log-spline's.
func (f *Fit) criterion() float64 {
	if !f.Converged {
		return math.Inf(-1)
	}
	value := f.logPosterior - f.LogSpline.DegreesOfFreedom()
	for _, fitted := range f.fitted {
		if fitted {
			value -= gainToStay(f.data.Size)
		}
	}
	return value
}

// parametersFor returns f's parameters in the terms of another fit, whose initial SD may differ.
func (f *Fit) parametersFor(other *Fit) Parameters {
	p, ratio := f.parameters, f.initialSD/other.initialSD
	p[drift] *= ratio
	p[visitVariance] *= ratio * ratio
	return p
}
