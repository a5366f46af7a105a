package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// rule says how one of the error's parameters is fitted.
type rule struct {
	// It has a normal prior, stays between least and most, and moves by at most stride in a step.
	mean, sd, least, most, stride float64
}

var defaultRules = [parameterCount]rule{
	logSD:       {0, 1.5, -12, 3, 0.7},
	tails:       {0.4, 0.5, 0.02, 0.85, 0.5},
	outliers:    {math.Log(5e-4), 1.5, math.Log(1e-7), math.Log(0.25), 1.5},
	outlierSize: {math.Log(8), 0.4, math.Log(4), math.Log(1000), 0.7},
	shared:      {0, 3, 0, 30, 1},
	skew:        {0, 1, -2, 2, 0.7},
	spread:      {0, 1, -3, 3, 0.7},
	bend:        {0, 0.3, -1, 1, 0.3},
	drift:       {0, 3, -100, 100, 100},
}

func (l *learner) logPrior() (sum float64) {
	for k, r := range l.rules {
		sum -= (l.parameters[k] - r.mean) * (l.parameters[k] - r.mean) / (2 * r.sd * r.sd)
	}
	return sum
}

// admit adds the parameter that would gain most, and returns the step with it. It must add
// at least least to the gain of the step without it, and double that.
func (l *learner) admit(gain, least float64) (step parameters, more float64) {
	chosen := logSD
	needed := gain + max(least, gain)
	for k := skew; k < parameterCount; k++ {
		if l.fitted[k] || k == bend && !l.fitted[spread] {
			continue
		}
		with := l.fitted
		with[k] = true
		if s, g := l.step(with); g > max(needed, more) {
			chosen, step, more = k, s, g
		}
	}
	l.fitted[chosen] = true
	return step, more
}

// precisionOf returns the factor of the posterior precision of the parameters that move. The others get 1.
func (l *learner) precisionOf(moving [parameterCount]bool) (t triangle, ok bool) {
	t.reset(int(parameterCount))
	for k, r := range l.rules {
		row := t.row(k)
		if row[k] = 1; moving[k] {
			for i := range row {
				if moving[i] {
					row[i] = l.information[k][i]
				}
			}
			row[k] += 1 / (r.sd * r.sd)
		}
	}
	return t, t.factorise()
}

// step returns Newton's in the parameters that move, within their limits, and what it should gain.
func (l *learner) step(moving [parameterCount]bool) (step parameters, gain float64) {
	var gradient parameters
	for k, r := range l.rules {
		gradient[k] = l.gradient[k] - (l.parameters[k]-r.mean)/(r.sd*r.sd)
	}
	// A parameter that would pass a limit is held there, and the others are solved for again.
	for again := true; again; {
		factor, ok := l.precisionOf(moving)
		if !ok {
			return parameters{}, 0
		}
		var solved parameters
		for k := range solved {
			if moving[k] {
				solved[k] = gradient[k] - dot(l.information[k][:], step[:])
			}
		}
		factor.solve(solved[:])
		again = false
		for k, r := range l.rules {
			allowed := min(max(solved[k], -r.stride, r.least-l.parameters[k]), r.stride, r.most-l.parameters[k])
			if moving[k] && allowed != solved[k] {
				step[k], moving[k], again = allowed, false, true
			}
		}
		if !again {
			floats.Add(step[:], solved[:])
		}
	}
	for k, r := range l.rules {
		gain += step[k] * (gradient[k] - dot(l.information[k][:], step[:])/2 - step[k]/(2*r.sd*r.sd))
	}
	return step, gain
}

// moved returns the parameters after that multiple of a step, within their limits.
func (l *learner) moved(step parameters, multiple float64) parameters {
	for k, r := range l.rules {
		step[k] = min(max(l.parameters[k]+multiple*step[k], r.least), r.most)
	}
	return step
}

// standardSteps returns independent changes in the fitted parameters, each of one standard error.
func (l *learner) standardSteps() (all []parameters) {
	factor, ok := l.precisionOf(l.fitted)
	for k, fitted := range l.fitted {
		if fitted && ok {
			var step parameters
			step[k] = 1
			factor.backward(step[:])
			if r := l.rules[k]; l.parameters[k] > (r.least+r.most)/2 { // away from the nearer limit
				floats.Scale(-1, step[:])
			}
			all = append(all, step)
		}
	}
	return all
}
