package likelihood

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/anova"
)

func identity(x float64) float64 { return x }

// Mean returns that of X. Like SD, it defers to the analysis of variance wherever that is sound: its interval is widened
// towards that one's, and if the two are at odds it is that one's figure, and [Findings] says so.
func (e *Estimate) Mean(level float64) (estimator.Interval, error) {
	mean, _, err := e.momentsOf(identity, level)
	if err != nil {
		return mean, err
	}
	mean = e.reconcile(e.sign.interval(mean), (*anova.Analysis).Mean, level)
	mean = estimator.Interval(anova.Interval(mean).Widened(e.raterMargin(level)))
	return e.withinBounds(e.sign.interval(mean)), nil
}

// SD returns the standard deviation of X.
func (e *Estimate) SD(level float64) (estimator.Interval, error) {
	_, sd, err := e.momentsOf(identity, level)
	if err != nil {
		return sd, err
	}
	sd = e.reconcile(sd, (*anova.Analysis).SD, level)
	sd.Low = math.Sqrt(max(sd.Low*sd.Low-e.checks.SharedVariance*e.data.Scale*e.data.Scale, 0))
	return sd, nil
}

// reconcile returns the model's figure in the light of the same figure of the analysis of variance.
func (e *Estimate) reconcile(modelled estimator.Interval, figure func(*anova.Analysis, float64) anova.Interval, level float64) estimator.Interval {
	switch {
	case e.checks.Overruled:
		return estimator.Interval(figure(e.checks.Analysis, level))
	case e.checks.Analysis == nil:
		return modelled
	}
	// Either interval may be far too vague: the analysis's under outliers, and the model's where two error laws
	// fit about as well. So the result holds both, but reaches beyond neither by over half of that one's width.
	free := figure(e.checks.Analysis, level)
	modelledHalf, freeHalf := (modelled.High-modelled.Low)/2, (free.High-free.Low)/2
	low := max(min(modelled.Low, free.Low), modelled.Low-modelledHalf, free.Low-freeHalf)
	high := min(max(modelled.High, free.High), modelled.High+modelledHalf, free.High+freeHalf)
	return interval(modelled.Estimate, low, high)
}

// MomentsOf returns the mean and the standard deviation of f(X). With [math.Exp] it undoes a logarithm.
func (e *Estimate) MomentsOf(f func(float64) float64, level float64) (mean, sd estimator.Interval, err error) {
	mean, sd, err = e.momentsOf(f, level)
	if margin := e.raterMargin(level); err == nil && margin > 0 {
		for _, shift := range []float64{-margin, margin} {
			otherMean, otherSD := e.momentsAfter(func(z float64) float64 { return f(e.original(z) + shift) })
			mean, sd = allowingFor(mean, otherMean), allowingFor(sd, otherSD)
		}
	}
	return mean, sd, err
}

// momentsAfter returns the mean and the standard deviation of a function of X in standard units.
func (e *Estimate) momentsAfter(f func(z float64) float64) (mean, sd float64) {
	values := make([]float64, len(e.grid.X))
	for i, z := range e.grid.X {
		values[i] = f(z)
	}
	return stat.PopMeanStdDev(values, e.density.Mass)
}

// momentsOf is MomentsOf for the data's own raters.
func (e *Estimate) momentsOf(f func(float64) float64, level float64) (mean, sd estimator.Interval, err error) {
	z, err := criticalValue(level)
	if err != nil {
		return mean, sd, err
	}
	values := make([]float64, len(e.grid.X))
	for i, x := range e.grid.X {
		values[i] = f(e.original(x))
	}
	mean.Estimate, sd.Estimate = stat.PopMeanStdDev(values, e.density.Mass)

	// The SD's interval is symmetric in its logarithm.
	refit := e.undersmoothed()
	refitMean, refitSD := stat.PopMeanStdDev(values, refit.Mass)
	half := z * refit.perturbations.standardErrorOf(values)
	factor := math.Exp(z * refit.perturbations.standardErrorOf(logVarianceGradient(values, refit.Mass)) / 2)
	mean = interval(mean.Estimate, refitMean-half, refitMean+half)
	sd = interval(sd.Estimate, refitSD/factor, refitSD*factor)

	for _, stretch := range e.tailStretches() {
		otherMean, otherSD := e.momentsAfter(func(z float64) float64 { return f(e.original(e.stretched(z, stretch))) })
		mean, sd = allowingFor(mean, otherMean), allowingFor(sd, otherSD)
	}
	return mean, sd, nil
}

// logVarianceGradient returns the derivative of the log of the values' variance by each mass, which is (value − mean)²/variance.
func logVarianceGradient(values, mass []float64) []float64 {
	mean, variance := stat.PopMeanVariance(values, mass)
	gradient := make([]float64, len(values))
	for i, v := range values {
		gradient[i] = (v - mean) * (v - mean) / variance
	}
	return gradient
}
