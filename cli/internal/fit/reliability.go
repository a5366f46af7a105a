package fit

import (
	"math"
	"slices"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/anova"
	"example.com/simstudy/internal/numeric/raters"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/score"
)

// errorFigures are what all the quantities of the error follow from. The first two leave out any raters' shifts.
type errorFigures struct {
	reliability, sd estimator.Interval
	shifts          raters.Shifts
	spread          raters.Spread
	// modelled reports that the analysis of variance is not sound, so they are a model's.
	modelled bool
}

// errorFigures returns those of the analysis of variance, in which a drift counts as error, unless a model must give them.
func (f *fitted) errorFigures(a *anova.Analysis) (e errorFigures, err error) {
	level := f.Bands.Level
	e = errorFigures{reliability: estimator.Interval(a.Reliability(level)), sd: estimator.Interval(a.ErrorSD(level)), shifts: a.Shifts, spread: a.RaterSpread()}
	if f.model == nil {
		return e, nil
	}
	e.modelled = f.Limits > 0 || f.found.Floor != nil || f.found.Ceiling != nil || f.diagnosis.Selected || f.found.Serial > 0
	if e.modelled || f.found.Drift == 0 {
		e.reliability, e.sd, err = f.model.Reliability(level)
	}
	if e.modelled && f.Raters != nil {
		e.shifts.Of = f.model.Shifts()
		e.spread = e.shifts.Spread(e.sd.Estimate * e.sd.Estimate)
	}
	return e, err
}

// errorRows returns the quantities of the error beyond the reliability and the repeatability. mean is that of X.
func (f *fitted) errorRows(a *anova.Analysis, e errorFigures, mean estimator.Interval) (rows []Quantity) {
	level, scale := f.Bands.Level, ""
	if f.Log {
		scale = " of logs"
	}
	add := func(name, label string, i estimator.Interval) {
		rows = append(rows, summaryRow(name, label, i, math.NaN()))
	}
	// A mean of k readings has the reliability k·ρ/(1 + (k − 1)·ρ), by Spearman and Brown's formula.
	ofMean := func(i estimator.Interval, k float64) estimator.Interval {
		return mapped(i, func(rho float64) float64 { return min(k*rho/(1+(k-1)*rho), 1) })
	}
	add("error_sd", "error SD"+scale+" (SEM)", e.sd)
	add(withinCVName, "within-subject CV", f.withinCV(e.sd, mean))
	add("reliability_of_mean", "reliability of a subject's mean", ofMean(e.reliability, a.Averaging()))
	switch {
	case f.Visits == nil:
	case !e.modelled && (f.found == nil || f.found.Drift == 0): // which would pass for part of it
		add("visit_sd", "SD"+scale+" shared in a visit", estimator.Interval(a.VisitSD(level)))
	case !f.found.Usual:
		add("visit_sd", "SD"+scale+" shared in a visit", score.Value(f.found.VisitSD))
	}
	if f.Raters == nil || e.spread.Count < 2 {
		return rows
	}

	agreement := e.spread.Agreement(stats.Interval(e.reliability), e.sd.Estimate, level)
	// A subject's mean averages the shifts over its raters, and the error over its readings.
	errorOfMean := e.sd.Estimate * math.Sqrt(f.ratersPerSubject()/a.Averaging())
	agreementOfMean := e.spread.Agreement(stats.Interval(ofMean(e.reliability, a.Averaging())), errorOfMean, level)
	add("agreement", "agreement, ICC(A,1)", estimator.Interval(agreement))
	add("consistency", "consistency, ICC(C,1)", e.reliability)
	add("agreement_of_mean", "agreement of a subject's mean", estimator.Interval(agreementOfMean))
	add("rater_sd", "SD"+scale+" of the raters' shifts", estimator.Interval(e.spread.SD(level)))
	add("agreement_error_sd", "error SD"+scale+" with the shifts", estimator.Interval(e.spread.WholeErrorSD(stats.Interval(e.sd), level)))
	return rows
}

const withinCVName = "within_cv"

// withinCV returns the error's SD over the mean, whose limits add in quadrature as logarithms. After a logarithm it is that
// of a lognormal error, √(exp(SD²) − 1). It is NaN if a reading is negative, since the scale then has no true zero.
func (f *fitted) withinCV(sd, mean estimator.Interval) estimator.Interval {
	if f.Log {
		return mapped(sd, func(sd float64) float64 { return math.Sqrt(math.Expm1(sd * sd)) })
	}
	if !(mean.Estimate > 0) || slices.ContainsFunc(f.W, func(w []float64) bool { return slices.Min(w) < 0 }) {
		return estimator.Interval{Estimate: math.NaN()}
	}
	cv := sd.Estimate / mean.Estimate
	if cv == 0 {
		return estimator.Interval{}
	}
	return estimator.Interval{
		Estimate: cv,
		Low:      cv / math.Exp(math.Hypot(math.Log(sd.Estimate/sd.Low), math.Log(mean.High/mean.Estimate))),
		High:     cv * math.Exp(math.Hypot(math.Log(sd.High/sd.Estimate), math.Log(mean.Estimate/max(mean.Low, 0)))),
	}
}

// ratersPerSubject returns the harmonic mean of the number who read a subject.
func (f *fitted) ratersPerSubject() float64 {
	var sum float64
	for _, own := range f.Raters {
		sum += 1 / float64(len(slices.Compact(slices.Sorted(slices.Values(own)))))
	}
	return float64(len(f.Raters)) / sum
}
