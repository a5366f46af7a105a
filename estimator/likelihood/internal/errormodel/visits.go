package errormodel

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/internal/numeric/reuse"
)

// visit is the readings that share an error V. Their level is X + V.
type visit struct {
	readings []reading
	// These are their likelihood in each bin, given that level and given X.
	givenLevel, givenX []float64
}

// multiplyVisits is multiplyReadings for the loaded subject's visits. V is taken to be
// the sum of two Laplace errors, so it is integrated out by blurring twice.
func (m *Model) multiplyVisits(dst linalg.Strip, precision []float64) (logFactor float64) {
	s := &m.subject
	variance := m.parameters[visitVariance] * m.initialSD * m.initialSD
	s.blur.set(dst.Of(m.bins.X), dst.Of(m.bins.Width), variance/2)
	s.groupVisits()
	setOnes(dst.Values)
	for i := range s.visits {
		v := &s.visits[i]
		v.givenLevel = reuse.Resize(v.givenLevel, len(dst.Values))
		logFactor += m.multiplyReadings(linalg.Strip{First: dst.First, Values: v.givenLevel}, v.readings, precision)
		v.givenX = append(v.givenX[:0], v.givenLevel...)
		s.blur.apply(v.givenX)
		s.blur.apply(v.givenX)
		floats.Mul(dst.Values, v.givenX)
		logFactor += prob.Normalise(dst.Values)
	}
	return logFactor
}

// groupVisits sorts the readings by visit, and gives each visit its own.
func (s *subject) groupVisits() {
	slices.SortStableFunc(s.readings, func(a, b reading) int { return a.visit - b.visit })
	s.visits = s.visits[:0]
	for rest := s.readings; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].visit == rest[0].visit {
			count++
		}
		s.visits = reuse.Resize(s.visits, len(s.visits)+1)
		s.visits[len(s.visits)-1].readings = rest[:count]
		rest = rest[count:]
	}
}

// addVisitScores is addScores for the subject whose visits were last multiplied.
//
// Blurring is its own adjoint for densities. So the two blurs that took a visit's
// likelihood from its level to X also take the posterior from X to its level.
func (m *Model) addVisitScores(score *Parameters, posterior linalg.Strip) {
	s, b := &m.subject, &m.subject.blur
	s.visitMass = reuse.Resize(s.visitMass, len(posterior.Values))
	mass := s.visitMass
	for _, v := range s.visits {
		// Start from the density of X given the other visits.
		for i, p := range posterior.Values {
			mass[i] = p / (v.givenX[i] * b.width[i])
		}
		b.apply(mass)
		// A blur's derivative by its variance is a second derivative in x. By parts, that is a product of slopes.
		for i, inverseGap := range b.inverseGap {
			score[visitVariance] -= (mass[i+1] - mass[i]) * (v.givenX[i+1] - v.givenX[i]) * inverseGap * m.initialSD * m.initialSD / 2
		}
		b.apply(mass)
		floats.Mul(mass, v.givenLevel)
		floats.Mul(mass, b.width)
		m.addScores(score, linalg.Strip{First: posterior.First, Values: mass}, v.readings)
	}
}

// blur convolves a function v on some bins with a Laplace density of variance 2a.
//
// The result y solves (I − a·D)·y = v, where D is the second derivative. Times the bins'
// widths, that system is symmetric and tridiagonal. So it takes time linear in the
// bins, and it adds exactly that variance, however small it is beside a bin.
type blur struct {
	width []float64
	// inverseGap is 1 over the distance from each bin's centre to the next.
	inverseGap []float64
	// These are the system's factors L·diag(pivot)·Lᵀ, where L has −ratio under its diagonal of ones.
	ratio, pivot []float64
}

// set factorises the system for bins with those centres and widths.
func (b *blur) set(x, width []float64, variance float64) {
	a := variance / 2
	b.width = width
	b.inverseGap = reuse.Resize(b.inverseGap, len(x)-1)
	b.ratio = reuse.Resize(b.ratio, len(x)-1)
	b.pivot = reuse.Resize(b.pivot, len(x))
	b.pivot[0] = width[0]
	for i := range b.inverseGap {
		b.inverseGap[i] = 1 / (x[i+1] - x[i])
		coupling := a * b.inverseGap[i]
		b.pivot[i] += coupling
		b.ratio[i] = coupling / b.pivot[i]
		b.pivot[i+1] = width[i+1] + coupling*(1-b.ratio[i])
	}
}

// apply replaces v by y.
func (b *blur) apply(v []float64) {
	floats.Mul(v, b.width)
	for i, ratio := range b.ratio {
		v[i+1] += ratio * v[i]
	}
	floats.Div(v, b.pivot)
	for i := len(b.ratio) - 1; i >= 0; i-- {
		v[i] += b.ratio[i] * v[i+1]
	}
}
