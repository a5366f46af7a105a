package gate

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/internal/render/texttable"
)

const (
	// fewDatasets is too few to pass on, however well they agree.
	fewDatasets = 10
	// A pass must rule out a rise this far above the tolerance.
	resolution = 0.04
	// spreadMargin allows for a spread that few datasets have understated, in saying how many are needed.
	spreadMargin = 1.2
	// rounding is how far results may differ between CPUs, relatively.
	rounding = 1e-6
)

// change is the new run over the baseline.
type change struct {
	ratio float64
	// datasets counts those that it rests on, and spread is their standard deviation on the ratio's log scale.
	datasets int
	spread   float64
	// same reports results that differ by rounding at most.
	same bool
	// interval returns the ratios at which the paired t statistic is ±t.
	interval func(t float64) (low, high float64)
}

// testRatios shares alpha equally among the comparisons whose results differ.
func (r *Report) testRatios(alpha float64) {
	changes, differing := make([]change, len(r.Comparisons)), 0
	for i, c := range r.Comparisons {
		if c.Quantity {
			changes[i] = c.pairs.rmseChange()
		} else {
			changes[i] = c.pairs.geometricChange()
		}
		if changes[i].datasets > 0 && !changes[i].same {
			differing++
		}
	}
	for i, change := range changes {
		if c := &r.Comparisons[i]; c.pairs.matched > 0 {
			c.testRatio(change, r.Tolerance, alpha/float64(max(differing, 1)))
		}
	}
}

func (c *Comparison) testRatio(ch change, tolerance, alpha float64) {
	n := float64(ch.datasets)
	c.Ratio = ch.ratio
	switch {
	case n < 3:
	case ch.same:
		c.Low, c.High = min(c.Ratio, 1), max(c.Ratio, 1)
	default: // only the lower limit can raise an alarm
		_, c.High = ch.interval(studentT(n, alpha))
		if t := symmetricT(n, alpha); math.IsInf(t, 1) {
			c.Low = 0
		} else {
			c.Low, _ = ch.interval(t)
		}
	}
	measure := c.label()
	if c.Quantity {
		measure = "RMSE"
	}
	switch {
	case c.Low > 1+tolerance+rounding/1000: // so that a tolerance of zero still allows for rounding
		c.note(Fail, fmt.Sprintf("%s up %.1f%%", measure, 100*(c.Ratio-1)))
	case n == 0:
		c.note(Unsure, "no dataset has a result to compare in both runs")
	case n < fewDatasets || c.High > 1+tolerance+resolution:
		// An interval narrower than the gap between failing and passing gives one or the other.
		gap, usable := math.Log1p(resolution/(1+tolerance)), n/float64(c.pairs.matched)
		c.doubt("too few datasets to tell", enough(c.pairs.matched+1, func(datasets float64) bool {
			m := datasets * usable
			return m >= fewDatasets && (n < 3 || ch.same || 2*symmetricT(m, alpha)*spreadMargin*ch.spread/math.Sqrt(m) <= gap)
		}))
	}
	if zeros := c.Datasets - ch.datasets; zeros > 0 {
		c.note(Unsure, fmt.Sprintf("%s with zero %s in one run left out", texttable.Counted(zeros, "dataset"), measure))
	}
}

func studentT(n, alpha float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(1 - alpha)
}

// symmetricT returns a value that the t statistic of n differences exceeds with
// chance at most alpha, if each is as likely to have either sign, whatever their
// sizes. Σd/√Σd² then has a tail of at most 3.18 times the normal one: Bentkus and
// Dzindzalieta (2015), Bernoulli 21, 1231–1237. It is infinite for too few.
func symmetricT(n, alpha float64) float64 {
	z := -distuv.UnitNormal.Quantile(alpha / 3.18)
	return z * math.Sqrt((n-1)/max(n-z*z, 0))
}
