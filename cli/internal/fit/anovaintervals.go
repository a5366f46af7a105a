package fit

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/simstudy/estimator"
)

// studentLimit returns the t that leaves the level between −t and t.
func studentLimit(level, freedom float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile((1 + level) / 2)
}

// halfWidth is that of a component's interval: t times its standard error.
func (a *anova) halfWidth(component int, level float64) float64 {
	return studentLimit(level, a.freedom[component]) * a.errors[component]
}

func (a *anova) mean(component int, level float64) estimator.Interval {
	return around(a.estimates[component], a.halfWidth(component, level))
}

// sd returns the root of a variance. The interval is symmetric in the logarithm of that variance plus an offset.
func (a *anova) sd(component int, offset, level float64) estimator.Interval {
	v := a.estimates[component] + offset
	factor := 1.0
	if v != 0 {
		factor = math.Exp(a.halfWidth(component, level) / math.Abs(v))
	}
	root := func(v float64) float64 { return math.Sqrt(max(v-offset, 0)) }
	return mapped(estimator.Interval{Estimate: v, Low: v / factor, High: v * factor}, root)
}

// meanRepeats is the mean number of a subject's repeats.
func (a *anova) meanRepeats() float64 { return a.total[sumN] / a.total[sumOne] }

// trueSD has an interval that is symmetric in the log variance of a subject's mean, which stays positive where that of X may not.
func (a *anova) trueSD(level float64) estimator.Interval {
	return a.sd(trueVariance, a.estimates[repeatVariance]/a.meanRepeats(), level)
}

// reliability has an interval that is symmetric in log F, for F = (1 + (k − 1)·ρ)/(1 − ρ) and k repeats. That is Fisher's z.
func (a *anova) reliability(level float64) estimator.Interval {
	k := a.meanRepeats()
	rho := max(a.estimates[reliability], 0)
	if rho == 1 {
		return around(1, 0)
	}
	ratio := (1 + (k-1)*rho) / (1 - rho)
	factor := math.Exp(a.halfWidth(reliability, level) * k / ((1 + (k-1)*rho) * (1 - rho))) // by the delta method
	rhoOf := func(ratio float64) float64 { return max(1-k/(ratio+k-1), 0) }
	return estimator.Interval{Estimate: rho, Low: rhoOf(ratio / factor), High: rhoOf(ratio * factor)}
}

// predictor returns the best linear prediction of a subject's true value, μ + λ·(m − μ), where λ is the reliability of its
// mean m. The interval is as if all were normal, and allows for the error in μ. It is nil unless var X is positive.
func (a *anova) predictor(level float64) predictor {
	c := a.estimates
	if !(c[trueVariance] > 0) {
		return nil
	}
	limit := studentLimit(level, a.freedom[repeatVariance])
	return func(j int) (estimator.Interval, error) {
		meansError := c[repeatVariance] / float64(len(a.repeats[j]))
		lambda := c[trueVariance] / (c[trueVariance] + meansError)
		x := c[trueMean] + lambda*(stat.Mean(a.repeats[j], nil)-c[trueMean])
		sd := math.Hypot(math.Sqrt(lambda*meansError), (1-lambda)*a.errors[trueMean])
		return around(x, limit*sd), nil
	}
}

func around(estimate, halfWidth float64) estimator.Interval {
	return estimator.Interval{Estimate: estimate, Low: estimate - halfWidth, High: estimate + halfWidth}
}

// mapped applies a rising function to an interval.
func mapped(i estimator.Interval, f func(float64) float64) estimator.Interval {
	return estimator.Interval{Estimate: f(i.Estimate), Low: f(i.Low), High: f(i.High)}
}
