package estimator_test

import (
	"errors"
	"slices"
	"testing"

	"example.com/simstudy/estimator"
)

// The intervals promise to hold what the estimator estimates, which is the truth smoothed.
func TestMeasuredResampledIntervalsHoldTheSmoothedTruth(t *testing.T) {
	const h, n, datasets = 0.3, 150, 300
	known := estimator.Known{Error: estimator.Laplace{SD: errorSD}}
	measure := func(e estimator.Estimate) (all [3]estimator.Interval) {
		var low, high [1]float64
		var errs [3]error
		errs[0] = e.(estimator.Banded).Band(low[:], high[:], []float64{1}, 0.95)
		all[0] = estimator.Interval{Estimate: eval(t, e, []float64{1})[0], Low: low[0], High: high[0]}
		all[1], errs[1] = e.(estimator.Quantities).Above(3, 0.95)
		all[2], errs[2] = e.(estimator.Quantities).Quantile(0.5, 0.95)
		if err := errors.Join(errs[:]...); err != nil {
			t.Fatal(err)
		}
		return all
	}
	smoothed := measure(fit(t, estimator.Resampled{Estimator: known, Resamples: 2}, draw(0, 300_000, false, 2), estimator.Fixed(h)))
	var held [3]float64
	for seed := range uint64(datasets) {
		for i, got := range measure(fit(t, estimator.Resampled{Estimator: known, Resamples: 100}, draw(seed+1, n, false, 2), estimator.Fixed(h))) {
			if got.Low <= smoothed[i].Estimate && smoothed[i].Estimate <= got.High {
				held[i] += 1.0 / datasets
			}
		}
	}
	t.Logf("coverage of the smoothed density, share and median: %.3f", held)
	if slices.Min(held[:]) < 0.89 || slices.Max(held[:]) > 0.98 {
		t.Fail()
	}
}
