// Package anova is the one-way analysis of variance with subjects as random effects. It gives the mean and the SD
// of X, and the reliability, and assumes no law for X or the error.
package anova

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// The sums over subjects. Subject j has the weight w, and n repeats whose mean is m.
const (
	sumOne = iota // Σ w
	sumM          // Σ w·m
	sumN          // Σ w·n
	sumNM         // Σ w·n·m
	sumNMM        // Σ w·n·m²
	sumWNN        // Σ w²·n²
	sumWN         // Σ w²·n

	sumSquares // Σ w·(the squares of the repeats about m)
	sumFreedom // Σ w·(n − 1)

	// With visits, a repeat is the mean of the k readings at one visit.
	sumInside        // Σ w·(the squares of the readings about their visits' means)
	sumInsideFreedom // Σ w·Σ(k − 1)
	sumAveraged      // Σ w·(n − 1)·(the mean of 1 − 1/k), for the variance that a visit's mean averages away

	// A subject's error may have a known variance v.
	sumKnown   // Σ w·v
	sumKnownWN // Σ w²·n·v

	// After a logarithm, the moments of exp(X) are wanted too. They take a mean's error as normal, with variance v/n.
	sumInverseN // Σ w/n
	sumExp      // Σ w·exp(m − v/2n)
	sumExpExp   // Σ w·exp(2m − 2v/n)

	sumCount
)

type sums [sumCount]float64

// What the analysis of variance estimates.
const (
	trueMean = iota
	trueVariance
	// repeatVariance is that of a repeat's error, and errorVariance that of a reading's. They differ only with visits.
	repeatVariance
	errorVariance
	reliability
	expMean
	expVariance
	componentCount
)

type components [componentCount]float64

// Data has an entry for each subject. Visits, Weights and KnownSD may be nil.
type Data struct {
	// W holds the readings, and Visits the visit of each.
	W      [][]float64
	Visits [][]int
	// Repeats holds the means of the visits, in the order that they first appear. Without visits it is W.
	Repeats [][]float64
	// KnownSD is the SD of a subject's errors.
	Weights, KnownSD []float64
}

// Analysis is an analysis of variance. Unweighted, it is the textbook's for
// unequal groups. Its intervals come from the jackknife, so they need no normal law.
type Analysis struct {
	Data
	// given is the variance of a repeat's error if its law is known, or NaN.
	given float64
	log   bool
	// Against rounding, center is subtracted from the means, and the weights are divided by the heaviest.
	center, heaviest float64
	// firstVariance is the estimate of a repeat's error variance that the sums of exp(X) use.
	firstVariance float64

	total     sums
	estimates components
	// Each estimate has a standard error, on so many degrees of freedom.
	errors, freedom components
}

// New analyses the data. given is the variance of a repeat's error if that is known, and otherwise NaN.
// If log is set, the readings are logarithms, and the moments of exp(X) are estimated too.
func New(d Data, given float64, log bool) *Analysis {
	a := &Analysis{Data: d, given: given, log: log, heaviest: 1}
	a.center = stat.Mean(a.Repeats[0], nil)
	if a.Weights != nil {
		a.heaviest = slices.Max(a.Weights)
	}
	a.sum()
	if log { // again, now that the error is known
		a.firstVariance = a.estimates[repeatVariance]
		a.sum()
	}
	a.jackknife()
	return a
}

func (a *Analysis) sum() {
	a.total = sums{}
	for j := range a.Repeats {
		for i, term := range a.terms(j) {
			a.total[i] += term
		}
	}
	a.estimates = a.solve(&a.total)
}

// terms returns subject j's part of each sum.
func (a *Analysis) terms(j int) sums {
	w := 1.0
	if a.Weights != nil {
		w = a.Weights[j] / a.heaviest
	}
	n := float64(len(a.Repeats[j]))
	mean := stat.Mean(a.Repeats[j], nil)
	m := mean - a.center
	s := sums{sumOne: 1, sumM: m, sumN: n, sumNM: n * m, sumNMM: n * m * m, sumWNN: n * w * n, sumWN: w * n, sumFreedom: n - 1}
	for _, repeat := range a.Repeats[j] {
		s[sumSquares] += (repeat - mean) * (repeat - mean)
	}
	if a.Visits != nil {
		a.addVisits(&s, j)
	}
	v := a.firstVariance
	if a.KnownSD != nil {
		v = a.KnownSD[j] * a.KnownSD[j]
		s[sumKnown] = v
		s[sumKnownWN] = w * n * v
	}
	if a.log {
		s[sumInverseN] = 1 / n
		s[sumExp] = math.Exp(mean - v/(2*n))
		s[sumExpExp] = math.Exp(2*mean - 2*v/n)
	}
	for i := range s { // here and elsewhere, package floats would move the sums to the heap
		s[i] *= w
	}
	return s
}

// addVisits adds subject j's terms for the variation inside visits. Its repeats are in the order that its visits first appear.
func (a *Analysis) addVisits(s *sums, j int) {
	const usualVisits = 8 // room for so many needs no allocation
	labels, sizes := make([]int, 0, usualVisits), make([]float64, 0, usualVisits)
	for k, label := range a.Visits[j] {
		if !slices.Contains(labels, label) {
			labels, sizes = append(labels, label), append(sizes, 0)
		}
		visit := slices.Index(labels, label)
		sizes[visit]++
		deviation := a.W[j][k] - a.Repeats[j][visit]
		s[sumInside] += deviation * deviation
	}
	for _, size := range sizes {
		s[sumInsideFreedom] += size - 1
		s[sumAveraged] += s[sumFreedom] / s[sumN] * (1 - 1/size)
	}
}

// solve equates the sums of squares with their expectations. Unless it is known, a repeat's error variance v
// is the mean square within subjects. With N = Σ w·n, the sum of squares between subjects has the expectation
//
//	var X·(N − Σ w²·n²/N) + v·(Σ w − Σ w²·n/N).
func (a *Analysis) solve(s *sums) (c components) {
	v := s[sumSquares] / s[sumFreedom]
	if !math.IsNaN(a.given) {
		v = a.given
	}
	fromError := v * (s[sumOne] - s[sumWN]/s[sumN])
	if a.KnownSD != nil {
		v = s[sumKnown] / s[sumOne]
		fromError = s[sumKnown] - s[sumKnownWN]/s[sumN]
	}
	between := s[sumNMM] - s[sumNM]*s[sumNM]/s[sumN]
	c[trueMean] = a.center + s[sumM]/s[sumOne]
	c[trueVariance] = (between - fromError) / (s[sumN] - s[sumWNN]/s[sumN])
	c[repeatVariance], c[errorVariance] = v, v
	if s[sumAveraged] > 0 {
		c[errorVariance] += s[sumInside] / s[sumInsideFreedom] * s[sumAveraged] / s[sumFreedom]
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
	for j := range a.Repeats {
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
	n := float64(len(a.Repeats))
	for i, sum := range squares {
		a.errors[i] = math.Sqrt(sum * (n - 1) / n)
		a.freedom[i] = n - 1
		if freedom := 2 / (fourthPowers[i]/sum/sum - 1/n); freedom > 0 && freedom < n-1 {
			a.freedom[i] = freedom
		}
	}
}
