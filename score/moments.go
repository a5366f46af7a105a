package score

import (
	"math"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/anova"
	"example.com/simstudy/sampler"
)

// The scores here take an estimate's own figure if it has one. Otherwise they take
// that of the analysis of variance, as the command fit does, whatever the estimator.

// ownMoments is an estimate of the laws of both X and the error.
type ownMoments interface {
	Mean(level float64) (estimator.Interval, error)
	SD(level float64) (estimator.Interval, error)
	Reliability(level float64) (reliability, errorSD estimator.Interval, err error)
}

// Mean is that of X.
type Mean struct{}

// Target implements [Score].
func (Mean) Target(t *Truth) (float64, error) {
	if err := checkLawOfX(t); err != nil {
		return 0, err
	}
	mean, _ := sampler.Moments(t.model.X)
	return mean, nil
}

// Measure implements [Score].
func (Mean) Measure(t *Truth, s *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	if own, ok := estimator.Unwrapped(e).(ownMoments); ok {
		return own.Mean(Level)
	}
	a := t.analyse(s)
	return estimator.Interval(a.Mean(Level).Widened(a.RaterSpread().Margin(Level))), nil
}

// SD is the standard deviation of X.
type SD struct{}

// Target implements [Score].
func (SD) Target(t *Truth) (float64, error) {
	if err := checkLawOfX(t); err != nil {
		return 0, err
	}
	_, sd := sampler.Moments(t.model.X)
	return sd, nil
}

// Measure implements [Score].
func (SD) Measure(t *Truth, s *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	if own, ok := estimator.Unwrapped(e).(ownMoments); ok {
		return own.SD(Level)
	}
	return estimator.Interval(t.analyse(s).SD(Level)), nil
}

// Reliability is X's share of the variance of one reading, as [sampler.Model.Reliability] defines it.
type Reliability struct{}

// Target implements [Score].
func (Reliability) Target(t *Truth) (float64, error) { return t.model.Reliability() }

// Measure implements [Score].
func (Reliability) Measure(t *Truth, s *estimator.Sample, e estimator.Estimate) (estimator.Interval, error) {
	if own, ok := estimator.Unwrapped(e).(ownMoments); ok {
		reliability, _, err := own.Reliability(Level)
		return reliability, err
	}
	return estimator.Interval(t.analyse(s).Reliability(Level)), nil
}

// analyse returns the sample's analysis of variance. That is told the error's variance only if there are no repeats to show it.
func (t *Truth) analyse(s *estimator.Sample) *anova.Analysis {
	given := math.NaN()
	if m := t.model; m.Plan.Pairs(m.Subjects) == 0 && m.Error != nil {
		given = m.TrueError().Variance()
	}
	d := s.Data()
	return anova.New(anova.Data{W: d.W, Visits: d.Visits, Raters: d.Raters}, given, false)
}
