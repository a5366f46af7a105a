package anova

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// The sums over subjects. Subject j has the weight w, and n repeats whose mean is m.
// Between subjects it counts for w·p, where p is larger for a mean that is more precise.
const (
	sumOne      = iota // Σ w
	sumM               // Σ w·m
	sumN               // Σ w·n
	sumInverseN        // Σ w/n
	sumP               // Σ w·p
	sumPM              // Σ w·p·m
	sumPMM             // Σ w·p·m²
	sumPOverN          // Σ w·p/n
	sumWPP             // Σ w²·p²
	sumWPPOverN        // Σ w²·p²/n

	sumSquares // Σ w·(the squares of the repeats about m)
	sumFreedom // Σ w·(n − 1)

	// With visits, a repeat is the mean of the k readings at one visit.
	sumInside        // Σ w·(the squares of the readings about their visits' means)
	sumInsideFreedom // Σ w·Σ(k − 1)
	sumAveraged      // Σ w·(n − 1)·(the mean of 1 − 1/k), for the variance that a visit's mean averages away

	// A subject's error may have a known variance v.
	sumKnown    // Σ w·v
	sumKnownP   // Σ w·p·v/n
	sumKnownWPP // Σ w²·p²·v/n

	// After a logarithm, the moments of exp(X) are wanted too. They take a mean's error as normal, with variance v/n.
	sumExp    // Σ w·exp(m − v/2n)
	sumExpExp // Σ w·exp(2m − 2v/n)

	sumCount
)

type sums [sumCount]float64

// terms returns subject j's part of each sum.
func (a *Analysis) terms(j int) sums {
	w := 1.0
	if a.Weights != nil {
		w = a.Weights[j] / a.heaviest
	}
	n := float64(len(a.repeats[j]))
	mean := stat.Mean(a.repeats[j], nil)
	m := mean - a.center
	p := 1 / ((1 + a.firstRatio/n) * (1 + a.firstRatio/n))
	s := sums{
		sumOne: 1, sumM: m, sumN: n, sumInverseN: 1 / n, sumFreedom: n - 1,
		sumP: p, sumPM: p * m, sumPMM: p * m * m, sumPOverN: p / n, sumWPP: w * p * p, sumWPPOverN: w * p * p / n,
	}
	for _, repeat := range a.repeats[j] {
		s[sumSquares] += (repeat - mean) * (repeat - mean)
	}
	if a.Visits != nil {
		a.addVisits(&s, j)
	}
	v := a.firstVariance
	if a.KnownSD != nil {
		v = a.KnownSD[j] * a.KnownSD[j]
		s[sumKnown] = v
		s[sumKnownP] = v * s[sumPOverN]
		s[sumKnownWPP] = v * s[sumWPPOverN]
	}
	if a.log {
		s[sumExp] = math.Exp(mean - v/(2*n))
		s[sumExpExp] = math.Exp(2*mean - 2*v/n)
	}
	for i := range s { // here and elsewhere, package floats would move the sums to the heap
		s[i] *= w
	}
	return s
}

// addVisits adds subject j's terms for the variation inside visits.
func (a *Analysis) addVisits(s *sums, j int) {
	a.grouping.Set(a.Visits[j])
	for k, visit := range a.grouping.Of {
		deviation := a.levelled[j][k] - a.repeats[j][visit]
		s[sumInside] += deviation * deviation
	}
	for _, size := range a.grouping.Sizes {
		s[sumInsideFreedom] += float64(size - 1)
		s[sumAveraged] += s[sumFreedom] / s[sumN] * (1 - 1/float64(size))
	}
}
