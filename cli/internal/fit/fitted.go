package fit

import (
	"errors"
	"fmt"
	"math"

	"example.com/simstudy/cli/internal/diagnose"
	"example.com/simstudy/cli/internal/external"
	"example.com/simstudy/estimator"
	"example.com/simstudy/estimator/likelihood"
)

// fitted is the data with their estimate.
type fitted struct {
	facts
	sample   *estimator.Sample
	estimate estimator.Estimate
}

// facts is what the report says of a fit. It leaves out the sample and the estimate,
// whose cached transforms take more memory than the file, so that they are freed before the report is written.
type facts struct {
	*observed
	Method
	// bandwidth is whatever the estimate reports.
	bandwidth float64
	// ownBand reports a band that the estimator gives without resampling.
	ownBand bool
	// widened reports that the rule's bandwidth was raised, to smooth over heaps.
	widened bool
	// model and found are nil unless the estimate is of the whole model.
	model model
	found *likelihood.Findings
	noise noise
}

// model is an estimate of the laws of both X and the error, from which every quantity follows.
type model interface {
	estimator.Quantities
	Findings() likelihood.Findings
	Subject(j int, level float64) (estimator.Interval, error)
	Mean(level float64) (estimator.Interval, error)
	SD(level float64) (estimator.Interval, error)
	MomentsOf(f func(float64) float64, level float64) (mean, sd estimator.Interval, err error)
	Reliability(level float64) (reliability, errorSD estimator.Interval, err error)
	Shifts() []float64
}

// noise is the size of the error: its SD, and the noise-to-signal ratio var U / var X. Either is NaN if it is not known.
type noise struct{ sd, nsr float64 }

// newFitted fits the estimator. It warns of the flaws that the fit has not allowed for, even if that has failed.
func newFitted(o *observed, sample *estimator.Sample, m Method) (*fitted, error) {
	if err := m.Support.Check(o.problem); err != nil {
		return nil, fmt.Errorf("estimator %s: %w", m.Name, err)
	}
	f := &fitted{facts: facts{observed: o, Method: m}, sample: sample}
	if m.Program != nil {
		m.Program.Setting = external.Setting{Points: f.pointsBeforeFit(), ErrorSD: math.Sqrt(m.givenVariance()), ErrorLaw: external.LawName(m.LawName)}
	}
	err := f.fit()
	seen := diagnose.Fitted{
		Found:    f.found,
		Estimate: f.model,
		Smoothed: err == nil && f.byRule(),
		Flagged:  err == nil && estimator.FlagOf(f.estimate) != "",
		Given:    m.Law != nil || o.HasKnownSDs(),
		Means:    m.Support.SubjectMeans,
	}
	// The warnings advise an estimator that models flaws unless they are given its findings.
	// If such a one has just failed, that advice would not help, so it counts as having found nothing.
	if m.Support.ModelsFlaws && f.found == nil && err != nil {
		seen.Found = new(likelihood.Findings)
	}
	o.Warnings = append(o.Warnings, o.diagnosis.Warnings(seen)...)
	return f, err
}

// fit sets the estimate, and all that f takes from it.
func (f *fitted) fit() (err error) {
	var tooNoisy error
	f.noise, tooNoisy = f.measureNoise()
	// Outliers or real zeros alone can make the error seem to leave nothing for X, and a fit that allows for them may stand.
	if tooNoisy != nil && (!f.Support.ModelsFlaws || math.IsNaN(f.noise.sd)) {
		return tooNoisy
	}
	f.estimate, f.widened, err = f.fitOverHeaps(f.New(), f.Support)
	if err != nil && f.Program != nil {
		return fmt.Errorf("estimator %s: %w", f.Name, err)
	} else if err != nil {
		return err
	}
	_, banded := f.estimate.(estimator.Banded)
	f.ownBand = banded && !f.Support.Resampled
	f.bandwidth = f.estimate.Bandwidth()
	if whole, ok := estimator.Unwrapped(f.estimate).(model); ok {
		found := whole.Findings()
		f.model, f.found = whole, &found
		f.noise = noise{sd: found.ErrorSD, nsr: found.ErrorSD * found.ErrorSD / (found.TrueSD * found.TrueSD)}
	} else if f.HasKnownSDs() {
		f.noise = f.noiseOf(f.knownSD())
	}
	switch {
	case tooNoisy == nil || f.found != nil && (f.found.Outliers > 0 || f.found.Usual):
	case f.found != nil && f.Raters != nil: // that raters do not agree is an answer
		f.Warn(tooNoisy.Error())
	default:
		return tooNoisy
	}
	if flag := estimator.FlagOf(f.estimate); flag != "" {
		f.Warn(flag + ", so the estimate and its band cannot be trusted")
	}
	return nil
}

// measureNoise returns the error's size as it is given, or else as the repeats show it. It also says why that rules out a fit, if it does.
func (f *fitted) measureNoise() (noise, error) {
	sd := math.Sqrt(f.givenVariance())
	if math.IsNaN(sd) {
		sd = f.repeatSD
	}
	variance, total := sd*sd, f.sample.Variance()
	n := f.noiseOf(sd)
	lacksRepeats := math.IsNaN(sd) && f.Support.NeedsRepeats && !f.HasKnownSDs()
	switch {
	case lacksRepeats && f.Visits != nil:
		return n, errors.New("no subject has two visits, so the error law cannot be estimated: drop --visits, and the error that a visit shares will count as part of X")
	case lacksRepeats:
		return n, errors.New("no subject was measured twice, so the error law cannot be estimated: " +
			"give more columns to --w, or --id for a long file, or --error-sd")
	case variance >= total && !f.Support.IgnoresError:
		return n, fmt.Errorf("the error variance (%.4g) is not below the variance of all the measurements (%.4g), so nothing is left for X: "+
			"check that the repeats belong to the same subject, and any --error-sd", variance, total)
	}
	return n, nil
}

// noiseOf returns the size of an error with that SD. Its ratio is NaN if it leaves no variance for X.
func (f *fitted) noiseOf(sd float64) noise {
	if signal := f.sample.Variance() - sd*sd; signal > 0 {
		return noise{sd: sd, nsr: sd * sd / signal}
	}
	return noise{sd: sd, nsr: math.NaN()}
}

// h returns the bandwidth. It is NaN for an estimator that takes none, whose estimate may still report one on a scale of its own.
func (f *facts) h() float64 {
	if f.Support.NoBandwidth {
		return math.NaN()
	}
	return f.bandwidth
}

// byRule reports a bandwidth that a rule chose, and that is therefore wide enough to hide any heaps.
func (f *fitted) byRule() bool {
	_, fixed := f.Bandwidth.Value()
	return !fixed && f.h() > 0
}
