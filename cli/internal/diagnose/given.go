package diagnose

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/simstudy/cli/internal/readings"
	"example.com/simstudy/internal/numeric/recording"
	"example.com/simstudy/internal/numeric/stats"
)

// The tests here ask whether what the user has said of the readings can be so.

// misplacedLimit reports limits on that side which lie beyond most of the exact readings, or far short of them all.
func (r *record) misplacedLimit(side readings.Side) *finding {
	const mostBeyond = 0.75 // of the exact readings. Some may be, if batches have different limits.
	var limits []float64
	for _, j := range stats.Spread(len(r.in.W), maxSubjects) {
		for k, w := range r.in.W[j] {
			if r.in.Side(j, k) == side {
				limits = append(limits, r.in.Original(w))
			}
		}
	}
	if len(limits) == 0 || len(r.sorted) < minSubjects {
		return nil
	}
	f := &finding{remedy: "check the limit and its direction, in the file or in --read-as"}
	sorted := stats.Sort(limits)
	middle := sorted.Median()
	share := r.rankFrom(side, middle)
	// A few limits may lie in a thin tail, but readings crowd against one that cuts off many.
	innermost, values, end := sorted[len(sorted)-1], r.tallies, 0
	if side == readings.Over {
		innermost, end = sorted[0], len(values)
	}
	values = slices.Insert(slices.Clone(values), end, recording.Tally{Value: innermost})
	switch {
	case share > mostBeyond:
		f.cause = fmt.Sprintf("readings are marked as %s %s, yet %.0f%% of the exact ones are so too", beyond[side], readings.Written(middle), 100*share)
	case len(limits) >= minSubjects && r.rankFrom(side, innermost) == 0 && recording.Gap(values, end) > 1.5*r.Unit:
		f.cause = fmt.Sprintf("readings are marked as %s %s, and no exact one comes near that", beyond[side], readings.Written(innermost))
	default:
		return nil
	}
	return f
}

// oversizedSDs reports known SDs that would leave nothing for X.
func oversizedSDs(in *readings.Input) *finding {
	if !in.HasKnownSDs() {
		return nil
	}
	median := stats.Sort(stats.Thin(append(slices.Concat(in.ReadingSD...), in.ErrorSD...), maxSubjects)).Median()
	spread := stat.StdDev(slices.Concat(stats.Thin(in.W, maxSubjects)...), nil)
	if !(median > spread) {
		return nil
	}
	return &finding{
		cause:  fmt.Sprintf("the known SDs are about %.3g, and all the readings together have an SD of only %.3g", median, spread),
		remedy: "check that they are no variances, and after --log that they are SDs of the logarithms",
	}
}

// sdsFromReadings reports known SDs that rise and fall with a subject's own readings, as a CV times the reading does. The readings
// that happen to be low then get too much weight. It makes a [zTest] of whether a subject's first two readings and their SDs differ in the same direction.
func (v *view) sdsFromReadings() *finding {
	const minAgreement = 0.5
	if v.in.ReadingSD == nil {
		return nil
	}
	var signs []float64
	for _, j := range v.subjects {
		w, sd := v.in.W[j], v.in.ReadingSD[j]
		if product := (w[1] - w[0]) * (sd[1] - sd[0]); product != 0 {
			signs = append(signs, math.Copysign(1, product))
		}
	}
	if agreement, z := zTest(signs); math.Abs(z) < criticalZ(1) || math.Abs(agreement) < minAgreement {
		return nil
	}
	return &finding{
		cause:  "the known SDs go with a subject's own readings, as if they were worked out from them, which biases the estimate towards the readings with small SDs",
		remedy: "drop --error-sd-column, and give --estimator likelihood, which learns how the error varies with the level",
	}
}
