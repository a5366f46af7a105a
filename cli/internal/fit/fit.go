// Package fit applies an estimator to a user's own measurements: it gives the curve
// and the quantities of X, says what to distrust, and writes them with their figures.
package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/cli/internal/diagnose"
	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/stats"
)

// Method says how to fit.
type Method struct {
	Name, About string
	// New returns the estimator; it is called once for each goroutine.
	New          func() estimator.Estimator
	NeedsRepeats bool
	Bandwidth    estimator.Bandwidth
	// Law is the error law if the user gave one, and LawName its name.
	Law     estimator.ErrorLaw
	LawName string
	// LawOnly reports that it gives only the shape, since each subject has its own SD.
	LawOnly bool
	// ChosenFor names what made likelihood the estimator, if the user named none.
	ChosenFor string
	Questions
	// X are the points to evaluate. Nil means a grid over the data.
	X     []float64
	Bands Bands
}

// Result is a fit with all that its report needs.
type Result struct {
	*readings.Input
	Method
	Measurements int
	// H is NaN for an estimator that has no bandwidth, or an outside one. Reported is whatever the estimate says.
	H, Reported float64
	// ErrorSD is the given law's, or else RepeatSD, which is NaN without repeats.
	ErrorSD, RepeatSD, NSR float64
	// Found is what the likelihood estimator learned, and nil for any other. ErrorSD and NSR are then its own.
	Found *likelihood.Findings
	// Naive, Low and High are nil where there are none.
	Estimate, Naive, Low, High []float64

	// Quantities are the rows of quantities.csv.
	Quantities []Quantity
	// Notes are sentences about the results, beside the input's warnings.
	Notes []string

	diagnosis *diagnose.Report
	learned   *likelihood.Estimate // nil for any other estimator
	raw       rawMeans
	variance  float64 // of all the repeats
	// smoothed reports a rule's bandwidth, which hides any heaps, and widened that it was raised to do so.
	smoothed, widened bool
	// predict gives a subject's true value, and distribution is that of X. Either may be nil.
	predict      func(j int) (estimator.Interval, error)
	distribution *curves
	pairs        pairs
	errorCurve   estimator.ErrorCurve
	ownBand      bool
	ownGrid      bool
	// outside marks another program, which takes no bandwidth and may report one on a scale of its own.
	outside bool
}

// Fit fits the input, and adds to its warnings, which may explain an error.
func Fit(ctx context.Context, in *readings.Input, m Method) (_ *Result, err error) {
	defer m.guard(&err)
	sample, err := estimator.NewSample(in.Data)
	if err != nil {
		return nil, err
	}
	m.Bands.Level = cmp.Or(m.Bands.Level, DefaultLevel)
	r := &Result{
		Input: in, Method: m, RepeatSD: math.Sqrt(sample.ErrorVariance()), variance: sample.Variance(),
		diagnosis: diagnose.Examine(in, math.Sqrt(m.givenVariance())), raw: newRawMeans(in), ownGrid: m.X != nil,
	}
	if r.Y != nil && !r.ownGrid {
		r.X = curveGrid(r.W)
	}
	if program := programOf(r.New()); program != nil {
		if r.outside, program.Points = true, r.X; r.Law != nil {
			r.Warn("estimator " + r.Name + " is another program, which is not told of --error-sd")
		}
	}
	e, err := r.estimate(sample)
	if r.addDiagnosis(); err != nil {
		return nil, err
	}
	if r.H, r.Reported = e.Bandwidth(), e.Bandwidth(); r.outside {
		r.H = math.NaN()
	}
	if r.X == nil {
		r.X = r.densityGrid(e)
	}
	if err := r.evaluate(e); err != nil {
		return nil, err
	}
	if r.addNotes(); r.learned == nil {
		r.checkChoice(e)
	}
	r.addComparisons(sample)
	if err := r.addNumbers(ctx, sample, e); err != nil {
		return nil, err
	}
	return r, ctx.Err()
}

// givenVariance is NaN if no law was given.
func (m Method) givenVariance() float64 {
	if m.Law == nil || m.LawOnly {
		return math.NaN()
	}
	return m.Law.Variance()
}

func (r *Result) estimate(s *estimator.Sample) (estimator.Estimate, error) {
	// Outliers alone can make the error seem to leave nothing for X, and a fit that finds them may stand.
	tooNoisy := r.measureNoise()
	if tooNoisy != nil && (!r.IsLikelihood() || math.IsNaN(r.ErrorSD)) {
		return nil, tooNoisy
	}
	e, widened, err := r.fitOverHeaps(r.New(), s)
	if err != nil && r.outside {
		return nil, fmt.Errorf("estimator %s: %w", r.Name, err)
	} else if err != nil {
		return nil, err
	}
	if r.takeFindings(e); tooNoisy != nil && (r.Found == nil || r.Found.Outliers == 0) {
		return nil, tooNoisy
	}
	if flag := estimator.FlagOf(e); flag != "" {
		r.Warn(flag + ", so the estimate and its band cannot be trusted")
	}
	_, fixed := r.Bandwidth.Value()
	r.smoothed, r.widened = !fixed && !r.outside && e.Bandwidth() > 0, widened
	return e, nil
}

// addNumbers adds all that has intervals: the band, the quantities, and subjects' true values.
func (r *Result) addNumbers(ctx context.Context, s *estimator.Sample, e estimator.Estimate) error {
	a := newAnova(s, r.givenVariance(), r.Log)
	if r.predict = a.predictor(r.Bands.Level); r.learned != nil {
		r.predict = func(j int) (estimator.Interval, error) { return r.learned.Subject(j, r.Bands.Level) }
	}
	var answers []estimator.Interval
	q, err := quantitiesOf(s, e)
	if err == nil {
		answers, err = r.answer(q)
		r.addDistribution(q)
	}
	if err != nil && r.Asked() {
		return err
	}
	if err := errors.Join(r.addSummaries(a), r.addBands(ctx, e, answers)); err != nil {
		return err
	}
	r.addAnswers(answers)
	return nil
}

// guard turns a panic in a user's estimator into an error.
func (m Method) guard(err *error) {
	p := recover()
	if p == nil {
		return
	}
	if *err = fmt.Errorf("estimator %s panicked: %v", m.Name, p); m.Law == nil {
		*err = fmt.Errorf("%w. It was given no error law: if it needs the true one, give --error-sd", *err)
	}
}

func (r *Result) measureNoise() error {
	for _, w := range r.W {
		r.Measurements += len(w)
	}
	if r.ErrorSD = r.RepeatSD; !math.IsNaN(r.givenVariance()) {
		r.ErrorSD = math.Sqrt(r.givenVariance())
	}
	noise := r.ErrorSD * r.ErrorSD
	r.NSR = noise / (r.variance - noise)
	_, naive := core(r.New()).(estimator.Naive)
	switch {
	case math.IsNaN(noise) && r.NeedsRepeats && r.Visits != nil:
		return errors.New("no subject has two visits, so the error law cannot be estimated: drop --visits, and the error that a visit shares will count as part of X")
	case math.IsNaN(noise) && r.NeedsRepeats:
		return errors.New("no subject was measured twice, so the error law cannot be estimated: " +
			"give more columns to --w, or --id for a long file, or --error-sd")
	case noise >= r.variance && !naive:
		return fmt.Errorf("the error variance (%.4g) is not below the variance of all the measurements (%.4g), so nothing is left for X: "+
			"check that the repeats belong to the same subject, and any --error-sd", noise, r.variance)
	case noise >= r.variance:
		r.NSR = math.NaN()
	}
	return nil
}

func (r *Result) evaluate(e estimator.Estimate) error {
	r.Estimate = make([]float64, len(r.X))
	var err error
	if ratio, ok := e.(estimator.Ratio); ok && r.Y != nil {
		// The density's peak is looked for among the data, wherever the grid is.
		x := slices.Concat(r.X, r.someMeasurements(defaultPoints))
		values, denominator := make([]float64, len(x)), make([]float64, len(x))
		err = ratio.EvalRatio(values, denominator, x)
		copy(r.Estimate, values)
		r.Warn(denominatorWarning(r.originals(r.X), denominator, floats.Max(denominator)))
	} else {
		err = e.Eval(r.Estimate, r.X)
		// The second bound spares a grid that covers only a tail.
		if least := floats.Min(r.Estimate); r.Y == nil && -least > max(floats.Max(r.Estimate)/3, 0.05/math.Sqrt(r.variance)) {
			r.Warn(fmt.Sprintf("the estimate swings down to %.3g, so it is mostly noise: the bandwidth is too small for this much error, so give a larger one, or --estimator likelihood", least))
		}
	}
	if i := slices.IndexFunc(r.Estimate, func(v float64) bool { return math.IsNaN(v - v) }); err == nil && i >= 0 {
		return fmt.Errorf("the estimate is not finite at x = %g: narrow --grid, or give a larger --bandwidth", r.X[i])
	} else if err == nil && r.Y == nil && !r.ownGrid {
		r.checkArea()
	}
	return err
}

func (r *Result) someMeasurements(limit int) []float64 {
	return stats.Thin(slices.Concat(r.W...), limit)
}
