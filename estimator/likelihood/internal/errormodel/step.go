package errormodel

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/linalg"
)

// spec says how one of the error's parameters is fitted.
type spec struct {
	// The prior is normal.
	mean, sd float64
	// The parameter stays from low to high, so that it cannot run off where the data say little.
	low, high float64
	// maxStep limits one step to where the quadratic approximation can be trusted.
	maxStep float64
}

// defaultSpecs has weak priors, which matter only where the data say little. They are centred on a
// symmetric error with a constant SD, tails between normal and Laplace, and rare outliers of eight SDs.
// The mean of logSD is replaced by the initial estimate.
var defaultSpecs = [parameterCount]spec{
	logSD:           {mean: 0, sd: 1.5, low: -12, high: 3, maxStep: 0.7},
	tails:           {mean: 0.4, sd: 0.5, low: -0.34, high: 0.85, maxStep: 0.5},
	logOutlierShare: {mean: math.Log(5e-4), sd: 1.5, low: math.Log(1e-7), high: math.Log(0.25), maxStep: 1.5},
	logOutlierSize:  {mean: math.Log(8), sd: 0.4, low: math.Log(4), high: math.Log(1000), maxStep: 0.7},
	visitVariance:   {mean: 0, sd: 3, low: 0, high: 30, maxStep: 1},
	skew:            {mean: 0, sd: 1, low: -2, high: 2, maxStep: 0.7},
	sdSlope:         {mean: 0, sd: 1, low: -3, high: 3, maxStep: 0.7},
	sdBend:          {mean: 0, sd: 0.3, low: -1, high: 1, maxStep: 0.3},
	sdPower:         {mean: 0, sd: 1, low: -1, high: 2, maxStep: 0.4},
	drift:           {mean: 0, sd: 3, low: -100, high: 100, maxStep: 100},
	serial:          {mean: 0, sd: 0.5, low: 0, high: 0.9, maxStep: 0.25},
	subjectVariance: {mean: 0, sd: 0.5, low: 0, high: 4, maxStep: 0.2},
	chanceLogit:     {mean: 0, sd: 5, low: -12, high: 12, maxStep: 1.5},
	chanceSlope:     {mean: 0, sd: 1.5, low: -2, high: 5, maxStep: 0.7},
	chanceVariance:  {mean: 0, sd: 2, low: 0, high: 16, maxStep: 1},
}

func (s spec) variance() float64 { return s.sd * s.sd }

// lowest returns the least value that parameter k may have. Tails may be lighter than a normal's only while the SD
// is constant. Otherwise their sharp edge, on a growing SD, mimics a skewed error, and the search never finds the skew.
func (f *Fit) lowest(k parameter) float64 {
	const nearlyNormal = 0.02
	const leastSubjectVariance = 0.005 // under which its score is mostly the tables' rounding
	switch {
	case k == tails && f.SDVaries():
		return nearlyNormal
	case k == subjectVariance && f.fitted[k]:
		return leastSubjectVariance
	}
	return f.specs[k].low
}

func (f *Fit) logPrior() (sum float64) {
	for k, s := range f.specs {
		deviation := f.parameters[k] - s.mean
		sum -= deviation * deviation / (2 * s.variance())
	}
	return sum
}

// factorise returns the Cholesky factor of the posterior precision of the free parameters,
// and reports whether there is one. The others get a row of the identity. It lasts until the next call.
func (f *Fit) factorise(free parameterSet) (linalg.Cholesky, bool) {
	f.work.Reset(int(parameterCount))
	for k, s := range f.specs {
		row := f.work.Row(k)
		if !free[k] {
			row[k] = 1
			continue
		}
		for i := range row {
			if free[i] {
				row[i] = f.information[k][i]
			}
		}
		row[k] += 1 / s.variance()
	}
	return f.work.Factorise()
}

// newtonStep returns the step in the free parameters, within their limits, and what it should add to the log posterior.
//
// It is an active-set method. It goes towards the maximum of the quadratic approximation until
// a parameter meets a limit, holds that one there, and goes on with the rest.
func (f *Fit) newtonStep(free parameterSet) (step Parameters, gain float64) {
	var gradient Parameters // of the log posterior
	for k, s := range f.specs {
		gradient[k] = f.gradient[k] - (f.parameters[k]-s.mean)/s.variance()
	}
	for {
		factor, ok := f.factorise(free)
		if !ok {
			return Parameters{}, 0
		}
		var rest Parameters // from the end of the step so far to the maximum
		for k, s := range f.specs {
			if free[k] {
				rest[k] = gradient[k] - linalg.Dot(f.information[k][:], step[:]) - step[k]/s.variance()
			}
		}
		factor.Solve(rest[:])
		limited, length := f.firstLimit(free, &step, &rest)
		floats.AddScaled(step[:], length, rest[:])
		if limited == none {
			break
		}
		free[limited] = false
	}
	for k, s := range f.specs {
		gain += step[k] * (gradient[k] - linalg.Dot(f.information[k][:], step[:])/2 - step[k]/(2*s.variance()))
	}
	return step, gain
}

// firstLimit returns the first free parameter to meet a limit as rest is added to step,
// and the share of rest at which it does. If there is none, that share is 1.
func (f *Fit) firstLimit(free parameterSet, step, rest *Parameters) (first parameter, length float64) {
	first, length = none, 1
	for k, s := range f.specs {
		lowest := max(-s.maxStep, f.lowest(parameter(k))-f.parameters[k])
		highest := min(s.maxStep, s.high-f.parameters[k])
		wanted := step[k] + rest[k]
		allowed := min(max(wanted, lowest), highest)
		if !free[k] || allowed == wanted {
			continue
		}
		if share := max((allowed-step[k])/rest[k], 0); share < length {
			first, length = parameter(k), share
		}
	}
	return first, length
}

// moved returns from + length·step, within the parameters' limits.
func (f *Fit) moved(from, step Parameters, length float64) (to Parameters) {
	for k, s := range f.specs {
		to[k] = min(max(from[k]+length*step[k], f.lowest(parameter(k))), s.high)
	}
	return to
}
