package diagnose

import (
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/internal/numeric/raters"
	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
)

// FewPairs is the number of subjects with repeats below which an error law
// that is learned from them is too rough to go without a warning.
const FewPairs = 10

// fewRepeats reports an error law that is learned from too few subjects.
func (v *view) fewRepeats(givenSD float64) *finding {
	const enoughFreedom = 2 * FewPairs // from fewer subjects, each with many repeats
	repeated, freedom := 0, 0
	for _, w := range v.in.W {
		repeated += min(len(w)-1, 1)
		freedom += len(w) - 1
	}
	if repeated >= FewPairs || freedom >= enoughFreedom || present(givenSD) || v.in.HasKnownSDs() {
		return nil
	}
	return &finding{
		cause:  "the error law rests on the repeats of only " + texttable.Counted(repeated, "subject"),
		remedy: "take more repeats, or give --error-sd",
	}
}

// unlinkedRaters reports groups of raters whose shifts cannot be compared.
func unlinkedRaters(shifts raters.Shifts) *finding {
	if groups := shifts.Count - shifts.Freedom; groups > 1 {
		return &finding{
			cause:  fmt.Sprintf("the raters fall into %d groups that share no subject, so the differences between those groups count as part of X in its density and shares", groups),
			remedy: "have some subjects read by raters of different groups",
		}
	}
	return nil
}

// lowReliability reports a low reliability, var X / var W, unless the sample is too small to say so.
// The reliability is the correlation between repeats, so Fisher's transform, atanh, makes its
// estimate from n subjects about normal, with standard error 1/√n.
func (v *view) lowReliability() *finding {
	const (
		low           = 1.0 / 3 // where the error has twice the variance of X
		maxUpperBound = 0.6     // for the bound two standard errors above the estimate
	)
	reliability := 1 - v.errorSD*v.errorSD/v.totalVariance
	fisherZ := math.Atanh(max(reliability, -0.9)) // which would be infinite at −1
	upperBound := math.Tanh(fisherZ + 2/math.Sqrt(float64(len(v.rows))))
	if !(reliability < low && upperBound < maxUpperBound) {
		return nil
	}
	return &finding{
		cause: fmt.Sprintf("a subject's repeats have little in common (the error is %.0f%% of their variance), so the estimate rests on the model more than on the data",
			100*min(1-reliability, 1)),
		remedy: "unless the measurement really is so noisy, check that the repeats belong to one subject, and are in the same units",
	}
}

// unlikeGiven compares a known error SD, σ, with the repeats. If σ is right, (W₂ − W₁)²/(2σ²) has
// mean 1, and the logarithm of its sample mean is about normal, with mean 0 and the delta method's
// standard error. The test is at the stricter level.
func (v *view) unlikeGiven(givenSD float64) *finding {
	const minSDRatio = 1.25 // either way round
	var ratios []float64
	for _, j := range v.subjects {
		var own []int // the first two that are usable
		for k := 0; k < len(v.w[j]) && len(own) < 2; k++ {
			if v.usable(j, k) {
				own = append(own, k)
			}
		}
		sd := math.Sqrt2 * givenSD // of their difference
		if v.in.ErrorSD != nil {
			sd = math.Sqrt2 * v.in.ErrorSD[j]
		} else if v.in.ReadingSD != nil {
			sd = math.Hypot(v.in.ReadingSD[j][own[0]], v.in.ReadingSD[j][own[1]])
		}
		if d := (v.w[j][own[1]] - v.w[j][own[0]]) / sd; present(d) && !math.IsInf(d, 0) {
			ratios = append(ratios, d*d)
		}
	}
	if len(ratios) < minSubjects || slices.Max(ratios) == 0 {
		return nil
	}
	varianceRatio, se := stats.Mean(ratios)
	threshold := max(2*math.Log(minSDRatio), criticalZ(stricter)*se/varianceRatio)
	if math.Abs(math.Log(varianceRatio)) < threshold {
		return nil
	}
	return &finding{
		cause:  fmt.Sprintf("the repeats show an error %.2g times the size of the one that was given", math.Sqrt(varianceRatio)),
		remedy: "check its units, or leave it to be estimated",
	}
}
