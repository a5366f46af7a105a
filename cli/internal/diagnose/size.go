package diagnose

import (
	"fmt"
	"math"
	"slices"

	"example.com/simstudy/internal/numeric/stats"
	"example.com/simstudy/internal/render/texttable"
)

// FewPairs is where an error law from the repeats is too rough to pass in silence.
const FewPairs = 10

func (v *view) few(givenSD float64) finding {
	repeated := 0
	for _, w := range v.in.W {
		repeated += min(len(w)-1, 1)
	}
	if repeated >= FewPairs || present(givenSD) || v.in.ErrorSD != nil {
		return finding{}
	}
	return finding{cause: "the error law rests on the repeats of only " + texttable.Counted(repeated, "subject"), remedy: "measure more of them twice, or give --error-sd"}
}

// lowReliability reports an error with over twice the variance of X, where the sample is large enough to say so.
func (v *view) lowReliability() finding {
	reliability := 1 - v.sd*v.sd/v.variance
	if !(reliability < 1.0/3 && math.Tanh(math.Atanh(max(reliability, -0.9))+2/math.Sqrt(float64(len(v.rows)))) < 0.6) {
		return finding{}
	}
	return finding{
		cause:  fmt.Sprintf("a subject's repeats have little in common (the error is %.0f%% of their variance), so the estimate rests on the model more than on the data", 100*min(1-reliability, 1)),
		remedy: "unless the measurement really is so noisy, check that the repeats belong to one subject, and are in the same units",
	}
}

// unlikeGiven compares a known error with the repeats'. It matters from a quarter more, or a fifth less.
func (v *view) unlikeGiven(givenSD float64) finding {
	var ratios []float64
	for i, row := range v.rows {
		sd := givenSD
		if v.in.ErrorSD != nil {
			sd = v.in.ErrorSD[v.subjects[i]]
		}
		if ratio := (row[1] - row[0]) / sd; !math.IsNaN(ratio - ratio) {
			ratios = append(ratios, ratio*ratio/2)
		}
	}
	mean, se := stats.Mean(ratios)
	if len(ratios) < minSubjects || slices.Max(ratios) == 0 || math.Abs(math.Log(mean)) < max(2*math.Log(1.25), criticalZ(10)*se/mean) {
		return finding{}
	}
	return finding{cause: fmt.Sprintf("the repeats show an error %.2g times the size of the one that was given", math.Sqrt(mean)), remedy: "check its units, or leave it to be estimated"}
}
