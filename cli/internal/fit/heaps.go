package fit

import (
	"math"

	"example.com/simstudy/estimator"
)

// fitOverHeaps fits an estimator, and fits it again if a rule has chosen a bandwidth that shows heaps.
// Heaps a period apart have the frequency 2π/period, and the kernel must have faded before that.
func (f *fitted) fitOverHeaps(method estimator.Estimator, support estimator.Support) (e estimator.Estimate, widened bool, err error) {
	f.sample.Seed(f.Bands.Seed)
	e, err = method.Fit(f.sample, f.Bandwidth)
	least := f.diagnosis.Period / (2 * math.Pi) * clearance(support.Kernel)
	_, fixed := f.Bandwidth.Value()
	if err != nil || fixed || support.NoBandwidth || !(e.Bandwidth() < least) {
		return e, false, err
	}
	e, err = method.Fit(f.sample, estimator.Fixed(least))
	return e, true, err
}

// clearance is the least product of the bandwidth and the heaps' frequency. The paper's kernel has faded well
// before its end at 1, the normal one only by 4, and any other may end abruptly.
func clearance(k estimator.Kernel) float64 {
	switch k {
	case nil:
		return 1.05
	case estimator.Gaussian{}:
		return 4
	}
	return 4.0 / 3
}
