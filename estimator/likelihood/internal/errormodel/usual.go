package errormodel

import (
	"math"

	"example.com/simstudy/estimator/likelihood/internal/errorlaw"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/internal/numeric/reuse"
)

// A reading of a usual amount x is zero with the chance 1 − P, and otherwise
//
//	(x/P)·exp(s·Z)/E exp(s·Z),
//
// so its mean is x. Here x is in the original units, and r is the log of x over the mean reading. Then
//
//	log s = logSD + sdSlope·SoftClip(r),    logit P = chanceLogit + chanceSlope·r + N,
//
// where N is the subject's own, and is normal with the variance chanceVariance. If no reading is zero, P is 1.

// logRatio returns r for an x in standard units.
func (m *Model) logRatio(x float64) float64 {
	const least = 1e-6 // keeps it finite at zero
	return math.Log(max(m.data.Original(x)/m.data.Center, least))
}

// usualStart returns the parameters to start from, and which of them are fitted.
func (m *Model) usualStart() (Parameters, parameterSet) {
	const (
		leastLogSD = 0.01
		startTails = 0.2 // enough for skew to have an effect
	)
	a := m.data.Amounts
	p := Parameters{
		logSD: math.Log(max(a.LogSD, leastLogSD)), tails: startTails,
		logOutlierShare: defaultSpecs[logOutlierShare].mean, logOutlierSize: defaultSpecs[logOutlierSize].mean,
	}
	fitted := parameterSet{logSD: true, tails: true, skew: true, sdSlope: true, logOutlierShare: true}
	if a.ZeroShare > 0 {
		p[chanceLogit] = math.Log((1 - a.ZeroShare) / a.ZeroShare)
		fitted[chanceLogit], fitted[chanceSlope], fitted[chanceVariance] = true, true, true
	}
	return p, fitted
}

// setUsualClasses gives each class a value of N. The classes describe the logs of the readings over their
// mean, and the typical subject only gives the SD of an amount in standard units.
func (m *Model) setUsualClasses() {
	p, d, bins := &m.parameters, m.data, len(m.bins.X)
	nodes := nodesFor(p[chanceVariance])
	m.classes = reuse.Resize(m.classes, len(nodes))
	for q, n := range nodes {
		c := &m.classes[q]
		*c = class{share: n.weight, location: reuse.Resize(c.location, bins), precision: reuse.Resize(c.precision, bins), chance: reuse.Resize(c.chance, bins)}
	}
	m.setSDs(&m.typical, 1)
	for i, x := range m.bins.X {
		r := m.logRatio(x)
		height := d.Center / d.Scale * math.Exp(r) // of x above zero, in standard units
		s := max(p.sd(m.terms[i]), m.minSD(i)/height)
		m.typical.precision[i], m.typical.resolved[i] = 1/(s*height), 1
		logMean := math.Log(m.law.MeanExp(s))
		for q, n := range nodes {
			c := &m.classes[q]
			c.chance[i] = 1
			if d.Amounts.ZeroShare > 0 {
				const mostLogit = 15 // keeps every reading possible
				logit := p[chanceLogit] + p[chanceSlope]*r + math.Sqrt(p[chanceVariance])*n.z
				c.chance[i] = prob.Logistic(min(max(logit, -mostLogit), mostLogit))
			}
			c.location[i] = r - math.Log(c.chance[i]) - logMean
			c.precision[i] = 1 / s
		}
	}
}

// loadAmounts is load for usual amounts.
func (m *Model) loadAmounts(j int) {
	d, s := m.data, &m.subject
	for k, w := range d.W[j] {
		r := reading{value: math.Log(w / d.Center), isZero: w == 0}
		first := len(s.intervals)
		if d.IsLowerLimit(j, k) {
			s.intervals = append(s.intervals, atMost(r.value))
		} else if d.IsUpperLimit(j, k) {
			s.intervals = append(s.intervals, atLeast(r.value))
		}
		r.intervals = s.intervals[first:]
		s.readings = append(s.readings, r)
	}
}

// multiplyByChance multiplies a reading's likelihood by the chance of its being zero, or of its not being so.
func multiplyByChance(product, chance []float64, isZero bool) {
	for i, p := range chance {
		if isZero {
			p = 1 - p
		}
		product[i] *= p
	}
}

// meanSquare returns that of the factor exp(s·Z)/E exp(s·Z).
func (m *Model) meanSquare(s float64) float64 {
	return m.law.MeanExp(2*s) / math.Pow(m.law.MeanExp(s), 2)
}

// AmountCV returns the SD of that factor, where r is zero.
func (m *Model) AmountCV() float64 {
	return math.Sqrt(max(m.meanSquare(math.Exp(m.parameters[logSD]))-1, 0))
}

// Chance returns the terms of the logit of P.
func (m *Model) Chance() (logit, slope, sd float64) {
	return m.parameters[chanceLogit], m.parameters[chanceSlope], math.Sqrt(m.parameters[chanceVariance])
}

// usualVariance returns that of a reading about X, zeros and all, in standard units. At x it is x²·(meanSquare/P − 1).
func (m *Model) usualVariance(mass []float64) (variance float64) {
	for i, x := range m.bins.X {
		meanSquare := m.meanSquare(1 / m.classes[0].precision[i])
		height := m.data.Original(x) / m.data.Scale
		for _, c := range m.classes {
			variance += mass[i] * c.share * height * height * (meanSquare/c.chance[i] - 1)
		}
	}
	return variance
}

// usualLaw is FirstReadingLaw for usual amounts.
func (m *Model) usualLaw(mass []float64) func(w float64) float64 {
	return func(w float64) (below float64) {
		upTo := []errorlaw.Interval{atMost(m.logRatio(w))}
		for _, c := range m.classes {
			for i, p := range mass {
				below += c.share * p * (1 - c.chance[i] + c.chance[i]*m.law.Probability(upTo, c.location[i], c.precision[i]))
			}
		}
		return below
	}
}

// neighbour is the model after a small step in one parameter. The scores of usual amounts are forward differences to these.
type neighbour struct {
	*Model
	parameter parameter
	step      float64
}

// setNeighbours makes one for each of the parameters.
func (m *Model) setNeighbours(fitted parameterSet) {
	const step = 0.002 // a small part of a standard error, and far above the rounding of the tables
	m.neighbours = m.neighbours[:0]
	for k := range parameterCount {
		if fitted[k] {
			moved := m.parameters
			moved[k] += step
			other := newModel(m.data, m.bins, m.pad, m.initialSD)
			other.Set(moved)
			m.neighbours = append(m.neighbours, neighbour{other, k, step})
		}
	}
}

// usualScore returns the score of the loaded subject, who has that posterior under those masses of X.
func (m *Model) usualScore(posterior linalg.Strip, mass []float64) (score Parameters) {
	kept := posterior.Trimmed(negligibleMass)
	m.subject.part = reuse.Resize(m.subject.part, len(kept.Values))
	row := linalg.Strip{First: kept.First, Values: m.subject.part}
	logLikelihood := func(other *Model) float64 {
		other.subject.readings = m.subject.readings
		logFactor := other.multiplyClasses(row)
		return logFactor + math.Log(row.Dot(mass))
	}
	here := logLikelihood(m)
	for _, n := range m.neighbours {
		score[n.parameter] = (logLikelihood(n.Model) - here) / n.step
	}
	return score
}
