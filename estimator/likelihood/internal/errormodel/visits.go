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
func (m *Model) multiplyVisits(dst linalg.Strip, c *class) (logFactor float64) {
	s := &m.subject
	s.blur = m.blur.within(dst.First, dst.End())
	s.groupVisits()
	setOnes(dst.Values)
	for i := range s.visits {
		v := &s.visits[i]
		v.givenLevel = reuse.Resize(v.givenLevel, len(dst.Values))
		logFactor += m.multiplyReadings(linalg.Strip{First: dst.First, Values: v.givenLevel}, v.readings, c)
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
func (m *Model) addVisitScores(score *Parameters, posterior linalg.Strip, c *class) {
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
		m.addScores(score, linalg.Strip{First: posterior.First, Values: mass}, v.readings, c)
		s.pieces.add(score, v.readings)
	}
}
