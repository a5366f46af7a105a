package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// rule says how one of the error's parameters is fitted.
type rule struct {
	// It has a normal prior, stays between least and most, and moves by at most pace in a step.
	mean, sd, least, most, pace float64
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
	power:       {0, 1, -1, 2, 0.4},
	drift:       {0, 3, -100, 100, 100},
}

func (l *learner) logPrior() (sum float64) {
	for k, r := range l.rules {
		sum -= (l.parameters[k] - r.mean) * (l.parameters[k] - r.mean) / (2 * r.sd * r.sd)
	}
	return sum
}

// loneBend multiplies the evidence that a bend needs where the SD has no trend, since heavy tails mimic one.
const loneBend = 2

// admit adds a parameter that would raise the gain by least, and double it, and reports whether there is one.
//
// Skew and an SD that varies mimic each other. The SD comes first, since skew can lead to a false maximum
// with spikes. Once it is in, skew comes before all else and on less evidence, for weakest to decide between them.
func (l *learner) admit(gain, least float64) bool {
	gainWith := func(k parameter) float64 {
		with := l.fitted
		if with[k] = true; with == l.fitted || !l.eligible(k) {
			return 0
		}
		_, more := l.step(with)
		return more
	}
	chosen, best := logSD, gain+max(least, gain)
	for k := spread; k < parameterCount; k++ {
		if more := gainWith(k); more > best && (k != bend || l.varies() || more > gain+loneBend*least) {
			chosen, best = k, more
		}
	}
	if more := gainWith(skew); l.varies() && more > gain+max(0.5, gain) || chosen == logSD && gain < least && more > best {
		chosen = skew
	}
	l.fitted[chosen] = true
	return chosen != logSD
}

// weakest returns the admitted parameter that seems to add least, if that is under least and it has not been
// tried, with the step that sets it to zero and makes up for that with the others. It returns logSD for none.
func (l *learner) weakest(least float64) (chosen parameter, step parameters) {
	factor, ok := l.precisionOf(l.fitted)
	for k := skew; k < parameterCount && ok; k++ {
		if k == skew && math.Abs(l.parameters[k]) > 1 { // beyond which the law hardly changes, so the approximation fails
			continue
		}
		var column parameters
		column[k] = 1
		factor.solve(column[:])
		if cost := l.parameters[k] * l.parameters[k] / (2 * column[k]); l.fitted[k] && !l.tried[k] && cost < least {
			floats.ScaleTo(step[:], -l.parameters[k]/column[k], column[:])
			step[k], chosen, least = -l.parameters[k], k, cost
		}
	}
	return chosen, step
}

// eligible keeps a power for readings that end abruptly, as amounts do at zero.
func (l *learner) eligible(k parameter) bool {
	switch {
	case l.tried[k]:
		return false
	case k == power:
		return l.endsAbruptly()
	}
	return true
}

// varies reports that the error's SD depends on the level.
func (l *learner) varies() bool { return l.fitted[spread] || l.fitted[bend] || l.fitted[power] }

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
	// Go towards the maximum until a parameter meets a limit, hold that one there, and go on with the rest.
	for {
		factor, ok := l.precisionOf(moving)
		if !ok {
			return parameters{}, 0
		}
		var more parameters
		for k, r := range l.rules {
			if moving[k] {
				more[k] = gradient[k] - dot(l.information[k][:], step[:]) - step[k]/(r.sd*r.sd)
			}
		}
		factor.solve(more[:])
		length, held := 1.0, -1
		for k, r := range l.rules {
			allowed := min(max(step[k]+more[k], -r.pace, r.least-l.parameters[k]), r.pace, r.most-l.parameters[k])
			if part := max((allowed-step[k])/more[k], 0); moving[k] && allowed != step[k]+more[k] && part < length {
				length, held = part, k
			}
		}
		if floats.AddScaled(step[:], length, more[:]); held < 0 {
			break
		}
		moving[held] = false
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
			// The SD goes up, since that moves a fit more than down does. The others go away from their nearer limits.
			if r := l.rules[k]; parameter(k) != logSD && l.parameters[k] > (r.least+r.most)/2 {
				floats.Scale(-1, step[:])
			}
			all = append(all, step)
		}
	}
	return all
}
