package fit

import (
	"errors"
	"math"
	"slices"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/anova"
	"example.com/simstudy/internal/numeric/raters"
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
	// Extrapolated reports an answer that lies beyond a limit.
	Extrapolated bool
	// label names it for a reader.
	label string
}

// summaryRow returns a quantity that has no At.
func summaryRow(name, label string, i estimator.Interval, raw float64) Quantity {
	return Quantity{Name: name, At: math.NaN(), Interval: i, Raw: raw, label: label}
}

// summaries returns the quantities that are always given, and the shifts of any raters.
func (f *fitted) summaries(a *anova.Analysis) ([]Quantity, raters.Shifts, error) {
	x, errOfX := f.moments(a)
	e, err := f.errorFigures(a)
	rawMean, rawSD := f.raw.moments(func(x float64) float64 { return x })
	// Two readings differ by less than 1.96·√2 error SDs, 95% of the time.
	repeatability := mapped(e.sd, func(sd float64) float64 { return stats.Z95 * math.Sqrt2 * sd })
	none := math.NaN()
	rows := []Quantity{
		summaryRow("mean", "mean", x.mean, rawMean),
		summaryRow("sd", "SD", x.sd, rawSD),
		summaryRow("reliability", "reliability (ICC)", e.reliability, none),
		summaryRow("repeatability", "repeatability coefficient", repeatability, none),
	}
	if f.Log {
		rawExpMean, rawExpSD := f.raw.moments(math.Exp)
		rows = []Quantity{
			summaryRow("mean", "mean", x.expMean, rawExpMean),
			summaryRow("sd", "SD", x.expSD, rawExpSD),
			summaryRow("reliability", "reliability (ICC of logs)", e.reliability, none),
			summaryRow("repeatability_ratio", "repeatability, as a ratio", mapped(repeatability, math.Exp), none),
			summaryRow("geometric_mean", "geometric mean", mapped(x.mean, math.Exp), math.Exp(rawMean)),
			summaryRow("geometric_sd", "geometric SD", mapped(x.sd, math.Exp), math.Exp(rawSD)),
		}
	}
	rows = append(rows, f.errorRows(a, e, x.mean)...)
	return slices.DeleteFunc(rows, func(q Quantity) bool { return math.IsNaN(q.Estimate) }), e.shifts, errors.Join(errOfX, err)
}

// moments are those of X and, after a logarithm, of exp(X).
type moments struct{ mean, sd, expMean, expSD estimator.Interval }

// moments returns those of an estimate of the whole model, which defer to the analysis of variance where that is sound. Otherwise they are the latter's.
func (f *fitted) moments(a *anova.Analysis) (m moments, err error) {
	level := f.Bands.Level
	margin := a.RaterSpread().Margin(level)
	expMean, expSD := a.ExpMoments(level)
	// A shift of the logarithms multiplies both moments of exp(X).
	scaled := func(i anova.Interval) estimator.Interval {
		if margin == 0 || !(i.Low > 0) {
			return estimator.Interval(i)
		}
		logs := anova.Interval(mapped(estimator.Interval(i), math.Log))
		return mapped(estimator.Interval(logs.Widened(margin)), math.Exp)
	}
	m = moments{estimator.Interval(a.Mean(level).Widened(margin)), estimator.Interval(a.SD(level)), scaled(expMean), scaled(expSD)}
	if f.model == nil {
		return m, nil
	}
	var errs [3]error
	m.mean, errs[0] = f.model.Mean(level)
	m.sd, errs[1] = f.model.SD(level)
	if f.Log && !f.found.Overruled {
		m.expMean, m.expSD, errs[2] = f.model.MomentsOf(math.Exp, level)
	}
	return m, errors.Join(errs[:]...)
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
	return anova.New(anova.Data{W: d.W, Visits: d.Visits, Raters: d.Raters, Weights: d.Weights, KnownSD: d.ErrorSD, ReadingSD: d.ReadingSD}, given, log)
}

// mapped applies a rising function to an interval.
func mapped(i estimator.Interval, f func(float64) float64) estimator.Interval {
	return estimator.Interval{Estimate: f(i.Estimate), Low: f(i.Low), High: f(i.High)}
}
