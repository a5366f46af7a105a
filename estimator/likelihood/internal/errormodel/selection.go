package errormodel

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/prob"
)

// The optional parameters are chosen stepwise, by Schwarz's criterion. One enters by a
// score test, and leaves by a likelihood-ratio test that Wald's statistic has suggested.

const (
	// entryMargin is over the tolerance, so that a parameter needs more to enter than to stay.
	entryMargin = 1
	// loneBendFactor multiplies the gain that sdBend needs where the SD has no trend, since heavy tails mimic such a bend.
	loneBendFactor = 2
	// skewTrialGain is all that skew needs beside an SD that varies.
	skewTrialGain = 0.5
	// Beyond ±maxWaldSkew the law hardly changes with skew, so Wald's statistic understates it.
	maxWaldSkew = 1
)

// These return the gain in the log posterior that an optional parameter needs, with n subjects.
func gainToEnter(n float64) float64 { return prob.Schwarz(n) + entryMargin }
func gainToStay(n float64) float64  { return prob.Schwarz(n) + tolerance }

// strongest returns the optional parameter to admit next, or none. It must add the
// required amount to the gain of Newton's step, and also double that gain.
//
// Skew and an SD that varies mimic each other. The SD comes first, and skew waits until the rest has settled,
// since it can lead to a false maximum with spikes. But once the SD varies, skew comes before all else
// and on less evidence, so that [Fit.weakest] can decide between them.
func (f *Fit) strongest(gain, required float64) parameter {
	if f.SDVaries() && f.gainWith(skew) > gain+max(skewTrialGain, gain) {
		return skew
	}
	chosen, best := none, gain+max(required, gain)
	for k := skew + 1; k <= lastStepwise; k++ {
		with := f.gainWith(k)
		if k == sdBend && !f.SDVaries() && with <= gain+loneBendFactor*required {
			continue
		}
		if with > best {
			chosen, best = k, with
		}
	}
	if chosen == none && gain < required && f.gainWith(skew) > best {
		return skew
	}
	return chosen
}

// gainWith returns the gain of Newton's step if parameter k were admitted, or zero if it cannot be.
// A power is only for readings that end abruptly, as amounts do at zero.
func (f *Fit) gainWith(k parameter) float64 {
	if f.fitted[k] || f.tested[k] || k == sdPower && !f.data.EndsAbruptly() {
		return 0
	}
	free := f.fitted
	free[k] = true
	_, gain := f.newtonStep(free)
	return gain
}

// weakest returns the optional parameter that seems to add least to the log posterior, among those that are fitted, untested,
// and seem to add less than is required. It also returns the step that sets it to zero, and makes up for that with the others.
func (f *Fit) weakest(required float64) (chosen parameter, step Parameters) {
	factor, ok := f.factorise(f.fitted)
	if !ok {
		return none, step
	}
	chosen, least := none, required
	for k := skew; k <= lastStepwise; k++ {
		value := f.parameters[k]
		if !f.fitted[k] || f.tested[k] || k == skew && math.Abs(value) > maxWaldSkew {
			continue
		}
		var covariance Parameters // of each parameter with this one
		covariance[k] = 1
		factor.Solve(covariance[:])
		if halfWald := value * value / (2 * covariance[k]); halfWald < least {
			chosen, least = k, halfWald
			floats.ScaleTo(step[:], -value/covariance[k], covariance[:])
			step[k] = -value // exactly
		}
	}
	return chosen, step
}
