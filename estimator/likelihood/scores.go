package likelihood

import (
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/internal/numeric/reuse"
)

// scores turns the loaded subject's row into its posterior, and returns its log-likelihood and the derivatives of that.
func (m *errorModel) scores(row strip, mass []float64) (value float64, score parameters) {
	floats.Mul(row.values, row.of(mass))
	if value = rescale(row.values); m.pad > 0 {
		m.addVisitScores(&score, row)
	} else {
		m.addScores(&score, row, m.readings)
	}
	return value, score
}

// leastShare is the posterior mass under which a cell adds nothing to a score.
const leastShare = 1e-4

// addScores adds the derivatives of the readings' log-likelihood, averaged over a posterior.
func (m *errorModel) addScores(score *parameters, posterior strip, readings []reading) {
	// The cells at the ends add too little to count.
	posterior = posterior.trimmed(leastShare)
	mass := posterior.values
	x, precision := posterior.of(m.cells.x)[:len(mass)], posterior.of(m.precision)[:len(mass)]
	m.scales = reuse.Zeroed(m.scales, len(mass))
	scales := m.scales[:len(mass)]
	for _, r := range readings {
		var sum effects
		if len(r.spans) == 0 {
			sum = m.law.meanScores(scales, mass, m.locateAll(r.value, x, precision), precision)
		} else {
			sum = m.law.meanSpanScores(scales, mass, r.spans, x, precision)
		}
		score[drift] -= sum.shift * float64(r.order) * m.unit
		score[tails], score[skew] = score[tails]+sum.tails, score[skew]+sum.skew
		score[outliers], score[outlierSize] = score[outliers]+sum.outliers, score[outlierSize]+sum.outlierSize
	}
	var scale, linear, square, height float64
	terms, free := m.terms[posterior.first:][:len(mass)], posterior.of(m.free)[:len(mass)]
	for i, s := range scales {
		s *= free[i]
		l := &terms[i]
		scale, linear, square, height = scale+s, linear+s*l.tamed, square+s*l.tamed*l.tamed, height+s*l.height
	}
	score[logSD], score[spread], score[bend], score[power] = score[logSD]+scale, score[spread]+linear, score[bend]+square, score[power]+height
}

// meanScores returns the effects on the log of a reading's density, summed by the masses; that of
// a shift is by the reading's own units. It adds the effect of the SD to scales, cell by cell.
func (l *law) meanScores(scales, mass, positions, precision []float64) effects {
	scales, mass, precision = scales[:len(positions)], mass[:len(positions)], precision[:len(positions)]
	var shift, tail, lean, share, size float64
	for i, position := range positions {
		node, part := split(position)
		pair, qb := (*[2]effects)(l.scores[node:]), mass[i]*part
		a, b, qa := &pair[0], &pair[1], mass[i]-qb
		tail, lean = tail+(qa*a.tails+qb*b.tails), lean+(qa*a.skew+qb*b.skew)
		share, size = share+(qa*a.outliers+qb*b.outliers), size+(qa*a.outlierSize+qb*b.outlierSize)
		shift += (qa*a.shift + qb*b.shift) * precision[i]
		scales[i] += qa*a.scale + qb*b.scale
	}
	return effects{shift, 0, tail, lean, share, size}
}

// meanSpanScores is meanScores for a reading in the spans.
func (l *law) meanSpanScores(scales, mass []float64, spans []span, x, precision []float64) (sum effects) {
	for i, q := range mass {
		e := l.spanScores(spans, x[i], precision[i])
		scales[i] += q * e.scale
		sum.shift, sum.tails, sum.skew = sum.shift+q*e.shift*precision[i], sum.tails+q*e.tails, sum.skew+q*e.skew
		sum.outliers, sum.outlierSize = sum.outliers+q*e.outliers, sum.outlierSize+q*e.outlierSize
	}
	return sum
}

// spanScores returns the effects on the log of the chance of a reading in the spans.
func (l *law) spanScores(spans []span, x, precision float64) (e effects) {
	per := 1 / l.chance(spans, x, precision)
	add := func(weight, z float64) {
		i, part := locate(z)
		at := func(c *tabulated) float64 { return weight * (c[i] + part*(c[i+1]-c[i])) }
		if i > 0 { // a limit has no lower end
			e.shift, e.scale = e.shift+at(&l.density), e.scale-z*at(&l.density)
			e.tails, e.skew = e.tails+at(&l.areas[0]), e.skew+at(&l.areas[1])
			e.outliers, e.outlierSize = e.outliers+at(&l.areas[2]), e.outlierSize+at(&l.areas[3])
		}
	}
	for _, s := range spans {
		add(s.chance*per, (s.high-x)*precision)
		add(-s.chance*per, (s.low-x)*precision)
	}
	return e
}
