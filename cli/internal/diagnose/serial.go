package diagnose

import (
	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood"
)

// serial makes a [zTest] of how much farther apart a subject's repeats are two places apart than side by side.
// That has mean zero if the errors are independent. It takes the columns in threes, which overlap by one.
func (v *view) serial() *finding {
	const minExcess = 0.08 // in error SDs; a correlation of about 0.17 gives it
	var excesses []float64
	for c := 2; c < len(v.columns); c += 2 {
		excess := v.distances(c-2, c)
		floats.AddScaled(excess, -0.5, v.distances(c-2, c-1))
		floats.AddScaled(excess, -0.5, v.distances(c-1, c))
		excesses = append(excesses, excess...)
	}
	if excess, z := zTest(excesses); z < criticalZ(1) || excess < minExcess*v.errorSD {
		return nil
	}
	return &finding{
		cause:    "readings that are close in order are more alike than others, as under serial correlation, so part of the error passes for X",
		modelled: func(found *likelihood.Findings) bool { return found.Serial > 0 },
	}
}
