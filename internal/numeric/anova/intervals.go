package anova

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/internal/numeric/raters"
	"example.com/simstudy/internal/numeric/stats"
)

// Interval is an estimate with its limits.
type Interval = stats.Interval

// Moments returns the estimates of the mean and the variance of X, with their standard errors. The variance may be negative.
func (a *Analysis) Moments() (mean, variance stats.Measure) {
	measure := func(component int) stats.Measure {
		return stats.Measure{Value: a.estimates[component], SE: a.errors[component]}
	}
	return measure(trueMean), measure(trueVariance)
}

// Mean returns that of X, for the average of any raters who took the readings.
func (a *Analysis) Mean(level float64) Interval { return a.mean(trueMean, level) }

// ErrorSD returns that of one reading's whole error.
func (a *Analysis) ErrorSD(level float64) Interval {
	a.refine()
	return a.sd(errorVariance, 0, level)
}

// VisitSD returns that of the error which a visit's readings share.
func (a *Analysis) VisitSD(level float64) Interval {
	a.refine()
	return a.sd(visitVariance, a.estimates[repeatVariance]-a.estimates[visitVariance], level)
}

// RaterSpread returns how much any raters differ.
func (a *Analysis) RaterSpread() raters.Spread {
	a.refine()
	return a.spread
}

// Averaging returns the factor by which a subject's mean divides the error's variance, for the average subject.
// If each has k readings and no visits, it is k.
func (a *Analysis) Averaging() float64 {
	a.refine()
	repeats := a.total[sumOne] / a.total[sumInverseN]
	if ratio := a.estimates[errorVariance] / a.estimates[repeatVariance]; ratio > 0 {
		return repeats * ratio
	}
	return repeats
}

// ExpMoments returns the mean and the SD of exp(X), for an analysis of logarithms.
func (a *Analysis) ExpMoments(level float64) (mean, sd Interval) {
	return a.mean(expMean, level), a.sd(expVariance, 0, level)
}

// halfWidth is that of a component's interval: t times its standard error.
func (a *Analysis) halfWidth(component int, level float64) float64 {
	return stats.StudentLimit(level, a.freedom[component]) * a.errors[component]
}

func (a *Analysis) mean(component int, level float64) Interval {
	return around(a.estimates[component], a.halfWidth(component, level))
}

// sd returns the root of a variance. The interval is symmetric in the logarithm of that variance plus an offset.
func (a *Analysis) sd(component int, offset, level float64) Interval {
	v := a.estimates[component] + offset
	factor := 1.0
	if v != 0 {
		factor = math.Exp(a.halfWidth(component, level) / math.Abs(v))
	}
	root := func(v float64) float64 { return math.Sqrt(max(v-offset, 0)) }
	return Interval{Estimate: root(v), Low: root(v / factor), High: root(v * factor)}
}

// meanRepeats is the mean number of a subject's repeats.
func (a *Analysis) meanRepeats() float64 { return a.total[sumN] / a.total[sumOne] }

// SD returns that of X. Its interval is symmetric in the log variance of a subject's mean, which stays positive where that of X may not.
func (a *Analysis) SD(level float64) Interval {
	a.refine()
	return a.sd(trueVariance, a.estimates[repeatVariance]/a.meanRepeats(), level)
}

// Reliability returns X's share of the variance of one reading. Its interval is
// symmetric in log F, for F = (1 + (k − 1)·ρ)/(1 − ρ) and k repeats. That is Fisher's z.
func (a *Analysis) Reliability(level float64) Interval {
	a.refine()
	k := a.meanRepeats()
	rho := max(a.estimates[reliability], 0)
	if rho == 1 {
		return around(1, 0)
	}
	ratio := (1 + (k-1)*rho) / (1 - rho)
	factor := math.Exp(a.halfWidth(reliability, level) * k / ((1 + (k-1)*rho) * (1 - rho))) // by the delta method
	rhoOf := func(ratio float64) float64 { return max(1-k/(ratio+k-1), 0) }
	return Interval{Estimate: rho, Low: rhoOf(ratio / factor), High: rhoOf(ratio * factor)}
}

// Predictor returns the best linear prediction of a subject's true value, μ + λ·(m − μ), where λ is the reliability of its
// mean m. The interval is as if all were normal, and allows for the error in μ. It is nil unless var X is positive.
func (a *Analysis) Predictor(level float64) func(j int) Interval {
	a.refine()
	c := a.estimates
	if !(c[trueVariance] > 0) {
		return nil
	}
	limit := stats.StudentLimit(level, a.freedom[repeatVariance])
	return func(j int) Interval {
		meansError := c[repeatVariance] / float64(len(a.repeats[j]))
		lambda := c[trueVariance] / (c[trueVariance] + meansError)
		x := c[trueMean] + lambda*(stat.Mean(a.repeats[j], nil)-c[trueMean])
		sd := math.Hypot(math.Sqrt(lambda*meansError), (1-lambda)*a.errors[trueMean])
		return around(x, limit*sd)
	}
}

func around(estimate, halfWidth float64) Interval {
	return Interval{Estimate: estimate, Low: estimate - halfWidth, High: estimate + halfWidth}
}
