// Package anova is the analysis of variance with subjects as random effects, and any visits and raters
// too. It gives the mean and the SD of X, and the reliability, and assumes no law for X or the error.
package anova

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/numeric/raters"
	"example.com/simstudy/internal/numeric/visits"
)

// What the analysis of variance estimates.
const (
	trueMean = iota
	trueVariance
	// repeatVariance is that of a repeat's error, and errorVariance that of a reading's. They differ only with visits.
	repeatVariance
	errorVariance
	// visitVariance is the part of the latter that a visit's readings share.
	visitVariance
	reliability
	expMean
	expVariance
	componentCount
)

type components [componentCount]float64

// Data has an entry for each subject. All but W may be nil.
type Data struct {
	// W holds the readings, and Visits and Raters the visit and the rater of each.
	W              [][]float64
	Visits, Raters [][]int
	// KnownSD is the SD of a subject's errors. ReadingSD is that of each reading's, which stands in for it by its root mean square.
	Weights, KnownSD []float64
	ReadingSD        [][]float64
}

// Analysis is an analysis of variance. Unweighted, it is the textbook's for balanced data, and REML for
// others. Its intervals come from the jackknife, so they need no normal law. It belongs to one goroutine.
type Analysis struct {
	Data
	// Shifts are those of any raters.
	Shifts raters.Shifts

	// levelled is W without those shifts, and repeats has the means of its visits. Without visits they are the same.
	levelled, repeats [][]float64
	grouping          visits.Grouping
	spread            raters.Spread
	// shareOfRaters is the share of the degrees of freedom within subjects that the shifts take up.
	shareOfRaters float64
	// given is the variance of a repeat's error if its law is known, or NaN.
	given float64
	log   bool
	// Against rounding, center is subtracted from the means, and the weights are divided by the heaviest.
	center, heaviest float64
	// firstVariance is the estimate of a repeat's error variance that the sums of exp(X) use.
	firstVariance float64
	// firstRatio is that over the variance of X, which sets p = 1/(1 + firstRatio/n)², much as REML would.
	firstRatio float64

	total     sums
	estimates components
	// Each estimate has a standard error, on so many degrees of freedom.
	errors, freedom components
	refined         bool
}

// New analyses the data. given is the variance of a repeat's error if that is known, and otherwise NaN.
// If log is set, the readings are logarithms, and the moments of exp(X) are estimated too.
func New(d Data, given float64, log bool) *Analysis {
	a := &Analysis{Data: d, given: given, log: log, heaviest: 1, levelled: d.W}
	for _, own := range d.ReadingSD {
		a.KnownSD = append(a.KnownSD, floats.Norm(own, 2)/math.Sqrt(float64(len(own))))
	}
	if d.Raters != nil {
		a.Shifts = raters.Fit(d.W, d.Raters)
		a.levelled = a.Shifts.Removed(d.W, d.Raters)
		a.shareOfRaters = a.Shifts.ShareOfFreedom
	}
	a.repeats = new(visits.Means).Of(a.levelled, d.Visits)
	a.center = stat.Mean(a.repeats[0], nil)
	if a.Weights != nil {
		a.heaviest = slices.Max(a.Weights)
	}
	a.sum()
	if equal := a.hasEqualRepeats(); log || !equal { // again, now that the error is known
		a.firstVariance = a.estimates[repeatVariance]
		if !equal && a.firstVariance > 0 {
			const mostRatio = 10 // stands in where the variance of X is near zero, or under it
			a.firstRatio = a.firstVariance / max(a.estimates[trueVariance], a.firstVariance/mostRatio)
		}
		a.sum()
	}
	a.jackknife()
	a.spread = a.Shifts.Spread(a.estimates[errorVariance])
	return a
}

func (a *Analysis) sum() {
	a.total = sums{}
	for j := range a.repeats {
		for i, term := range a.terms(j) {
			a.total[i] += term
		}
	}
	a.estimates = a.solve(&a.total)
}

// solve equates the sums of squares with their expectations. Unless it is known, a repeat's error variance v is the mean square
// within subjects, whose degrees of freedom are less those of any raters. With P = Σ w·p, the sum of squares between subjects has the expectation
//
//	Σ (w·p − w²·p²/P)·(var X + v/n).
func (a *Analysis) solve(s *sums) (c components) {
	v := s[sumSquares] / s[sumFreedom] / (1 - a.shareOfRaters)
	if !math.IsNaN(a.given) {
		v = a.given
	}
	fromError := v * (s[sumPOverN] - s[sumWPPOverN]/s[sumP])
	if a.KnownSD != nil {
		v = s[sumKnown] / s[sumOne]
		fromError = s[sumKnownP] - s[sumKnownWPP]/s[sumP]
	}
	between := s[sumPMM] - s[sumPM]*s[sumPM]/s[sumP]
	c[trueMean] = a.center + s[sumM]/s[sumOne]
	c[trueVariance] = (between - fromError) / (s[sumP] - s[sumWPP]/s[sumP])
	c[repeatVariance], c[errorVariance] = v, v
	if s[sumAveraged] > 0 {
		inside := s[sumInside] / s[sumInsideFreedom]
		c[errorVariance] += inside * s[sumAveraged] / s[sumFreedom]
		c[visitVariance] = c[errorVariance] - inside
	}
	c[reliability] = c[trueVariance] / (c[trueVariance] + c[errorVariance])
	if a.log {
		// Leaving a subject out moves v from the value that the sums were made with.
		excess := (v - a.firstVariance) * s[sumInverseN] / s[sumOne]
		c[expMean] = s[sumExp] / s[sumOne] * math.Exp(-excess/2)
		c[expVariance] = s[sumExpExp]/s[sumOne]*math.Exp(-2*excess) - c[expMean]*c[expMean]
	}
	return c
}

// jackknife sets the standard errors, √((n − 1)/n·Σd²), where d is the change from leaving out one subject. By
// Satterthwaite's rule the degrees of freedom are 2/(Σd⁴/(Σd²)² − 1/n), which is few if a few subjects decide.
func (a *Analysis) jackknife() {
	var squares, fourthPowers components
	for j := range a.repeats {
		rest := a.terms(j)
		for i, total := range a.total {
			rest[i] = total - rest[i]
		}
		for i, v := range a.solve(&rest) {
			square := (v - a.estimates[i]) * (v - a.estimates[i])
			squares[i] += square
			fourthPowers[i] += square * square
		}
	}
	n := float64(len(a.repeats))
	for i, sum := range squares {
		a.errors[i] = math.Sqrt(sum * (n - 1) / n)
		a.freedom[i] = n - 1
		if freedom := 2 / (fourthPowers[i]/sum/sum - 1/n); freedom > 0 && freedom < n-1 {
			a.freedom[i] = freedom
		}
	}
}
