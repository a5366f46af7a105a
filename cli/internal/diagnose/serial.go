package diagnose

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"example.com/simstudy/estimator/likelihood"
)

// dependence reports errors that are more alike within blocks of columns, or the closer they are in order.
// Serial correlation nearly always passes the test for the former too, and visits seldom pass that for the latter.
func (v *view) dependence() *finding {
	visits, serial := v.sharedVisits(), v.serial()
	if visits != nil {
		visits.harmless = func(fit Fitted) bool { return fit.Found != nil && fit.Found.Serial > 0 }
	}
	if serial != nil && visits != nil {
		serial.remedy = "if they were taken at separate visits, " + visits.remedy
		serial.harmless = nil
	}
	return cmp.Or(serial, visits)
}

// serial makes a [zTest] of how much farther apart a subject's repeats are two places apart than side by side.
// That has mean zero if the errors are independent. It takes the columns in threes, which overlap by one. A noisy
// column at one end gives an excess over only one of the two pairs, so each must give some evidence.
func (v *view) serial() *finding {
	const (
		minExcess  = 0.08 // in error SDs; a correlation of about 0.17 gives it
		minZOfPair = 2.5
	)
	var overFirst, overSecond []float64
	for c := 2; c < len(v.columns); c += 2 {
		apart := v.distances(c-2, c)
		overFirst = append(overFirst, floats.SubTo(make([]float64, len(apart)), apart, v.distances(c-2, c-1))...)
		overSecond = append(overSecond, floats.SubTo(apart, apart, v.distances(c-1, c))...)
	}
	_, firstZ := zTest(overFirst)
	_, secondZ := zTest(overSecond)
	floats.Add(overFirst, overSecond)
	if twice, z := zTest(overFirst); z < criticalZ(1) || twice/2 < minExcess*v.errorSD || min(firstZ, secondZ) < minZOfPair {
		return nil
	}
	return &finding{
		cause:    "readings that are close in order are more alike than others, as under serial correlation, so part of the error passes for X",
		modelled: func(found *likelihood.Findings) bool { return found.Serial > 0 },
		harmless: func(fit Fitted) bool { return fit.Flagged && fit.Found != nil }, // which has been said
	}
}
