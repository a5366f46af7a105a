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
	// tried are those that it has been fitted without since.
	fitted, tried [parameterCount]bool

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
	l.fitted = [parameterCount]bool{logSD: true, tails: true, outliers: true, outlierSize: true, shared: first.separable, power: first.power > 0}
	l.rules[logSD].mean = math.Log(max(first.within, g.step))
	l.set(parameters{
		power: first.power, logSD: l.rules[logSD].mean, tails: min(max((first.kurtosis-3)/2.5, 0.1), 0.8),
		outliers:    math.Log(min(first.outliers, 0.2) + math.Exp(l.rules[outliers].mean)),
		outlierSize: l.rules[outlierSize].mean, shared: (first.sd - first.within) * (first.sd + first.within) / (unit * unit), // which a fused multiply cannot make negative
	})
	return l
}

// mostLearning bounds the subjects that the error's law is learned from. Beyond that its form is the larger doubt.
const mostLearning = 128_000

// learn reports whether the search converged, and leaves the table of all the subjects in w.
// Many subjects are fitted a part at a time, each eight times the last, so that few passes go through many.
func (l *learner) learn(w *workspace) bool {
	last := l.atMost(mostLearning)
	for limit := mergeFrom; 3*limit < last.count(); limit *= 8 {
		l.learnPart(w, l.atMost(limit))
	}
	converged := l.learnPart(w, last)
	if last.stride == 1 {
		return converged
	}
	return l.fitPilot(w, part{l.data, 1}) && converged
}

func (l *learner) fitPilot(w *workspace, p part) bool {
	w.table.fill(l.errorModel, p, false)
	return l.pilot.fit(w.density.of(l.pilot.logSpline, l.grid))
}

// errorTolerance is the gain under which the search ends.
const errorTolerance = 0.3

// trial is a step of Newton's from a point, of which some length is being tried.
type trial struct {
	from, step          parameters
	value, gain, length float64
}

// expected returns what that length should gain.
func (s *trial) expected() float64 { return s.gain * s.length * (2 - s.length) }

// adapt changes the length, by how the value that it reached compares with that.
func (s *trial) adapt(reached float64) {
	if gained := reached - s.value; gained < s.expected()/4 {
		s.length /= 2
	} else if gained > s.expected()*3/4 {
		s.length = min(2*s.length, 1)
	}
}

// learnPart searches, and then drops the admitted parameters that the part can do without.
func (l *learner) learnPart(w *workspace, p part) bool {
	l.tried = [parameterCount]bool{}
	value, converged := l.search(w, p)
	for {
		least := schwarz(w.table.size) + errorTolerance
		k, step := l.weakest(least)
		if k == logSD {
			return converged
		}
		parameters, fitted := l.parameters, l.fitted
		l.fitted[k], l.tried[k] = false, true
		l.set(l.moved(step, 1))
		with := value
		if value, converged = l.search(w, p); value < with-least { // the quadratic approximation misled
			l.fitted = fitted
			l.set(parameters)
			value, converged = l.search(w, p)
		}
	}
}

// mostPasses bounds those of one search. A test lowers it.
var mostPasses = 40

// search climbs to the maximum, admitting parameters on the way. It returns the value there.
func (l *learner) search(w *workspace, p part) (value float64, converged bool) {
	const shortest = 0.02
	s := trial{value: math.Inf(-1), length: 1}
	for pass := 1; ; pass++ {
		settled := l.fitPilot(w, p)
		if l.first.known || math.IsInf(l.pilot.gain, 0) {
			return math.Inf(-1), settled
		}
		value = l.differentiate(&w.table, p) + l.logPrior() + l.pilot.logPrior(l.pilot.theta)
		kept := value > s.value-errorTolerance
		if s.adapt(value); kept {
			s.from, s.value = l.parameters, value
			if s.step, s.gain = l.step(l.fitted); l.admit(s.gain, schwarz(w.table.size)+0.7+errorTolerance) {
				s.step, s.gain = l.step(l.fitted)
				s.length = 1
			}
		}
		switch {
		case kept && s.expected() < errorTolerance:
			return value, settled
		case s.length < shortest: // no step is uphill, which is harmless if the gradient is within the tables' accuracy
			return value, settled && s.gain < max(10, w.table.size/1000)
		case pass == mostPasses:
			return value, false
		}
		l.parameters = s.from
		l.set(l.moved(s.step, s.length))
	}
}

// differentiate sets the gradient and the information, as the sum of the outer products of
// the subjects' scores, and returns the log-likelihood.
func (l *learner) differentiate(t *table, p part) (value float64) {
	mass := make([]float64, len(l.cells.x))
	copy(mass[l.pad:], l.pilot.mass())
	l.gradient, l.information = parameters{}, [parameterCount]parameters{}
	// For each parameter and cell, cross is the sum over subjects of posterior mass times score.
	cross := denseColumns(int(parameterCount), len(mass))
	// The table's rows serve again, unless they are merged or the visits behind them are needed.
	again, count, buffer := !t.merged && l.pad == 0, 0, make([]float64, len(mass))
	if again {
		value = t.logFactor
	}
	for s := range p.all {
		var posterior strip
		var logFactor float64
		if again {
			l.load(s.index)
			posterior, count = t.row(buffer, count), count+1
		} else {
			posterior, logFactor = l.likelihood(s.index)
		}
		weight := p.weight(s.index)
		logLikelihood, score := l.scores(posterior, mass)
		value += weight * (logFactor + logLikelihood)
		for k, v := range score {
			if v *= weight; v != 0 {
				l.gradient[k] += v
				row := &l.information[k]
				for i, other := range score[:k+1] {
					row[i] += v * other
				}
				floats.AddScaled(posterior.of(cross[k].values), v, posterior.values)
			}
		}
	}
	l.profile(cross, mass)
	return value
}

// profile takes out of the gradient and the information what the density can explain.
func (l *learner) profile(cross []strip, mass []float64) {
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
		for i, b := range explained[:k+1] {
			l.information[k][i] -= dot(a, b)
			l.information[i][k] = l.information[k][i]
		}
	}
}
