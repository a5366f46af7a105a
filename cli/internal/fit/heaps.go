package fit

import (
	"math"

	"example.com/simstudy/estimator"
)

// fitOverHeaps fits again if a rule has chosen a bandwidth that shows heaps. An outside estimator cannot be given another.
func (r *Result) fitOverHeaps(method estimator.Estimator, s *estimator.Sample) (e estimator.Estimate, widened bool, err error) {
	s.Seed(r.Bands.Seed)
	e, err = method.Fit(s, r.Bandwidth)
	least := r.diagnosis.Period / (2 * math.Pi) * clearance(kernelOf(core(method)))
	if _, fixed := r.Bandwidth.Value(); err != nil || fixed || programOf(method) != nil || !(e.Bandwidth() < least) {
		return e, false, err
	}
	e, err = method.Fit(s, estimator.Fixed(least))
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
