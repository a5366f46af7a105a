package errormodel

import (
	"math"
	"slices"

	"example.com/simstudy/estimator/likelihood/internal/density"
	"example.com/simstudy/estimator/likelihood/internal/standard"
)

// againstSkew is for a fit in which the SD varies with the level. A skewed error gives much the same readings, but the
// search seldom finds its way from the one to the other. So this fits again from a skewed error with a constant SD.
// It returns the better fit.
func (f *Fit) againstSkew(o *density.Objective, subjects standard.Subset) *Fit {
	const startTails, startSkew = 0.65, 1.5 // for a skewness of about 1.5
	initial := f.data.OverallError
	initial.Order = f.Initial.Order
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
	return f.better(other, o, subjects)
}

// againstIndividual is for a fit with heavy tails, which may come of some subjects having larger errors than others. If a
// score test suggests so, this fits again from such errors with light tails. It returns the better fit.
func (f *Fit) againstIndividual(o *density.Objective, subjects standard.Subset) *Fit {
	const (
		// Fewer pairs of readings can hardly tell the two apart, and the choice then matters little.
		leastPairs = 600
		heavyTails = 0.2
		// The start has a factor F with a log SD of about 0.4.
		startVariance, startTails = 0.15, 0.15
	)
	heavy := f.parameters[tails] > heavyTails || f.SeenOutliers() > 0
	if f.fitted[subjectVariance] || !heavy || !f.Converged || !f.showsError() || f.data.Pairs < leastPairs {
		return f
	}
	wasDetailed := f.detailed
	f.detailed = true
	(&search{Fit: f, objective: o, subjects: subjects}).differentiate()
	f.detailed = wasDetailed
	if _, gain := f.newtonStep(f.fitted); f.gainWith(subjectVariance) < gain+plausibleGain {
		return f
	}

	other := newFit(f.data, f.grid, f.Initial)
	start := f.parameters
	start[subjectVariance] = startVariance
	start[tails] = max(start[tails]/2, startTails)
	start[logOutlierShare] = (start[logOutlierShare] + f.specs[logOutlierShare].mean) / 2
	other.fitted = f.fitted
	other.fitted[subjectVariance] = true
	other.rivals = slices.Clone(f.rivals)
	other.Set(start)
	other.fitSubset(o, subjects)
	return f.better(other, o, subjects)
}

// better returns the better of f and the one fitted after it, and leaves that one's likelihoods
// in the table. If the second is nearly as good, it becomes a rival.
func (f *Fit) better(other *Fit, o *density.Objective, subjects standard.Subset) *Fit {
	const nearlyAsGood = 8 // a difference in the criterion. It is wide, since neither model need be quite right.
	best, second := other, f
	if !other.Converged || f.criterion() >= other.criterion() {
		best, second = f, other
		f.Fill(o.Table, subjects, false)
	}
	if second.Converged && best.criterion()-second.criterion() < nearlyAsGood {
		best.rivals = append(best.rivals, second.parametersFor(best))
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
