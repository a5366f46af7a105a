package likelihood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/estimator/likelihood/internal/standard"
)

func identity(x float64) float64 { return x }

// Mean returns that of X.
func (e *Estimate) Mean(level float64) (estimator.Interval, error) {
	mean, _, err := e.MomentsOf(identity, level)
	low := max(mean.Low, e.data.Original(e.bounds.Low))
	high := min(mean.High, e.data.Original(e.bounds.High))
	return interval(mean.Estimate, low, high), err
}

// SD returns the standard deviation of X.
func (e *Estimate) SD(level float64) (estimator.Interval, error) {
	_, sd, err := e.MomentsOf(identity, level)
	return sd, err
}

// MomentsOf returns the mean and the standard deviation of f(X). With [math.Exp] it undoes a logarithm.
func (e *Estimate) MomentsOf(f func(float64) float64, level float64) (mean, sd estimator.Interval, err error) {
	z, err := criticalValue(level)
	if err != nil {
		return mean, sd, err
	}
	values := make([]float64, len(e.grid.X))
	for i, x := range e.grid.X {
		values[i] = f(e.data.Original(x))
	}
	mean.Estimate, sd.Estimate = stat.PopMeanStdDev(values, e.density.Mass)

	// The SD's interval is symmetric in its logarithm.
	refit := e.undersmoothed()
	refitMean, refitSD := stat.PopMeanStdDev(values, refit.Mass)
	half := z * refit.perturbations.standardErrorOf(values)
	factor := math.Exp(z * refit.perturbations.standardErrorOf(logVarianceGradient(values, refit.Mass)) / 2)
	return interval(mean.Estimate, refitMean-half, refitMean+half), interval(sd.Estimate, refitSD/factor, refitSD*factor), nil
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

// Reliability returns X's share of the variance of one reading, which is the intraclass correlation, and the
// standard deviation of the rest. Unlike the ErrorSD of [Findings], that counts outliers, rounding and heaping.
func (e *Estimate) Reliability(level float64) (reliability, errorSD estimator.Interval, err error) {
	z, err := criticalValue(level)
	if err != nil {
		return reliability, errorSD, err
	}
	flaws := e.flawVariance()
	variance := e.errorFit.Variance(e.errorFit.Parameters(), e.density.Mass) + flaws
	logVarianceSE, logitSE := e.reliabilitySEs(variance, flaws)

	// The logit of the reliability is the log of X's variance over the error's.
	logit := func(mass []float64) float64 { return math.Log(stat.PopVariance(e.grid.X, mass) / variance) }
	center := logit(e.undersmoothed().Mass)
	reliability = interval(prob.Logistic(logit(e.density.Mass)), prob.Logistic(center-z*logitSE), prob.Logistic(center+z*logitSE))

	sd := math.Sqrt(variance) * e.data.Scale
	factor := math.Exp(z * logVarianceSE / 2)
	return reliability, interval(sd, sd/factor, sd*factor), nil
}

// flawVariance returns what outliers, rounding and heaping add to the variance of a learned error, in standard units.
func (e *Estimate) flawVariance() float64 {
	if e.errorFit.Initial.Known {
		return 0
	}
	f := e.Findings()
	// Even outliers too few to report make up for tails that the hyperbolic law cannot reach.
	share, size := e.errorFit.Parameters().Outliers()
	outliers := max(f.Outliers, share) * (size*size - 1) * (f.ErrorSD*f.ErrorSD - f.VisitSD*f.VisitSD)
	// Rounding to the unit u adds u²/12.
	rounding := ((1-f.Heaped)*f.Rounding*f.Rounding + f.Heaped*f.Heaping*f.Heaping) / 12
	return (outliers + rounding) / (e.data.Scale * e.data.Scale)
}

// reliabilitySEs returns the standard errors of the log of the error's variance, and of the
// logit of the reliability. It is given that variance, and the flaws' part of it.
func (e *Estimate) reliabilitySEs(variance, flaws float64) (logVarianceSE, logitSE float64) {
	refit := e.undersmoothed()
	gradient := logVarianceGradient(e.grid.X, refit.Mass)
	// The last perturbations of the masses come from these perturbations of the error's parameters.
	perturbed := e.errorFit.Perturbed()
	firstPerturbed := len(refit.perturbations) - len(perturbed)
	mass := make([]float64, len(e.grid.X))
	for i, massChange := range refit.perturbations {
		parameters := e.errorFit.Parameters()
		if i >= firstPerturbed {
			parameters = perturbed[i-firstPerturbed]
		}
		floats.AddTo(mass, e.density.Mass, massChange)
		change := math.Log((e.errorFit.Variance(parameters, mass) + flaws) / variance)
		if math.IsNaN(change) || math.IsInf(change, 0) {
			continue
		}
		logVarianceSE = math.Hypot(logVarianceSE, change)
		logitSE = math.Hypot(logitSE, linalg.Dot(massChange, gradient)-change)
	}
	if e.errorFit.Initial.Known {
		return logVarianceSE, logitSE
	}
	// The model's standard error is too small if the error's tails are heavier than the law's.
	if floor := empiricalLogVarianceSE(e.data); floor > logVarianceSE {
		missing := (floor - logVarianceSE) * (floor + logVarianceSE)
		return floor, math.Sqrt(logitSE*logitSE + missing)
	}
	return logVarianceSE, logitSE
}

// empiricalLogVarianceSE returns the relative standard error of the pooled variance within
// subjects, among those that have no limit. It assumes no law for the error.
func empiricalLogVarianceSE(d *standard.Data) float64 {
	var squares, freedom []float64 // each subject's, times its weight
	for _, s := range d.Subjects {
		w := d.W[s.Index]
		if len(w) < 2 || d.Censored != nil && slices.Contains(d.Censored[s.Index], true) {
			continue
		}
		weight := d.Weight(s.Index) * float64(len(w)-1)
		squares = append(squares, weight*stat.Variance(w, nil))
		freedom = append(freedom, weight)
	}
	total := floats.Sum(squares)
	pooled := total / floats.Sum(freedom)
	floats.AddScaled(squares, -pooled, freedom) // which leaves the residuals
	return floats.Norm(squares, 2) / total
}
