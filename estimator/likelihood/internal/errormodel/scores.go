package errormodel

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/errorlaw"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/internal/numeric/reuse"
)

// negligibleMass is that under which a bin at an end of a posterior adds too little to a score to be worth its time.
const negligibleMass = 1e-4

// score is given the loaded subject's likelihood, over exp(logFactor), and X's masses, both on the model's own bins. It
// turns that likelihood into the subject's posterior, and returns its log-likelihood and the gradient of that.
//
// By Fisher's identity, the gradient is the posterior mean of what it would be if X and the subject's class were seen.
func (m *Model) score(row linalg.Strip, logFactor float64, mass []float64) (logLikelihood float64, score Parameters) {
	floats.Mul(row.Values, row.Of(mass))
	logLikelihood = logFactor + prob.Normalise(row.Values)
	m.startPieces()
	switch {
	case m.data.Usual:
		return logLikelihood, m.usualScore(row, mass)
	case len(m.classes) == 1:
		m.addClassScores(&score, row, &m.classes[0])
		return logLikelihood, score
	}
	if !m.hasVisits() { // whose levels reach beyond the posterior
		row = row.Trimmed(negligibleMass)
	}
	m.subject.part = reuse.Resize(m.subject.part, len(row.Values))
	part := linalg.Strip{First: row.First, Values: m.subject.part} // of the posterior
	var byVariance float64
	for i := range m.classes {
		c := &m.classes[i]
		ownFactor := m.multiplyClass(part, c)
		floats.Mul(part.Values, part.Of(mass))
		floats.Scale(c.share*math.Exp(ownFactor-logLikelihood), part.Values)
		if floats.Max(part.Values) > negligibleMass {
			before := score[logSD]
			m.addClassScores(&score, part, c)
			byVariance += (score[logSD] - before) * c.byVariance
		}
	}
	score[subjectVariance] = byVariance
	return logLikelihood, score
}

// addClassScores is addScores for all the readings of the subject whose likelihood was last worked out for that class.
func (m *Model) addClassScores(score *Parameters, posterior linalg.Strip, c *class) {
	switch s := &m.subject; {
	case m.hasVisits():
		m.addVisitScores(score, posterior, c)
	case s.pieces.wanted:
		for readings := range slices.Chunk(s.readings, pieceReadings) {
			m.addScores(score, posterior, readings, c)
			s.pieces.add(score, readings)
		}
	default:
		m.addScores(score, posterior, s.readings, c)
	}
}

// addScores adds the gradient of the readings' log-likelihood, averaged over the posterior of their level.
func (m *Model) addScores(score *Parameters, posterior linalg.Strip, readings []reading, c *class) {
	posterior = posterior.Trimmed(negligibleMass)
	mass, x := posterior.Values, posterior.Of(m.bins.X)
	m.subject.byLogSD = reuse.Zeroed(m.subject.byLogSD, len(mass))
	byLogSD := m.subject.byLogSD
	for k := range readings {
		r, own := &readings[k], byLogSD
		if m.detailed {
			m.subject.ownByLogSD = reuse.Zeroed(m.subject.ownByLogSD, len(mass))
			own = m.subject.ownByLogSD
		}
		precision := m.precisionOf(r, c, posterior.First, posterior.End())
		var mean errorlaw.Scores
		if len(r.intervals) == 0 {
			mean = m.law.MeanScores(own, mass, m.positions(r.value, x, precision), precision)
		} else {
			mean = m.law.MeanIntervalScores(own, mass, r.intervals, x, precision)
		}
		r.shiftScore += mean.Shift
		score[drift] -= mean.Shift * r.steps * m.initialSD
		score[tails] += mean.Tails
		score[skew] += mean.Skew
		score[logOutlierShare] += mean.LogShare
		score[logOutlierSize] += mean.LogSize
		if m.detailed {
			m.addDetails(score, r, mean.Shift, mass)
		}
	}

	// The chain rule takes the derivative by each bin's log SD to the four parameters that set it.
	terms := m.terms[posterior.First:][:len(byLogSD)]
	resolved := posterior.Of(c.resolved)[:len(byLogSD)]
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

// addDetails adds a reading's part of the scores of serial and subjectVariance, and then adds its ownByLogSD to the subject's byLogSD.
//
// The score of subjectVariance is for when that is zero. It is the sum, over pairs of readings, of the product of their
// scores by the log of the SD. That leaves out each reading's own term, which heavier tails would give too.
func (m *Model) addDetails(score *Parameters, r *reading, byShift float64, mass []float64) {
	own, earlier := m.subject.ownByLogSD, m.subject.byLogSD
	for i, p := range mass {
		if p > 0 {
			score[subjectVariance] += own[i] * earlier[i] / p
		}
	}
	floats.Add(earlier, own)
	if r.serialFactor != 0 { // which moves its value, its SD and the Jacobian
		correlation := m.parameters[serial]
		score[serial] += byShift*r.bySerial + floats.Sum(own)/(1-correlation*correlation) + floats.Sum(mass)/(1-correlation)
	}
}
