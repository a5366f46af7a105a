package fit

import (
	"errors"
	"math"
	"slices"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/anova"
	"example.com/simstudy/internal/numeric/stats"
)

// Quantity is a row of quantities.csv, in the file's units.
type Quantity struct {
	Name string
	// At is the quantile's share or the threshold, or NaN.
	At float64
	estimator.Interval
	// Raw is what the subjects' means would have said, or NaN.
	Raw float64
	// label names it for a reader.
	label string
}

// summaries returns the quantities that are always given. An estimate of the whole model has its own, which defer to
// the analysis of variance where that is sound. But a drift is counted as error in the reliability, as in any one-way analysis.
func (f *fitted) summaries(a *anova.Analysis) ([]Quantity, error) {
	level := f.Bands.Level
	mean, sd := estimator.Interval(a.Mean(level)), estimator.Interval(a.SD(level))
	reliability, errorSD := estimator.Interval(a.Reliability(level)), estimator.Interval(a.ErrorSD(level))
	meanOfExp, sdOfExp := a.ExpMoments(level)
	expMean, expSD := estimator.Interval(meanOfExp), estimator.Interval(sdOfExp)
	var errs [4]error
	if f.model != nil {
		mean, errs[0] = f.model.Mean(level)
		sd, errs[1] = f.model.SD(level)
		if f.Log && !f.found.Overruled {
			expMean, expSD, errs[2] = f.model.MomentsOf(math.Exp, level)
		}
		cutOff := f.Limits > 0 || f.found.Floor != nil || f.found.Ceiling != nil
		if f.found.Drift == 0 || cutOff || f.diagnosis.Selected {
			reliability, errorSD, errs[3] = f.model.Reliability(level)
		}
	}
	// Two readings differ by less than 1.96·√2 error SDs, 95% of the time.
	repeatability := mapped(errorSD, func(sd float64) float64 { return stats.Z95 * math.Sqrt2 * sd })
	rawMean, rawSD := f.raw.moments(func(x float64) float64 { return x })
	none := math.NaN()
	rows := []Quantity{
		{"mean", none, mean, rawMean, "mean"},
		{"sd", none, sd, rawSD, "SD"},
		{"reliability", none, reliability, none, "reliability (ICC)"},
		{"repeatability", none, repeatability, none, "repeatability coefficient"},
	}
	if f.Log {
		rawExpMean, rawExpSD := f.raw.moments(math.Exp)
		rows = []Quantity{
			{"mean", none, expMean, rawExpMean, "mean"},
			{"sd", none, expSD, rawExpSD, "SD"},
			{"reliability", none, reliability, none, "reliability (ICC of logs)"},
			{"repeatability_ratio", none, mapped(repeatability, math.Exp), none, "repeatability, as a ratio"},
			{"geometric_mean", none, mapped(mean, math.Exp), math.Exp(rawMean), "geometric mean"},
			{"geometric_sd", none, mapped(sd, math.Exp), math.Exp(rawSD), "geometric SD"},
		}
	}
	return slices.DeleteFunc(rows, func(q Quantity) bool { return math.IsNaN(q.Estimate) }), errors.Join(errs[:]...)
}

// predictor gives the likely true value of subject j.
type predictor func(j int) (estimator.Interval, error)

// predictor returns the model's if there is one, and otherwise that of the analysis of variance, which may be nil.
func (f *fitted) predictor(a *anova.Analysis) predictor {
	model, level := f.model, f.Bands.Level // holding f itself would keep its sample in memory
	if model != nil {
		return func(j int) (estimator.Interval, error) { return model.Subject(j, level) }
	}
	linear := a.Predictor(level)
	if linear == nil {
		return nil
	}
	return func(j int) (estimator.Interval, error) { return estimator.Interval(linear(j)), nil }
}

// analyse returns the sample's analysis of variance. The other arguments are those of [anova.New].
func analyse(s *estimator.Sample, given float64, log bool) *anova.Analysis {
	d := s.Data()
	return anova.New(anova.Data{W: d.W, Visits: d.Visits, Raters: d.Raters, Weights: d.Weights, KnownSD: d.ErrorSD}, given, log)
}

// mapped applies a rising function to an interval.
func mapped(i estimator.Interval, f func(float64) float64) estimator.Interval {
	return estimator.Interval{Estimate: f(i.Estimate), Low: f(i.Low), High: f(i.High)}
}
