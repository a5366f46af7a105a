package check

import (
	"math"

	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/internal/numeric/anova"
)

// analyse returns the analysis of variance of the readings less their drift, or nil if it gives no variance.
func analyse(d *standard.Data, fit Fit) *anova.Analysis {
	data := anova.Data{W: d.Given.W, Visits: d.Given.Visits, Raters: d.Given.Raters, Weights: d.Weights, KnownSD: d.ErrorSD, ReadingSD: d.ReadingSD}
	if fit.Drift != 0 {
		data.W = lessDrift(d, fit.Drift*d.Scale)
	}
	a := anova.New(data, fit.GivenVariance*d.Scale*d.Scale, false)
	if _, variance := a.Moments(); math.IsNaN(variance.Value + variance.SE) {
		return nil
	}
	return a
}

// lessDrift returns a copy of the readings, each less the drift times its place.
func lessDrift(d *standard.Data, drift float64) [][]float64 {
	level := make([][]float64, len(d.W))
	for j, w := range d.Given.W {
		level[j] = make([]float64, len(w))
		for k := range w {
			level[j][k] = w[k] - float64(d.Place(j, k))*drift
		}
	}
	return level
}

// momentsMisfit compares the mean and the variance of X with those of the analysis of variance. Both
// come from the same data, so if the model is right they differ by much less than the latter's standard error.
func momentsMisfit(d *standard.Data, a *anova.Analysis, fit Fit) string {
	const standardErrors = 2
	mean, variance := a.Moments()
	switch {
	case math.Abs(d.Original(fit.Mean)-mean.Value) > standardErrors*mean.SE:
		return "the fit's mean is not that of the readings, as when the error is more skewed than the model allows"
	case math.Abs(fit.Variance*d.Scale*d.Scale-variance.Value) > standardErrors*variance.SE:
		return "the fit's SD is not that of the analysis of variance, as when some subjects have far larger errors than others"
	}
	return ""
}
