package likelihood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood/internal/errormodel"
	"example.com/simstudy/estimator/likelihood/internal/linalg"
	"example.com/simstudy/estimator/likelihood/internal/prob"
	"example.com/simstudy/estimator/likelihood/internal/standard"
)

// Reliability returns X's share of the variance of one reading, which is the intraclass correlation, and the
// standard deviation of the rest. Unlike the ErrorSD of [Findings], that counts outliers, rounding and heaping.
// Raters' shifts are no part of either. Both are those of the analysis of variance, less any drift, unless limits, selection or serial correlation would mislead that.
func (e *Estimate) Reliability(level float64) (reliability, errorSD estimator.Interval, err error) {
	z, err := criticalValue(level)
	if err != nil {
		return reliability, errorSD, err
	}
	if a := e.checks.Analysis; a != nil {
		reliability, errorSD = estimator.Interval(a.Reliability(level)), estimator.Interval(a.ErrorSD(level))
	} else {
		reliability, errorSD = e.modelledReliability(z)
	}
	// The interval allows for an error that the readings seem to share.
	if shared := e.checks.SharedVariance * e.data.Scale * e.data.Scale; shared > 0 {
		larger := math.Sqrt(errorSD.High*errorSD.High + shared)
		reliability.Low = max(1-(1-reliability.Low)*math.Pow(larger/errorSD.High, 2), 0)
		errorSD.High = larger
	}
	return reliability, errorSD, nil
}

// modelledReliability is Reliability by the model alone, with intervals of ±z standard errors.
func (e *Estimate) modelledReliability(z float64) (reliability, errorSD estimator.Interval) {
	variance := e.errorVariance(e.errorFit.Parameters(), e.density.Mass)
	logVarianceSE, logitSE := e.reliabilitySEs(variance)

	// The logit of the reliability is the log of X's variance over the error's.
	logit := func(mass []float64) float64 { return math.Log(stat.PopVariance(e.grid.X, mass) / variance) }
	center := logit(e.undersmoothed().Mass)
	reliability = interval(prob.Logistic(logit(e.density.Mass)), prob.Logistic(center-z*logitSE), prob.Logistic(center+z*logitSE))
	for _, stretch := range e.tailStretches() {
		_, sd := e.momentsAfter(func(z float64) float64 { return e.stretched(z, stretch) })
		reliability = allowingFor(reliability, 1/(1+variance/(sd*sd)))
	}
	reliability.Low, reliability.High = max(reliability.Low, 0), min(reliability.High, 1)

	sd := math.Sqrt(variance) * e.data.Scale
	factor := math.Exp(z * logVarianceSE / 2)
	return reliability, interval(sd, sd/factor, sd*factor)
}

// errorVariance returns that of a reading's whole error in standard units, at those parameters
// and masses of X. For a learned error it counts outliers, rounding and heaping.
func (e *Estimate) errorVariance(p errormodel.Parameters, mass []float64) float64 {
	model := e.errorFit
	variance := model.Variance(p, mass)
	if model.Initial.Known || e.data.Usual {
		return variance
	}
	// Even outliers too few to report make up for tails that the main law cannot reach.
	// Only if some are reported does the doubt about their share and their size count.
	share, size := model.Parameters().Outliers()
	if seen := model.SeenOutliers(); seen > 0 {
		movedShare, movedSize := p.Outliers()
		share, size = movedShare*max(seen/share, 1), movedSize
	}
	outliers := share * (size*size - 1) * math.Pow(model.WithinSD(p, mass), 2)
	// Rounding to the unit u adds u²/12.
	r := e.data.Recording
	rounding := ((1-r.Share)*r.Unit*r.Unit + r.Share*r.Heaps.Step*r.Heaps.Step) / 12
	if model.HasRounding() {
		rounding = 0
	}
	return variance + outliers + rounding
}

// reliabilitySEs returns the standard errors of the log of the error's variance, and of the
// logit of the reliability. It is given that variance.
func (e *Estimate) reliabilitySEs(variance float64) (logVarianceSE, logitSE float64) {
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
		change := math.Log(e.errorVariance(parameters, mass) / variance)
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
		hasLimit := d.Censored != nil && slices.Contains(d.Censored[s.Index], true) || d.CensoredAbove != nil && slices.Contains(d.CensoredAbove[s.Index], true)
		if len(w) < 2 || hasLimit {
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
