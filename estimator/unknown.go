package estimator

import "fmt"

// Unknown is the paper's estimator: f̂ of Section 2.1 and ĝ of Section 2.2. It
// estimates the error's characteristic function φ from differences within
// subjects, by (2.3), so some subject must have two measurements or more.
//
// As in Section 4.1, that estimate is used up to its first local minimum, and
// the tail (1 + At²)^(−B), matched to the error's moments, beyond. The minimum
// is often a zero, where 1/φ² has no integral, so the tail takes over sooner if
// φ² falls to a floor.
type Unknown struct {
	Kernel Kernel
	// Floor is that floor, in units of N^(−1/2) for N pairs of repeats. Zero
	// means 0.1. The R package deconvolve uses 1.
	Floor float64
	// Ridge, if positive, is ρ of (2.4). It replaces the tail: ρ is added to
	// (2.3) at every frequency.
	Ridge float64
}

// Supports implements [Supporter].
func (e Unknown) Supports() Support {
	return Support{Columns: kernelColumns(), Kernel: e.Kernel, NeedsRepeats: true}
}

// Fit implements [Estimator].
func (e Unknown) Fit(s *Sample, b Bandwidth) (Estimate, error) {
	if !finite(e.Floor+e.Ridge) || e.Floor < 0 || e.Ridge < 0 {
		return nil, fmt.Errorf("floor %g and ridge %g must be finite and not negative", e.Floor, e.Ridge)
	}
	return method{kernel: e.Kernel, floor: e.Floor, ridge: e.Ridge}.Fit(s, b)
}
