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
	"sync"

	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood/internal/check"
	"example.com/simstudy/estimator/likelihood/internal/curve"
	"example.com/simstudy/estimator/likelihood/internal/density"
	"example.com/simstudy/estimator/likelihood/internal/errormodel"
	"example.com/simstudy/estimator/likelihood/internal/grid"
	"example.com/simstudy/estimator/likelihood/internal/standard"
	"example.com/simstudy/estimator/likelihood/internal/table"
	"example.com/simstudy/internal/numeric/raters"
)

// Estimator is the likelihood estimator. The zero value learns all that it can
// from the data. It takes no bandwidth, and draws no random numbers.
//
// It uses every field of [estimator.Data]. Weights multiply the subjects'
// log-likelihoods, as survey weights do. With known SDs the errors are normal, unless Error says otherwise.
type Estimator struct {
	// Error, if not nil, is the known law of one repeat's error, which with visits is a visit's mean.
	Error estimator.ErrorLaw
	// Lower and Upper, if not nil, are known bounds on X. Readings may lie beyond them.
	Lower, Upper *float64
	// FixedRaters makes X the level of the average of the data's own raters. Otherwise
	// they are taken for a random sample of raters, and the intervals allow for that.
	FixedRaters bool
}

// Fit implements [estimator.Estimator]. The estimate is an [*Estimate].
func (e Estimator) Fit(s *estimator.Sample, _ estimator.Bandwidth) (estimator.Estimate, error) {
	sign := signFor(s.Data())
	data := sign.data(s.Data())
	d, removed, err := e.standardise(data)
	if err != nil {
		return nil, err
	}
	// Zeros that seem to be real make the readings usual amounts, unless too little is left to fit those.
	if e.Error == nil && check.HasRealZeros(d) {
		data.Usual = true
		if fit, err := e.fitAmounts(data, sign); err == nil {
			fit.checks.Misfit = check.RealZeros
			return fit, nil
		}
	}
	fit, err := e.fit(d, sign, removed)
	if err != nil {
		return nil, err
	}
	return fit, nil
}

func (e Estimator) fitAmounts(data estimator.Data, sign sign) (*Estimate, error) {
	d, removed, err := e.standardise(data)
	if err != nil {
		return nil, err
	}
	return e.fit(d, sign, removed)
}

// standardise also returns any raters' shifts that were removed first.
func (e Estimator) standardise(data estimator.Data) (*standard.Data, raters.Shifts, error) {
	prepared, removed := e.prepared(data)
	d, err := standard.New(prepared)
	if err == nil && data.Usual { // whose reliability is still that of one reading
		d.Given = data
	}
	return d, removed, err
}

// fit is given data that have been multiplied by the sign.
func (e Estimator) fit(d *standard.Data, sign sign, removed raters.Shifts) (_ *Estimate, err error) {
	var family curve.Family
	if d.Y != nil {
		family, err = chooseFamily(d)
		if err != nil {
			return nil, err
		}
		d.ResponseUnits = family.Units()
	}
	initial, err := d.InitialError(sign.law(e.Error))
	if err != nil {
		return nil, err
	}
	initial.Order = check.Order(d)
	bounds, err := e.bounds(d, sign)
	if err != nil {
		return nil, err
	}

	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	fit := &Estimate{data: d, sign: sign, shifts: removed, fixedRaters: e.FixedRaters, bounds: bounds, grid: grid.New(d, initial.WithinSD, bounds)}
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
	if d.Raters != nil {
		fit.shifts = d.Shifts
	}
	fit.checks = fit.check()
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

// bounds returns Lower and Upper in standard units, infinite where there are none. A usual amount is never negative.
func (e Estimator) bounds(d *standard.Data, sign sign) (standard.Range, error) {
	given := standard.Unbounded()
	if e.Lower != nil {
		given.Low = *e.Lower
	}
	if e.Upper != nil {
		given.High = *e.Upper
	}
	switch tenth, nineTenths := sign.ends(d.Original(d.LevelAt(0.1)), d.Original(d.LevelAt(0.9))); {
	case !(given.Low < given.High):
		return given, fmt.Errorf("the lower bound %g is not below the upper bound %g", given.Low, given.High)
	case given.Low >= nineTenths:
		return given, fmt.Errorf("nine in ten subjects read at or under the lower bound %g: check its units", given.Low)
	case given.High <= tenth:
		return given, fmt.Errorf("nine in ten subjects read at or over the upper bound %g: check its units", given.High)
	}
	low, high := sign.ends(given.Low, given.High)
	if d.Usual {
		low = max(low, 0)
	}
	if !(low < high) {
		return given, fmt.Errorf("the upper bound %g leaves no room for an amount", high)
	}
	return standard.Range{Low: d.Standard(low), High: d.Standard(high)}, nil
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
