package fit

import (
	"errors"
	"fmt"
	"math"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/score"
)

// Questions are the quantiles of X that are wanted, and the values above which its shares are. Those are in the file's units.
type Questions struct{ Quantiles, Above []float64 }

// Asked reports that there is any.
func (q Questions) Asked() bool { return len(q.Quantiles)+len(q.Above) > 0 }

// Check is told whether the measurements are logged.
func (q Questions) Check(log bool) error {
	for _, p := range q.Quantiles {
		if !(p > 0 && p < 1) {
			return fmt.Errorf("--quantiles takes shares between 0 and 1, such as 0.9 for the 90th percentile, and not %g", p)
		}
	}
	for _, x := range q.Above {
		if math.IsNaN(x-x) || log && x <= 0 {
			return fmt.Errorf("--above takes values in the file's own units, which with --log are positive, and not %g", x)
		}
	}
	return nil
}

// The names of the quantities that are asked for.
const quantileName, aboveName = "quantile", "above"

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

func (r *Result) addQuantity(name, label string, i estimator.Interval, raw float64) {
	if !math.IsNaN(i.Estimate) {
		r.Quantities = append(r.Quantities, Quantity{name, math.NaN(), i, raw, label})
	}
}

// addSummaries adds the quantities that are always given. The likelihood estimator's mean and SD are
// those of its density. The rest are from the analysis of variance, unless limits or selection would mislead that.
func (r *Result) addSummaries(a *anova) error {
	level := r.Bands.Level
	mean, sd := a.mean(trueMean, level), a.trueSD(level)
	expMean, expSD := a.mean(expMean, level), a.sd(expVariance, 0, level)
	reliability, errorSD := a.reliability(level), a.sd(errorVariance, 0, level)
	var errs [4]error
	if own := r.learned; own != nil {
		mean, errs[0] = own.Mean(level)
		if sd, errs[1] = own.SD(level); r.Log {
			expMean, expSD, errs[2] = own.MomentsOf(math.Exp, level)
		}
		if r.Limits > 0 || r.diagnosis.Selected {
			reliability, errorSD, errs[3] = own.Reliability(level)
		}
	}
	rawMean, rawSD := r.raw.moments(r.Original)
	repeatability := mapped(errorSD, func(sd float64) float64 { return stats.Z95 * math.Sqrt2 * sd })
	if !r.Log {
		expMean, expSD = mean, sd
	}
	r.addQuantity("mean", "mean", expMean, rawMean)
	r.addQuantity("sd", "SD", expSD, rawSD)
	if !r.Log {
		r.addQuantity("reliability", "reliability (ICC)", reliability, math.NaN())
		r.addQuantity("repeatability", "repeatability coefficient", repeatability, math.NaN())
		return errors.Join(errs[:]...)
	}
	rawMean, rawSD = r.raw.moments(func(x float64) float64 { return x })
	r.addQuantity("reliability", "reliability (ICC of logs)", reliability, math.NaN())
	r.addQuantity("repeatability_ratio", "repeatability, as a ratio", mapped(repeatability, math.Exp), math.NaN())
	r.addQuantity("geometric_mean", "geometric mean", mapped(mean, math.Exp), math.Exp(rawMean))
	r.addQuantity("geometric_sd", "geometric SD", mapped(sd, math.Exp), math.Exp(rawSD))
	return errors.Join(errs[:]...)
}

// integrated gives the quantiles and shares of an estimate that has none of its own, without intervals.
type integrated struct{ estimator.Distribution }

func (d *integrated) Quantile(p, _ float64) (estimator.Interval, error) {
	return score.Value(d.Distribution.Quantile(p)), nil
}

func (d *integrated) Above(x, _ float64) (estimator.Interval, error) {
	return score.Value(min(max(d.Distribution.Above(x), 0), 1)), nil
}

// quantitiesOf passes over the intervals of an estimate that resamples itself, since it would do so anew for each.
func quantitiesOf(s *estimator.Sample, e estimator.Estimate) (estimator.Quantities, error) {
	if own, ok := estimator.Unwrapped(e).(estimator.Quantities); ok {
		return own, nil
	} else if s.Data().Y != nil {
		return nil, errors.New("with --y, this estimator gives no quantiles or shares of X: use likelihood, or drop --y")
	}
	d := new(integrated)
	return d, d.Reset(s, e)
}

// answer returns the quantiles, in the units of W, and then the shares.
func (r *Result) answer(q estimator.Quantities) (answers []estimator.Interval, err error) {
	add := func(i estimator.Interval, failure error) {
		answers, err = append(answers, i), errors.Join(err, failure)
	}
	for _, p := range r.Quantiles {
		add(q.Quantile(p, r.Bands.Level))
	}
	for _, x := range r.Above {
		add(q.Above(r.Scaled(x), r.Bands.Level))
	}
	return answers, err
}

func (r *Result) addAnswers(answers []estimator.Interval) {
	for i, p := range r.Quantiles {
		r.Quantities = append(r.Quantities, Quantity{quantileName, p, mapped(answers[i], r.Original), r.Original(r.raw.quantile(p)), fmt.Sprintf("%.6g%% quantile", 100*p)})
	}
	for i, x := range r.Above {
		r.Quantities = append(r.Quantities, Quantity{aboveName, x, answers[len(r.Quantiles)+i], r.raw.above(r.Scaled(x)), fmt.Sprint("share above ", readings.Written(x))})
	}
}
