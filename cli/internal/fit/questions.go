package fit

import (
	"errors"
	"fmt"
	"math"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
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

// answers returns the quantiles and shares that were asked for, and the distribution function if it is to be drawn.
func (f *fitted) answers(grid []float64) ([]estimator.Interval, *curves, error) {
	if !f.Asked() && !f.ofDistribution() {
		return nil, nil, nil
	}
	q, err := f.quantitiesOf(f.sample, f.estimate)
	if err != nil && !f.Asked() { // only the figure is lost
		return nil, nil, nil
	} else if err != nil {
		return nil, nil, err
	}
	answers, err := f.answer(q)
	return answers, f.distributionFunction(q, grid), err
}

// quantitiesOf passes over the intervals of an estimate that resamples itself, since it would do so anew for each.
func (f *fitted) quantitiesOf(s *estimator.Sample, e estimator.Estimate) (estimator.Quantities, error) {
	if own, ok := estimator.Unwrapped(e).(estimator.Quantities); ok {
		return own, nil
	} else if !f.ofDistribution() {
		return nil, errors.New("with --y, this estimator gives no quantiles or shares of X: use likelihood, or drop --y")
	}
	d := new(integrated)
	return d, d.Reset(s, e)
}

// integrated gives the quantiles and shares of an estimate that has none of its own, without intervals.
type integrated struct{ estimator.Distribution }

func (d *integrated) Quantile(p, _ float64) (estimator.Interval, error) {
	return score.Value(d.Distribution.Quantile(p)), nil
}

func (d *integrated) Above(x, _ float64) (estimator.Interval, error) {
	return score.Value(min(max(d.Distribution.Above(x), 0), 1)), nil
}

// answer returns the quantiles, in the units of W, and then the shares.
func (f *fitted) answer(q estimator.Quantities) (answers []estimator.Interval, err error) {
	add := func(i estimator.Interval, failure error) {
		answers, err = append(answers, i), errors.Join(err, failure)
	}
	for _, p := range f.Quantiles {
		add(q.Quantile(p, f.Bands.Level))
	}
	for _, x := range f.Above {
		add(q.Above(f.Scaled(x), f.Bands.Level))
	}
	return answers, err
}

// answerRows puts the answers in the file's units, beside what the subjects' means would have said.
func (f *fitted) answerRows(answers []estimator.Interval) (rows []Quantity) {
	quantiles, shares := answers[:len(f.Quantiles)], answers[len(f.Quantiles):]
	for i, p := range f.Quantiles {
		q := Quantity{Name: quantileName, At: p, Interval: mapped(quantiles[i], f.Original), Raw: f.Original(f.raw.quantile(p)), label: fmt.Sprintf("%.6g%% quantile", 100*p)}
		f.markExtrapolation(&q, quantiles[i].Estimate)
		rows = append(rows, q)
	}
	for i, x := range f.Above {
		q := Quantity{Name: aboveName, At: x, Interval: shares[i], Raw: f.raw.above(f.Scaled(x)), label: "share above " + readings.Written(x)}
		f.markExtrapolation(&q, f.Scaled(x))
		rows = append(rows, q)
	}
	return rows
}
