package score

import (
	"errors"
	"math"

	"example.com/simstudy/estimator"
	"example.com/simstudy/internal/numeric/search"
)

// Oracle returns the bandwidth with the least ISE on the sample, between a
// fifth of the plug-in bandwidth and ten times it.
func (t *Truth) Oracle(s *estimator.Sample, e estimator.Estimator) (estimator.Bandwidth, error) {
	reference := math.Sqrt(s.Variance()) / 5
	if preliminary, err := e.Fit(s, estimator.PlugIn()); err == nil && preliminary.Bandwidth() > 0 {
		reference = preliminary.Bandwidth()
	}
	var last error
	h := search.Scan(func(h float64) float64 {
		fitted, err := e.Fit(s, estimator.Fixed(h))
		ise := math.NaN()
		if err == nil {
			ise, _, err = t.ISE(fitted)
		}
		if err != nil {
			last = err
			return math.NaN()
		}
		return ise
	}, reference/5, reference*10, 28, 1e-3)
	if math.IsNaN(h) {
		return estimator.Bandwidth{}, errors.Join(errors.New("no bandwidth gives a finite ISE"), last)
	}
	return estimator.Fixed(h), nil
}
