package errormodel

import (
	"math"

	"example.com/simstudy/estimator/likelihood/internal/errorlaw"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/estimator/likelihood/internal/table"
	"example.com/simstudy/internal/numeric/reuse"
)

// Fill sets t to the likelihoods of the subjects, and their responses if they have any.
// Those of a large subset are merged. A merged table keeps the responses only if
// forCurve is set, since without them far more subjects are alike.
func (m *Model) Fill(t *table.Table, subjects standard.Subset, forCurve bool) {
	d := m.data
	t.Reset(len(m.bins.X), subjects.Count() > table.MergeAbove)
	for s := range subjects.All {
		row := table.Subject{Weight: d.Weight(s.Index)}
		row.Likelihood, row.LogFactor = m.Likelihood(s.Index)
		if d.Y != nil && (forCurve || !t.Merged) {
			row.Y = d.ResponseUnits.Standard(d.Y[s.Index])
		}
		if t.Merged {
			row.Bin = int(m.bins.Position(s.Level))
		}
		t.Add(row)
	}
	t.Finish()
}

// Likelihood returns that of row j of the data, in the bins of X's grid where it is not negligible.
// It has been divided by exp(logFactor), so as not to underflow, and lasts until the next call.
func (m *Model) Likelihood(j int) (likelihood linalg.Strip, logFactor float64) {
	likelihood, logFactor = m.paddedLikelihood(j)
	likelihood = likelihood.Within(m.pad, len(m.bins.X)-m.pad)
	likelihood.First -= m.pad
	return likelihood, logFactor
}

// paddedLikelihood is Likelihood on the model's own bins. It leaves the subject loaded.
func (m *Model) paddedLikelihood(j int) (likelihood linalg.Strip, logFactor float64) {
	m.load(j)
	precision := m.precisionOf(j)
	first, end := m.window(precision)
	m.subject.likelihood = reuse.Resize(m.subject.likelihood, end-first)
	likelihood = linalg.Strip{First: first, Values: m.subject.likelihood}
	if m.hasVisits() {
		return likelihood, m.multiplyVisits(likelihood, precision)
	}
	return likelihood, m.multiplyReadings(likelihood, m.subject.readings, precision)
}

// precisionOf returns 1/SD in each bin for row j, whose SD may be known.
func (m *Model) precisionOf(j int) []float64 {
	if m.data.ErrorSD == nil {
		return m.precision
	}
	sd := m.data.ErrorSD[j] / m.data.Scale
	m.subject.knownPrecision = reuse.Resize(m.subject.knownPrecision, len(m.precision))
	for i := range m.precision {
		m.subject.knownPrecision[i] = 1 / max(sd, m.minSD(i))
	}
	return m.subject.knownPrecision
}

// window returns the bins in which the loaded subject's likelihood is not negligible. They are never all padding.
func (m *Model) window(precision []float64) (first, end int) {
	const visitReach = 4 // SDs of the error that a visit shares
	low, high := math.Inf(1), math.Inf(-1)
	for _, r := range m.subject.readings {
		if len(r.intervals) == 0 {
			low, high = min(low, r.value), max(high, r.value)
		} else {
			low, high = min(low, r.intervals[0].Low), max(high, r.intervals[0].High)
		}
	}
	x := m.bins.X
	margin := visitReach * m.VisitSD()
	low = min(low, x[len(x)-m.pad-1]) - margin
	high = max(high, x[m.pad]) + margin

	// Cover the readings, and then go out to the reach of their errors.
	first = m.bins.Search(low)
	end = min(max(m.bins.Search(high), first)+1, len(x))
	reach := m.law.Reach(len(m.subject.readings))
	for first > 0 && (low-x[first])*precision[first] < reach {
		first--
	}
	for end < len(x) && (x[end-1]-high)*precision[end-1] < reach {
		end++
	}
	return first, end
}

// multiplyReadings sets dst to the product of the readings' likelihoods, divided by exp(logFactor).
func (m *Model) multiplyReadings(dst linalg.Strip, readings []reading, precision []float64) (logFactor float64) {
	const batch = 6 // so many readings cannot make the product underflow
	product := dst.Values
	x := dst.Of(m.bins.X)[:len(product)]
	precision = dst.Of(precision)[:len(product)]
	setOnes(product)
	for k, r := range readings {
		if len(r.intervals) == 0 {
			m.law.MultiplyByDensity(product, m.positions(r.value, x, precision), precision)
		} else {
			for i, p := range precision {
				product[i] *= m.law.Probability(r.intervals, x[i], p)
			}
		}
		if (k+1)%batch == 0 {
			logFactor += prob.Normalise(product)
		}
	}
	return logFactor
}

func setOnes(values []float64) {
	for i := range values {
		values[i] = 1
	}
}

// positions returns those of the reading w in the law's tables, at each x. They last until the next call.
func (m *Model) positions(w float64, x, precision []float64) []float64 {
	m.subject.positions = reuse.Resize(m.subject.positions, len(x))
	errorlaw.Positions(m.subject.positions, w, x, precision)
	return m.subject.positions
}
