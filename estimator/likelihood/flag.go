package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/estimator/likelihood/internal/check"
)

// check sets the fit against the readings.
func (e *Estimate) check() check.Report {
	model, mass := e.errorFit, e.density.Mass
	fit := check.Fit{
		ErrorVariance: model.Variance(model.Parameters(), mass),
		Drift:         model.Drift(),
		Serial:        model.Serial(),
		GivenVariance: math.NaN(),
		HasLowerBound: !math.IsInf(e.bounds.Low, 0),
	}
	fit.Mean, fit.Variance = stat.PopMeanVariance(e.grid.X, mass)
	if !e.data.HasKnownSDs() {
		fit.FirstReadingLaw = model.FirstReadingLaw(mass)
	}
	if model.Initial.Known {
		fit.GivenVariance = fit.ErrorVariance
	}
	return check.Readings(e.data, fit)
}

// Flag implements [estimator.Flagged]. It returns the gravest doubt about the fit, or nothing.
func (e *Estimate) Flag() string {
	switch {
	case e.checks.Misfit != "": // which may be why a search has failed
		return e.checks.Misfit
	case e.curve != nil && e.curve.Misfit:
		return "the residuals of the curve depend on the readings, as when the response follows the readings themselves, and not X"
	case e.curve != nil && !e.curve.Converged:
		return "the search for the curve did not converge"
	case !e.errorFit.Converged:
		return "the search for the error's law did not converge"
	case e.hasSpike():
		return "the density of X has a peak far narrower than the error, which can come of misjudging the error's law"
	}
	return ""
}

// hasSpike reports a peak, over a tenth as high as the highest, from which the
// density falls to a tenth on both sides within the SD of a subject's mean error.
func (e *Estimate) hasSpike() bool {
	const fall = 10
	highest := floats.Max(e.density.Height)
	near := 0
	for i, x := range e.grid.X {
		sd, resolved := e.errorFit.MeanErrorSD(i)
		height := e.density.At(x, &near)
		inside := x-sd > e.bounds.Low && x+sd < e.bounds.High
		if !resolved || !inside || height <= highest/fall {
			continue
		}
		if e.density.Lowest(x-sd, x) < height/fall && e.density.Lowest(x, x+sd) < height/fall {
			return true
		}
	}
	return false
}
