// Package likelihood estimates the density of X, or a regression on X, by
// maximising a penalised likelihood in which X lies on a grid. It learns the
// error's law from the repeats, and gives intervals that allow for having done so.
// docs/likelihood-method.md defines it.
//
// A fit goes through these packages, under internal, in order:
//
//  1. standard puts the data in standard units, and makes an initial estimate of the error.
//  2. grid lays out the bins on which X lies.
//  3. errormodel learns the error's parameters, together with a log-spline density of X. Its laws are in errorlaw.
//  4. table then holds each subject's likelihood in each bin, which is all that the rest sees of the readings.
//  5. density averages the log-spline with shapes that have few parameters.
//  6. curve fits any responses, given that density and their family.
//  7. check sets the fit against what the readings show without a model.
//
// Every search is that of newton, and linalg and prob hold the shared arithmetic.
// This package assembles the fit, and works out its intervals when they are asked for.
package likelihood

import (
	"fmt"
	"slices"
	"sync"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood/internal/check"
	"example.com/simstudy/estimator/likelihood/internal/curve"
	"example.com/simstudy/estimator/likelihood/internal/density"
	"example.com/simstudy/estimator/likelihood/internal/errormodel"
	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/estimator/likelihood/internal/table"
)

// Estimator is the likelihood estimator. The zero value learns all that it can
// from the data. It takes no bandwidth, and draws no random numbers.
//
// It uses every field of [estimator.Data]. Weights multiply the subjects'
// log-likelihoods, as survey weights do. With ErrorSD the errors are normal, unless Error says otherwise.
type Estimator struct {
	// Error, if not nil, is the known law of one repeat's error, which with visits is a visit's mean.
	Error estimator.ErrorLaw
	// Lower and Upper, if not nil, are known bounds on X. Readings may lie beyond them.
	Lower, Upper *float64
}

// Fit implements [estimator.Estimator]. The estimate is an [*Estimate].
func (e Estimator) Fit(s *estimator.Sample, _ estimator.Bandwidth) (estimator.Estimate, error) {
	d, err := standard.New(e.readings(s))
	if err != nil {
		return nil, err
	}
	// Zeros that are real are set aside, unless that leaves too little to fit.
	if e.Error == nil && check.HasRealZeros(d) {
		if fit, err := e.fitWithoutZeros(d); err == nil {
			fit.checks = check.RealZeros(d, s.Repeats())
			return fit, nil
		}
	}
	fit, err := e.fit(d)
	if err != nil {
		return nil, err
	}
	fit.checks = fit.check(s.Repeats())
	return fit, nil
}

func (e Estimator) fitWithoutZeros(d *standard.Data) (*Estimate, error) {
	rest, err := standard.New(d.WithoutZeros())
	if err != nil {
		return nil, err
	}
	return e.fit(rest)
}

// fit returns an estimate that has not been checked.
func (e Estimator) fit(d *standard.Data) (_ *Estimate, err error) {
	var family curve.Family
	if d.Y != nil {
		family, err = chooseFamily(d)
		if err != nil {
			return nil, err
		}
		d.ResponseUnits = family.Units()
	}
	initial, err := d.InitialError(e.Error)
	if err != nil {
		return nil, err
	}
	initial.NoDrift = check.ShiftsAreUneven(d)
	bounds, err := e.bounds(d)
	if err != nil {
		return nil, err
	}

	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	fit := &Estimate{data: d, bounds: bounds, grid: grid.New(d, initial.WithinSD, bounds)}
	fit.errorFit = errormodel.Learn(&w.density, d, fit.grid, initial)
	fit.density, err = density.Average(&w.density, d, fit.errorFit.LogSpline)
	if err != nil {
		return nil, err
	}
	if family != nil {
		if w.table.Merged { // which was without regard to the responses
			fit.errorFit.Fill(&w.table, d.Whole(), true)
		}
		fit.curve = curve.Regress(&w.curve, d, fit.grid, family, fit.density.Mass)
	}
	return fit, nil
}

// chooseFamily returns the family of the data's responses. Its binary family is wider than
// [estimator.Binary]: it also fits any other two values, such as 1 and 2, as if they were 0 and 1.
func chooseFamily(d *standard.Data) (curve.Family, error) {
	switch distinct, err := d.TallyResponses(); {
	case err != nil:
		return nil, err
	case len(distinct) <= 2:
		return curve.NewBinary(distinct), nil
	case curve.AreCounts(distinct):
		return curve.NewCount(d, distinct)
	default:
		return curve.NewNormal(d, distinct)
	}
}

// readings returns the data. If the error's law is known, each visit becomes one reading.
func (e Estimator) readings(s *estimator.Sample) estimator.Data {
	d := s.Data()
	if e.Error == nil || d.Visits == nil {
		return d
	}
	if d.Censored != nil {
		d.Censored = censoredVisits(d)
	}
	d.W = s.Repeats()
	d.Visits = nil
	return d
}

// censoredVisits reports, for each visit in the order that they first appear, whether all its readings are limits.
func censoredVisits(d estimator.Data) [][]bool {
	censored := make([][]bool, len(d.W))
	for j, visits := range d.Visits {
		var seen []int
		for k, v := range visits {
			if i := slices.Index(seen, v); i >= 0 {
				censored[j][i] = censored[j][i] && d.Censored[j][k]
			} else {
				seen = append(seen, v)
				censored[j] = append(censored[j], d.Censored[j][k])
			}
		}
	}
	return censored
}

// bounds returns Lower and Upper in standard units, infinite where there are none.
func (e Estimator) bounds(d *standard.Data) (standard.Range, error) {
	s := standard.Unbounded()
	if e.Lower != nil {
		s.Low = d.Standard(*e.Lower)
	}
	if e.Upper != nil {
		s.High = d.Standard(*e.Upper)
	}
	switch {
	case !(s.Low < s.High):
		return s, fmt.Errorf("the lower bound %g is not below the upper bound %g", d.Original(s.Low), d.Original(s.High))
	case s.Low >= d.LevelAt(0.9):
		return s, fmt.Errorf("nine in ten subjects read at or under the lower bound %g: check its units", *e.Lower)
	case s.High <= d.LevelAt(0.1):
		return s, fmt.Errorf("nine in ten subjects read at or over the upper bound %g: check its units", *e.Upper)
	}
	return s, nil
}

// workspace is the memory that a fit needs only while it works. Both objectives read its table.
type workspace struct {
	table   table.Table
	density density.Objective
	curve   curve.Workspace
}

var workspaces = sync.Pool{New: func() any {
	w := new(workspace)
	w.density.Table = &w.table
	w.curve.Table = &w.table
	return w
}}
