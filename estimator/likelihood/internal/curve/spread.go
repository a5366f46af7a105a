package curve

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood/internal/newton"
	"example.com/simstudy/internal/numeric/vec"
)

// spread gives a fit by moments its weights. The noise has the variance exp(level + trend·t), where t is the family's
// spread term. If that is wrong the fit loses some accuracy, but its band does not rest on it.
type spread struct {
	level, trend float64
	// curve is η at the bins, as it was when the weights were last set.
	curve     []float64
	nonNormal bool
}

// leastVariance is added to the noise's, so that no subject has over a thousand times the weight that a level curve gives it.
const leastVariance = 1e-3

// at returns the noise's variance where the spread term is t.
func (s *spread) at(t float64) float64 { return math.Exp(s.level + s.trend*t) }

// setVariance sets that of each residual in the block.
func (s *spread) setVariance(b *momentBlock) {
	variance := floats.ScaleTo(b.variance[:], s.trend, b.spreadTerm[:])
	floats.AddConst(s.level, variance)
	vec.Exp(variance)
	floats.Add(variance, b.curveVariance[:])
	floats.AddConst(leastVariance, variance)
}

// learn fits the spread to the blocks' residuals, and sets their variances.
func (s *spread) learn(blocks []momentBlock, trendPrior newton.Prior) {
	const steps = 3 // each fit learns it several times, from where it was
	for range steps {
		s.step(blocks, trendPrior)
		for i := range blocks {
			s.setVariance(&blocks[i])
		}
	}
}

// step moves towards the root of Σ w·(r²/v − 1)·f·(1, t), where f is the noise's share of v. That is Fisher scoring
// for a normal noise. The trend's information is divided by the variance of r²/v, so heavy tails leave more to its prior.
func (s *spread) step(blocks []momentBlock, trendPrior newton.Prior) {
	const maxStep = 1.5 // in the log of the variance
	var byLevel, byTrend, ofLevel, ofBoth, ofTrend, squares, size float64
	for i := range blocks {
		b := &blocks[i]
		for lane, r := range b.residual {
			w, v, t := b.Weight[lane], b.variance[lane], b.spreadTerm[lane]
			share, excess := 1-b.curveVariance[lane]/v, r*r/v-1
			byLevel += w * share * excess
			byTrend += w * share * excess * t
			ofLevel += w * share * share
			ofBoth += w * share * share * t
			ofTrend += w * share * share * t * t
			squares += w * excess * excess
			size += w
		}
	}
	// With t centred, the two parameters can be moved apart.
	center, ratio := ofBoth/ofLevel, 1+byLevel/ofLevel
	levelStep := min(math.Log(max(ratio, math.Exp(-maxStep))), maxStep)
	const normalExcess = 2 // the variance of a normal r²/v
	pull := trendPrior.Precision() * max(squares/size, normalExcess)
	trendStep := (byTrend - center*byLevel + pull*(trendPrior.Mean-s.trend)) / (max(ratio, 1)*(ofTrend-center*ofBoth) + pull)
	trendStep = min(max(trendStep, -maxStep/2), maxStep/2)
	s.trend += trendStep
	s.level += levelStep - center*trendStep
}
