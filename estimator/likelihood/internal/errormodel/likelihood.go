package errormodel

import (
	"math"

	"gonum.org/v1/gonum/floats"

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
	first, end := m.window()
	m.subject.likelihood = reuse.Resize(m.subject.likelihood, end-first)
	likelihood = linalg.Strip{First: first, Values: m.subject.likelihood}
	return likelihood, m.multiplyClasses(likelihood)
}

// multiplyClasses sets dst to the loaded subject's likelihood, averaged over the classes and divided by exp(logFactor).
func (m *Model) multiplyClasses(dst linalg.Strip) (logFactor float64) {
	logFactor = m.multiplyClass(dst, &m.classes[0])
	if len(m.classes) == 1 {
		return logFactor
	}
	floats.Scale(m.classes[0].share, dst.Values)
	m.subject.ofClass = reuse.Resize(m.subject.ofClass, len(dst.Values))
	own := linalg.Strip{First: dst.First, Values: m.subject.ofClass}
	for i := 1; i < len(m.classes); i++ {
		share := m.classes[i].share
		switch ownFactor := m.multiplyClass(own, &m.classes[i]); {
		case ownFactor > logFactor:
			floats.Scale(math.Exp(logFactor-ownFactor), dst.Values)
			logFactor = ownFactor
		case ownFactor < logFactor:
			share *= math.Exp(ownFactor - logFactor)
		}
		floats.AddScaled(dst.Values, share, own.Values)
	}
	return logFactor
}

// multiplyClass is multiplyClasses for a subject who is known to be of that class.
func (m *Model) multiplyClass(dst linalg.Strip, c *class) (logFactor float64) {
	if m.hasVisits() {
		return m.multiplyVisits(dst, c)
	}
	return m.multiplyReadings(dst, m.subject.readings, c) + m.subject.logJacobian
}

// precisionOf returns 1 over the reading's SD, in the bins from first up to end. It lasts until the next call.
func (m *Model) precisionOf(r *reading, c *class, first, end int) []float64 {
	if !r.hasKnownSD && r.serialFactor == 0 {
		return c.precision[first:end]
	}
	m.subject.precision = reuse.Resize(m.subject.precision, end-first)
	own := m.subject.precision
	if !r.hasKnownSD {
		return floats.ScaleTo(own, r.serialFactor, c.precision[first:end])
	}
	for i := range own {
		own[i] = 1 / max(r.knownSD, m.minSD(first+i))
	}
	return own
}

// window returns the bins in which the loaded subject's likelihood is not negligible. They are never all padding.
func (m *Model) window() (first, end int) {
	const visitReach = 4 // SDs of the error that a visit shares
	if m.data.Usual {
		return 0, len(m.bins.X)
	}
	low, high := math.Inf(1), math.Inf(-1)
	vaguest := &m.subject.readings[len(m.subject.readings)-1] // which is so under serial correlation
	for k := range m.subject.readings {
		r := &m.subject.readings[k]
		if r.knownSD > vaguest.knownSD {
			vaguest = r
		}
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
	precision := m.precisionOf(vaguest, &m.classes[len(m.classes)-1], 0, len(x))
	for first > 0 && (low-x[first])*precision[first] < reach {
		first--
	}
	for end < len(x) && (x[end-1]-high)*precision[end-1] < reach {
		end++
	}
	return first, end
}

// multiplyReadings sets dst to the product of the readings' likelihoods, divided by exp(logFactor).
func (m *Model) multiplyReadings(dst linalg.Strip, readings []reading, c *class) (logFactor float64) {
	const batch = 6 // so many readings cannot make the product underflow
	product := dst.Values
	x := dst.Of(c.location)[:len(product)]
	setOnes(product)
	for k := range readings {
		r := &readings[k]
		precision := m.precisionOf(r, c, dst.First, dst.End())
		switch {
		case r.isZero:
		case len(r.intervals) == 0:
			m.law.MultiplyByDensity(product, m.positions(r.value, x, precision), precision)
		default:
			for i, p := range precision {
				product[i] *= m.law.Probability(r.intervals, x[i], p)
			}
		}
		if c.chance != nil {
			multiplyByChance(product, dst.Of(c.chance), r.isZero)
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
