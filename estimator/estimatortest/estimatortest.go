// Package estimatortest checks that an estimator does what it declares in its [estimator.Support].
package estimatortest

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator"
)

const (
	// The trial data have a standard normal X, and so many subjects and readings. That is enough for any estimator, and quick.
	subjects, readings = 100, 4
	errorSD            = 0.4
	// Estimates that differ by less than this differ only by rounding.
	rounding = 1e-9
	level    = 0.95
	// resamples are few, since only the intervals' presence is checked.
	resamples = 20
)

// points are where estimates are compared.
var points = []float64{-1.5, -1, -0.5, 0, 0.5, 1, 1.5}

// Check fits e to data of its own, bare and inside [estimator.Clipped] and [estimator.Resampled], for each problem that it
// supports. It reports each column that e claims and ignores, and each interval that it claims and does not give. It also
// reports a column that e uses, or an interval that it gives, without saying so.
func Check(e estimator.Estimator) error {
	supported := func(d estimator.Data) bool { return estimator.SupportOf(e).Check(d.Problem()) == nil }
	if !slices.ContainsFunc(trialData(), supported) {
		return errors.New("it supports none of the problems that there are trial data for")
	}
	return errors.Join(
		check("bare", e),
		check("clipped", estimator.Clipped{Estimator: e}),
		check("resampled", estimator.Resampled{Estimator: e, Resamples: resamples}),
	)
}

func check(form string, e estimator.Estimator) error {
	var faults []error
	for _, d := range trialData() {
		p := d.Problem()
		if estimator.SupportOf(e).Check(p) != nil {
			continue
		}
		problem := strings.TrimSpace(fmt.Sprint(p.Family, " ", p.Estimand))
		for _, fault := range checkOn(e, d) {
			faults = append(faults, fmt.Errorf("%s, for a %s: %w", form, problem, fault))
		}
	}
	return errors.Join(faults...)
}

func checkOn(e estimator.Estimator, d estimator.Data) (faults []error) {
	support := estimator.SupportOf(e)
	estimate, plain, err := fit(e, d)
	if err != nil {
		return []error{err}
	}
	compare := func(what string, claimed, found bool, lack string) {
		if claimed && !found {
			faults = append(faults, fmt.Errorf("it claims %s, and %s", what, lack))
		} else if found && !claimed {
			faults = append(faults, fmt.Errorf("it does not declare %s, which its estimate shows", what))
		}
	}
	compare("a band", support.Bands, hasBand(estimate), "gives none")
	if d.Problem().Estimand == estimator.Density {
		compare("intervals for quantiles and shares", support.Quantities, hasQuantities(estimate), "gives none")
	}
	for _, c := range columnsToTry(support) {
		claimed := slices.Contains(support.Columns, c)
		_, values, err := fit(e, with(d, c))
		if err == nil {
			compare("the column "+c.String(), claimed, !floats.EqualApprox(values, plain, rounding), "ignores it")
		} else if claimed {
			faults = append(faults, fmt.Errorf("with the column %s: %w", c, err))
		}
	}
	return faults
}

// fit returns the estimate, and its shape: its values at the points, scaled to unit length.
// Their size would not do, since a column can move the grid on which Clipped rescales them.
func fit(e estimator.Estimator, d estimator.Data) (estimator.Estimate, []float64, error) {
	s, err := estimator.NewSample(d)
	if err != nil {
		return nil, nil, err
	}
	estimate, err := e.Fit(s, estimator.CrossValidation()) // the one rule that suits every kernel and estimand
	if err != nil {
		return nil, nil, err
	}
	values := make([]float64, len(points))
	err = estimate.Eval(values, points)
	floats.Scale(1/floats.Norm(values, 2), values)
	return estimate, values, err
}

// hasBand reports a band that is in order at every point, and open at some.
func hasBand(e estimator.Estimate) bool {
	banded, ok := e.(estimator.Banded)
	low, high := make([]float64, len(points)), make([]float64, len(points))
	if !ok || banded.Band(low, high, points, level) != nil {
		return false
	}
	widths := floats.SubTo(high, high, low)
	return slices.Min(widths) >= 0 && slices.Max(widths) > 0
}

// hasQuantities reports open intervals for the median, and for the share above zero.
func hasQuantities(e estimator.Estimate) bool {
	quantities, ok := e.(estimator.Quantities)
	if !ok {
		return false
	}
	median, errMedian := quantities.Quantile(0.5, level)
	share, errShare := quantities.Above(0, level)
	return errMedian == nil && errShare == nil && median.Low < median.High && share.Low < share.High
}

// trialData returns readings alone, and then with responses of each family.
func trialData() []estimator.Data {
	r := rand.New(rand.NewPCG(1, 1))
	w := make([][]float64, subjects)
	continuous, binary := make([]float64, subjects), make([]float64, subjects)
	for j := range w {
		x := r.NormFloat64()
		for range readings {
			w[j] = append(w[j], x+errorSD*r.NormFloat64())
		}
		continuous[j] = math.Sin(x) + r.NormFloat64()/2
		if continuous[j] > 0 {
			binary[j] = 1
		}
	}
	return []estimator.Data{{W: w}, {W: w, Y: continuous}, {W: w, Y: binary}}
}

// trialColumns holds, for each column, a function that appends the entry of subject j.
// The entries must change the estimate of one who uses the column.
var trialColumns = map[estimator.Column]func(d *estimator.Data, j int){
	estimator.Weights: func(d *estimator.Data, j int) {
		d.Weights = append(d.Weights, float64(1+j%3))
	},
	estimator.Visits: func(d *estimator.Data, _ int) {
		d.Visits = append(d.Visits, []int{1, 1, 1, 2})
	},
	estimator.Censored: func(d *estimator.Data, j int) {
		d.Censored = append(d.Censored, slices.Repeat([]bool{slices.Max(d.W[j]) < -0.5}, readings))
	},
	estimator.ErrorSD: func(d *estimator.Data, j int) {
		d.ErrorSD = append(d.ErrorSD, errorSD*float64(1+j%2))
	},
	estimator.CensoredAbove: func(d *estimator.Data, j int) {
		d.CensoredAbove = append(d.CensoredAbove, slices.Repeat([]bool{slices.Min(d.W[j]) > 0.5}, readings))
	},
	estimator.Raters: func(d *estimator.Data, _ int) {
		d.Raters = append(d.Raters, []int{1, 2, 3, 4})
	},
	estimator.ReadingSD: func(d *estimator.Data, _ int) {
		d.ReadingSD = append(d.ReadingSD, []float64{errorSD, errorSD, 2 * errorSD, 2 * errorSD})
	},
}

// columnsToTry lists the trial columns, and any other that is claimed, so that a claim without trial data fails.
// It leaves out the responses, since they set the estimand.
func columnsToTry(support estimator.Support) []estimator.Column {
	columns := slices.Collect(maps.Keys(trialColumns))
	for _, c := range support.Columns {
		if c != estimator.Responses && !slices.Contains(columns, c) {
			columns = append(columns, c)
		}
	}
	slices.Sort(columns)
	return columns
}

// with adds a column to the data, if there are trial entries for it.
func with(d estimator.Data, c estimator.Column) estimator.Data {
	if add, ok := trialColumns[c]; ok {
		for j := range d.W {
			add(&d, j)
		}
	}
	return d
}
