package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
)

// learner fits the error's parameters and a log-spline density together.
type learner struct {
	*errorModel
	first rough
	pilot *splineFit
	rules [parameterCount]rule
	// fitted are the parameters in the model. Those from skew on wait until the data call for them.
	fitted [parameterCount]bool

	// These are the log-likelihood's, with the density refitted to each value of the parameters.
	gradient    parameters
	information [parameterCount]parameters
}

func newLearner(d *data, g *grid, first rough, known estimator.ErrorLaw) *learner {
	unit, pad := max(first.sd, g.step), 0
	if first.separable {
		pad = 1 + int(min(2*unit/g.step, mostCells/2))
	}
	l := &learner{errorModel: newErrorModel(d, g, unit, pad), first: first, pilot: newSplineFit(d, g), rules: defaultRules}
	switch {
	case known != nil:
		l.law.setKnown(known)
	case first.known:
		l.law.setNormal()
	}
	if first.known {
		l.setScale(parameters{logSD: math.Log(max(first.sd, g.step/4))})
		return l
	}
	l.fitted = [parameterCount]bool{logSD: true, tails: true, outliers: true, outlierSize: true, shared: first.separable}
	l.rules[logSD].mean = math.Log(max(first.within, g.step))
	l.set(parameters{
		logSD: l.rules[logSD].mean, tails: min(max((first.kurtosis-3)/2.5, 0.1), 0.8),
		outliers:    math.Log(min(first.outliers, 0.2) + math.Exp(l.rules[outliers].mean)),
		outlierSize: l.rules[outlierSize].mean, shared: (first.sd*first.sd - first.within*first.within) / (unit * unit),
	})
	return l
}

// learn fits all the subjects, and reports whether that converged. It leaves their table in w.
// Many subjects are fitted a part at a time, each sixteen times the last, so that few passes go through all.
func (l *learner) learn(w *workspace) bool {
	for limit := mergeFrom; 4*limit < len(l.subjects); limit *= 16 {
		l.learnPart(w, l.atMost(limit))
	}
	return l.learnPart(w, part{l.data, 1})
}

// learningTolerance ends the search when a step would gain less. It grows beyond 50,000 subjects, to stay above the tables' errors.
const learningTolerance = 0.3

func (l *learner) learnPart(w *workspace, p part) bool {
	const mostPasses = 40
	// The last step was that length of Newton's, from a point with that value.
	var from, step parameters
	value, gain, length := math.Inf(-1), 0.0, 1.0
	expected := func() float64 { return gain * length * (2 - length) }
	for range mostPasses {
		w.table.fill(l.errorModel, p, false)
		settled := l.pilot.fit(w.density.of(l.pilot.logSpline, l.grid))
		if l.first.known || math.IsInf(l.pilot.gain, 0) {
			return settled
		}
		tolerance := learningTolerance * max(w.table.size/50_000, 1)
		reached := l.differentiate(p) + l.logPrior() + l.pilot.logPrior(l.pilot.theta)
		if gained := reached - value; gained < expected()/4 {
			length /= 2
		} else if gained > expected()*3/4 {
			length = min(2*length, 1)
		}
		if reached > value-tolerance {
			from, value = l.parameters, reached
			step, gain = l.step(l.fitted)
			if wider, more := l.admit(gain, schwarz(w.table.size)+0.7+tolerance); more > gain {
				step, gain, length = wider, more, 1
			}
		}
		if expected() < tolerance && (reached > value-tolerance || length < 0.01) {
			return settled
		}
		l.parameters = from
		l.set(l.moved(step, length))
	}
	return false
}

// differentiate sets the gradient and the information, as the sum of the outer products of
// the subjects' scores, and returns the log-likelihood.
func (l *learner) differentiate(p part) (value float64) {
	mass := make([]float64, len(l.cells.x))
	copy(mass[l.pad:], l.pilot.massAt(l.pilot.theta))
	l.gradient, l.information = parameters{}, [parameterCount]parameters{}
	// For each parameter and cell, cross is the sum over subjects of posterior mass times score.
	cross := denseColumns(int(parameterCount), len(mass))
	for s := range p.all {
		weight := p.weight(s.index)
		logLikelihood, score, posterior := l.subjectScores(s.index, mass)
		value += weight * logLikelihood
		for k, v := range score {
			if v != 0 {
				l.gradient[k] += weight * v
				floats.AddScaled(l.information[k][:], weight*v, score[:])
				floats.AddScaled(posterior.of(cross[k].values), weight*v, posterior.values)
			}
		}
	}
	l.profile(cross, mass)
	return value
}

// profile takes out of the gradient and the information what the density can explain.
func (l *learner) profile(cross []band, mass []float64) {
	var explained [parameterCount][]float64
	for k, sums := range cross {
		floats.AddScaled(sums.values, -l.gradient[k], mass)
		explained[k] = make([]float64, len(l.pilot.columns))
		for i, c := range l.pilot.columns {
			explained[k][i] = dot(c.values, c.of(sums.values[l.pad:]))
		}
		l.gradient[k] -= dot(explained[k], l.pilot.step)
		l.pilot.factor.forward(explained[k])
	}
	for k, a := range explained {
		for i, b := range explained {
			l.information[k][i] -= dot(a, b)
		}
	}
}
