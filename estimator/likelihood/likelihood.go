// Package likelihood estimates the density of X, or a regression on X, by
// maximising a penalised likelihood in which X lies on a grid. It learns the
// error's law from the repeats, and gives intervals that allow for having done so.
// docs/likelihood-method.md defines it.
//
// A fit goes: data in standard units, a [grid], an [errorModel] that the
// [learner] fits, a [table] of likelihoods, a [density], and for a regression a [curveFit].
package likelihood

import (
	"errors"
	"fmt"
	"math"
	"sync"

	"example.com/simstudy/estimator"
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
	d, err := newData(e.readings(s))
	if err != nil {
		return nil, err
	}
	first, err := e.firstLook(d)
	if err != nil {
		return nil, err
	}
	support, err := e.support(d)
	if err != nil {
		return nil, err
	}
	w := borrow()
	defer workspaces.Put(w)
	fit := &Estimate{data: d, support: support, grid: gridFor(d, first, support)}
	fit.learner = newLearner(d, fit.grid, first, e.Error)
	if !fit.learner.learn(w) {
		fit.flag = "the search for the error's law did not converge"
	}
	if fit.density, err = fitDensity(w, fit.learner); err != nil {
		return nil, err
	}
	if fit.flag == "" && fit.spiky() {
		fit.flag = "the density of X has a peak far narrower than the error, which can come of misjudging the error's law"
	}
	if d.Y != nil {
		if fit.curve = fitCurve(w, fit.learner.errorModel, fit.density.mass); !fit.curve.converged {
			fit.flag = "the search for the curve did not converge"
		}
	}
	return fit, nil
}

// readings returns the data, with each visit as one reading if its error's law is known.
// That is a limit if all the visit's readings are.
func (e Estimator) readings(s *estimator.Sample) estimator.Data {
	d := s.Data()
	if e.Error == nil || d.Visits == nil {
		return d
	}
	if d.Censored != nil {
		d.Censored = censoredVisits(d)
	}
	d.W, d.Visits = s.Repeats(), nil
	return d
}

// firstLook returns the error as it is given, or else as the repeats suggest.
func (e Estimator) firstLook(d *data) (rough, error) {
	var sd float64
	switch {
	case d.ErrorSD != nil:
		sd = typicalErrorSD(d)
	case e.Error != nil:
		if sd = math.Sqrt(e.Error.Variance()) / d.scale; math.IsNaN(sd - sd) {
			return rough{}, fmt.Errorf("the given error law has the variance %g", e.Error.Variance())
		}
	case math.IsInf(d.rough.sd, 0):
		return rough{}, errors.New("no subject has two readings that can be compared, so the error law cannot be learned")
	case d.crowded():
		return roughAmounts(d), nil
	default:
		return d.rough, nil
	}
	return rough{sd: sd, within: sd, known: true}, nil
}

// support returns the bounds in standard units, infinite where there are none.
func (e Estimator) support(d *data) (span, error) {
	s := span{low: math.Inf(-1), high: math.Inf(1)}
	if e.Lower != nil {
		s.low = d.standard(*e.Lower)
	}
	if e.Upper != nil {
		s.high = d.standard(*e.Upper)
	}
	switch lowest, highest := d.levelAt(0.1), d.levelAt(0.9); {
	case !(s.low < s.high):
		return s, fmt.Errorf("the lower bound %g is not below the upper bound %g", d.original(s.low), d.original(s.high))
	case s.low >= highest:
		return s, fmt.Errorf("nine in ten subjects read at or under the lower bound %g: check its units", *e.Lower)
	case s.high <= lowest:
		return s, fmt.Errorf("nine in ten subjects read at or over the upper bound %g: check its units", *e.Upper)
	}
	return s, nil
}

// workspace is the memory that a fit needs only while it works.
type workspace struct {
	table   table
	density densityObjective
	curve   curveObjective
	priors  priors
}

var workspaces sync.Pool

// borrow returns a workspace, to be put back in workspaces.
func borrow() *workspace {
	w, ok := workspaces.Get().(*workspace)
	if !ok {
		w = new(workspace)
		w.density.table, w.curve.table = &w.table, &w.table
	}
	return w
}
