package errormodel

import (
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/errorlaw"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/internal/numeric/reuse"
)

// score is given the loaded subject's likelihood and X's masses, both on the model's own bins. It
// turns that likelihood into the subject's posterior, and returns its log-likelihood and the gradient of that.
//
// By Fisher's identity, the gradient is the posterior mean of what it would be if X were seen.
func (m *Model) score(row linalg.Strip, mass []float64) (logLikelihood float64, score Parameters) {
	floats.Mul(row.Values, row.Of(mass))
	logLikelihood = prob.Normalise(row.Values)
	if m.hasVisits() {
		m.addVisitScores(&score, row)
	} else {
		m.addScores(&score, row, m.subject.readings)
	}
	return logLikelihood, score
}

// addScores adds the gradient of the readings' log-likelihood, averaged over the posterior of their level.
func (m *Model) addScores(score *Parameters, posterior linalg.Strip, readings []reading) {
	const negligibleMass = 1e-4 // bins at the ends with less add too little to be worth their time
	posterior = posterior.Trimmed(negligibleMass)
	mass := posterior.Values
	x, precision := posterior.Of(m.bins.X), posterior.Of(m.precision)
	m.subject.byLogSD = reuse.Zeroed(m.subject.byLogSD, len(mass))
	byLogSD := m.subject.byLogSD
	for _, r := range readings {
		var mean errorlaw.Scores
		if len(r.intervals) == 0 {
			mean = m.law.MeanScores(byLogSD, mass, m.positions(r.value, x, precision), precision)
		} else {
			mean = m.law.MeanIntervalScores(byLogSD, mass, r.intervals, x, precision)
		}
		score[drift] -= mean.Shift * float64(r.order) * m.initialSD
		score[tails] += mean.Tails
		score[skew] += mean.Skew
		score[logOutlierShare] += mean.LogShare
		score[logOutlierSize] += mean.LogSize
	}

	// The chain rule takes the derivative by each bin's log SD to the four parameters that set it.
	terms := m.terms[posterior.First:][:len(byLogSD)]
	resolved := posterior.Of(m.resolved)[:len(byLogSD)]
	var constant, slope, bend, power float64
	for i, s := range byLogSD {
		s *= resolved[i]
		constant += s
		slope += s * terms[i].u
		bend += s * terms[i].u * terms[i].u
		power += s * terms[i].h
	}
	score[logSD] += constant
	score[sdSlope] += slope
	score[sdBend] += bend
	score[sdPower] += power
}
