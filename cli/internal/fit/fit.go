// Package fit applies an estimator to a user's own measurements: it reads them,
// checks the model's assumptions, and writes the curve with its figures.
package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
	"example.com/simstudy/internal/numeric/stats"
)

const (
	defaultPoints = 201
	// fewPairs is where an error law from the repeats is too rough to pass in silence.
	fewPairs = 10
)

// Method says how to fit.
type Method struct {
	Name string
	// New returns the estimator; it is called once for each goroutine.
	New          func() estimator.Estimator
	NeedsRepeats bool
	Bandwidth    estimator.Bandwidth
	// Law is the error law if the user gave one, and LawName its name.
	Law     estimator.ErrorLaw
	LawName string
	// X are the points to evaluate. Nil means a grid over the data.
	X     []float64
	Bands Bands
}

// Result is a fit with all that its report needs.
type Result struct {
	*readings.Input
	Method
	Measurements int
	// H is NaN for an estimator that has no bandwidth.
	H float64
	// ErrorSD is the given law's, or else RepeatSD, which is NaN without repeats.
	ErrorSD, RepeatSD, NSR float64
	// Found is what the likelihood estimator learned, and nil for any other. ErrorSD and NSR are then its own.
	Found *likelihood.Findings
	// Naive, Low and High are nil where there are none.
	Estimate, Naive, Low, High []float64

	pairs      pairs
	errorCurve estimator.ErrorCurve
	ownBand    bool
}

// Fit fits the input.
func Fit(ctx context.Context, in *readings.Input, m Method) (_ *Result, err error) {
	defer m.guard(&err)
	sample, err := estimator.NewSample(in.Data)
	if err != nil {
		return nil, err
	}
	r := &Result{Input: in, Method: m, pairs: pairsOf(in), RepeatSD: math.Sqrt(sample.ErrorVariance())}
	// Outliers alone can make the error seem to leave nothing for X, and a fit that finds them may stand.
	tooNoisy := r.measureNoise(sample)
	if tooNoisy != nil && (!m.learnsError() || math.IsNaN(r.ErrorSD)) {
		return nil, tooNoisy
	}
	sample.Seed(m.Bands.Seed)
	e, err := m.New().Fit(sample, m.Bandwidth)
	if err != nil {
		return nil, err
	}
	if r.takeFindings(e); tooNoisy != nil && (r.Found == nil || r.Found.Outliers == 0) {
		return nil, tooNoisy
	}
	if flag := estimator.FlagOf(e); flag != "" {
		r.Warn(flag + ", so the estimate and its band cannot be trusted")
	}
	if r.H = e.Bandwidth(); r.X == nil {
		r.X = r.defaultGrid()
	}
	if err := r.evaluate(e, math.Sqrt(sample.Variance())); err != nil {
		return nil, err
	}
	r.addComparisons(sample)
	r.addWarnings()
	return r, r.addBands(ctx, e)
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

func (r *Result) measureNoise(s *estimator.Sample) error {
	for _, w := range r.W {
		r.Measurements += len(w)
	}
	if r.ErrorSD = r.RepeatSD; r.Law != nil {
		r.ErrorSD = math.Sqrt(r.Law.Variance())
	}
	noise := r.ErrorSD * r.ErrorSD
	r.NSR = noise / (s.Variance() - noise)
	_, naive := core(r.New()).(estimator.Naive)
	switch {
	case math.IsNaN(noise) && r.NeedsRepeats:
		return errors.New("no subject was measured twice, so the error law cannot be estimated: " +
			"give more columns to --w, or --id for a long file, or --error-sd")
	case noise >= s.Variance() && !naive:
		return fmt.Errorf("the error variance (%.4g) is not below the variance of all the measurements (%.4g), so nothing is left for X: "+
			"check that the repeats belong to the same subject, and any --error-sd", noise, s.Variance())
	case noise >= s.Variance():
		r.NSR = math.NaN()
	}
	return nil
}

// defaultGrid covers all the measurements, and a little more, for a density. For
// a regression it covers the middle 95%, beyond which the denominator fades.
func (r *Result) defaultGrid() []float64 {
	all := slices.Concat(r.W...)
	margin := 3 * r.H
	if math.IsNaN(margin) {
		margin = (floats.Max(all) - floats.Min(all)) / 10
	}
	low, high := floats.Min(all)-margin, floats.Max(all)+margin
	if r.Y != nil {
		slices.Sort(all)
		if low, high = all[len(all)/40], all[len(all)-1-len(all)/40]; low == high {
			low, high = all[0], all[len(all)-1]
		}
	}
	return floats.Span(make([]float64, defaultPoints), low, high)
}

func (r *Result) evaluate(e estimator.Estimate, spread float64) error {
	r.Estimate = make([]float64, len(r.X))
	var err error
	if ratio, ok := e.(estimator.Ratio); ok && r.Y != nil {
		// The density's peak is looked for among the data, wherever the grid is.
		x := slices.Concat(r.X, r.someMeasurements(defaultPoints))
		values, denominator := make([]float64, len(x)), make([]float64, len(x))
		err = ratio.EvalRatio(values, denominator, x)
		copy(r.Estimate, values)
		r.Warn(denominatorWarning(r.X, denominator, floats.Max(denominator)))
	} else {
		err = e.Eval(r.Estimate, r.X)
		// The second bound spares a grid that covers only a tail.
		if least := floats.Min(r.Estimate); r.Y == nil && -least > max(floats.Max(r.Estimate)/3, 0.05/spread) {
			r.Warn(fmt.Sprintf("the estimate swings down to %.3g, so it is mostly noise: the bandwidth is too small for this much error", least))
		}
	}
	if i := slices.IndexFunc(r.Estimate, func(v float64) bool { return math.IsNaN(v - v) }); err == nil && i >= 0 {
		return fmt.Errorf("the estimate is not finite at x = %g: narrow --grid, or give a larger --bandwidth", r.X[i])
	}
	return err
}

func (r *Result) someMeasurements(limit int) []float64 {
	return stats.Thin(slices.Concat(r.W...), limit)
}

func (r *Result) addWarnings() {
	checkModel(r.Input, r.pairs, r.RepeatSD, r.Law == nil, *cmp.Or(r.Found, new(likelihood.Findings)))
	if most := len(slices.MaxFunc(r.W, func(a, b []float64) int { return len(a) - len(b) })); r.Found == nil && most > fewPairs && 5*most > r.Measurements {
		r.Warn(fmt.Sprintf("one subject has %d of the %d measurements, and the paper's estimators weight it accordingly", most, r.Measurements))
	}
}
