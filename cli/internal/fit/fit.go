// Package fit applies an estimator to a user's own measurements: it gives the curve
// and the quantities of X, says what to distrust, and writes them with their figures.
//
// The work has three stages, and each is a value that is made from the one before. [observed] is what
// the data show, [fitted] adds the estimate, and [Result] adds all that is reported of it.
package fit

import (
	"cmp"
	"context"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/raters"
)

// Result is a fit with all that its report needs.
type Result struct {
	facts
	curves
	// Quantities are the rows of quantities.csv.
	Quantities []Quantity
	// Notes are sentences about the results, beside the input's warnings.
	Notes []string

	shifts raters.Shifts
	// predict gives a subject's true value, and distribution is that of X. Either may be nil.
	predict      predictor
	distribution *curves
	diagnostics  diagnostics
}

// Fit fits the input, and adds to its warnings, which may explain an error.
func Fit(ctx context.Context, in *readings.Input, m Method) (_ *Result, err error) {
	defer m.guard(&err)
	m.Bands.Level = cmp.Or(m.Bands.Level, DefaultLevel)
	sample, err := estimator.NewSample(in.Data)
	if err != nil {
		return nil, err
	}
	data := observe(in, sample, m.givenVariance())
	f, err := newFitted(data, sample, m)
	if err != nil {
		return nil, err
	}
	return f.result(ctx)
}

// result works out each part of the report from the fit.
func (f *fitted) result(ctx context.Context) (*Result, error) {
	c, err := f.curves()
	if err != nil {
		return nil, err
	}
	f.warnOfColumns()
	f.warnOfChoice()
	answers, distribution, err := f.answers(c.X)
	if err != nil {
		return nil, err
	}
	analysis := analyse(f.sample, f.givenVariance(), f.Log)
	summaries, shifts, err := f.summaries(analysis)
	if err != nil {
		return nil, err
	}
	ofError := f.diagnose()
	f.sample = nil // Its cached transforms are done with, and a band needs the room.
	c, answers, err = f.withIntervals(ctx, c, answers)
	if err != nil {
		return nil, err
	}
	return &Result{
		facts:        f.facts,
		curves:       c,
		Quantities:   append(summaries, f.answerRows(answers)...),
		Notes:        f.notes(),
		shifts:       shifts,
		predict:      f.predictor(analysis),
		distribution: distribution,
		diagnostics:  ofError,
	}, ctx.Err()
}
